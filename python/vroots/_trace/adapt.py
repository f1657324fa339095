"""Copies of a user's functions, in which the names of NumPy and SciPy take terms.

`np.array([x, 1.0])` is a plain array of objects, `np.zeros(2)` one of floats, and a spline asks for a
float at once. None of them lets a term step in. So a function that fails is tried again as a copy
whose globals and closure give wrappers. Neither the libraries nor the user's objects are changed.
"""

from __future__ import annotations

import enum
import functools
import inspect
import sys
from types import CellType, FunctionType, MethodType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np

from . import arrays, splines

_LIBRARIES = ("numpy", "scipy")
_LEFT_ALONE = {"vroots", "sympy", "mpmath", *sys.stdlib_module_names} - {"__main__"}
_CONVERSIONS = ("array", "asarray", "asanyarray", "ascontiguousarray")
_BUFFERS = (
    "zeros",
    "ones",
    "empty",
    "full",
    "eye",
    "identity",
    "zeros_like",
    "ones_like",
    "empty_like",
    "full_like",
)


def _package(module: object) -> str:
    return str(module).partition(".")[0]


@functools.cache
def is_users(module: str | None) -> bool:
    return _package(module) not in _LEFT_ALONE and _package(module) not in _LIBRARIES


class Adapter:
    """Called on any value, it gives what the copy of a function is to see in its place."""

    def __init__(self, *, takes_one_number: bool, is_complex: bool) -> None:
        self._takes_one_number, self._is_complex = takes_one_number, is_complex
        # Each original is kept, so that its id is not used again.
        self._known: dict[int, tuple[Any, Any]] = {}

    def __call__(self, value: Any) -> Any:
        if type(value) in (float, int, str):
            return value
        if id(value) not in self._known:
            self._known[id(value)] = value, value
            self._known[id(value)] = value, self._adapted(value)
        return self._known[id(value)][1]

    def _adapted(self, value: Any) -> Any:
        kind = type(value)
        is_record = issubclass(kind, tuple) and hasattr(kind, "_make")
        if is_record or kind in (list, tuple, dict):
            items = list(value.values() if kind is dict else value)
            adapted = list(map(self, items))
            if all(a is b for a, b in zip(items, adapted, strict=True)):
                return value
            if is_record:
                return kind._make(adapted)
            return kind(zip(value, adapted, strict=True) if kind is dict else adapted)
        if kind is functools.partial:
            return functools.partial(self(value.func), *self(value.args), **self(value.keywords))
        if kind is ModuleType:
            return value if _package(value.__name__) in _LEFT_ALONE else _View(value, self)
        if kind is np.ufunc:
            return _Ufunc(value)
        if splines.kind_of(value if isinstance(value, type) else kind):
            return _View(value, self)
        if inspect.isroutine(value):
            return self._routine(value)
        # Only what has nothing but attributes and methods can be seen through a view.
        has_operators = any(hasattr(kind, name) for name in ("__getitem__", "__iter__", "__add__", "__mul__"))
        is_own = kind is SimpleNamespace or is_users(kind.__module__)
        return (
            _View(value, self)
            if is_own and not has_operators and not isinstance(value, type | enum.Enum)
            else value
        )

    def _routine(self, routine: Any) -> Any:
        package = _package(getattr(routine, "__module__", None))
        if package in _LIBRARIES:
            return lambda *args, **keywords: self._call_library(routine, args, keywords)
        if package in _LEFT_ALONE:
            return routine
        if type(routine) is MethodType:
            return MethodType(self(routine.__func__), self(routine.__self__))
        return self._copy(routine) if type(routine) is FunctionType else routine

    def _copy(self, function: FunctionType) -> FunctionType:
        cells = function.__closure__ or ()
        new = [cell for cell in cells if id(cell) not in self._known]
        self._known.update((id(cell), (cell, CellType())) for cell in new)
        closure = tuple(self._known[id(cell)][1] for cell in cells)
        copy = FunctionType(
            function.__code__, _Globals(function.__globals__, self), function.__name__, None, closure
        )
        # Its closure may lead back to itself.
        self._known[id(function)] = function, copy
        copy.__defaults__, copy.__kwdefaults__ = self(function.__defaults__), self(function.__kwdefaults__)
        copy.__dict__.update(function.__dict__)
        for cell in new:
            if cell != CellType():
                self._known[id(cell)][1].cell_contents = self(cell.cell_contents)
        return copy

    def _call_library(self, function: Any, args: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        name = function.__name__
        if name in _CONVERSIONS and len(args) == 2:
            keywords = {**keywords, "dtype": args[1]}
            args = args[:1]
        result = arrays.call_library(function, function, list(map(arrays.as_terms, args)), keywords)
        if name in _BUFFERS and (result.dtype == float or (result.dtype == complex and self._is_complex)):
            # A function of one number returns one, so a vector of floats is not for its result.
            return (
                result
                if self._takes_one_number and result.ndim < 2
                else arrays.as_terms(result.astype(object))
            )
        return self(result) if splines.kind_of(type(result)) else result


class _Globals(dict[str, Any]):
    def __init__(self, original: dict[str, Any], adapter: Adapter) -> None:
        # Python reads these without asking for missing ones.
        super().__init__(
            {name: original[name] for name in ("__builtins__", "__name__", "__package__") if name in original}
        )
        self._original, self._adapter = original, adapter

    def __missing__(self, name: str) -> Any:
        return self._adapter(self._original[name])


class _View:
    """A module, a spline or a user's object, whose attributes are adapted as they are read."""

    def __init__(self, seen: Any, adapter: Adapter) -> None:
        object.__setattr__(self, "_view", (seen, adapter))

    def __getattribute__(self, name: str) -> Any:
        seen, adapter = _parts(self)
        return type(seen) if name == "__class__" else adapter(getattr(seen, name))

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(_parts(self)[0], name, value)

    def __call__(self, *args: Any, **keywords: Any) -> Any:
        seen, adapter = _parts(self)
        if isinstance(seen, type):
            return adapter(seen(*args, **keywords))
        if not splines.kind_of(type(seen)):
            return adapter(seen.__call__)(*args, **keywords)
        trace = arrays.trace_in([*args, *keywords.values()])
        return seen(*args, **keywords) if trace is None else splines.evaluate(trace, seen, *args, **keywords)

    def __eq__(self, other: object) -> Any:
        return _parts(self)[0] == (_parts(other)[0] if type(other) is _View else other)

    def __hash__(self) -> int:
        return hash(_parts(self)[0])

    def __bool__(self) -> bool:
        return bool(_parts(self)[0])


def _parts(view: object) -> Any:
    return object.__getattribute__(view, "_view")


class _Ufunc:
    def __init__(self, ufunc: np.ufunc, method: str = "__call__") -> None:
        self._ufunc, self._method = ufunc, method

    def __call__(self, *args: Any, **keywords: Any) -> Any:
        lifted = (
            np.array(x, dtype=object) if isinstance(x, list | tuple) and arrays.trace_in(x) else x
            for x in args
        )
        return getattr(self._ufunc, self._method)(*map(arrays.as_terms, lifted), **keywords)

    def __getattr__(self, name: str) -> Any:
        attribute = getattr(self._ufunc, name)
        return _Ufunc(self._ufunc, name) if callable(attribute) else attribute
