"""What the ufuncs of NumPy and `scipy.special` record for single values."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from . import term

Rule: TypeAlias = Callable[..., Any]
"""It takes the trace, and then the function's own arguments."""


def find(trace: term.Trace, ufunc: np.ufunc) -> Rule:
    # A user may make a ufunc with any name.
    name = ufunc.__name__
    if name in UFUNCS and ufunc is getattr(np, name):
        return UFUNCS[name]
    if name in _SPECIAL and ufunc is getattr(sys.modules.get("scipy.special._ufuncs"), name, None):
        return _SPECIAL[name]
    trace.refuse(f"it calls `{name}`, which vroots cannot bound")


def _recorded(function: str, *leading: int) -> Rule:
    return lambda trace, *operands: trace.call(function, *leading, *operands)


def truth(trace: term.Trace, value: Any) -> term.Condition | bool:
    """A term that is no comparison is refused."""
    return value if isinstance(value, term.Condition) else bool(value)


def as_number(value: Any) -> Any:
    """A comparison as 1 or 0, which adds as a number does."""
    return 1 * value if _are_truths(value) else value


def where(trace: term.Trace, condition: Any, then: Any, otherwise: Any) -> Any:
    """A piece that is NaN is undefined."""
    condition = truth(trace, condition)
    pieces = [trace.undefined() if isinstance(x, float) and math.isnan(x) else x for x in (then, otherwise)]
    if isinstance(condition, bool):
        return pieces[0] if condition else pieces[1]
    return (trace.test if _are_truths(*pieces) else trace.call)("if", condition, *pieces)


def _not(trace: term.Trace, a: Any) -> Any:
    return where(trace, a, False, True)


def _and(trace: term.Trace, a: Any, b: Any) -> Any:
    """As a choice, so that `b` need be defined only where it counts."""
    return where(trace, a, truth(trace, b), False)


def _or(trace: term.Trace, a: Any, b: Any) -> Any:
    return where(trace, a, True, truth(trace, b))


def _xor(trace: term.Trace, a: Any, b: Any) -> Any:
    return where(trace, a, _not(trace, b), truth(trace, b))


def _are_truths(*values: Any) -> bool:
    return all(isinstance(x, term.Condition | bool | np.bool_) for x in values)


def _of_numbers(function: str) -> Rule:
    def rule(trace: term.Trace, a: Any, b: Any) -> Any:
        if _are_truths(a, b):
            trace.refuse(
                f"it {function}s comparisons, which NumPy does otherwise than Python: "
                "write `a | b`, or make one a number as `1*a`"
            )
        return trace.call(function, a, b)

    return rule


def _multiply(trace: term.Trace, a: Any, b: Any) -> Any:
    return _and(trace, a, b) if _are_truths(a, b) else trace.call("multiply", a, b)


def _is(value: Any, infinity: float) -> bool:
    return isinstance(value, float) and value == infinity


def _extreme(function: str, idle: float) -> Rule:
    def rule(trace: term.Trace, a: Any, b: Any) -> Any:
        record = trace.test if _are_truths(a, b) else trace.call
        return b if _is(a, idle) else a if _is(b, idle) else record(function, a, b)

    return rule


def _below(function: str) -> Rule:
    def rule(trace: term.Trace, a: Any, b: Any) -> Any:
        # An infinity decides, where the other side is defined.
        if _is(a, math.inf) or _is(a, -math.inf):
            a, b = math.copysign(1, a), 0 * b
        elif _is(b, math.inf) or _is(b, -math.inf):
            a, b = 0 * a, math.copysign(1, b)
        return trace.test(function, a, b)

    return rule


def _cube_root(trace: term.Trace, x: Any) -> Any:
    if trace.is_complex:
        trace.refuse("NumPy's `cbrt` is real, but a complex problem takes principal values: write a power")
    return trace.call("cbrt", x)


def _times_pi_to_the(exponent: int) -> Rule:
    return lambda trace, x: (trace.pi() * Fraction(1, 180)) ** exponent * x


_SAME_NAMES = """divide power hypot negative absolute sqrt exp expm1 log log1p log2 log10 sin cos tan
    arcsin arccos arctan arctan2 sinh cosh tanh arcsinh arccosh arctanh sign floor ceil"""

UFUNCS: dict[str, Rule] = {
    **{name: _recorded(name) for name in _SAME_NAMES.split()},
    "add": _of_numbers("add"),
    "subtract": _of_numbers("subtract"),
    "multiply": _multiply,
    "minimum": _extreme("min", math.inf),
    "maximum": _extreme("max", -math.inf),
    "fabs": _recorded("abs"),
    "float_power": _recorded("power"),
    "square": lambda trace, x: trace.call("power", x, 2),
    "reciprocal": _recorded("divide", 1),
    "exp2": _recorded("power", 2),
    "positive": lambda trace, x: x,
    "conjugate": lambda trace, x: trace.call("conj", x) if trace.is_complex else x,
    "cbrt": _cube_root,
    **dict.fromkeys(("radians", "deg2rad"), _times_pi_to_the(1)),
    **dict.fromkeys(("degrees", "rad2deg"), _times_pi_to_the(-1)),
    "less": _below("less"),
    "less_equal": _below("less_equal"),
    "greater": lambda trace, a, b: np.less(b, a),
    "greater_equal": lambda trace, a, b: np.less_equal(b, a),
    "equal": lambda trace, a, b: trace.test("equal", a, b),
    "not_equal": lambda trace, a, b: _not(trace, trace.test("equal", a, b)),
    **dict.fromkeys(("logical_and", "bitwise_and"), _and),
    **dict.fromkeys(("logical_or", "bitwise_or"), _or),
    **dict.fromkeys(("logical_xor", "bitwise_xor"), _xor),
    **dict.fromkeys(("logical_not", "invert"), _not),
    "heaviside": lambda trace, x, at_zero: where(trace, x < 0, 0, where(trace, x > 0, 1, at_zero)),
}

_BESSELS = {"j": "besselj", "y": "bessely", "i": "besseli", "k": "besselk"}

_SPECIAL: dict[str, Rule] = {
    **{
        name: _recorded(name)
        for name in ("erf", "erfc", "gamma", "gammaln", "ellipk", "ellipe", "expm1", "log1p")
    },
    **{f"{letter}v": _recorded(name) for letter, name in _BESSELS.items()},
    **{f"{letter}{order}": _recorded(name, order) for letter, name in _BESSELS.items() for order in (0, 1)},
    **{f"eval_{name}": _recorded(name) for name in ("legendre", "chebyt", "chebyu", "hermite", "jacobi")},
    **{f"{name}dg": _recorded(f"{name}d") for name in ("sin", "cos", "tan")},
    "yn": _recorded("bessely"),
    "kn": _recorded("besselk"),
    "psi": _recorded("digamma"),
    # For a real argument, SciPy's is undefined where the logarithm is.
    "loggamma": lambda trace, x: trace.call("lgamma", x) + 0 * np.log(x),
    "airy": lambda trace, x: tuple(
        trace.call(name, x) for name in ("airyai", "airyai'", "airybi", "airybi'")
    ),
    "_lambertw": lambda trace, x, branch, _tolerance: trace.call("lambertw", x, branch),
    "eval_genlaguerre": _recorded("laguerre"),
    "eval_laguerre": lambda trace, n, x: trace.call("laguerre", n, 0, x),
    "cbrt": _cube_root,
    "exp2": _recorded("power", 2),
    "exp10": _recorded("power", 10),
    "expit": lambda trace, x: 1 / (1 + np.exp(-x)),
    "logit": lambda trace, x: np.log(x / (1 - x)),
    "ndtr": lambda trace, x: trace.call("erfc", -x / trace.call("sqrt", 2)) / 2,
}
