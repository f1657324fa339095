"""A system as the user gave it, turned into programs."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native, _sympy
from ._errors import InputError, counted, located
from ._names import unknowns
from ._polynomial import Tensor, series_name, series_program, tensor_program
from ._tape import Program, Tape
from ._trace import trace

Equations: TypeAlias = Any
"""One equation or a list of them: strings, callables, SymPy expressions, tensors or `numpy.polynomial`s."""

Bounds: TypeAlias = Any
"""One bound for each unknown, or one for all: numbers, strings such as "2*pi", or SymPy constants."""

Variables: TypeAlias = str | Iterable[Any] | None
"""The unknowns in order, as names or SymPy symbols."""

_PROBES = 3
"""At how many points a trace is compared with its function."""


class Box:
    """The unknowns and their bounds."""

    def __init__(self, equations: Sequence[Any], a: Bounds, b: Bounds, variables: Variables) -> None:
        self.variables = unknowns(equations, variables)
        self.sides = list(zip(self._bounds(a, "lower"), self._bounds(b, "upper"), strict=True))
        self.domain = self.problem({}).domain()
        """The bounds, rounded outward."""

    def problem(self, programs: Mapping[int, Program]) -> _native.Problem:
        """The native problem with the equations at these indices, and 0 = 0 for any others."""
        equations = [programs.get(i, [("double", 0.0)]) for i in range(len(self.variables))]
        return _native.Problem(self.variables, self.sides, equations)

    def _bounds(self, given: Bounds, end: str) -> list[Program]:
        count = len(self.variables)
        values = list(given) if is_list(given) else [given] * count
        if len(values) != count:
            raise ValueError(
                f"there are {counted(count, 'equation')}, and so as many unknowns, "
                f"but {counted(len(values), f'{end} bound')}"
            )
        programs = []
        for name, value in zip(self.variables, values, strict=True):
            with located(f"the {end} bound of `{name}`"):
                programs.append(_formula(value[()] if isinstance(value, np.ndarray) else value, ()))
        return programs

    def probes(self) -> list[list[float]]:
        """Points of the box that share no pattern with it: the golden ratio spreads them."""
        shares = (k * 0.6180339887498949 % 1 for k in range(1, _PROBES * len(self.domain) + 1))
        sides = [finite_part(lo, hi) for lo, hi in self.domain]
        return [
            [(1 - t) * lo + t * hi for (lo, hi), t in zip(sides, shares, strict=False)]
            for _ in range(_PROBES)
        ]


class System:
    """Equations as programs, and their box. It pickles, and holds none of the user's objects."""

    def __init__(self, equations: Equations, a: Bounds, b: Bounds, variables: Variables) -> None:
        listed = list_equations(equations)
        self.box = Box(listed, a, b, variables)
        self.programs = [program(equation, number, self.box) for number, equation in enumerate(listed, 1)]

    def build(self) -> _native.Problem:
        return self.box.problem(dict(enumerate(self.programs)))

    def values(self, points: NDArray[np.float64]) -> NDArray[np.float64]:
        """A row of the equations' values for each point, with no proof."""
        return np.array(self.build().residuals(points.tolist()))


def is_list(value: Any) -> bool:
    """Whether `value` holds several equations or bounds, rather than being one."""
    if isinstance(value, set | frozenset | Mapping):
        raise TypeError(f"equations and bounds need an order: give a list, not a {type(value).__name__}")
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    if isinstance(value, str | bytes) or series_name(value):
        return False
    return getattr(value, "is_Matrix", False) or (isinstance(value, Iterable) and not callable(value))


def list_equations(equations: Equations) -> list[Any]:
    listed = list(equations) if is_list(equations) else [equations]
    if not listed:
        raise ValueError("there are no equations")
    for number, equation in enumerate(listed, 1):
        is_data = isinstance(equation, list | tuple | np.ndarray | numbers.Number)
        if is_data and not _sympy.is_sympy(equation):
            raise ValueError(
                f"equation {number}: bare coefficients do not say their basis: "
                "write vroots.PowerTensor(c) or vroots.ChebyshevTensor(c)"
            )
    return listed


def program(equation: Any, number: int, box: Box) -> Program:
    place = f"equation {number}"
    with located(place):
        if isinstance(equation, Tensor):
            return tensor_program(equation, box.variables)
        if series_name(equation):
            return series_program(equation, box.variables)
        if isinstance(equation, str) or _sympy.is_sympy(equation):
            return _formula(equation, box.variables)
        if callable(equation):
            return trace(equation, box.variables, box.probes(), place)
        raise InputError(
            "expected a string, a callable, a SymPy expression, a tensor or a numpy.polynomial object, "
            f"not a value of type {type(equation).__name__}"
        )


def _formula(value: Any, variables: Sequence[str]) -> Program:
    if isinstance(value, str):
        return [("formula", value)]
    tape = Tape()
    return tape.program(
        _sympy.record(tape, value, variables) if _sympy.is_sympy(value) else tape.number(value)
    )


def finite_part(lo: float, hi: float) -> tuple[float, float]:
    """The interval, with an infinite end brought in to just past the other end, or past zero."""
    anchor = next((end for end in (lo, hi) if math.isfinite(end)), 0.0)
    reach = max(1.0, abs(anchor))
    return (lo if math.isfinite(lo) else anchor - reach, hi if math.isfinite(hi) else anchor + reach)
