"""The bounds of unknowns and parameters, as programs."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from types import FunctionType
from typing import Any, TypeAlias

import numpy as np

from . import _sympy
from ._errors import counted, located
from ._names import name_of
from ._polynomial import series_name
from ._tape import Program, Tape, complex_parts, is_double

Bounds: TypeAlias = Any
"""One bound for each unknown, or one for all: numbers, strings such as "2*pi", or SymPy constants.
A complex one is a corner of a complex unknown's rectangle."""

Parameters: TypeAlias = Mapping[Any, Any] | None
"""The lower and upper bound of each parameter, by its name or SymPy symbol."""

Side: TypeAlias = tuple[Program, Program]

_COMPLEX_TEXT = re.compile(
    r"""(?: (?P<real> .*\S ) \s* (?=[+-]) (?<![0-9.][eE]) | \s* )
    (?: (?P<number> [+-]? \s* [0-9.]+ (?:[eE][+-]?[0-9]+)? ) [ij]
      | (?P<factor> [+-]? (?: [^+-] | (?<=[0-9.][eE]) [+-] )+ ) \* \s* i
      | (?P<sign> [+-]? ) \s* i ) \s*""",
    re.VERBOSE,
)
"""A real formula, and a last term that is imaginary."""

_PLAIN_KINDS = {list: True, tuple: True, float: False, int: False, str: False, FunctionType: False}
"""Whether each is a list. They spare a small solve the slow tests of abstract classes."""


def is_list(value: Any) -> bool:
    """Whether `value` holds several equations or bounds, rather than being one."""
    if type(value) in _PLAIN_KINDS:
        return _PLAIN_KINDS[type(value)]
    if isinstance(value, set | frozenset | Mapping):
        raise TypeError(f"equations and bounds need an order: give a list, not a {type(value).__name__}")
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    if isinstance(value, str | bytes) or series_name(value):
        return False
    return getattr(value, "is_Matrix", False) or (isinstance(value, Iterable) and not callable(value))


class Corner:
    """The lower or the upper bounds of the unknowns."""

    def __init__(self, given: Bounds, end: str) -> None:
        self.count: int | None = None
        """None if one bound serves all."""
        values = [given]
        if is_list(given):
            values = list(given)
            self.count = len(values)
        self._values = [value[()] if isinstance(value, np.ndarray) else value for value in values]
        self._end = end
        self.is_complex = any(map(_parts, self._values))

    def programs(self, unknowns: Sequence[str]) -> list[tuple[Program, Program | None]]:
        """Each bound's real part, and its imaginary part if it is complex."""
        if self.count not in (None, len(unknowns)):
            raise ValueError(
                f"the system has {counted(len(unknowns), 'unknown')} ({', '.join(unknowns)}), "
                f"but {counted(len(self._values), f'{self._end} bound')}"
            )
        values = self._values * (len(unknowns) if self.count is None else 1)
        programs: list[tuple[Program, Program | None]] = []
        for name, value in zip(unknowns, values, strict=True):
            if is_double(value):
                programs.append(([("double", float(value))], None))
                continue
            with located(f"the {self._end} bound of `{name}`"):
                parts = _parts(value)
                programs.append((formula(parts[0]), formula(parts[1])) if parts else (formula(value), None))
        return programs


def _parts(bound: Any) -> tuple[Any, Any] | None:
    if not isinstance(bound, str):
        return None if is_double(bound) else complex_parts(bound)
    match = _COMPLEX_TEXT.fullmatch(bound)
    return match and (match["real"] or "0", match["number"] or match["factor"] or f"{match['sign']}1")


def parameter_sides(parameters: Parameters) -> dict[str, Side]:
    if parameters is None:
        return {}
    if not isinstance(parameters, Mapping):
        raise TypeError('`parameters` must map each name to its bounds, as {"p": (0, 1)} does')
    sides = {}
    for key, given in parameters.items():
        name, ends = name_of(key), list(given) if is_list(given) else []
        if len(ends) != 2:
            raise ValueError(f"the parameter `{name}` needs a lower and an upper bound, not {given!r}")
        if any(map(_parts, ends)):
            raise ValueError(f"the parameter `{name}` must be real; make a complex one of two, as p + 1j*q")
        with located(f"a bound of `{name}`"):
            sides[name] = (formula(ends[0]), formula(ends[1]))
    return sides


def formula(value: Any, variables: Sequence[str] = (), *, is_complex: bool = False) -> Program:
    """The program of a string, a SymPy expression or a number."""
    if isinstance(value, str):
        return [("complex_formula" if is_complex else "formula", value)]
    tape = Tape(is_complex=is_complex)
    return (
        _sympy.statement(tape, value, variables)
        if _sympy.is_sympy(value)
        else tape.program(tape.number(value))
    )
