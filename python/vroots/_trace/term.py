"""The stand-in for a number that a traced callable receives."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np

from .. import _sympy
from .._errors import InputError, TraceError
from .._tape import Tape, is_double
from . import arrays, rules
from .columns import Column


class Trace(Tape):
    """The tape of one call. It remembers a refusal, since the callable may catch the exception."""

    def __init__(self, *, is_complex: bool) -> None:
        super().__init__(is_complex=is_complex)
        self.refusal: TraceError | None = None
        self.failed_in: str | None = None
        """A function of NumPy or SciPy that got terms, and raised."""

    def refuse(self, cause: str) -> NoReturn:
        error = TraceError(cause)
        self.refusal = self.refusal or error
        raise error

    def operand(self, value: Any) -> int:
        """The position of a term, or of a constant that is recorded now."""
        if isinstance(value, Term):
            if value._trace is not self:
                self.refuse("it uses a value kept from another call")
            return value._position
        if is_double(value):
            self.steps.append(("double", float(value)))
            return len(self.steps) - 1
        if isinstance(value, Column):
            return self.leaf("argument", value.place())
        try:
            return _sympy.record(self, value, ()) if _sympy.is_sympy(value) else self.number(value)
        except InputError as error:
            self.refuse(f"it uses a constant that cannot be taken ({error})")

    def term(self, value: object) -> Term:
        """A constant as a term, so that arithmetic on it is exact."""
        return Term(self, self.operand(value))

    def call(self, function: str, *operands: object) -> Term:
        return Term(self, self.leaf(function, tuple(map(self.operand, operands))))

    def test(self, function: str, *operands: object) -> Condition:
        return Condition(self, self.apply(function, *map(self.operand, operands)))

    def undefined(self) -> Term:
        return Term(self, self.nowhere_defined())

    def pi(self) -> Term:
        return Term(self, self.leaf("pi"))


def _operators(function: str) -> tuple[Callable[[Term, Any], Any], Callable[[Term, Any], Any]]:
    """An operator's method and its reflection."""

    def forward(self: Term, other: Any) -> Any:
        trace = self._trace
        if not isinstance(other, _NUMBERS) and not _sympy.is_sympy(other):
            return NotImplemented  # It is an array or the like, with operators of its own.
        trace.steps.append((function, (self._position, trace.operand(other))))
        return Term(trace, len(trace.steps) - 1)

    def reflected(self: Term, other: Any) -> Any:
        trace = self._trace
        trace.steps.append((function, (trace.operand(other), self._position)))
        return Term(trace, len(trace.steps) - 1)

    return forward, reflected


def _through(ufunc: np.ufunc) -> Callable[..., Any]:
    return lambda self, *others: arrays.apply_ufunc(ufunc, "__call__", (self, *others), {})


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
    __lt__, __le__ = _through(np.less), _through(np.less_equal)
    __gt__, __ge__ = _through(np.greater), _through(np.greater_equal)
    __eq__, __ne__ = _through(np.equal), _through(np.not_equal)

    def __neg__(self) -> Term:
        return self._trace.call("negative", self)

    def __pos__(self) -> Term:
        return self

    def __abs__(self) -> Term:
        return self._trace.call("abs", self)

    @property
    def real(self) -> Term:
        return self._trace.call("re", self) if self._trace.is_complex else self

    @property
    def imag(self) -> Term:
        return self._trace.call("im", self) if self._trace.is_complex else 0 * self

    conj = _through(np.conjugate)

    def __deepcopy__(self, _: object) -> Term:
        return self

    def __repr__(self) -> str:
        return "<a value traced by vroots>"

    __bool__ = _refusing("it branches on a value")
    __float__ = __complex__ = _refusing(
        "it turns a value into a float, as float(), math.sin or storing it in an array of floats does "
        "(np.sin and its like can be traced)"
    )
    __int__ = __round__ = __floor__ = __ceil__ = __trunc__ = _refusing(
        "it rounds a value (np.floor and np.ceil can be traced)"
    )
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = __divmod__ = __rdivmod__ = _refusing(
        "it takes a remainder or a whole quotient"
    )
    __hash__ = _refusing("it uses a value as a key, as a cache or a SymPy function does")

    def _sympy_(self) -> NoReturn:
        """Keeps SymPy from trying `float`, so that `sympy.pi * x` reaches the reflected operator."""
        from sympy import SympifyError

        raise SympifyError(self)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **keywords: Any) -> Any:
        if len(inputs) == 1 and method == "__call__" and not keywords:
            return rules.find(self._trace, ufunc)(self._trace, self)
        return arrays.apply_ufunc(ufunc, method, inputs, keywords)

    def __array_function__(self, function: Any, _: Any, args: Any, keywords: Any) -> Any:
        return arrays.apply_function(function, args, keywords)

    def __getattr__(self, name: str) -> Any:
        """On an array of objects, `np.sin` and its like call the method of the same name."""
        if name not in rules.UFUNCS:
            raise AttributeError(f"a traced value has no attribute `{name}`")
        return lambda *others: getattr(np, name)(self, *others)


class Condition(Term):
    """The result of a comparison, which is 1 or 0."""

    __slots__ = ()

    __and__ = _through(np.logical_and)
    __or__ = _through(np.logical_or)
    __xor__ = _through(np.logical_xor)
    __invert__ = _through(np.logical_not)
    __add__ = __radd__ = _through(np.add)
    __mul__ = __rmul__ = _through(np.multiply)
    __sub__ = _through(np.subtract)
    __bool__ = _refusing(
        "it compares values and branches on that, as `if`, `and`, min and max do "
        "(np.where, `&`, np.minimum and np.maximum can be traced)"
    )

    def __rand__(self, other: Any) -> Any:
        return np.logical_and(other, self)

    def __ror__(self, other: Any) -> Any:
        return np.logical_or(other, self)


_NUMBERS = (Term, float, int, Column, numbers.Number, np.generic)
