"""Piecewise polynomials: `np.interp`, and the splines of `scipy.interpolate` in one variable.

Each is taken exactly as its stored knots and coefficients define it.
"""

from __future__ import annotations

import itertools
import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from .._tape import exact_value
from . import arrays, rules, term

_KINDS = ("PPoly", "BSpline", "UnivariateSpline", "interp1d")

_SEAM = Fraction(0.4142135623730951)
"""Where a seam lies, as a share of the way from one knot to the next."""

_EXTENDED = "extended"
_HELD = "held"
_PERIODIC = "periodic"
_FITPACK_OUTSIDE = {0: _EXTENDED, 1: 0, 2: math.nan, 3: _HELD}
_FITPACK_NAMES = {"extrapolate": 0, "zeros": 1, "raise": 2, "const": 3}


@dataclass(frozen=True)
class _Pieces:
    knots: list[Fraction]
    polynomials: list[list[Fraction]]
    """Between two knots, in rising powers of the distance from the first."""
    outside: tuple[Any, Any]
    """Below and above the knots: one of the words above, or a value, which is NaN for undefined."""

    def derivative(self, order: int) -> _Pieces:
        polynomials = [
            [c * math.perm(k, order) for k, c in enumerate(own)][order:] or [Fraction(0)]
            for own in self.polynomials
        ]
        return replace(self, polynomials=polynomials)

    def at(self, trace: term.Trace, x: Any) -> Any:
        x, first, last = trace.term(x), self.knots[0], self.knots[-1]
        if self.outside[0] is _PERIODIC:
            return self._repeated(trace, x)
        value = self._around(trace, x, 0, len(self.knots))
        for is_outside, own in zip((x < first, x > last), self.outside, strict=True):
            value = value if isinstance(own, str) else rules.where(trace, is_outside, own, value)
        return value

    def _repeated(self, trace: term.Trace, x: term.Term) -> Any:
        """Where `floor` jumps, the enclosure is that of a whole period. So each of two ways to wrap x
        is used only away from its own jump."""
        period = self.knots[-1] - self.knots[0]
        turns, once = (x - self.knots[0]) / period, replace(self, outside=_both(_EXTENDED))
        later = [knot + period for knot in self.knots[1:]]
        twice = replace(once, knots=self.knots + later, polynomials=2 * self.polynomials)
        return rules.where(
            trace,
            np.cos(2 * trace.pi() * turns) < _SEAM,
            once.at(trace, x - np.floor(turns) * period),
            twice.at(trace, x - np.floor(turns - 0.5) * period),
        )

    def _around(self, trace: term.Trace, x: term.Term, start: int, end: int) -> Any:
        """The value near these knots. Nothing is proved across the seam of a choice, so the seams lie
        between the knots, at no round number."""
        if end - start == 1:
            return self._across(trace, x, start)
        middle = (start + end) // 2
        seam = self.knots[middle - 1] + _SEAM * (self.knots[middle] - self.knots[middle - 1])
        return rules.where(
            trace, x < seam, self._around(trace, x, start, middle), self._around(trace, x, middle, end)
        )

    def _across(self, trace: term.Trace, x: term.Term, i: int) -> Any:
        """The piece before knot i, plus the change after it. Where they meet, the knot is only a kink."""
        knots, held = self.knots, x
        if i > 0:  # Far from its knots, a piece would only widen the enclosures.
            held, before = (
                trace.call("max", held, knots[i - 1]),
                _shifted(self.polynomials[i - 1], knots[i] - knots[i - 1]),
            )
        if i < len(self.polynomials):
            held, after = trace.call("min", held, knots[i + 1]), self.polynomials[i]
        else:
            after = before[:1] if self.outside[1] is _HELD else before
        if i == 0:
            before = after[:1] if self.outside[0] is _HELD else after
        jump, *change = (b - a for a, b in itertools.zip_longest(before, after, fillvalue=Fraction(0)))
        step = held - knots[i]
        value = before[0] + _rise(before[1:], step)
        if any(change):
            value = value + _rise(change, trace.call("max", step, 0))
        return value + rules.where(trace, step < 0, 0, jump) if jump else value


def _rise(coefficients: Sequence[Fraction], step: Any) -> Any:
    """The polynomial with no constant, and these coefficients after it."""
    total: Any = 0
    for k, c in enumerate(reversed(coefficients)):
        total = (total + c if k else c) * step
    return total


def _shifted(coefficients: Sequence[Fraction], distance: Fraction) -> list[Fraction]:
    """The same polynomial, around a point so much further on."""
    shifted = list(coefficients)
    for done in range(len(shifted) - 1):
        for k in reversed(range(done, len(shifted) - 1)):
            shifted[k] += distance * shifted[k + 1]
    return shifted


def _exact(trace: term.Trace, values: Any) -> list[Fraction]:
    array = np.asarray(values)
    if array.ndim == 1 and not np.iscomplexobj(array) and arrays.trace_in([array]) is None:
        exact = [x for x in map(exact_value, array.tolist()) if isinstance(x, Fraction)]
        if len(exact) == len(array):
            return exact
    trace.refuse("it interpolates in a table that is not one row of finite real constants")


def _knots(trace: term.Trace, values: Any) -> list[Fraction]:
    knots = _exact(trace, values)
    if len(knots) < 2 or any(a >= b for a, b in itertools.pairwise(knots)):
        trace.refuse("it interpolates between points that are fewer than two, or do not increase")
    return knots


def _lines(trace: term.Trace, xs: Any, ys: Any, outside: tuple[Any, Any]) -> _Pieces:
    knots = _knots(trace, xs)
    points = itertools.pairwise(zip(knots, _exact(trace, ys), strict=True))
    return _Pieces(knots, [[y0, (y1 - y0) / (x1 - x0)] for (x0, y0), (x1, y1) in points], outside)


def _of_b_splines(trace: term.Trace, knots: Any, weights: Any, k: int, outside: tuple[Any, Any]) -> _Pieces:
    """De Boor's algorithm, on polynomials."""
    t, c = _exact(trace, knots), _exact(trace, weights)
    spans = [i for i in range(k, len(t) - k - 1) if t[i] < t[i + 1]]
    if not spans or (spans[0], spans[-1]) != (k, len(t) - k - 2):
        trace.refuse("it uses a B-spline whose first or last span is empty")
    polynomials = []
    for i in spans:
        rows = [[weight] for weight in c[i - k : i + 1]]
        for level in range(k):
            blended = []
            for j, (left, right) in enumerate(itertools.pairwise(rows), i - k + level + 1):
                slopes = [(b - a) / (t[j + k - level] - t[j]) for a, b in zip(left, right, strict=True)]
                constant = [a + (t[i] - t[j]) * slope for a, slope in zip(left, slopes, strict=True)]
                blended.append(
                    [a + b for a, b in zip([*constant, Fraction(0)], [Fraction(0), *slopes], strict=True)]
                )
            rows = blended
        polynomials.append(rows[0])
    return _Pieces([*(t[i] for i in spans), t[spans[-1] + 1]], polynomials, outside)


def _both(outside: Any) -> tuple[Any, Any]:
    return outside, outside


def _fitpack_outside(ext: int | str) -> tuple[Any, Any]:
    return _both(_FITPACK_OUTSIDE[_FITPACK_NAMES[ext] if isinstance(ext, str) else ext])


def kind_of(kind: type) -> str | None:
    """Which of SciPy's classes it is or derives from, unless it evaluates in a way of its own."""
    module = sys.modules.get("scipy.interpolate")
    if module is None or not str(getattr(kind.__call__, "__module__", "")).startswith("scipy."):
        return None
    return next((name for name in _KINDS if issubclass(kind, getattr(module, name, ()))), None)


def _pieces(trace: term.Trace, spline: Any, choice: Any) -> _Pieces:
    """`choice` is the call's own `extrapolate` or `ext`."""
    kind = kind_of(type(spline))
    if kind == "UnivariateSpline":
        knots, weights = spline.get_knots().tolist(), spline.get_coeffs()
        k = len(weights) - len(knots) + 1
        outside = _fitpack_outside(spline.ext if choice is None else choice)
        return _of_b_splines(trace, knots[:1] * k + knots + knots[-1:] * k, weights, k, outside)
    if kind == "interp1d":
        return _of_interp1d(trace, spline)
    choice = spline.extrapolate if choice is None else choice
    outside = _both(_PERIODIC if choice == "periodic" else _EXTENDED if choice else math.nan)
    if kind == "BSpline":
        return _of_b_splines(trace, spline.t, spline.c, spline.k, outside)
    return _Pieces(
        _knots(trace, spline.x), [_exact(trace, own) for own in spline.c[::-1].swapaxes(0, 1)], outside
    )


def _of_interp1d(trace: term.Trace, spline: Any) -> _Pieces:
    fill = spline.fill_value
    if isinstance(fill, str):
        outside = _both(_EXTENDED)
    else:
        below, above = (
            _both(math.nan) if spline.bounds_error else fill if isinstance(fill, tuple) else _both(fill)
        )
        outside = float(below), float(above)
    if spline._kind == "linear":
        return _lines(trace, spline.x, spline.y, outside)
    if spline._kind != "spline":
        trace.refuse(f"it uses an `interp1d` of the kind {spline._kind!r}")
    inner = spline._spline
    return _of_b_splines(trace, inner.t, inner.c.squeeze(), inner.k, outside)


def _values(trace: term.Trace, pieces: _Pieces, x: Any, order: int = 0) -> Any:
    if order and _HELD in pieces.outside:
        trace.refuse("it takes the derivative of a spline that is held constant outside its knots")
    own = pieces.derivative(order)
    return arrays.each(lambda x: own.at(trace, x), x)


def evaluate(
    trace: term.Trace, spline: Any, x: Any, nu: int = 0, extrapolate: Any = None, ext: Any = None
) -> Any:
    return _values(trace, _pieces(trace, spline, ext if extrapolate is None else extrapolate), x, nu)


def splev(trace: term.Trace, x: Any, tck: Any, der: int = 0, ext: int = 0) -> Any:
    knots, weights, k = getattr(tck, "tck", tck)
    return _values(trace, _of_b_splines(trace, knots, weights, k, _fitpack_outside(ext)), x, der)


def interp(
    trace: term.Trace, x: Any, xp: Any, fp: Any, left: Any = None, right: Any = None, period: Any = None
) -> Any:
    if period is not None:
        trace.refuse("it calls `np.interp` with a period")
    return _values(
        trace, _lines(trace, xp, fp, (_HELD if left is None else left, _HELD if right is None else right)), x
    )
