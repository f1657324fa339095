"""The floating-point solver, which takes any callable and proves nothing."""

from __future__ import annotations

import json
import os
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._bounds import Bounds
from ._display import Tabular
from ._errors import UnprovedWarning, warn
from ._given import Equations, Given
from ._names import Variables
from ._options import Options
from ._root import Root, Rows
from ._sampling import solve_by_calls
from ._solution import complex_points
from ._system import prepare, prepare_any


class FloatSolution(Tabular, Rows):
    """Estimates of the roots in a box. Roots may be missing or false."""

    __module__ = "vroots"

    variables: tuple[str, ...]
    """The coordinates' names, in order: `re(z)` and `im(z)` for a complex unknown z."""
    points: NDArray[np.float64]
    """Shape (roots, coordinates): the estimates."""
    estimated_boxes: NDArray[np.float64]
    """Shape (roots, coordinates, 2): where each root lies if the estimated errors are right."""
    reasons: tuple[str | None, ...]
    """Why the solver doubts each root, if it does."""
    unresolved: NDArray[np.float64]
    """Shape (boxes, coordinates, 2): what was not searched, as at a pole or a jump."""
    warnings: tuple[str, ...]
    """The doubts and the unresolved boxes, in words."""
    complete: bool
    """Whether the search finished."""
    stop: str | None
    """Why the search ended early, if it did."""
    seconds: float
    """The time that the search took."""

    def __init__(self, native: _native.FloatAnswer) -> None:
        """Not for users: `vroots.solve_float` makes these."""
        self._native = native
        answer = json.loads(native["json"])
        self.variables, self.warnings = tuple(answer["variables"]), tuple(answer.get("warnings", ()))
        roots, coordinates = answer["roots"], len(self.variables)
        self.points = np.array([root["point"] for root in roots], dtype=np.float64).reshape(-1, coordinates)
        self.estimated_boxes = np.array([root["box"] for root in roots], dtype=np.float64).reshape(
            -1, coordinates, 2
        )
        self.reasons = tuple(root.get("reason") for root in roots)
        self.unresolved = np.array(native["unresolved"], dtype=np.float64).reshape(-1, coordinates, 2)
        self.complete, self.stop, self.seconds = answer["complete"], answer.get("stop"), answer["seconds"]

    @property
    def complex_points(self) -> NDArray[np.complex128]:
        """Shape (roots, unknowns): `points`, with the two coordinates of a complex unknown as one number."""
        return complex_points(self.points, self.variables)

    def __len__(self) -> int:
        return len(self.points)

    def _root(self, index: int) -> Root:
        root = Root(self.points[index].tolist())
        root.point, root.box, root.reason = (
            self.points[index],
            self.estimated_boxes[index],
            self.reasons[index],
        )
        root.status, root.proved = "unverified", False
        return root

    def __str__(self) -> str:
        return self._native["table"]

    def to_json(self) -> str:
        """The answer as `vroots solve --float --json` writes it."""
        return self._native["json"]

    def to_csv(self) -> str:
        """The answer as `vroots solve --float --csv` writes it."""
        return self._native["csv"]


def solve_float(
    equations: Equations,
    a: Bounds = None,
    b: Bounds = None,
    args: Any = (),
    *,
    variables: Variables = None,
    timeout: float | None = None,
    max_boxes: int | None = None,
) -> FloatSolution:
    """Estimates the roots in a finite box from samples, with no proof. The arguments are those of `solve`.

    The system must be square. A `pathlib.Path` with no `a` and `b` is a problem file.

    Callables are not traced but called, one point at a time, so they may do anything. They should
    be smooth, and return NaN where they are undefined. Each of the result's `warnings` is also
    issued as an `UnprovedWarning`.

    >>> import math
    >>> solve_float(lambda x: math.erf(x) - 0.5, 0, 1).points.round(12).tolist()
    [[0.476936276204]]
    """
    options = Options(timeout=timeout, max_boxes=max_boxes)
    if isinstance(equations, os.PathLike):
        result = FloatSolution(prepare_any(equations, a, b, variables, None, args)[1].solve_float(options))
    else:
        result = estimate(Given(equations, a, b, variables, None, args), options)
    for message in result.warnings:
        warn(message, UnprovedWarning)
    return result


def estimate(given: Given, options: Options) -> FloatSolution:
    return FloatSolution(
        solve_by_calls(given, options) if given.functions else prepare(given)[1].solve_float(options)
    )
