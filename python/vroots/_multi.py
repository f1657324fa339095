"""The polynomial classes of the YRoots interface."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, ClassVar, Self

import numpy as np
from numpy.polynomial import chebyshev, polynomial
from numpy.typing import ArrayLike, NDArray

from ._polynomial import ChebyshevTensor, PowerTensor, Tensor


class _Multi(Tensor):
    _value: ClassVar[Callable[..., Any]]
    _derivative: ClassVar[Callable[..., Any]]

    def __init__(self, coeff: ArrayLike, clean_zeros: bool = True) -> None:
        """With `clean_zeros`, trailing slices of zeros are dropped."""
        array = np.array(coeff, ndmin=1)
        if clean_zeros:
            array = array[tuple(slice(used.max(initial=0) + 1) for used in np.nonzero(array))]
        super().__init__(array)

    @property
    def coeff(self) -> NDArray[Any]:
        """The coefficients. Axis i belongs to unknown i."""
        return self._coefficients

    @coeff.setter
    def coeff(self, coeff: ArrayLike) -> None:
        self._coefficients = np.array(coeff)

    @property
    def dim(self) -> int:
        """The number of unknowns."""
        return self.coeff.ndim

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of `coeff`."""
        return self.coeff.shape

    def __call__(self, points: ArrayLike) -> Any:
        """An array of the values at the rows of `points`, or of the one value at a single point."""
        return self._at(self.coeff, self._columns(points))

    def evaluate_grid(self, xyz: ArrayLike) -> Any:
        """The values on the grid whose coordinates along axis i are column i of `xyz`."""
        values = self.coeff
        for column in self._columns(xyz):
            values = type(self)._value(column, values)
        return values

    def grad(self, point: ArrayLike) -> NDArray[Any]:
        """The gradient at one point."""
        columns = self._columns(point)
        slopes = (type(self)._derivative(self.coeff, axis=axis) for axis in range(self.dim))
        return np.concatenate([self._at(slope, columns) for slope in slopes])

    def __add__(self, other: Self) -> Self:
        return self._combine(other, np.add)

    def __sub__(self, other: Self) -> Self:
        return self._combine(other, np.subtract)

    def __eq__(self, other: object) -> bool:
        """Whether the coefficients agree up to `np.allclose`."""
        if not isinstance(other, type(self)):
            return NotImplemented
        return self.shape == other.shape and np.allclose(self.coeff, other.coeff)

    def _columns(self, points: ArrayLike) -> NDArray[Any]:
        rows = np.array(points, ndmin=1)
        if rows.ndim == 1:
            rows = rows[:, np.newaxis] if self.dim == 1 else rows[np.newaxis]
        if rows.shape[1:] != (self.dim,):
            raise ValueError(f"a point needs {self.dim} coordinates, but the points' shape is {rows.shape}")
        return rows.T

    def _at(self, coefficients: NDArray[Any], columns: NDArray[Any]) -> Any:
        values = coefficients[..., np.newaxis]
        for column in columns:
            values = type(self)._value(column, values, tensor=False)
        return values

    def _check_partner(self, other: object) -> None:
        if not isinstance(other, type(self)) or other.dim != self.dim:
            raise TypeError(f"the other operand must also be a {type(self).__name__} of dimension {self.dim}")

    def _combine(self, other: Self, operation: np.ufunc) -> Self:
        self._check_partner(other)
        shape = np.maximum(self.shape, other.shape)
        padded = (np.pad(p.coeff, [(0, extra) for extra in shape - p.shape]) for p in (self, other))
        return type(self)(operation(*padded), clean_zeros=False)


class MultiCheb(_Multi, ChebyshevTensor):
    """A `vroots.ChebyshevTensor` that can be evaluated, added and subtracted."""

    __module__ = "vroots.yroots"
    _value = chebyshev.chebval
    _derivative = chebyshev.chebder


class MultiPower(_Multi, PowerTensor):
    """A `vroots.PowerTensor` that can be evaluated, added, subtracted and multiplied."""

    __module__ = "vroots.yroots"
    _value = polynomial.polyval
    _derivative = polynomial.polyder

    def __mul__(self, other: MultiPower) -> MultiPower:
        self._check_partner(other)
        shape = np.add(self.shape, other.shape) - 1
        product = np.zeros(shape, np.result_type(self.coeff, other.coeff, np.float64))
        for index, coefficient in np.ndenumerate(self.coeff):
            shifted = tuple(slice(i, i + extent) for i, extent in zip(index, other.shape, strict=True))
            product[shifted] += float(coefficient) * other.coeff
        return MultiPower(product)

    def to_cheb(self) -> NDArray[Any]:
        """The coefficients in the Chebyshev basis, rounded."""
        converted = self.coeff
        for axis in range(self.dim):
            converted = np.apply_along_axis(_to_chebyshev, axis, converted)
        return converted


def _to_chebyshev(row: NDArray[Any]) -> NDArray[Any]:
    trimmed = chebyshev.poly2cheb(row)
    return np.pad(trimmed, (0, len(row) - len(trimmed)))
