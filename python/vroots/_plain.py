"""A short way to the problem of a square system with plain bounds.

The general way takes several times as long as a small solve. This one gives the same problem, or None
at anything unusual and at any fault, which the general way then handles.
"""

from __future__ import annotations

from inspect import CO_VARARGS
from types import FunctionType
from typing import Any

import numpy as np

from . import _native
from ._box import Box
from ._function import listed_values
from ._names import default_names, natural_order
from ._system import System
from ._tape import Program, is_double
from ._trace.arrays import vector
from ._trace.handlers import may_catch
from ._trace.term import Term, Trace


def prepare_plain(equations: Any, a: Any, b: Any, args: Any) -> tuple[System, _native.Problem] | None:
    """For equations that are all strings, or all Python functions."""
    listed = equations if type(equations) in (list, tuple) else [equations]
    kinds = set(map(type, listed))
    a, b = a.tolist() if type(a) is np.ndarray else a, b.tolist() if type(b) is np.ndarray else b
    count = len(a) if type(a) in (list, tuple) else None
    try:
        if kinds == {FunctionType} and type(args) is tuple:
            return _of_functions(listed, a, b, count, args)
        if kinds == {str} and type(args) is tuple and not args:
            return _of_strings(listed, a, b, count)
    except Exception:
        pass
    return None


def _of_strings(texts: list[str], a: Any, b: Any, count: int | None) -> tuple[System, _native.Problem] | None:
    names: set[str] = set()
    equations = 0
    for text in texts:
        own, is_equation = _native.read_formula(text)
        names.update(own)
        equations += is_equation
    if len(names) != equations:
        return None
    return _built(
        tuple(sorted(names, key=natural_order)), a, b, count, [[("formula", text)] for text in texts]
    )


def _of_functions(
    functions: list[FunctionType], a: Any, b: Any, count: int | None, args: tuple[Any, ...]
) -> tuple[System, _native.Problem] | None:
    code = functions[0].__code__
    slots = code.co_argcount - len(args)
    for own in functions:
        if own.__defaults__ or own.__dict__ or own.__code__.co_flags & CO_VARARGS:
            return None
    if may_catch(*functions, *args):
        return None
    is_vector = slots == 1 and (count or 1) > 1
    names = default_names(count) if is_vector and count else code.co_varnames[:slots]
    tape = Trace(is_complex=False)
    tape.steps += [("variable", name) for name in names]
    terms = [Term(tape, i) for i in range(len(names))]
    values = []
    for own in functions:
        result = own(vector(terms), *args) if is_vector else own(*terms, *args)
        values += [result] if len(functions) > 1 or type(result) is Term else listed_values(result)
    if tape.refusal or tape.failed_in or len(values) != len(names) or set(map(type, values)) != {Term}:
        return None
    tape.steps += [("is zero", (tape.operand(value),)) for value in values]
    built = _built(names, a, b, count, [tape.steps])
    convert = np.array if is_vector else np.float64
    with np.errstate(all="ignore"):
        return built if built and built[1].plainly_agrees_with(functions, args, convert, is_vector) else None


def _built(
    names: tuple[str, ...], a: Any, b: Any, count: int | None, programs: list[Program]
) -> tuple[System, _native.Problem] | None:
    if count is None:
        a, b = [a] * len(names), [b] * len(names)
    elif count != len(names) or type(b) not in (list, tuple):
        return None
    sides = []
    for lo, hi in zip(a, b, strict=True):
        if not (is_double(lo) and is_double(hi) and lo < hi):
            return None
        sides.append(([("double", lo)], [("double", hi)]))
    return System(Box(names, sides), programs), _native.Draft(names, sides, {}, (), programs).build(())
