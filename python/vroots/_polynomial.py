"""Polynomials given by their coefficients: tensors, and the classes of `numpy.polynomial`."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError, counted
from ._tape import Program, Tape, complex_parts, exact_value
from ._trace.term import Term, Trace

_SERIES = {
    getattr(np.polynomial, name): name
    for name in ("Polynomial", "Chebyshev", "Legendre", "Laguerre", "Hermite", "HermiteE")
}


class Tensor:
    """A polynomial in the unknowns themselves, not rescaled to the box. Axis i belongs to unknown i."""

    _series: ClassVar[str]

    def __init__(self, coefficients: ArrayLike) -> None:
        # Lists stay objects, since NumPy would round a large integer that stands beside a float.
        is_array = isinstance(coefficients, np.ndarray)
        self._coefficients: NDArray[Any] = np.array(coefficients, dtype=None if is_array else object)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({np.array2string(self._coefficients, separator=', ')})"


class ChebyshevTensor(Tensor):
    """The sum of `c[i, j, ...] * T_i(x) * T_j(y) * ...`, as `numpy.polynomial.chebyshev.chebval2d` has it."""

    __module__ = "vroots"
    _series = "Chebyshev"


class PowerTensor(Tensor):
    """The sum of `c[i, j, ...] * x**i * y**j * ...`, as `numpy.polynomial.polynomial.polyval2d` has it."""

    __module__ = "vroots"
    _series = "Polynomial"


def series_name(value: object) -> str | None:
    """The class of `numpy.polynomial` that `value` belongs to, if any."""
    return _SERIES.get(type(value))


def tensor_program(tensor: Tensor, variables: Sequence[str], is_complex: bool) -> Program:
    def of_real(coefficients: NDArray[Any]) -> Program:
        return _program(tensor._series, coefficients, variables, None, is_complex)

    return _by_parts(of_real, tensor._coefficients) if is_complex else of_real(tensor._coefficients)


def series_program(series: Any, variables: Sequence[str], is_complex: bool) -> Program:
    if len(variables) != 1:
        raise InputError("a numpy.polynomial object has one variable: write `lambda x, y: p(x)` to say which")
    is_mapped = not np.array_equal(series.domain, series.window)
    ends = [*series.domain, *series.window] if is_mapped else None

    def of_real(coefficients: NDArray[Any]) -> Program:
        if series_name(series) == "Legendre":
            return _program("Chebyshev", _legendre_to_chebyshev(coefficients), variables, ends, is_complex)
        return _program(type(series).__name__, coefficients, variables, ends, is_complex)

    return _by_parts(of_real, series.coef) if is_complex else of_real(series.coef)


def _by_parts(of_real: Callable[[NDArray[Any]], Program], coefficients: NDArray[Any]) -> Program:
    """The polynomial of the real parts, plus i times that of the imaginary parts."""
    real, imaginary = coefficients.real, coefficients.imag
    if coefficients.dtype == object and coefficients.ndim:
        real, imaginary = np.frompyfunc(lambda c: complex_parts(c) or (c, 0), 1, 2)(coefficients)
    if not np.any(imaginary != 0):
        return of_real(real)
    tape = Tape(is_complex=True)
    first, second = tape.include(of_real(real)), tape.include(of_real(imaginary))
    return tape.program(tape.apply("add", first, tape.apply("multiply", tape.leaf("i"), second)))


def _legendre_to_chebyshev(coefficients: NDArray[Any]) -> NDArray[Any]:
    """Exactly: P(n) is the sum over k of w(k) w(n-k) T(|n-2k|), where w(k) = C(2k, k) / 4^k."""
    central = [math.comb(2 * k, k) for k in range(len(coefficients))]
    converted = np.zeros(len(coefficients), dtype=object)
    for n in np.flatnonzero(coefficients != 0).tolist():
        scaled = exact_value(coefficients[n]) * Fraction(1, 4**n)
        for k in range(n + 1):
            converted[abs(n - 2 * k)] += scaled * Fraction(central[k] * central[n - k])
    return converted


def _program(
    series: str,
    coefficients: NDArray[Any],
    variables: Sequence[str],
    ends: list[Any] | None,
    is_complex: bool,
) -> Program:
    """`ends` are those of a domain and of the window that it is mapped to."""
    doubles = _as_doubles(coefficients)
    if coefficients.ndim != len(variables) or not coefficients.size:
        raise InputError(
            f"the tensor has the shape {coefficients.shape}, but needs one axis for each of "
            f"{counted(len(variables), 'variable')}, and at least one coefficient"
        )
    if doubles is not None and ends is None and series in _NATIVE_TENSORS:
        return [(_NATIVE_TENSORS[series], doubles)]
    tape = Trace(is_complex=is_complex)
    unknowns: list[Any] = [Term(tape, tape.leaf("variable", name)) for name in variables]
    if ends is not None:
        start, end, low, high = (Term(tape, tape.number(value)) for value in ends)
        scale = (high - low) / (end - start)
        unknowns = [scale * unknowns[0] + (low - scale * start)]
    tables = [_BASES[series](x, size) for x, size in zip(unknowns, coefficients.shape, strict=True)]
    total = _contract(tape, coefficients, tables)
    return tape.program(tape.operand(0 if total is None else total))


def _as_doubles(coefficients: NDArray[Any]) -> NDArray[np.float64] | None:
    """None if that would round a coefficient."""
    if coefficients.dtype.kind == "f" and coefficients.itemsize <= 8:
        return np.array(coefficients, dtype=np.float64, order="C")
    if any(isinstance(value, list | tuple | np.ndarray) for value in coefficients.flat):
        raise InputError("the tensor is ragged: its rows differ in length")
    values = [value if isinstance(value, float) else exact_value(value) for value in coefficients.flat]
    try:
        is_exact = all(isinstance(value, float) or float(value) == value for value in values)
    except OverflowError:
        return None
    return np.array(values, dtype=np.float64).reshape(coefficients.shape) if is_exact else None


def _contract(tape: Trace, coefficients: Any, tables: list[list[Any]]) -> Any:
    """The sum of the coefficients times the products of basis values; None for zero."""
    if not tables:
        return Term(tape, tape.number(coefficients)) if coefficients != 0 else None
    rows = (_contract(tape, row, tables[1:]) for row in coefficients)
    terms = [row * value for row, value in zip(rows, tables[0], strict=True) if row is not None]
    return sum(terms[1:], terms[0]) if terms else None


def _chebyshev_values(x: Any, count: int) -> list[Any]:
    """By doubling, since on intervals the three-term recurrence widens exponentially."""
    values = [1, x]
    for k in range(2, count):
        values.append(2 * values[k // 2] * values[k - k // 2] - values[k % 2])
    return values[:count]


def _recurrence(step: Callable[[int, Any], tuple[Any, Any]]) -> Callable[[Any, int], list[Any]]:
    """The basis with P(k+1) = a P(k) - b P(k-1), where `step(k, x)` gives a and b."""

    def basis_values(x: Any, count: int) -> list[Any]:
        values: list[Any] = [0, 1]
        for k in range(count - 1):
            a, b = step(k, x)
            values.append(a * values[-1] - b * values[-2])
        return values[1:]

    return basis_values


_NATIVE_TENSORS = {"Polynomial": "power_tensor", "Chebyshev": "chebyshev_tensor"}
_BASES: dict[str, Callable[[Any, int], list[Any]]] = {
    "Polynomial": lambda x, count: [x**k if k else 1 for k in range(count)],
    "Chebyshev": _chebyshev_values,
    "Laguerre": _recurrence(lambda k, x: ((2 * k + 1 - x) / (k + 1), Fraction(k, k + 1))),
    "Hermite": _recurrence(lambda k, x: (2 * x, 2 * k)),
    "HermiteE": _recurrence(lambda k, x: (x, k)),
}
