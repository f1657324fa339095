"""Whether a user's function may catch the error that a library raises for a stand-in."""

from __future__ import annotations

import dis
import functools
from types import CellType, CodeType, FunctionType, MethodType
from typing import Any

from .adapt import is_users

_ENTERS_A_HANDLER = dis.opmap["PUSH_EXC_INFO"]


def may_catch(*values: Any) -> bool:
    """Whether there is a `try` or a `with` in the user's functions and classes that these values name."""
    pending, seen = list(values), set()
    while pending:
        value = pending.pop()
        kind = type(value)
        if id(value) in seen:
            continue
        seen.add(id(value))
        if kind is FunctionType:
            if is_users(value.__module__):
                names, has_handler = _read(value.__code__)
                if has_handler:
                    return True
                pending += map(value.__globals__.get, names)
                pending += value.__closure__ or ()
                pending += value.__defaults__ or ()
        elif kind is CellType:
            pending += [value.cell_contents] if value != CellType() else []
        elif kind is MethodType:
            pending += value.__func__, value.__self__
        elif kind is functools.partial:
            pending += value.func, *value.args, *value.keywords.values()
        elif is_users(kind.__module__):
            pending += [own for base in kind.__mro__[:-1] for own in vars(base).values()]
            pending += getattr(value, "__dict__", {}).values()
    return False


@functools.lru_cache(maxsize=256)
def _read(code: CodeType) -> tuple[tuple[str, ...], bool]:
    """The names in the code and in the functions that it defines, and whether one has a handler."""
    inner = [_read(own) for own in code.co_consts if type(own) is CodeType]
    names = code.co_names + tuple(name for own, _ in inner for name in own)
    return names, _ENTERS_A_HANDLER in code.co_code[::2] or any(has_handler for _, has_handler in inner)
