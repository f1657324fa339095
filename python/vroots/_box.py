"""The search box."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from . import _native
from ._bounds import Corner, Side
from ._errors import counted
from ._tape import Program

_ZERO: Program = [("double", 0.0)]


class Box:
    """The unknowns, then the parameters, and their bounds. A complex unknown has two coordinates."""

    parameters: tuple[str, ...] = ()
    imaginary_sides: Mapping[str, Side] = {}

    def __init__(self, variables: tuple[str, ...], sides: Sequence[Side]) -> None:
        self.variables, self.sides = variables, sides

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
        return [self.joined(point) for point in self.padded_problem({}).probes()]


def box_between(unknowns: Sequence[str], lower: Corner, upper: Corner, parameters: Mapping[str, Side]) -> Box:
    ends = list(zip(unknowns, lower.programs(unknowns), upper.programs(unknowns), strict=True))
    box = Box(
        (*unknowns, *parameters), [(lo, hi) for _, (lo, _), (hi, _) in ends] + list(parameters.values())
    )
    box.parameters = tuple(parameters)
    box.imaginary_sides = {name: (lo or _ZERO, hi or _ZERO) for name, (_, lo), (_, hi) in ends if lo or hi}
    return box
