"""From a Python callable to a program."""

from __future__ import annotations

import cmath
import inspect
import math
import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from ._errors import InputError, TraceError, counted
from ._tape import Program
from ._term import NATIVE_FUNCTIONS, Term, Trace

_AGREEMENT = 1e-6
"""The difference that rounding may explain, as a share of the largest intermediate value."""

_ONE_ARGUMENT_EACH = "the function must take one argument for each unknown, not a vector of them"
_TAKEN_FOR_A_VECTOR = re.compile("'Term' object is not (subscriptable|iterable)|non-iterable Term")

_FUNCTIONS = {name: getattr(np, name) for name in (*NATIVE_FUNCTIONS, "real", "imag", "conjugate", "angle")}
_LEAVES: dict[str, Callable[[Any], complex]] = {
    "double": float,
    "decimal": float,
    "pi": lambda _: math.pi,
    "e": lambda _: math.e,
    "i": lambda _: 1j,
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
            f"{_ONE_ARGUMENT_EACH}, and the system has {counted(unknowns, 'unknown')}: {error}"
        ) from None


def taking_parameters(
    function: Callable[..., Any], unknowns: int, parameters: Sequence[str]
) -> Callable[..., Any]:
    """The function as one of all unknowns and then all parameters. It gets those that it names."""
    known = signature(function)
    arguments = known.parameters if known else {}
    positional = [name for name, own in arguments.items() if own.kind <= own.POSITIONAL_OR_KEYWORD]
    if not any(name in arguments for name in parameters):
        required = [name for name in positional if arguments[name].default is inspect.Parameter.empty]
        takes_any = any(own.kind is own.VAR_POSITIONAL for own in arguments.values())
        if takes_any or len(required) == unknowns + len(parameters):
            return function

    def arranged(values: Sequence[Any]) -> tuple[list[Any], dict[str, Any]]:
        rest = list(values[:unknowns])
        named = {name: x for name, x in zip(parameters, values[unknowns:], strict=True) if name in arguments}
        leading = []
        for name in positional:
            if name not in named and not rest:
                break
            leading.append(named.pop(name) if name in named else rest.pop(0))
        return leading + rest, named

    def call(*values: Any) -> Any:
        leading, named = arranged(values)
        return function(*leading, **named)

    try:
        leading, named = arranged(range(unknowns + len(parameters)))
        if known is not None:
            known.bind(*leading, **named)
    except TypeError as error:
        raise InputError(
            f"the function must take {counted(unknowns, 'unknown')}, and parameters by their names: {error}"
        ) from None
    return call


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
    function: Callable[..., Any], variables: Sequence[str], probes: Sequence[Sequence[complex]], place: str
) -> Program:
    """Records what `function` computes, and checks the record against calls at the points `probes`.

    A probe has a value of a complex type for each complex unknown.
    """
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
    function: Callable[..., Any], variables: Sequence[str], probes: Sequence[Sequence[complex]]
) -> Program:
    tape = Trace(is_complex=_is_complex(probes[0]))
    try:
        result = function(*(Term(tape, tape.leaf("variable", name)) for name in variables))
    except Exception as error:
        if tape.refusal is not None:
            raise tape.refusal from None
        if all(_call_on_floats(function, point) is None for point in probes):
            if isinstance(error, TypeError) and _TAKEN_FOR_A_VECTOR.search(str(error)):
                raise InputError(
                    f"{_ONE_ARGUMENT_EACH}; give a list with one function for each equation"
                ) from error
            raise  # The function is at fault, not the tracing.
        raise TraceError(f"it needs real floats ({type(error).__name__}: {error})") from error
    if tape.refusal is not None:
        raise tape.refusal
    return tape.program(tape.operand(single(result)))


def _is_complex(point: Iterable[complex]) -> bool:
    return any(isinstance(x, complex) for x in point)


def _call_on_floats(function: Callable[..., Any], point: Sequence[complex]) -> complex | None:
    """None if that fails, as it may with exact constants or outside the function's domain."""
    try:
        with np.errstate(all="ignore"):
            value = single(
                function(*(np.complex128(x) if isinstance(x, complex) else np.float64(x) for x in point))
            )
        if _is_complex(point):
            return complex(value)
        return math.nan if np.iscomplexobj(value) else float(value)
    except Exception:
        return None


def _value(name: str, operands: list[Any], is_complex: bool) -> Any:
    """In a complex problem it is the principal value, also of real operands."""
    value = _FUNCTIONS[name](*operands)
    if is_complex and np.isnan(value) and name not in ("hypot", "cbrt"):
        return _FUNCTIONS[name](*map(complex, operands))
    return value


def _compare(function: Callable[..., Any], program: Program, point: dict[str, complex]) -> None:
    """Catches what a term cannot notice: a branch on its type, or a function that changes between calls."""
    called, is_complex = _call_on_floats(function, list(point.values())), _is_complex(point.values())
    if called is None or not cmath.isfinite(called):
        return
    values: list[complex] = []
    with np.errstate(all="ignore"):
        for name, argument in program:
            if name in _FUNCTIONS:
                values.append(_value(name, [values[i] for i in argument], is_complex))
            else:
                values.append(point[argument] if name == "variable" else _LEAVES[name](argument))
        differs = np.abs(called - values[-1]) > _AGREEMENT * max(np.abs(values))
    if differs:
        where = ", ".join(f"{name} = {x}" for name, x in point.items())
        raise TraceError(
            f"at {where} it returns {called}, but its trace gives {values[-1]}, "
            "so it depends on its argument's type or changes from call to call"
        )
