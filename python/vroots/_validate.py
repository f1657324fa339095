"""Judging a list of roots from any solver against the verified answer."""

from __future__ import annotations

import json
import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._bounds import Bounds
from ._display import Tabular, Word
from ._float import FloatSolution
from ._given import Equations
from ._names import Variables
from ._options import Options, check_not_negative, complex_array, real_array
from ._progress import Bar
from ._solution import imaginary_coordinates
from ._system import prepare_any


class Verdict(Word):
    """What became of a listed point, or of a box of the verified answer that no point stands for."""

    __module__ = "vroots"

    MATCHED = "matched"
    """The point stands for a proved root. As many points may as its multiplicity."""
    MISSED = "missed"
    """No point stands for this proved root, which may be one that an undecided box is proved to hold."""
    SPURIOUS = "spurious"
    """No root in the search box is within the tolerance of the point."""
    DUPLICATE = "duplicate"
    """Each root near the point already has as many points as it can take."""
    UNJUDGED = "unjudged"
    """The point lies at an undecided or pending box, which may hold a root for it."""
    UNLISTED = "unlisted"
    """No point lies at this undecided, pending or boundary box. That need not be wrong."""


@dataclass(frozen=True)
class Finding:
    """One verdict, with its evidence. What does not apply is None. Distances are in the maximum norm."""

    __module__ = "vroots"

    verdict: Verdict
    index: int | None
    """The point's place in the list, counted from 0."""
    point: tuple[float, ...] | None
    """The listed point."""
    root: tuple[float, ...] | None
    """The doubles nearest the proved root, or a point of the unlisted box."""
    error: float | None
    """The distance between the two; for a spurious point or a missed root, that to the nearest partner."""
    ulps: float | None
    """The error in ulps of the root's largest coordinate."""
    residual: float | None
    """The largest size of an equation at the point."""
    box_holds_root: bool | None
    """For a list with boxes, whether the point's box holds its root, or any box a missed root."""


def _finding(fields: dict[str, Any]) -> Finding:
    # JSON has infinities and NaN as strings, which float() reads.
    point, root = (tuple(map(float, fields[key])) if key in fields else None for key in ("point", "root"))
    error, ulps, residual = (
        float(fields[key]) if key in fields else None for key in ("error", "ulps", "residual")
    )
    verdict, index, holds = Verdict(fields["verdict"]), fields.get("index"), fields.get("box_holds_root")
    return Finding(verdict, index, point, root, error, ulps, residual, holds)


class Validation(Tabular):
    """The findings on a list of roots. It is true if the search finished and found no fault."""

    __module__ = "vroots"

    findings: tuple[Finding, ...]
    """One for each listed point, in order, and then the missed roots and unlisted boxes."""
    matched: int
    missed: int
    spurious: int
    duplicates: int
    unjudged: int
    unlisted: int
    bad_boxes: int
    """How many listed boxes miss their point's root."""
    nearest_doubles: int
    """How many matched points are, in every coordinate, the double nearest their root."""
    max_error: float
    """The largest error of a matched point, or 0 if there is none."""
    has_faults: bool
    """Whether anything is missed, spurious or a duplicate, or a box misses its root."""
    complete: bool
    """Whether the verified solver finished. If not, the faults are real, but there may be more."""
    undefined: bool
    """Whether part of the search box was found to be outside a function's domain."""

    def __init__(self, native: _native.Report) -> None:
        """Not for users: `vroots.validate` makes these."""
        self._native = native
        report = json.loads(native["json"])
        self.findings = tuple(map(_finding, report["findings"]))
        self.matched, self.missed, self.spurious = report["matched"], report["missed"], report["spurious"]
        self.duplicates, self.unjudged, self.unlisted = (
            report["duplicates"],
            report["unjudged"],
            report["unlisted"],
        )
        self.bad_boxes, self.nearest_doubles = report["bad_boxes"], report["nearest_doubles"]
        self.max_error, self.complete = float(report["max_error"]), report["complete"]
        self.has_faults = native["has_faults"]
        self.undefined = report.get("undefined", False)

    def __bool__(self) -> bool:
        return self.complete and not self.has_faults

    def __str__(self) -> str:
        return self._native["table"]

    def to_json(self) -> str:
        """The report as `vroots validate --json` writes it."""
        return self._native["json"]


def validate(
    equations: Equations,
    a: Bounds = None,
    b: Bounds = None,
    roots: ArrayLike | FloatSolution | os.PathLike[str] | None = None,
    *,
    args: Any = (),
    boxes: ArrayLike | None = None,
    tolerance: float | None = None,
    variables: Variables = None,
    threads: int | None = None,
    timeout: float | None = None,
    max_boxes: int | None = None,
    max_precision: int | None = None,
    progress: bool | None = None,
) -> Validation:
    """Solves a system as `solve` does, and judges another solver's roots against the answer.

    >>> report = validate("x^3 = x", -2, 2, [0, 1, 1.5])
    >>> report.matched, report.missed, report.spurious, bool(report)
    (2, 1, 1, False)

    Args:
        equations: Or the `pathlib.Path` of a problem file, with no `a` and `b`.
        roots: One root a row, a `FloatSolution`, or the path of a CSV, JSON or .npy file.
            With None, the float solver is run and judged. A complex unknown has one complex
            value, or two real columns.
        boxes: Shape (roots, coordinates, 2): the other solver's bounding boxes, to be judged too.
        tolerance: How far each coordinate may be from its root. The default scales with the problem.
    """
    options = Options(None, threads, timeout, max_boxes, max_precision)
    if tolerance is not None:
        check_not_negative("tolerance", tolerance)
    _, problem = prepare_any(equations, a, b, variables, None, args)
    if isinstance(roots, FloatSolution):
        boxes = roots.estimated_boxes if boxes is None else boxes
        roots = roots.points
    listed: Any
    if roots is None or isinstance(roots, str | os.PathLike):
        if boxes is not None:
            raise ValueError("`boxes` go with an array of roots")
        listed = roots and os.fspath(roots)
    else:
        names = problem.variables()
        listed = _arrays(
            _coordinates(roots, names) if imaginary_coordinates(names) else roots, boxes, len(names)
        )
    with Bar(progress) as bar:
        return Validation(problem.validate(options, listed, tolerance, bar))


def _coordinates(roots: ArrayLike, names: Sequence[str]) -> ArrayLike:
    """The roots of a complex problem, with a column for each real coordinate."""
    imaginary = imaginary_coordinates(names)
    unknowns = [(name, k + 1 in imaginary) for k, name in enumerate(names) if k not in imaginary]
    values, count = complex_array("roots", roots), len(unknowns)
    if values.ndim < 2 and (count == 1 or values.size == count):
        values = values.reshape(-1, count)
    if values.ndim != 2 or values.shape[1] != count:
        if values.imag.any():
            raise ValueError(
                f"`roots` must have one root a row and {count} columns, but its shape is {values.shape}"
            )
        return values.real
    columns = []
    for (name, is_complex), column in zip(unknowns, values.T, strict=True):
        if not is_complex and column.imag.any():
            raise ValueError(f"`roots` has a complex value for `{name}`, which is real")
        columns += [column.real, column.imag] if is_complex else [column.real]
    return np.column_stack(columns)


def _arrays(roots: ArrayLike, boxes: ArrayLike | None, unknowns: int) -> tuple[Any, Any]:
    points = real_array("roots", roots)
    if points.ndim < 2:
        # A flat list is the roots in one unknown, or else a single root.
        points = points.reshape(-1, 1) if unknowns == 1 or not points.size else points.reshape(1, -1)
    if points.ndim > 2:
        raise ValueError(f"`roots` must have one root a row, but its shape is {points.shape}")
    if boxes is None:
        return points.tolist(), None
    sides, shape = real_array("boxes", boxes), (len(points), unknowns, 2)
    is_flat = unknowns == 1 and sides.shape == (len(points), 2)
    if sides.shape != shape and not is_flat and (sides.size or points.size):
        raise ValueError(f"`boxes` must have the shape {shape}, not {sides.shape}")
    return points.tolist(), sides.reshape(shape).tolist()
