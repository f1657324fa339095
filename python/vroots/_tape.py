"""Expressions as flat programs, which need no recursion to build, pickle or free."""

from __future__ import annotations

import numbers
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from ._errors import InputError

Step: TypeAlias = tuple[str, Any]
"""A leaf's kind and value, or an operation's name and the positions of its operands."""

Program: TypeAlias = list[Step]
"""It states what its steps `is zero`, `is less` and `is at most` say. With none, its last value is zero."""

NO_COMPLEX_UNKNOWN = "complex values need an unknown with complex bounds, such as -1-1j and 1+1j"

LARGEST_SAFE_INTEGER = 2**53
"""Every integer up to this size is a double."""


class Tape:
    """Records steps. Each method returns the position of the step that holds its result."""

    def __init__(self, *, is_complex: bool) -> None:
        self.steps: Program = []
        self.is_complex = is_complex
        """Whether the problem has a complex unknown."""

    def leaf(self, kind: str, value: object = None) -> int:
        self.steps.append((kind, value))
        return len(self.steps) - 1

    def apply(self, function: str, *operands: int) -> int:
        return self.leaf(function, operands)

    def number(self, value: Any) -> int:
        """Records exactly this number."""
        if is_double(value):
            return self.leaf("double", float(value))
        parts = complex_parts(value) if self.is_complex else None
        if parts:
            imaginary = self.apply("multiply", self.number(parts[1]), self.leaf("i"))
            return self.apply("add", self.number(parts[0]), imaginary) if parts[0] else imaginary
        if isinstance(value, Decimal) and value.is_finite():
            return self.leaf("decimal", str(value))
        exact = exact_value(value)
        if isinstance(exact, float):
            return self.leaf("double", exact)
        numerator = self._integer(exact.numerator)
        if exact.denominator == 1:
            return numerator
        return self.apply("divide", numerator, self._integer(exact.denominator))

    def nowhere_defined(self) -> int:
        return self.apply("divide", self.number(1), self.number(0))

    def include(self, program: Program) -> int:
        start = len(self.steps)
        for name, argument in program:
            self.leaf(name, tuple(start + i for i in argument) if isinstance(argument, tuple) else argument)
        return len(self.steps) - 1

    def program(self, result: int) -> Program:
        """The program whose value is the step at `result`."""
        return self.steps[: result + 1]

    def _integer(self, value: int) -> int:
        if abs(value) <= LARGEST_SAFE_INTEGER:
            return self.leaf("double", float(value))
        # Unlike int, Decimal prints any number of digits.
        return self.leaf("decimal", str(Decimal(value)))


def is_double(value: object) -> bool:
    """A quick test, which says no to some that are."""
    return isinstance(value, float) or (type(value) is int and abs(value) <= LARGEST_SAFE_INTEGER)


def complex_parts(value: Any) -> tuple[Any, Any] | None:
    """The real and imaginary parts, if the value is of a complex type or has SymPy's I in it."""
    sympy = sys.modules.get("sympy")
    if sympy is not None and isinstance(value, sympy.Basic):
        return value.as_real_imag() if isinstance(value, sympy.Expr) and value.has(sympy.I) else None
    if isinstance(value, complex | np.complexfloating) or hasattr(value, "_mpc_"):
        return value.real, value.imag
    return None


def exact_value(value: Any) -> Fraction | float:
    """A real number as a fraction, with no rounding. Only infinities and NaN stay floats."""
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, np.bool_):
        return Fraction(int(value))
    if isinstance(value, float | np.floating | Decimal):
        try:
            return Fraction(*value.as_integer_ratio())
        except (OverflowError, ValueError):
            return float(value)
    if hasattr(value, "_mpf_"):  # The floats of mpmath and SymPy.
        negative, mantissa, exponent, _ = value._mpf_
        if not mantissa and exponent:
            return float(value)
        return (-1 if negative else 1) * int(mantissa) * Fraction(2) ** int(exponent)
    mend = f"; {NO_COMPLEX_UNKNOWN}" if complex_parts(value) else ""
    raise InputError(f"expected a real number, not a value of type {type(value).__name__}{mend}")
