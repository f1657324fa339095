"""A system as programs, or as the content of a file."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from . import _agreement, _native, _sympy
from ._bounds import Bounds, Parameters, formula
from ._box import Box
from ._errors import InputError, TraceError, located, warn
from ._function import Call, Function
from ._given import Equations, Given
from ._names import Variables
from ._polynomial import Tensor, series_name, series_program, tensor_program
from ._tape import Program
from ._trace import trace
from ._trace.columns import Table

# Pickles of earlier releases look for `Box` here.
__all__ = ["Box", "FileSystem", "System", "prepare", "prepare_any", "program"]


class System:
    """Equations as programs, and their box. It pickles, and holds none of the user's objects."""

    def __init__(self, box: Box, programs: Sequence[Program]) -> None:
        self.box, self.programs = box, programs

    def draft(self) -> _native.Draft:
        return self.box.draft(self.programs)

    def build(self, row: Sequence[float] = ()) -> _native.Problem:
        """`row` has the values that the programs take from a sweep's table."""
        return self.draft().build(row)


class FileSystem:
    """A problem file, as it was when it was read."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._path = os.fspath(path)
        with Path(path).open("rb") as file:
            self._content = file.read(_native.FILE_BYTES + 1)

    def build(self, _row: Sequence[float] = ()) -> _native.Problem:
        return _native.Problem(self._path, self._content)


def prepare(given: Given, table: Table | None = None) -> tuple[System, _native.Problem]:
    """The system and its problem. In a sweep, that is the problem of the first row."""
    system, calls = given.fit(lambda box, is_vector: _recorded(given, box, is_vector, table))
    problem = system.build(table.row(0) if table else ())
    if calls and table:
        for index in table.samples():
            row = table.row(index)
            _agreement.check(system.box, system.programs, calls, system.build(row), table.rows[index], row)
    elif calls:
        _agreement.check(system.box, system.programs, calls, problem, None, ())
    if names := system.box.unknowns_with_no_width():
        warn(
            f"the box has no width in {', '.join(names)}: `a` is the lower bounds of all unknowns "
            "and `b` the upper ones, as in solve(f, [x_low, y_low], [x_high, y_high])",
            UserWarning,
        )
    return system, problem


def prepare_any(
    equations: Equations,
    a: Bounds,
    b: Bounds,
    variables: Variables,
    parameters: Parameters = None,
    args: Any = (),
) -> tuple[System | FileSystem, _native.Problem]:
    """Like `prepare`, and a path stands for the equations and their box."""
    if not isinstance(equations, os.PathLike):
        return prepare(Given(equations, a, b, variables, parameters, args))
    if any(own is not None for own in (a, b, variables, parameters)) or not (
        isinstance(args, tuple) and not args
    ):
        raise ValueError(
            "a problem file has its own bounds and names: "
            "leave out `a`, `b`, `variables`, `parameters` and `args`"
        )
    system = FileSystem(equations)
    return system, system.build()


def _recorded(given: Given, box: Box, is_vector: bool, table: Table | None) -> tuple[System, dict[int, Call]]:
    """The calls are by the places of their programs."""
    programs, calls = [], {}
    for i, equation in enumerate(given.listed):
        with located(f"equation {i + 1}"):
            if type(equation) is not Function:
                programs.append(program(equation, box))
                continue
            calls[i] = given.call(equation, box, is_vector)
            try:
                programs.append(trace(calls[i], box.variables, box.is_complex, box.probes, table))
            except TraceError as error:
                raise _agreement.untraceable(i, error) from error
            given.check_values(calls[i], len(_agreement.results(programs[i])))
    return System(box, programs), calls


def program(equation: Any, box: Box) -> Program:
    """For anything but a callable."""
    if isinstance(equation, str) or _sympy.is_sympy(equation):
        return formula(equation, box.variables, is_complex=box.is_complex)
    if isinstance(equation, Tensor):
        return tensor_program(equation, box.variables, box.is_complex)
    if series_name(equation):
        return series_program(equation, box.variables, box.is_complex)
    raise InputError(
        "expected a string, a callable, a SymPy expression, a tensor or a numpy.polynomial object, "
        f"not a value of type {type(equation).__name__}"
    )
