"""A user's callable, and the ways to call it."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Collection, Mapping, Sequence
from types import FunctionType
from typing import Any, NamedTuple

import numpy as np

from ._errors import InputError, counted


class _Signature(NamedTuple):
    positional: tuple[str, ...]
    required: int
    """How many of those have no default."""
    keywords: Mapping[str, bool]
    """Whether each of those that only a name can pass is required."""
    takes_any: bool


def _signature(function: Any) -> _Signature:
    # `inspect` takes longer than a small solve does.
    if type(function) is FunctionType and not function.__dict__ and not function.__code__.co_kwonlyargcount:
        code = function.__code__
        required = code.co_argcount - len(function.__defaults__ or ())
        return _Signature(
            code.co_varnames[: code.co_argcount], required, {}, bool(code.co_flags & inspect.CO_VARARGS)
        )
    if isinstance(function, np.ufunc):
        return _Signature(("x", "y", "z", "w")[: function.nin], function.nin, {}, False)
    try:
        listed = inspect.signature(function, follow_wrapped=False).parameters.values()
    except (TypeError, ValueError):
        return _Signature((), 0, {}, True)
    positional = [own for own in listed if own.kind <= own.POSITIONAL_OR_KEYWORD]
    return _Signature(
        tuple(own.name for own in positional),
        sum(own.default is own.empty for own in positional),
        {own.name: own.default is own.empty for own in listed if own.kind is own.KEYWORD_ONLY},
        any(own.kind is own.VAR_POSITIONAL for own in listed),
    )


class Function:
    """It takes the unknowns, then `args`, and those parameters that it names, or else all of them last."""

    def __init__(
        self, target: Callable[..., Any], args: tuple[Any, ...], parameters: Collection[str]
    ) -> None:
        self.target, self.args, self.parameters = target, args, parameters
        self.positional, required, keywords, self.takes_any = _signature(target)
        self.named = [name for name in parameters if name in self.positional or name in keywords]
        self._lacks_a_keyword = any(
            is_required and name not in parameters for name, is_required in keywords.items()
        )
        self.arguments = [name for name in self.positional if name not in parameters]
        """Those that an unknown may be passed to."""
        self.least = sum(name not in parameters for name in self.positional[:required]) - len(args)
        self.most = math.inf if self.takes_any else len(self.arguments) - len(args)

    def takes_parameters_last(self, slots: int) -> bool:
        return not self.named and (self.takes_any or self.least == slots + len(self.parameters))

    def accepts(self, slots: int) -> bool:
        """Whether it takes so many arguments for the unknowns."""
        fits = self.least <= slots <= self.most or (self.takes_parameters_last(slots) and not self.takes_any)
        return fits and not self._lacks_a_keyword


class Call:
    """A function, with one argument for each unknown or with a vector of them."""

    def __init__(self, function: Function, unknowns: int, *, is_vector: bool) -> None:
        self.function, self.unknowns, self.is_vector = function, unknowns, is_vector
        if not function.accepts(1 if is_vector else unknowns):
            raise InputError(self._misuse())

    def _misuse(self) -> str:
        own = self.function
        wanted = "one argument for each unknown, or one vector of them"
        if own.args:
            wanted += f", then {counted(len(own.args), 'value')} of `args`"
        if own.parameters:
            wanted += ", and parameters by their names"
        return (
            f"the function must take {wanted}; the system has {counted(self.unknowns, 'unknown')}, "
            f"and the function takes ({', '.join(own.positional)})"
        )

    def of(
        self, target: Any, values: Sequence[Any], args: Sequence[Any], vector: Callable[[Any], Any]
    ) -> Any:
        """`values` are those of the unknowns and then of the parameters."""
        own, unknowns, parameters = self.function, values[: self.unknowns], values[self.unknowns :]
        rest = [vector(unknowns), *args] if self.is_vector else [*unknowns, *args]
        if not parameters or own.takes_parameters_last(len(rest) - len(args)):
            return target(*rest, *parameters)
        named = {name: x for name, x in zip(own.parameters, parameters, strict=True) if name in own.named}
        leading = []
        for name in own.positional:
            if name not in named and not rest:
                break
            leading.append(named.pop(name) if name in named else rest.pop(0))
        return target(*leading, *rest, **named)

    def at(self, point: Sequence[complex], args: Sequence[Any] | None = None) -> list[Any]:
        """The function's values. It gets NumPy's floats, which give NaN or infinity where Python's raise."""
        values = [np.complex128(x) if isinstance(x, complex) else np.float64(x) for x in point]
        own = self.function
        return listed_values(self.of(own.target, values, own.args if args is None else args, np.array))

    def on_floats(self, point: Sequence[complex]) -> list[Any] | None:
        """None if the call fails, as it may with exact constants or outside the function's domain."""
        try:
            with np.errstate(all="ignore"):
                return self.at(point)
        except Exception:
            return None


def listed_values(result: Any) -> list[Any]:
    """What a function returned: one value, or any nesting of lists and arrays."""
    if isinstance(result, np.ndarray):
        result = np.asarray(result).ravel().tolist()
    if isinstance(result, list | tuple):
        if not result:
            raise InputError("the function returned no values")
        return [value for item in result for value in listed_values(item)]
    if result is None or type(result) in (bool, np.bool_):
        raise InputError(f"the function returned {result}; it must return the value that is to be zero")
    return [result]
