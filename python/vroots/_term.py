"""The stand-in for a number that a traced callable receives."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NoReturn

import numpy as np

from . import _sympy
from ._errors import InputError, TraceError
from ._tape import Tape


class Trace(Tape):
    """The tape of one call. It remembers a refusal, since the callable may catch the exception."""

    def __init__(self, *, is_complex: bool) -> None:
        super().__init__(is_complex=is_complex)
        self.refusal: TraceError | None = None

    def refuse(self, cause: str) -> NoReturn:
        error = TraceError(cause)
        self.refusal = self.refusal or error
        raise error

    def operand(self, value: object) -> int:
        """The position of a term, or of a constant that is recorded now."""
        if isinstance(value, Term):
            if value._trace is not self:
                self.refuse("it uses a value kept from another call")
            return value._position
        try:
            return _sympy.record(self, value, ()) if _sympy.is_sympy(value) else self.number(value)
        except InputError as error:
            self.refuse(f"it uses a constant that cannot be taken ({error})")

    def call(self, function: str, *operands: object) -> Term:
        return Term(self, self.apply(function, *map(self.operand, operands)))


def _operators(function: str) -> tuple[Callable[[Term, Any], Any], Callable[[Term, Any], Any]]:
    """An operator's method and its reflection."""

    def forward(self: Term, other: Any) -> Any:
        return NotImplemented if _knows_better(other) else self._trace.call(function, self, other)

    def reflected(self: Term, other: Any) -> Any:
        return self._trace.call(function, other, self)

    return forward, reflected


def _knows_better(other: object) -> bool:
    """Whether `other` is no number, but an array or the like with operators of its own."""
    return not (isinstance(other, Term | numbers.Number | np.generic) or _sympy.is_sympy(other))


def _refusing(cause: str) -> Callable[..., Any]:
    def method(self: Term, *_: object) -> NoReturn:
        self._trace.refuse(cause)

    return method


class Term:
    """A value that depends on the unknowns. Whatever would need the value itself is refused."""

    __slots__ = ("_position", "_trace")

    def __init__(self, trace: Trace, position: int) -> None:
        self._trace = trace
        self._position = position

    __add__, __radd__ = _operators("add")
    __sub__, __rsub__ = _operators("subtract")
    __mul__, __rmul__ = _operators("multiply")
    __truediv__, __rtruediv__ = _operators("divide")
    __pow__, __rpow__ = _operators("power")

    def __neg__(self) -> Term:
        return self._trace.call("negative", self)

    def __pos__(self) -> Term:
        return self

    def __abs__(self) -> Term:
        return self._trace.call("absolute", self)

    @property
    def real(self) -> Term:
        return self._trace.call("real", self) if self._trace.is_complex else self

    @property
    def imag(self) -> Term:
        return self._trace.call("imag", self) if self._trace.is_complex else 0 * self

    def conj(self) -> Term:
        return _conjugate(self._trace, self)

    def __deepcopy__(self, _: object) -> Term:
        return self

    def __repr__(self) -> str:
        return "<a value traced by vroots>"

    __bool__ = _refusing("it branches on a value")
    __lt__ = __le__ = __gt__ = __ge__ = __eq__ = __ne__ = _refusing(
        "it compares values, as a branch, min, max or np.where does (np.minimum and np.maximum can be traced)"
    )
    __float__ = __complex__ = _refusing(
        "it turns a value into a float, as float(), math.sin or storing it in an array of floats does "
        "(np.sin and its like can be traced)"
    )
    __int__ = __round__ = __floor__ = __ceil__ = __trunc__ = _refusing("it rounds a value")
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = __divmod__ = __rdivmod__ = _refusing(
        "it takes a remainder or a whole quotient"
    )
    __hash__ = _refusing("it uses a value as a key, as a cache or a SymPy function does")

    def _sympy_(self) -> NoReturn:
        """Keeps SymPy from trying `float`, so that `sympy.pi * x` reaches the reflected operator."""
        from sympy import SympifyError

        raise SympifyError(self)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **keywords: Any) -> Any:
        name = ufunc.__name__
        if name in _COMPARISONS:
            return self < 0
        # SciPy has functions with NumPy's names, and a user may make one with any name.
        if name not in _UFUNCS or ufunc is not getattr(np, name):
            self._trace.refuse(f"it calls `{name}`, which vroots cannot bound")
        if method != "__call__" or keywords:
            self._trace.refuse(f"it calls `{name}` in place, with keywords or through one of its methods")
        if not any(isinstance(value, np.ndarray | list | tuple) for value in inputs):
            return _UFUNCS[name](self._trace, *inputs)
        each = np.frompyfunc(lambda *operands: _UFUNCS[name](self._trace, *operands), len(inputs), 1)
        return each(*(np.asarray(value, dtype=object) for value in inputs))

    def __getattr__(self, name: str) -> Any:
        """On an array of objects, `np.sin` and its like call the method of the same name."""
        if name not in _UFUNCS:
            raise AttributeError(f"a traced value has no attribute `{name}`")
        return lambda *others: _UFUNCS[name](self._trace, self, *others)


def _recorded(function: str) -> Callable[..., Term]:
    return lambda trace, *operands: trace.call(function, *operands)


def _conjugate(trace: Trace, x: Term) -> Term:
    return trace.call("conjugate", x) if trace.is_complex else x


def _cube_root(trace: Trace, x: Term) -> Term:
    if trace.is_complex:
        trace.refuse("NumPy's `cbrt` is real, but a complex problem takes principal values: write a power")
    return trace.call("cbrt", x)


def _times_pi_to_the(exponent: int) -> Callable[..., Term]:
    return lambda trace, x: (Term(trace, trace.leaf("pi")) * Fraction(1, 180)) ** exponent * x


_COMPARISONS = {"less", "less_equal", "greater", "greater_equal", "equal", "not_equal"}

NATIVE_FUNCTIONS = (
    *("add", "subtract", "multiply", "divide", "power", "minimum", "maximum", "hypot"),
    *("negative", "absolute", "sqrt", "cbrt", "exp", "expm1", "log", "log1p", "log2", "log10"),
    *("sin", "cos", "tan", "arcsin", "arccos", "arctan"),
    *("sinh", "cosh", "tanh", "arcsinh", "arccosh", "arctanh"),
)

_UFUNCS: dict[str, Callable[..., Term]] = {
    **{name: _recorded(name) for name in NATIVE_FUNCTIONS},
    "fabs": _recorded("absolute"),
    "float_power": _recorded("power"),
    "square": lambda trace, x: trace.call("power", x, 2),
    "reciprocal": lambda trace, x: trace.call("divide", 1, x),
    "exp2": lambda trace, x: trace.call("power", 2, x),
    "positive": lambda trace, x: x,
    "conjugate": _conjugate,
    "cbrt": _cube_root,
    **dict.fromkeys(("radians", "deg2rad"), _times_pi_to_the(1)),
    **dict.fromkeys(("degrees", "rad2deg"), _times_pi_to_the(-1)),
}
