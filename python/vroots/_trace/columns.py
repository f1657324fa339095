"""The `args` of all systems of a sweep at once, so that one trace serves them all."""

from __future__ import annotations

import itertools
import math
import numbers
import operator
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from .._tape import LARGEST_SAFE_INTEGER


class RowsDiffer(BaseException):
    """Each system needs a trace of its own. No `except Exception` of the user's may catch this."""


class Table:
    """The values that a trace takes from the rows."""

    def __init__(self, rows: Sequence[tuple[Any, ...]]) -> None:
        if len(set(map(len, rows))) > 1:
            raise RowsDiffer
        self.rows = rows
        self.used: list[Sequence[Any]] = []
        self._columns = list(zip(*rows, strict=True))
        self.args = tuple(map(self._argument, self._columns))
        """What the function gets: a `Column`, or the value that all rows share."""

    def _argument(self, values: Sequence[Any]) -> Any:
        if all(map(operator.is_, values, itertools.repeat(values[0]))):
            return values[0]
        if not all(issubclass(kind, numbers.Real) for kind in set(map(type, values))):
            raise RowsDiffer
        return Column(self, values)

    def samples(self) -> list[int]:
        """The rows on which to test the trace: three, and one of each further mix of types."""
        mixes = zip(*(map(type, values) for values in self._columns), strict=True)
        last = dict(zip(mixes, itertools.count())).values()
        return sorted({0, len(self.rows) // 2, len(self.rows) - 1, *last})

    def row(self, index: int) -> list[float]:
        return [float(values[index]) for values in self.used]

    def doubles(self) -> NDArray[np.float64]:
        return np.array(self.used, dtype=np.float64).reshape(len(self.used), len(self.rows)).T.copy()


def _lifted(function: Callable[..., Any], *, is_reflected: bool = False) -> Callable[..., Any]:
    return lambda self, *others: self._map(function, (*others, self) if is_reflected else (self, *others))


def _operators(function: Callable[..., Any]) -> tuple[Callable[..., Any], Callable[..., Any]]:
    return _lifted(function), _lifted(function, is_reflected=True)


class Column:
    """A number for each row. Until it meets an unknown, Python computes with each, as it does in `solve`."""

    def __init__(self, table: Table, values: Sequence[Any]) -> None:
        self._table, self._values = table, values
        self._place: int | None = None

    def place(self) -> int:
        """Its place among the table's doubles."""
        if self._place is None:
            are_doubles = all(isinstance(x, float) or _is_double(x) for x in self._values)
            if not are_doubles or not all(map(math.isfinite, self._values)):
                raise RowsDiffer
            self._place = len(self._table.used)
            self._table.used.append(self._values)
        return self._place

    def _map(self, function: Callable[..., Any], operands: Sequence[Any]) -> Any:
        if not all(isinstance(x, Column | numbers.Number) for x in operands):
            return NotImplemented
        columns = (x._values if isinstance(x, Column) else itertools.repeat(x) for x in operands)
        try:
            return Column(self._table, list(map(function, *columns)))
        except Exception:
            raise RowsDiffer from None

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **keywords: Any) -> Any:
        if method != "__call__" or keywords or ufunc.nout != 1:
            raise RowsDiffer
        return self._map(ufunc, inputs)

    def __array_function__(self, function: Any, kinds: Sequence[type], *_: object) -> Any:
        if all(kind in (Column, np.ndarray) for kind in kinds):
            raise RowsDiffer
        return NotImplemented

    def _needs_a_value(self, *_: object) -> NoReturn:
        raise RowsDiffer

    __add__, __radd__ = _operators(operator.add)
    __sub__, __rsub__ = _operators(operator.sub)
    __mul__, __rmul__ = _operators(operator.mul)
    __truediv__, __rtruediv__ = _operators(operator.truediv)
    __pow__, __rpow__ = _operators(operator.pow)
    __mod__, __rmod__ = _operators(operator.mod)
    __neg__, __pos__, __abs__ = _lifted(operator.neg), _lifted(operator.pos), _lifted(abs)
    __lt__, __le__ = _lifted(operator.lt), _lifted(operator.le)
    __gt__, __ge__ = _lifted(operator.gt), _lifted(operator.ge)
    __bool__ = __float__ = __index__ = __hash__ = __str__ = __eq__ = __ne__ = _needs_a_value


def _is_double(value: Any) -> bool:
    is_small_integer = isinstance(value, int | np.integer) and abs(int(value)) <= LARGEST_SAFE_INTEGER
    return is_small_integer or isinstance(value, np.float32)
