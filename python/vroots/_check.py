"""Confirming an answer with the independent checker."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import _native
from ._bounds import Bounds, Parameters
from ._given import Equations
from ._names import Variables
from ._options import Options
from ._solution import Solution
from ._system import prepare_any


@dataclass(frozen=True)
class Doubt:
    """A claim that is not confirmed."""

    __module__ = "vroots"

    root: int | None
    """The place of the box that makes the claim. With None, the claim is that `box` has no further root."""
    box: tuple[tuple[float, float], ...]
    """That box, or a part of the search box."""
    is_fault: bool
    """Whether the claim is shown to be false, rather than not checked."""
    message: str


class Check:
    """What the checker makes of an answer. It is true if every claim is confirmed."""

    __module__ = "vroots"

    confirmed: bool
    has_faults: bool
    """Whether some claim is shown to be false. If not, any doubts are of claims that were not checked."""
    doubts: tuple[Doubt, ...]
    seconds: float

    def __init__(self, native: _native.Report) -> None:
        """Not for users: `vroots.check` makes these."""
        self._native, self.has_faults = native, native["has_faults"]
        report = json.loads(native["json"])
        self.confirmed, self.seconds = report["confirmed"], report["seconds"]
        self.doubts = tuple(
            Doubt(d["root"], tuple((float(lo), float(hi)) for lo, hi in d["box"]), d["fault"], d["message"])
            for d in report["doubts"]
        )

    def __bool__(self) -> bool:
        return self.confirmed

    def __repr__(self) -> str:
        return self._native["table"]

    def to_json(self) -> str:
        """The report as `vroots check --json` writes it."""
        return self._native["json"]


def check(
    equations: Equations,
    a: Bounds = None,
    b: Bounds = None,
    answer: Solution | str | os.PathLike[str] | None = None,
    *,
    args: Any = (),
    variables: Variables = None,
    parameters: Parameters = None,
    timeout: float | None = None,
) -> Check:
    """Confirms an answer to a system, given as to `solve`, with none of the solver's arithmetic.

    >>> import vroots
    >>> answer = vroots.solve("x^3 = x", -2, 2)
    >>> check("x^3 = x", -2, 2, answer).confirmed, check("x^3 = 2*x", -2, 2, answer).confirmed
    (True, False)

    Args:
        equations: Or the `pathlib.Path` of a problem file, with no `a` and `b`.
        answer: A `Solution`, its JSON, or the path of a file with that. A certificate only saves time.
        timeout: Stop after this many seconds; what is left is listed as not checked.
    """
    if isinstance(answer, os.PathLike) or (isinstance(answer, str) and "{" not in answer):
        answer = Path(answer).read_text(encoding="utf-8")
    if not isinstance(answer, Solution | str):
        raise TypeError(f"`answer` must be a Solution, its JSON or a path, not {type(answer).__name__}")
    native = _native.Solution(answer) if isinstance(answer, str) else answer._native
    _, problem = prepare_any(equations, a, b, variables, parameters, args)
    return Check(problem.check(Options(timeout=timeout), native, False)[0])
