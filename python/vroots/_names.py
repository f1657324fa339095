"""The names and the order of a system's unknowns."""

from __future__ import annotations

import inspect
import re
from collections.abc import Collection, Iterable, Sequence
from typing import Any

import numpy as np

from . import _native, _sympy
from ._errors import counted
from ._polynomial import Tensor, series_name
from ._trace import signature


def is_function(equation: object) -> bool:
    """Whether an equation is known only by calling it."""
    is_formula = isinstance(equation, Tensor) or _sympy.is_sympy(equation) or series_name(equation)
    return callable(equation) and not is_formula


def unknowns(
    equations: Sequence[Any],
    variables: str | Iterable[Any] | None,
    parameters: Collection[str],
    bounds: int | None,
    is_complex: bool,
) -> tuple[str, ...]:
    """The names that were given, or else those that the equations and the number of `bounds` imply."""
    symbols = _symbol_names(equations)
    if variables is not None:
        return tuple(name for name in _given_names(variables) if name not in parameters)
    used = (symbols | (_formula_names(equations) - ({"i"} if is_complex else set()))) - set(parameters)
    count = _count(equations, used, parameters, bounds)
    candidates = ([own.name for own in _arguments(f, parameters)] for f in equations if is_function(f))
    arguments = next((tuple(names[:count]) for names in candidates if len(names) >= count), None)
    default = arguments or (
        ("x", "y", "z")[:count] if count <= 3 else tuple(f"x{i + 1}" for i in range(count))
    )
    if used <= set(default):
        return default
    # Sorting names that differ from a function's arguments would be a guess at which is which.
    if len(used) == count and (arguments is None or count == 1):
        return tuple(sorted(used, key=_natural_order))
    listed = ", ".join(sorted(used | set(arguments or ()), key=_natural_order))
    raise ValueError(
        f"cannot tell {counted(count, 'unknown')} from the names {listed}: "
        "give other names a value, or list the unknowns in `variables`"
    )


def _count(equations: Sequence[Any], used: set[str], parameters: Collection[str], bounds: int | None) -> int:
    """The number of unknowns. Where that is open, it is the number of equations."""
    functions = [equation for equation in equations if is_function(equation)]
    if bounds == len(equations) or (bounds and functions):
        return bounds
    if functions:
        ranges = [_arity(function, parameters, len(equations)) for function in functions]
        least, most = max(least for least, _ in ranges), min(most for _, most in ranges)
        return max(1, least, min(most, len(equations)))
    for equation in equations:
        if isinstance(equation, Tensor):
            return max(1, equation._coefficients.ndim - len(parameters))
    return len(used) or (1 if any(map(series_name, equations)) else bounds or len(equations))


def _arity(function: Any, parameters: Collection[str], equations: int) -> tuple[int, int]:
    """The least and the most unknowns that a function takes, where `equations` stands for any number."""
    known, arguments = signature(function), _arguments(function, parameters)
    if isinstance(function, np.ufunc):
        return function.nin, function.nin
    if known is None:
        return 0, equations
    least = sum(own.default is own.empty for own in arguments)
    if parameters and not any(name in known.parameters for name in parameters) and least > equations:
        # Its last arguments are the parameters, under other names.
        return least - len(parameters), least - len(parameters)
    takes_any = any(own.kind is own.VAR_POSITIONAL for own in known.parameters.values())
    return least, equations if takes_any else len(arguments)


def name_of(variable: Any) -> str:
    return getattr(variable, "name", None) or str(variable)


def _given_names(variables: str | Iterable[Any]) -> tuple[str, ...]:
    if isinstance(variables, str):
        return tuple(variables.replace(",", " ").split())
    if isinstance(variables, set | frozenset):
        raise TypeError("`variables` gives the order of the unknowns, so it cannot be a set")
    return tuple(map(name_of, variables if isinstance(variables, Iterable) else [variables]))


def _symbol_names(equations: Sequence[Any]) -> set[str]:
    names: set[str] = set()
    for symbol in set().union(
        *(_sympy.symbols(equation) for equation in equations if _sympy.is_sympy(equation))
    ):
        if symbol.name in names:
            raise ValueError(f"two different SymPy symbols are both named `{symbol.name}`")
        names.add(symbol.name)
    return names


def _formula_names(equations: Sequence[Any]) -> set[str]:
    names: set[str] = set()
    for number, equation in enumerate(equations, 1):
        try:
            names.update(_native.formula_variables(equation) if isinstance(equation, str) else ())
        except ValueError as error:
            raise ValueError(f"equation {number}: {error}") from None
    return names


def _arguments(function: Any, parameters: Collection[str]) -> list[inspect.Parameter]:
    """Those that an unknown can be passed to."""
    known = signature(function)
    listed = known.parameters.values() if known else ()
    return [own for own in listed if own.kind <= own.POSITIONAL_OR_KEYWORD and own.name not in parameters]


def _natural_order(name: str) -> list[str | int]:
    """Puts x2 before x10."""
    return [int(part) if i % 2 else part for i, part in enumerate(re.split(r"([0-9]+)", name))]
