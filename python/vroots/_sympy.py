"""From SymPy expressions to programs. SymPy is imported only by those who pass its objects."""

from __future__ import annotations

import functools
import sys
from collections.abc import Collection, Iterable, Iterator
from typing import Any

from ._errors import InputError
from ._tape import NO_COMPLEX_UNKNOWN, Program, Tape

_FOLDS = {"Add": "add", "Mul": "multiply", "Min": "min", "Max": "max"}
_SAME_NAMES = """exp log sin cos tan sec csc cot sinh cosh tanh sech csch coth asin acos atan
    asinh acosh atanh sign floor ceiling sinc
    erf erfc gamma airyai airybi elliptic_k elliptic_e expm1 log1p log2 log10"""
_FUNCTIONS = {
    **{(name, 1): name for name in _SAME_NAMES.split()},
    **{(name, 2): name for name in ("atan2", "hypot", "legendre", "hermite", "chebyshevt", "chebyshevu")},
    **{(f"bessel{letter}", 2): f"bessel{letter}" for letter in "jyik"},
    ("Abs", 1): "abs",
    ("LambertW", 1): "lambertw",
    ("LambertW", 2): "lambertw",
    ("airyaiprime", 1): "airyai'",
    ("airybiprime", 1): "airybi'",
    ("assoc_laguerre", 3): "laguerre",
    ("jacobi", 4): "jacobi",
    ("ITE", 3): "if",
}
"""By name and number of arguments."""
_COMPLEX_FUNCTIONS = ("re", "im", "conjugate", "arg")
_ORDERS = {
    "StrictLessThan": (True, 1),
    "LessThan": (False, 1),
    "StrictGreaterThan": (True, -1),
    "GreaterThan": (False, -1),
}
"""Whether each is strict, and the direction in which its sides rise."""


def is_sympy(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic) and not isinstance(value, sympy.Lambda)


def entries(equation: Any) -> list[Any]:
    """Those of a matrix or of an equation between two, or the parts of an `And`; else the value itself."""
    if getattr(equation, "is_Matrix", False) is True:
        return list(
            equation.as_explicit() if is_sympy(equation) and hasattr(equation, "as_explicit") else equation
        )
    if is_sympy(equation) and equation.is_Equality and equation.lhs.is_Matrix:
        return entries(equation.lhs - equation.rhs)
    return list(equation.args) if is_sympy(equation) and _name(equation) == "And" else [equation]


def is_inequality(value: Any) -> bool:
    return is_sympy(value) and _name(value) in _ORDERS


def symbol_names(equations: Iterable[Any]) -> set[str]:
    names: set[str] = set()
    for symbol in {
        node
        for own in equations
        if is_sympy(own)
        for node, _ in _operands_first(_whole(own))
        if node.is_Symbol
    }:
        if symbol.name in names:
            raise ValueError(f"two different SymPy symbols are both named `{symbol.name}`")
        names.add(symbol.name)
    return names


def statement(tape: Tape, expression: Any, variables: Collection[str]) -> Program:
    """The program of an expression, an equation or an inequality."""
    if _name(expression) in _ORDERS:
        is_strict, direction = _ORDERS[type(expression).__name__]
        sides = [record(tape, side, variables) for side in expression.args[::direction]]
        return tape.program(tape.apply("is less" if is_strict else "is at most", *sides))
    if expression.is_Equality:
        return tape.program(
            tape.apply("subtract", *(record(tape, side, variables) for side in expression.args))
        )
    if expression.is_Boolean or expression.is_Relational:
        raise InputError(f"SymPy's `{expression}` is neither an equation nor an inequality that vroots takes")
    return tape.program(record(tape, expression, variables))


def record(tape: Tape, expression: Any, variables: Collection[str]) -> int:
    """Records a value. That of a condition is 1 or 0."""
    positions: dict[int, int] = {}
    nodes = list(_operands_first(_whole(expression)))
    for node, parts in nodes:
        operands = [positions[id(part)] for part in parts]
        positions[id(node)] = _operation(tape, node, operands) if operands else _atom(tape, node, variables)
    return positions[id(nodes[-1][0])]


def _whole(expression: Any) -> Any:
    return expression.as_expr() if expression.is_Poly else expression


def _name(node: Any) -> str | None:
    """None for a user's own `Function("sin")`, which has the name but is not the sine."""
    name = type(node).__name__
    modules = (sys.modules.get(own) for own in ("sympy", "sympy.codegen.cfunctions"))
    return name if any(getattr(module, name, None) is type(node) for module in modules) else None


def _operands(node: Any) -> tuple[Any, ...]:
    name = _name(node) if node.args else None
    if name == "Piecewise":
        return tuple(part for pair in node.args for part in pair.args)
    if name in ("Derivative", "Sum", "Product"):
        return (_written_out(node),)
    return tuple(node.args)


def _written_out(node: Any) -> Any:
    import sympy

    if isinstance(node, sympy.Derivative):
        whole = node.doit()
        if whole.has(sympy.Derivative):
            raise InputError(f"SymPy cannot work out `{node}`")
        return whole
    *inner, (counter, first, last) = node.limits
    if not (first.is_Integer and last.is_Integer and first <= last + 1):
        raise InputError(f"the limits of `{node}` must be integers, in order")
    term = type(node)(node.function, *inner) if inner else node.function
    join = sympy.Add if isinstance(node, sympy.Sum) else sympy.Mul
    return join(*(term.subs(counter, k) for k in range(first, last + 1)))


def _operands_first(expression: Any) -> Iterator[tuple[Any, tuple[Any, ...]]]:
    """Each node once, with its operands. SymPy's own traversals recurse, and repeat shared nodes."""
    seen: dict[int, Any] = {}
    pending: list[tuple[Any, tuple[Any, ...] | None]] = [(expression, None)]
    while pending:
        node, operands = pending.pop()
        if operands is not None:
            yield node, operands
        elif id(node) not in seen:
            seen[id(node)], operands = node, _operands(node)
            pending.append((node, operands))
            pending.extend((operand, None) for operand in operands)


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
    if node is sympy.true or node is sympy.false:
        return tape.number(int(bool(node)))
    if node is sympy.GoldenRatio:
        return record(tape, (1 + sympy.sqrt(5)) / 2, ())
    if node is sympy.EulerGamma:
        return tape.apply("negative", tape.apply("digamma", tape.number(1)))
    if node is sympy.nan:
        return tape.nowhere_defined()
    if node is sympy.I:
        if not tape.is_complex:
            raise InputError(f"SymPy's `I` is not real; {NO_COMPLEX_UNKNOWN}")
        return tape.leaf("i")
    raise InputError(f"SymPy's `{node}` is not a real number that vroots knows")


def _operation(tape: Tape, node: Any, operands: list[int]) -> int:
    import sympy

    name, x = _name(node) or "", operands[-1]
    if name in _FOLDS:
        return functools.reduce(functools.partial(tape.apply, _FOLDS[name]), operands)
    if (name, len(operands)) in _FUNCTIONS:
        return tape.apply(_FUNCTIONS[name, len(operands)], *operands)
    if name in _COMPLEX_FUNCTIONS and tape.is_complex:
        return tape.apply(name, x)
    if name == "Pow":
        return tape.apply("sqrt", operands[0]) if node.exp is sympy.S.Half else tape.apply("power", *operands)
    if name in ("Derivative", "Sum", "Product"):
        return x
    if name == "laguerre":
        return tape.apply("laguerre", operands[0], tape.number(0), x)
    if name == "loggamma":  # It is real only where the logarithm is.
        return tape.apply(
            "add", tape.apply("lgamma", x), tape.apply("multiply", tape.number(0), tape.apply("log", x))
        )
    if name == "polygamma" and node.args[0].is_Integer and node.args[0] >= 0:
        return tape.apply("digamma" + "'" * int(node.args[0]), x)
    piece = _piece(tape, name, operands)
    if piece is None:
        raise InputError(f"vroots cannot bound SymPy's `{type(node).__name__}`")
    return piece


def _piece(tape: Tape, name: str, operands: list[int]) -> int | None:
    """Conditions, and the choices that they make."""
    choose, no, yes = functools.partial(tape.apply, "if"), tape.number(0), tape.number(1)
    if name in _ORDERS:
        is_strict, direction = _ORDERS[name]
        return tape.apply("less" if is_strict else "less_equal", *operands[::direction])
    if name in ("Equality", "Unequality"):
        equal = tape.apply("equal", *operands)
        return equal if name == "Equality" else choose(equal, no, yes)
    if name == "Not":
        return choose(operands[0], no, yes)
    # SymPy's order of the parts is arbitrary, so all of them must be defined.
    if name in ("And", "Or"):
        return functools.reduce(functools.partial(tape.apply, "min" if name == "And" else "max"), operands)
    if name == "Heaviside":
        x, at_zero = operands
        return choose(tape.apply("less", x, no), no, choose(tape.apply("less", no, x), yes, at_zero))
    if name == "Piecewise":
        value = tape.nowhere_defined()
        for piece, condition in reversed(list(zip(operands[::2], operands[1::2], strict=True))):
            value = choose(condition, piece, value)
        return value
    return None
