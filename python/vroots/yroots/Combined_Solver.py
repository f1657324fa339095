"""YRoots' `solve`, at the path that it has there."""

from __future__ import annotations

import warnings
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import NDArray

from .. import _solve
from .._bounds import Bounds, is_list
from .._errors import TraceError, UnprovedWarning
from .._float import FloatSolution, estimate
from .._given import Equations, Given, list_equations
from .._options import Options
from .._solution import Solution

__all__ = ["solve"]

_Floats = NDArray[np.float64]

_MARGIN = 4 * 2.0**-52
"""How far each bound moves out, relative to itself. A program that looks for the roots of `np.sin` up
to `2 * np.pi` expects the last one, although it lies just past that double."""


@overload
def solve(
    funcs: Equations,
    a: Bounds = ...,
    b: Bounds = ...,
    verbose: bool = ...,
    returnBoundingBoxes: Literal[False] = ...,
    exact: bool = ...,
    minBoundingIntervalSize: float = ...,
) -> _Floats: ...
@overload
def solve(
    funcs: Equations,
    a: Bounds = ...,
    b: Bounds = ...,
    verbose: bool = ...,
    returnBoundingBoxes: bool = ...,
    exact: bool = ...,
    minBoundingIntervalSize: float = ...,
) -> Any: ...
def solve(
    funcs: Equations,
    a: Bounds = -1,
    b: Bounds = 1,
    verbose: bool = False,
    returnBoundingBoxes: bool = False,
    exact: bool = False,
    minBoundingIntervalSize: float = 1e-5,
) -> _Floats | tuple[_Floats, _Floats]:
    """The roots in the box from `a` to `b`, one a row, and with `returnBoundingBoxes` their boxes too.

    An `UnprovedWarning` says when a row is not a proved root: it stands for an undecided box, or a
    function could not be traced and the float solver was used. A multiple root has one row.
    `verbose` prints the answer's table. `exact` and `minBoundingIntervalSize` change nothing.
    """
    funcs, a, b = list_equations(funcs), *(list(end) if is_list(end) else end for end in (a, b))
    given = Given(funcs, a, b, None)
    box = given.box()
    box.check_square(len(given.equations), "yroots.solve")
    if box.is_complex:
        raise ValueError("yroots.solve does not take complex bounds; vroots.solve does")
    result: Solution | FloatSolution
    try:
        result = _solve.solve(funcs, _widened(a, -1), _widened(b, 1))
        boxes, doubt = result.boxes, _undecided_rows(result)
    except TraceError as error:
        result = estimate(given, Options())
        boxes = result.estimated_boxes
        doubt = "; ".join(["no root is proved, and some may be missing", *result.warnings, str(error)])
    if verbose:
        print(result)
    if doubt:
        warnings.warn(doubt, UnprovedWarning, stacklevel=2)
    return (result.points, boxes) if returnBoundingBoxes else result.points


def _widened(bounds: Bounds, direction: int) -> Bounds:
    if is_list(bounds):
        return [_widened(bound, direction) for bound in bounds]
    if not isinstance(bounds, float | int | np.number) or np.iscomplexobj(bounds):
        return bounds
    return float(bounds) * (1 + _MARGIN * (direction if float(bounds) > 0 else -direction))


def _undecided_rows(result: Solution) -> str | None:
    rows = np.flatnonzero(~result.proved).tolist()
    if not rows:
        return None
    reasons = ", ".join(dict.fromkeys(result.reasons[row] or "not searched" for row in rows))
    listed = ", ".join(map(str, rows[:10])) + (", ..." if len(rows) > 10 else "")
    return (
        f"not every returned root is proved ({reasons}): the boxes at the indices {listed} of "
        f"{len(result)} are not proved to hold exactly one root"
    )
