"""A system as the user gave it, turned into programs."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native, _sympy
from ._bounds import Bounds, Corner, Parameters, Side, formula, is_list, parameter_sides
from ._errors import InputError, counted, located
from ._names import unknowns
from ._polynomial import Tensor, series_name, series_program, tensor_program
from ._tape import Program
from ._trace import taking_parameters, trace

Equations: TypeAlias = Any
"""One equation or a list of them: strings, callables, SymPy expressions, tensors or `numpy.polynomial`s."""

Variables: TypeAlias = str | Iterable[Any] | None
"""The unknowns in order, as names or SymPy symbols."""

_PROBES = 3
"""At how many points a trace is compared with its function."""

_ZERO: Program = [("double", 0.0)]


class Box:
    """The unknowns, then the parameters, and their bounds. A complex unknown has two coordinates."""

    # The defaults serve pickles of earlier releases.
    parameters: tuple[str, ...] = ()
    imaginary_sides: Mapping[str, Side] = {}

    def __init__(
        self,
        equations: Sequence[Any],
        a: Bounds,
        b: Bounds,
        variables: Variables,
        parameters: Parameters = None,
    ) -> None:
        lower, upper, given = Corner(a, "lower"), Corner(b, "upper"), parameter_sides(parameters)
        is_complex = lower.is_complex or upper.is_complex
        names = unknowns(equations, variables, given, lower.count or upper.count, is_complex)
        ends = list(zip(names, lower.programs(names), upper.programs(names), strict=True))
        self.variables, self.parameters = (*names, *given), tuple(given)
        self.sides = [(lo, hi) for _, (lo, _), (hi, _) in ends] + list(given.values())
        self.imaginary_sides = {
            name: (lo or _ZERO, hi or _ZERO) for name, (_, lo), (_, hi) in ends if lo or hi
        }
        self.domain = self.padded_problem({}).domain()
        """The bounds of the coordinates, rounded outward."""

    @property
    def is_complex(self) -> bool:
        return bool(self.imaginary_sides)

    def problem(self, programs: Sequence[Program]) -> _native.Problem:
        return _native.Problem(
            self.variables, self.sides, dict(self.imaginary_sides), self.parameters, programs
        )

    def padded_problem(self, programs: Mapping[int, Program]) -> _native.Problem:
        """The square problem with these real equations at these indices, and 0 = 0 for any others."""
        return self.problem(
            [programs.get(i, _ZERO) for i in range(len(self.sides) + len(self.imaginary_sides))]
        )

    def check_square(self, equations: int, user: str) -> None:
        if equations != len(self.variables):
            raise ValueError(
                f"{user} needs as many equations as unknowns, but the system has "
                f"{counted(equations, 'equation')} for {counted(len(self.variables), 'unknown')}"
            )

    def joined(self, coordinates: Iterable[float]) -> list[complex]:
        """A value for each variable, which is of a complex type only for a complex unknown."""
        rest = iter(coordinates)
        return [
            complex(next(rest), next(rest)) if name in self.imaginary_sides else next(rest)
            for name in self.variables
        ]

    def probes(self) -> list[list[complex]]:
        """Points of the box that share no pattern with it: the golden ratio spreads them."""
        shares = (k * 0.6180339887498949 % 1 for k in range(1, _PROBES * len(self.domain) + 1))
        sides = [finite_part(lo, hi) for lo, hi in self.domain]
        return [
            self.joined((1 - t) * lo + t * hi for (lo, hi), t in zip(sides, shares, strict=False))
            for _ in range(_PROBES)
        ]


class System:
    """Equations as programs, and their box. It pickles, and holds none of the user's objects."""

    def __init__(
        self, equations: Equations, a: Bounds, b: Bounds, variables: Variables, parameters: Parameters = None
    ) -> None:
        listed = list_equations(equations)
        self.box = Box(listed, a, b, variables, parameters)
        self.programs = [program(equation, number, self.box) for number, equation in enumerate(listed, 1)]

    def build(self) -> _native.Problem:
        return self.box.problem(self.programs)

    def values(self, points: NDArray[np.float64]) -> NDArray[np.float64]:
        """A row of the real equations' values for each point, with no proof."""
        return np.array(self.build().residuals(points.tolist()))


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
            return tensor_program(equation, box.variables, box.is_complex)
        if series_name(equation):
            return series_program(equation, box.variables, box.is_complex)
        if isinstance(equation, str) or _sympy.is_sympy(equation):
            return formula(equation, box.variables, is_complex=box.is_complex)
        if callable(equation):
            if box.parameters:
                equation = taking_parameters(
                    equation, len(box.variables) - len(box.parameters), box.parameters
                )
            return trace(equation, box.variables, box.probes(), place)
        raise InputError(
            "expected a string, a callable, a SymPy expression, a tensor or a numpy.polynomial object, "
            f"not a value of type {type(equation).__name__}"
        )


def finite_part(lo: float, hi: float) -> tuple[float, float]:
    """The interval, with an infinite end brought in to just past the other end, or past zero."""
    anchor = next((end for end in (lo, hi) if math.isfinite(end)), 0.0)
    reach = max(1.0, abs(anchor))
    return (lo if math.isfinite(lo) else anchor - reach, hi if math.isfinite(hi) else anchor + reach)
