"""The search box."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from . import _native
from ._bounds import Corner, Side
from ._errors import counted
from ._tape import Program

_PROBES = 3
"""At how many points a trace is compared with its function."""

_ZERO: Program = [("double", 0.0)]


class Box:
    """The unknowns, then the parameters, and their bounds. A complex unknown has two coordinates."""

    # The defaults serve pickles of earlier releases.
    parameters: tuple[str, ...] = ()
    imaginary_sides: Mapping[str, Side] = {}

    def __init__(
        self, unknowns: Sequence[str], lower: Corner, upper: Corner, parameters: Mapping[str, Side]
    ) -> None:
        ends = list(zip(unknowns, lower.programs(unknowns), upper.programs(unknowns), strict=True))
        self.variables, self.parameters = (*unknowns, *parameters), tuple(parameters)
        self.sides = [(lo, hi) for _, (lo, _), (hi, _) in ends] + list(parameters.values())
        self.imaginary_sides = {
            name: (lo or _ZERO, hi or _ZERO) for name, (_, lo), (_, hi) in ends if lo or hi
        }

    @cached_property
    def domain(self) -> list[list[float]]:
        """The bounds of the coordinates, rounded outward."""
        return self.padded_problem({}).domain()

    @property
    def is_complex(self) -> bool:
        return bool(self.imaginary_sides)

    def draft(self, programs: Sequence[Program]) -> _native.Draft:
        return _native.Draft(
            self.variables, self.sides, dict(self.imaginary_sides), self.parameters, programs
        )

    def padded_problem(self, programs: Mapping[int, Program], row: Sequence[float] = ()) -> _native.Problem:
        """The square problem with these real equations at these indices, and 0 = 0 for any others."""
        coordinates = len(self.sides) + len(self.imaginary_sides)
        return self.draft([programs.get(i, _ZERO) for i in range(coordinates)]).build(row)

    def check_square(self, equations: int, user: str) -> None:
        if equations != len(self.variables):
            raise ValueError(
                f"{user} needs as many equations as unknowns, but the system has "
                f"{counted(equations, 'equation')} for {counted(len(self.variables), 'unknown')}"
            )

    def unknowns_with_no_width(self) -> list[str]:
        """The real ones whose two bounds are written alike."""
        sides = zip(self.variables, self.sides, strict=True)
        return [
            name
            for name, (lo, hi) in sides
            if lo == hi and name not in (*self.parameters, *self.imaginary_sides)
        ]

    def joined(self, coordinates: Sequence[float]) -> Sequence[complex]:
        """A value for each variable, which is of a complex type only for a complex unknown."""
        if not self.imaginary_sides:
            return coordinates
        rest = iter(coordinates)
        return [
            complex(next(rest), next(rest)) if name in self.imaginary_sides else next(rest)
            for name in self.variables
        ]

    def probes(self) -> list[Sequence[complex]]:
        return [self.joined(point) for point in spread(self.domain)]


def spread(domain: Iterable[Sequence[float]]) -> list[list[float]]:
    """Points of a box that share no pattern with it: the golden ratio spreads them."""
    sides = [finite_part(lo, hi) for lo, hi in domain]
    coordinates = [
        (1 - (t := k * 0.6180339887498949 % 1)) * lo + t * hi for k, (lo, hi) in enumerate(sides * _PROBES, 1)
    ]
    return [coordinates[i : i + len(sides)] for i in range(0, len(coordinates), len(sides))]


def finite_part(lo: float, hi: float) -> tuple[float, float]:
    """The interval, with an infinite end brought in to just past the other end, or past zero."""
    anchor = lo if math.isfinite(lo) else hi if math.isfinite(hi) else 0.0
    reach = max(1.0, abs(anchor))
    return (lo if math.isfinite(lo) else anchor - reach, hi if math.isfinite(hi) else anchor + reach)
