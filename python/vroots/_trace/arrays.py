"""Arrays of terms, and the way of NumPy's calls to the rules for single values."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._tape import NO_COMPLEX_UNKNOWN
from . import functions, rules, term

_PLAIN = np.empty(0)


class Terms(np.ndarray[Any, Any]):
    """An array of terms and constants, which stands for one of floats."""

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **keywords: Any) -> Any:
        return apply_ufunc(ufunc, method, inputs, keywords)

    def __array_function__(self, function: Any, _: Any, args: Any, keywords: Any) -> Any:
        return apply_function(function, args, keywords)

    def __getattribute__(self, name: str) -> Any:
        # NumPy's own would take each object for real, or turn it into a float.
        if name in ("real", "imag"):
            return each(lambda x: getattr(x, name), self)
        if name == "clip":
            return functools.partial(np.clip, self)
        if name == "astype":
            return functools.partial(_as_type, self)
        return super().__getattribute__(name)


def _as_type(array: Terms, dtype: Any, **keywords: Any) -> Any:
    if not _stand_for(trace_in([array]), dtype):
        return _objects(array).astype(dtype, **keywords)
    return each(rules.as_number, array)


def _stand_for(trace: term.Trace | None, dtype: Any) -> bool:
    """Whether terms can take the place of values of this type."""
    if dtype is None:
        return False
    if np.dtype(dtype) == np.complex128 and trace is not None and not trace.is_complex:
        trace.refuse(f"it makes a value complex; {NO_COMPLEX_UNKNOWN}")
    return np.dtype(dtype) in (np.float64, np.complex128)


def vector(values: Sequence[Any]) -> Terms:
    return np.fromiter(values, dtype=object, count=len(values)).view(Terms)


def as_terms(value: Any) -> Any:
    """Anything but an array of objects stays as it is."""
    return value.view(Terms) if type(value) is np.ndarray and value.dtype == object else value


def trace_in(values: Iterable[Any]) -> term.Trace | None:
    """That of the first term, also inside lists and arrays."""
    for value in values:
        if isinstance(value, term.Term):
            return value._trace
        if isinstance(value, np.ndarray):
            value = value.ravel().tolist() if value.dtype == object else None
        if isinstance(value, list | tuple) and (trace := trace_in(value)):
            return trace
    return None


def _objects(value: Any) -> NDArray[np.object_]:
    return np.asarray(value, dtype=object)


def _is_array(value: Any) -> bool:
    return isinstance(value, np.ndarray | list | tuple)


def each(function: Callable[..., Any], *operands: Any) -> Any:
    """Applies a function of single values to operands that may be arrays."""
    if not any(map(_is_array, operands)):
        return function(*operands)
    return as_terms(np.frompyfunc(function, len(operands), 1)(*map(_objects, operands)))


def _on_values(ufunc: np.ufunc, *operands: Any) -> Any:
    trace = trace_in(operands)
    return ufunc(*operands) if trace is None else rules.find(trace, ufunc)(trace, *operands)


def apply_ufunc(ufunc: np.ufunc, method: str, inputs: Sequence[Any], keywords: Mapping[str, Any]) -> Any:
    if method == "__call__" and not keywords and not any(map(_is_array, inputs)):
        return _on_values(ufunc, *inputs)
    keywords, out, trace = dict(keywords), keywords.get("out"), trace_in(inputs)
    if out is not None:
        if any(array.dtype != object for array in out):
            if trace is None:
                return getattr(ufunc, method)(*map(_as_numbers, inputs), **keywords)
            trace.refuse(f"it calls `{ufunc.__name__}` in place, on an array of floats")
        keywords["out"] = tuple(map(_objects, out))
    if _stand_for(trace, keywords.get("dtype")):
        del keywords["dtype"]
    # A ufunc with a signature, such as `matmul`, needs only the objects' operators.
    lifted = (
        ufunc
        if ufunc.signature
        else np.frompyfunc(
            functools.partial(_on_values, ufunc), ufunc.nin, ufunc.nout, identity=ufunc.identity
        )
    )
    operands = list(map(_objects, inputs))
    if method in ("at", "reduceat"):
        operands[1] = inputs[1]  # The indices.
    if ufunc is np.add and method in ("reduce", "accumulate"):
        operands[0] = _objects(each(rules.as_number, operands[0]))  # A sum of comparisons is a count.
    result = getattr(lifted, method)(*operands, **keywords)
    if isinstance(result, tuple):
        return tuple(map(as_terms, result))
    is_mask = isinstance(result, np.ndarray) and result.size and all(type(x) is np.bool_ for x in result.flat)
    return result.astype(bool) if is_mask and out is None else as_terms(result)


def apply_function(function: Any, args: Sequence[Any], keywords: Mapping[str, Any]) -> Any:
    def numpys_own(*args: Any, **keywords: Any) -> Any:
        return _PLAIN.__array_function__(function, (np.ndarray,), args, keywords)

    return call_library(function, numpys_own, args, keywords)


def call_library(function: Any, default: Any, args: Sequence[Any], keywords: Mapping[str, Any]) -> Any:
    """By the rule for `function`, or else by `default`."""
    trace = trace_in([*args, *keywords.values()])
    if trace is not None and (rule := functions.find(function)):
        return rule(trace, *args, **keywords)
    if trace is not None and _stand_for(trace, keywords.get("dtype")):
        keywords = {**keywords, "dtype": object}
    try:
        return as_terms(default(*args, **keywords))
    except Exception as error:
        if trace is not None:
            trace.failed_in = function.__name__
            raise
        if not isinstance(error, TypeError | ValueError) or not any(isinstance(x, Terms) for x in args):
            raise
    return default(*map(_as_numbers, args), **keywords)


def _as_numbers(value: Any) -> Any:
    """For an array that holds only constants."""
    return np.array(value.tolist()) if isinstance(value, Terms) else value
