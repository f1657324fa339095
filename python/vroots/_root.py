"""An answer as a sequence of its rows."""

from __future__ import annotations

import operator
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import TYPE_CHECKING, SupportsIndex, overload

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from ._solution import PreciseRoot


class Root(tuple[float, ...]):
    """The coordinates of a box's point, and what is known of that box. It is surely a root if `proved`."""

    __module__ = "vroots"

    point: NDArray[np.float64]
    box: NDArray[np.float64]
    """Shape (coordinates, 2)."""
    status: str
    """A `Status`, or `"unverified"` from the float solver."""
    proved: bool
    reason: str | None
    multiplicity: int | None = None
    at_least: int | None = None
    at_most: int | None = None
    precise: PreciseRoot | None = None

    def __float__(self) -> float:
        if len(self) != 1:
            raise TypeError(f"a point with {len(self)} coordinates is not one number")
        return self[0]

    def __repr__(self) -> str:
        return f"Root(point={list(self)}, status={self.status!r})"


class Rows(ABC):
    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def _root(self, index: int) -> Root: ...

    @overload
    def __getitem__(self, index: SupportsIndex) -> Root: ...
    @overload
    def __getitem__(self, index: slice) -> list[Root]: ...
    def __getitem__(self, index: SupportsIndex | slice) -> Root | list[Root]:
        if isinstance(index, slice):
            return [self._root(i) for i in range(len(self))[index]]
        if not isinstance(index, int | np.integer):
            raise TypeError(
                "an answer takes an integer or a slice; its `points` are an array, which takes more"
            )
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"there is no row {index} in an answer of {len(self)}")
        return self._root(operator.index(index))

    def __iter__(self) -> Iterator[Root]:
        return map(self._root, range(len(self)))
