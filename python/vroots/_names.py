"""The names and the order of a system's unknowns."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from typing import Any, TypeAlias

from ._errors import counted
from ._function import Function
from ._polynomial import Tensor, series_name

Variables: TypeAlias = str | Iterable[Any] | None
"""The unknowns in order, as names or SymPy symbols."""


class UnclearNames(ValueError):
    """The names in the equations do not fit the number of unknowns."""


def default_names(count: int) -> tuple[str, ...]:
    return ("x", "y", "z")[:count] if count <= 3 else tuple(f"x{i + 1}" for i in range(count))


def given_names(variables: Variables, parameters: Collection[str]) -> tuple[str, ...] | None:
    if variables is None:
        return None
    if isinstance(variables, set | frozenset):
        raise TypeError("`variables` gives the order of the unknowns, so it cannot be a set")
    if isinstance(variables, str):
        variables = variables.replace(",", " ").split()
    names = map(name_of, variables if isinstance(variables, Iterable) else [variables])
    return tuple(name for name in names if name not in parameters)


def unknowns(
    equations: Sequence[Any],
    used: set[str],
    parameters: Collection[str],
    bounds: int | None,
    length: int | None,
) -> tuple[str, ...]:
    """Those that the equations, the names `used` in them and the number of `bounds` imply.

    With a `length`, the functions take a vector of so many.
    """
    functions = [own for own in equations if type(own) is Function]
    count = length or _count(equations, functions, used, parameters, bounds)
    candidates = () if length else (own.arguments for own in functions)
    arguments = next((tuple(names[:count]) for names in candidates if len(names) >= count), None)
    default = arguments or default_names(count)
    if used <= set(default):
        return default
    # Sorting names that differ from a function's arguments would be a guess at which is which.
    if len(used) == count and (arguments is None or count == 1):
        return tuple(sorted(used, key=natural_order))
    listed = ", ".join(sorted(used | set(arguments or ()), key=natural_order))
    raise UnclearNames(
        f"cannot tell {counted(count, 'unknown')} from the names {listed}: "
        "give other names a value, or list the unknowns in `variables`"
    )


def _count(
    equations: Sequence[Any],
    functions: Sequence[Function],
    used: set[str],
    parameters: Collection[str],
    bounds: int | None,
) -> int:
    """The number of unknowns. Where that is open, it is the number of equations."""
    if bounds == len(equations) or (bounds and functions):
        return bounds
    if functions:
        ranges = [_arity(function, len(equations)) for function in functions]
        return max(1, *(least for least, _ in ranges), min(len(equations), *(most for _, most in ranges)))
    for equation in equations:
        if isinstance(equation, Tensor):
            return max(1, equation._coefficients.ndim - len(parameters))
    return len(used) or (1 if any(map(series_name, equations)) else bounds or len(equations))


def _arity(function: Function, equations: int) -> tuple[int, int]:
    """The least and the most unknowns that a function takes, where `equations` stands for any more."""
    if function.parameters and not function.named and function.least > equations:
        # Its last arguments are the parameters, under other names.
        return function.least - len(function.parameters), function.least - len(function.parameters)
    return function.least, int(min(function.most, equations))


def name_of(variable: Any) -> str:
    return getattr(variable, "name", None) or str(variable)


def natural_order(name: str) -> list[str | int]:
    """Puts x2 before x10."""
    if name.isalpha():
        return [name]
    return [int(part) if i % 2 else part for i, part in enumerate(re.split(r"([0-9]+)", name))]
