"""From SymPy expressions to programs. SymPy is imported only by those who pass its objects."""

from __future__ import annotations

import functools
import sys
from collections.abc import Collection, Iterator
from typing import Any

from ._errors import InputError
from ._tape import NO_COMPLEX_UNKNOWN, Tape

_FOLDS = {"Add": "add", "Mul": "multiply", "Min": "minimum", "Max": "maximum"}
_FUNCTIONS = {
    "Abs": "absolute",
    **{name: name for name in ("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{f"a{name}": f"arc{name}" for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
}
_COMPLEX_FUNCTIONS = {"re": "real", "im": "imag", "conjugate": "conjugate", "arg": "angle"}
_QUOTIENTS = {
    "sec": (None, "cos"),
    "csc": (None, "sin"),
    "cot": ("cos", "sin"),
    "sech": (None, "cosh"),
    "csch": (None, "sinh"),
    "coth": ("cosh", "sinh"),
}


def is_sympy(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic) and not isinstance(value, sympy.Lambda)


def symbols(expression: Any) -> set[Any]:
    return {node for node in _operands_first(expression) if node.is_Symbol}


def record(tape: Tape, expression: Any, variables: Collection[str]) -> int:
    """Records an expression, or the difference of an equation's sides."""
    positions: dict[int, int] = {}
    nodes = list(_operands_first(expression))
    for node in nodes:
        operands = [positions[id(operand)] for operand in node.args]
        positions[id(node)] = _operation(tape, node, operands) if operands else _atom(tape, node, variables)
    return positions[id(nodes[-1])]


def _operands_first(expression: Any) -> Iterator[Any]:
    """Each node once. SymPy's own traversals recurse, and visit a shared node at each use."""
    seen: set[int] = set()
    pending = [(expression.as_expr() if expression.is_Poly else expression, False)]
    while pending:
        node, operands_done = pending.pop()
        if operands_done:
            yield node
        elif id(node) not in seen:
            seen.add(id(node))
            pending.append((node, True))
            pending.extend((operand, False) for operand in node.args)


def _atom(tape: Tape, node: Any, variables: Collection[str]) -> int:
    import sympy

    if node.is_Symbol:
        if node.name not in variables:
            raise InputError(f"the symbol `{node.name}` is not an unknown here: give it a value with `subs`")
        return tape.leaf("variable", node.name)
    if node.is_Rational or node.is_Float:
        return tape.number(node)
    if node in (sympy.oo, -sympy.oo):
        return tape.number(float(node))
    if node in (sympy.pi, sympy.E):
        return tape.leaf("pi" if node == sympy.pi else "e")
    if node is sympy.I:
        if not tape.is_complex:
            raise InputError(f"SymPy's `I` is not real; {NO_COMPLEX_UNKNOWN}")
        return tape.leaf("i")
    raise InputError(f"SymPy's `{node}` is not a real number that vroots knows")


def _operation(tape: Tape, node: Any, operands: list[int]) -> int:
    import sympy

    # A user's own Function("sin") has the name, but is not the sine.
    name = type(node).__name__
    known = name if getattr(sympy, name, None) is type(node) else None
    if known in _FOLDS:
        return functools.reduce(functools.partial(tape.apply, _FOLDS[name]), operands)
    if known in _FUNCTIONS and len(operands) == 1:
        return tape.apply(_FUNCTIONS[name], *operands)
    if known in _COMPLEX_FUNCTIONS and tape.is_complex:
        return tape.apply(_COMPLEX_FUNCTIONS[name], *operands)
    if known in _QUOTIENTS:
        parts = (tape.apply(part, *operands) if part else tape.number(1) for part in _QUOTIENTS[name])
        return tape.apply("divide", *parts)
    if known == "Pow":
        is_square_root = node.exp is sympy.S.Half
        return tape.apply("sqrt", operands[0]) if is_square_root else tape.apply("power", *operands)
    if known == "Equality":
        return tape.apply("subtract", *operands)
    raise InputError(f"vroots cannot bound SymPy's `{name}`")
