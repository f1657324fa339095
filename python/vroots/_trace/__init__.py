"""From a Python callable to a program: it is called with stand-ins that record its arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from .._errors import InputError, Misfit, TraceError
from .._function import Call, listed_values
from .._tape import Program
from .adapt import Adapter
from .arrays import vector
from .columns import Table
from .handlers import may_catch
from .term import Condition, Term, Trace


def trace(
    call: Call, variables: Sequence[str], is_complex: bool, probes: Callable[[], Any], table: Table | None
) -> Program:
    """A program that ends in a step `is zero` for each value of the function.

    In a sweep, the function gets the columns of `table` in the place of its `args`.
    """
    function, args = call.function.target, call.function.args if table is None else table.args
    direct = None
    try:
        direct = _record(call, function, args, variables, Trace(is_complex=is_complex))
    except InputError:
        raise
    except Exception:
        pass
    # Some of NumPy and SciPy gives a stand-in no chance to step in, and the function may hide that.
    if direct is not None and not may_catch(function, *args):
        return direct
    takes_one_number = len(variables) == 1 and not call.is_vector
    adapter = Adapter(takes_one_number=takes_one_number, is_complex=is_complex)
    try:
        return _record(call, adapter(function), adapter(args), variables, Trace(is_complex=is_complex))
    except InputError:
        raise
    except Exception as error:
        if direct is not None and not isinstance(error, TraceError):
            return direct  # Only the copy is at fault.
        if all(call.on_floats(point) is None for point in probes()):
            raise Misfit(error) from None  # The function or the way to call it is at fault.
        if isinstance(error, TraceError):
            raise
        raise TraceError(f"it needs real floats ({type(error).__name__}: {error})") from error


def _record(call: Call, function: Any, args: Sequence[Any], variables: Sequence[str], tape: Trace) -> Program:
    try:
        result = call.of(
            function, [Term(tape, tape.leaf("variable", name)) for name in variables], args, vector
        )
    except Exception:
        if tape.refusal is None:
            raise
    if tape.refusal is not None:
        raise TraceError(f"inside `{tape.failed_in}`, {tape.refusal}") if tape.failed_in else tape.refusal
    if tape.failed_in:
        tape.refuse(f"it catches an error of `{tape.failed_in}`, which may need real floats")
    values = listed_values(result)
    if any(type(value) is Condition for value in values):
        tape.refuse(
            "it compares values and returns that: "
            "return what is to be zero, and write an inequality as a string"
        )
    for position in [tape.operand(value) for value in values]:
        tape.apply("is zero", position)
    return tape.steps
