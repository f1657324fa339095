"""The names and the order of a system's unknowns."""

from __future__ import annotations

import inspect
import re
from collections.abc import Iterable, Sequence
from typing import Any

from . import _native, _sympy
from ._errors import counted
from ._polynomial import Tensor, series_name
from ._trace import signature


def is_function(equation: object) -> bool:
    """Whether an equation is known only by calling it."""
    is_formula = isinstance(equation, Tensor) or _sympy.is_sympy(equation) or series_name(equation)
    return callable(equation) and not is_formula


def unknowns(equations: Sequence[Any], variables: str | Iterable[Any] | None) -> tuple[str, ...]:
    """The names that were given, or else those that the equations imply."""
    count, symbols = len(equations), _symbol_names(equations)
    if variables is not None:
        names = _given_names(variables)
        if len(names) != count:
            raise ValueError(
                f"`variables` has {counted(len(names), 'name')} for {counted(count, 'equation')}, "
                "but a system needs as many of each"
            )
        return names
    used = symbols | _formula_names(equations)
    functions = [equation for equation in equations if is_function(equation)]
    parameters = next(filter(None, (_parameters(function, count) for function in functions)), None)
    default = parameters or (
        ("x", "y", "z")[:count] if count <= 3 else tuple(f"x{i + 1}" for i in range(count))
    )
    if used <= set(default):
        return default
    # Sorting names that differ from a function's parameters would be a guess at which is which.
    if len(used) == count and (parameters is None or count == 1):
        return tuple(sorted(used, key=_natural_order))
    listed = ", ".join(sorted(used | set(parameters or ()), key=_natural_order))
    raise ValueError(
        f"cannot tell the unknowns of {counted(count, 'equation')} from the names {listed}: a system needs "
        "as many unknowns as equations; give other names a value, or list the unknowns in `variables`"
    )


def _given_names(variables: str | Iterable[Any]) -> tuple[str, ...]:
    if isinstance(variables, str):
        return tuple(variables.replace(",", " ").split())
    if isinstance(variables, set | frozenset):
        raise TypeError("`variables` gives the order of the unknowns, so it cannot be a set")
    listed = variables if isinstance(variables, Iterable) else [variables]
    return tuple(getattr(name, "name", None) or str(name) for name in listed)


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


def _parameters(function: Any, count: int) -> tuple[str, ...] | None:
    known = signature(function)
    parameters = list(known.parameters.values())[:count] if known else []
    names = tuple(p.name for p in parameters if p.kind <= inspect.Parameter.POSITIONAL_OR_KEYWORD)
    return names if len(names) == count else None


def _natural_order(name: str) -> list[str | int]:
    """Puts x2 before x10."""
    return [int(part) if i % 2 else part for i, part in enumerate(re.split(r"([0-9]+)", name))]
