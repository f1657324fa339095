"""Compares traces with their functions at a few points.

That catches what a term cannot notice: a branch on its type, or a function that changes between calls.
"""

from __future__ import annotations

import cmath
import functools
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from . import _native
from ._box import Box
from ._errors import TraceError, warn
from ._function import Call
from ._tape import Program, Tape


def results(program: Program) -> list[int]:
    """The positions of a trace's values."""
    return [argument[0] for name, argument in program if name == "is zero"]


def untraceable(place: int, cause: object) -> TraceError:
    return TraceError(
        f"equation {place + 1} cannot be traced: {cause}. A proof needs a formula; "
        "vroots.solve_float takes any callable, but proves nothing."
    )


def check(
    box: Box,
    programs: Sequence[Program],
    calls: Mapping[int, Call],
    problem: _native.Problem,
    args: Sequence[Any] | None,
    row: Sequence[float],
) -> None:
    """`calls` are by the places of their programs. In a sweep, `args` and `row` are those of `problem`."""
    points = problem.probes()
    outputs = {place: results(programs[place]) for place in calls}
    count = sum(map(len, outputs.values()))
    if len(calls) < len(programs):
        rows = _of_traces_alone(box, [programs[place] for place in calls], row, points)
    else:
        rows = problem.residuals(points)
    gap = None
    with np.errstate(all="ignore"):
        for point, residuals in zip(points, rows, strict=True):
            traced = iter(_by_equation(residuals, count, box.is_complex))
            for place, call in calls.items():
                values = _called(call, box.joined(point), args, box.is_complex)
                if values is not None and len(values) != len(outputs[place]):
                    raise _disagreement(place, box, point, values)
                for k, position in enumerate(outputs[place]):
                    own, called = next(traced), math.nan if values is None else values[k]
                    if not cmath.isfinite(called) or abs(called - own) <= _native.ROUNDING * abs(called):
                        continue
                    excess = _excess(programs[place], position, called, box.is_complex)
                    by = box.padded_problem({0: excess}, row).residuals([point])[0][0]
                    if by > 0:
                        raise _disagreement(place, box, point, called)
                    if math.isnan(by) and not cmath.isfinite(own):
                        gap = gap or f"equation {place + 1} returns {called} at {_shown(box, point)}"
    if gap:
        warn(
            f"{gap}, but a step of it is undefined there, and no root is sought where that is so", UserWarning
        )


def _of_traces_alone(
    box: Box, programs: Sequence[Program], row: Sequence[float], points: list[list[float]]
) -> list[list[float]]:
    """Their values, without those of the system's other equations."""
    count = sum(len(results(own)) for own in programs)
    padding: list[Program] = [[("double", 0.0)]] * (0 if box.is_complex else len(box.variables) - count)
    return box.draft([*programs, *padding]).build(row).residuals(points)


def _by_equation(residuals: Sequence[float], count: int, is_complex: bool) -> Sequence[complex]:
    """NaN where that cannot be told, as a complex equation has one real value or two."""
    if not is_complex:
        return residuals
    if len(residuals) != 2 * count:
        return [math.nan] * count
    return list(map(complex, residuals[::2], residuals[1::2]))


def _called(
    call: Call, point: Sequence[complex], args: Sequence[Any] | None, is_complex: bool
) -> list[complex] | None:
    """None if the call fails, as it may with exact constants or outside the function's domain."""
    try:
        values = [x if isinstance(x, float) else complex(x) for x in call.at(point, args)]
    except Exception:
        return None
    return values if is_complex else [math.nan if x.imag else x.real for x in values]


def _excess(program: Program, position: int, called: complex, is_complex: bool) -> Program:
    """By how much more the step at `position` differs from `called` than rounding can explain."""
    tape = Tape(is_complex=is_complex)
    tape.include(program[: position + 1])
    sizes: list[int] = []
    for i, (name, argument) in enumerate(program[: position + 1]):
        inner = [sizes[k] for k in argument] if isinstance(argument, tuple) else []
        if name == "if":  # The other piece may be undefined.
            inner = [inner[0], tape.apply("if", argument[0], *inner[1:])]
        sizes.append(functools.reduce(functools.partial(tape.apply, "max"), inner, tape.apply("abs", i)))
    difference = tape.apply("abs", tape.apply("subtract", position, tape.number(called)))
    return tape.program(
        tape.apply("subtract", difference, tape.apply("multiply", tape.number(_native.ROUNDING), sizes[-1]))
    )


def _shown(box: Box, point: Sequence[float]) -> str:
    return ", ".join(f"{name} = {x}" for name, x in zip(box.variables, box.joined(point), strict=True))


def _disagreement(place: int, box: Box, point: Sequence[float], called: object) -> TraceError:
    return untraceable(
        place,
        f"at {_shown(box, point)} it returns {called}, but its trace gives another value, "
        "so it depends on its argument's type or changes from call to call",
    )
