"""What those functions of NumPy and SciPy record that are not ufuncs."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from . import arrays, rules, splines, term

_MOST_MINORS = 20_000
"""A dense matrix of 16 rows has 12,870 of one size."""


def find(function: Any) -> Callable[..., Any] | None:
    library = str(getattr(function, "__module__", "")).partition(".")[0]
    return _FUNCTIONS.get((library, getattr(function, "__name__", "")))


def _where(trace: term.Trace, condition: Any, then: Any, otherwise: Any) -> Any:
    return arrays.each(functools.partial(rules.where, trace), condition, then, otherwise)


def _select(trace: term.Trace, condlist: Sequence[Any], choicelist: Sequence[Any], default: Any = 0) -> Any:
    for condition, choice in reversed(list(zip(condlist, choicelist, strict=True))):
        default = _where(trace, condition, choice, default)
    return default


def _piecewise(trace: term.Trace, x: Any, condlist: Any, funclist: Sequence[Any], *args: Any) -> Any:
    """The last condition that holds counts."""
    conditions = list(condlist) if isinstance(condlist, list | tuple) else [condlist]
    pieces = [piece(x, *args) if callable(piece) else piece for piece in funclist]
    default = pieces.pop() if len(pieces) == len(conditions) + 1 else 0
    return _select(trace, conditions[::-1], pieces[::-1], default)


def _clip(
    _: term.Trace, a: Any, a_min: Any = None, a_max: Any = None, *, min: Any = None, max: Any = None
) -> Any:
    for limit, ufunc in ((a_min, np.maximum), (min, np.maximum), (a_max, np.minimum), (max, np.minimum)):
        a = a if limit is None else arrays.apply_ufunc(ufunc, "__call__", (a, limit), {})
    return a


def _sinc(trace: term.Trace, x: Any) -> Any:
    return arrays.each(lambda x: trace.call("sinc", trace.pi() * x), x)


def _angle(trace: term.Trace, z: Any, deg: bool = False) -> Any:
    angle = arrays.each(lambda z: trace.call("arg", z) if trace.is_complex else trace.call("atan2", 0, z), z)
    return np.degrees(angle) if deg else angle


def _polygamma(trace: term.Trace, n: int, x: Any) -> Any:
    return arrays.each(lambda x: trace.call("digamma" + "'" * n, x), x)


def _determinant(trace: term.Trace, a: Any) -> Any:
    """By minors, since elimination would divide by pivots that may be zero. Zero entries cost nothing."""
    matrix = np.asarray(a, dtype=object)
    if matrix.ndim < 2 or matrix.shape[-1] != matrix.shape[-2]:
        raise np.linalg.LinAlgError("Last 2 dimensions of the array must be square")
    if matrix.ndim > 2:
        return arrays.as_terms(np.array([_determinant(trace, own) for own in matrix], dtype=object))
    rows = [
        {1 << j: trace.term(x) for j, x in enumerate(row) if isinstance(x, term.Term) or x != 0}
        for row in matrix.tolist()
    ]
    last_rows = {column: i for i, row in enumerate(rows) for column in row}
    minors: dict[int, Any] = {0: None}  # Of the rows so far, by the set of their columns.
    for i, row in enumerate(rows):
        needed = sum(column for column, last in last_rows.items() if last <= i)
        larger: dict[int, Any] = {}
        for columns, minor in minors.items():
            for column, entry in row.items():
                both = columns | column
                if both != columns and both & needed == needed:
                    product = entry if minor is None else entry * minor
                    is_odd = (columns // column).bit_count() % 2
                    if both in larger:
                        larger[both] = larger[both] - product if is_odd else larger[both] + product
                    else:
                        larger[both] = -product if is_odd else product
        if len(larger) > _MOST_MINORS:
            trace.refuse(f"its determinant of {len(rows)} rows has too many minors")
        minors = larger
    # An entry that is in no product must still be defined.
    return minors.get((1 << len(rows)) - 1, 0 * sum(entry for row in rows for entry in row.values()))


_FUNCTIONS: dict[tuple[str, str], Callable[..., Any]] = {
    ("numpy", "where"): _where,
    ("numpy", "select"): _select,
    ("numpy", "piecewise"): _piecewise,
    ("numpy", "clip"): _clip,
    ("numpy", "sinc"): _sinc,
    ("numpy", "angle"): _angle,
    ("numpy", "i0"): lambda trace, x: arrays.each(lambda x: trace.call("besseli", 0, x), x),
    ("numpy", "interp"): lambda *args, **keywords: splines.interp(*args, **keywords),
    # NumPy would leave objects as they are.
    ("numpy", "nan_to_num"): lambda trace, *_, **__: trace.refuse(
        "it calls `nan_to_num`: say where the value is defined, with np.where"
    ),
    ("numpy", "det"): _determinant,
    ("scipy", "det"): _determinant,
    ("scipy", "polygamma"): _polygamma,
    ("scipy", "splev"): lambda *args, **keywords: splines.splev(*args, **keywords),
}
