"""From a Python callable to a program."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ._errors import InputError, TraceError, counted
from ._tape import Program
from ._term import NATIVE_FUNCTIONS, Term, Trace

_AGREEMENT = 1e-6
"""The difference that rounding may explain, as a share of the largest intermediate value."""

_FUNCTIONS = {name: getattr(np, name) for name in NATIVE_FUNCTIONS}
_LEAVES: dict[str, Callable[[Any], float]] = {
    "double": float,
    "decimal": float,
    "pi": lambda _: math.pi,
    "e": lambda _: math.e,
}


def signature(function: Callable[..., Any]) -> inspect.Signature | None:
    try:
        return inspect.signature(function, follow_wrapped=False)
    except (TypeError, ValueError):
        return None


def check_arity(function: Callable[..., Any], unknowns: int) -> None:
    known = signature(function)
    try:
        if known is not None:
            known.bind(*range(unknowns))
    except TypeError as error:
        raise InputError(
            f"the function must take one argument for each unknown, and with {counted(unknowns, 'equation')} "
            f"there must be as many unknowns: {error}"
        ) from None


def single(value: Any) -> Any:
    """What a function returned, which must be one value."""
    if isinstance(value, np.ndarray) and value.size == 1:
        return value.flat[0]
    if isinstance(value, list | tuple | np.ndarray):
        raise InputError("the function returned a sequence; give a list with one function for each equation")
    if value is None or isinstance(value, bool | np.bool_):
        raise InputError(f"the function returned {value}; it must return the value that is to be zero")
    return value


def trace(
    function: Callable[..., Any], variables: Sequence[str], probes: Sequence[Sequence[float]], place: str
) -> Program:
    """Records what `function` computes, and checks the record against calls at the points `probes`."""
    check_arity(function, len(variables))
    try:
        program = _record(function, variables, probes)
        for point in probes:
            _compare(function, program, dict(zip(variables, point, strict=True)))
    except TraceError as error:
        raise TraceError(
            f"{place} cannot be traced: {error}. A proof needs a formula; "
            "vroots.solve_float takes any callable, but proves nothing."
        ) from error
    return program


def _record(
    function: Callable[..., Any], variables: Sequence[str], probes: Sequence[Sequence[float]]
) -> Program:
    tape = Trace()
    try:
        result = function(*(Term(tape, tape.leaf("variable", name)) for name in variables))
    except Exception as error:
        if tape.refusal is not None:
            raise tape.refusal from None
        if all(_call_on_floats(function, point) is None for point in probes):
            raise  # The function is at fault, not the tracing.
        raise TraceError(f"it needs real floats ({type(error).__name__}: {error})") from error
    if tape.refusal is not None:
        raise tape.refusal
    return tape.program(tape.operand(single(result)))


def _call_on_floats(function: Callable[..., Any], point: Sequence[float]) -> float | None:
    """None if that fails, as it may with exact constants or outside the function's domain."""
    try:
        with np.errstate(all="ignore"):
            value = single(function(*map(np.float64, point)))
        return math.nan if np.iscomplexobj(value) else float(value)
    except Exception:
        return None


def _compare(function: Callable[..., Any], program: Program, point: dict[str, float]) -> None:
    """Catches what a term cannot notice: a branch on its type, or a function that changes between calls."""
    called = _call_on_floats(function, list(point.values()))
    if called is None or not math.isfinite(called):
        return
    values: list[float] = []
    with np.errstate(all="ignore"):
        for name, argument in program:
            if name in _FUNCTIONS:
                values.append(float(_FUNCTIONS[name](*[values[i] for i in argument])))
            else:
                values.append(point[argument] if name == "variable" else _LEAVES[name](argument))
    if abs(called - values[-1]) > _AGREEMENT * max(map(abs, values)):
        where = ", ".join(f"{name} = {x}" for name, x in point.items())
        raise TraceError(
            f"at {where} it returns {called}, but its trace gives {values[-1]}, "
            "so it depends on its argument's type or changes from call to call"
        )
