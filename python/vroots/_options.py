"""The options that the native solvers take, and checks of plain arguments."""

from __future__ import annotations

import numbers

import numpy as np
from numpy.typing import ArrayLike, NDArray

_BITS = {"digits": 32, "threads": 32, "max_boxes": 64, "max_precision": 32}
"""Of the options that are counts."""


class Options:
    """None leaves an option at its default. The native module checks the solver's own limits."""

    def __init__(
        self,
        digits: int | None = None,
        threads: int | None = None,
        timeout: float | None = None,
        max_boxes: int | None = None,
        max_precision: int | None = None,
        resolution: float | None = None,
    ) -> None:
        self.digits, self.threads, self.timeout = digits, threads, timeout
        self.max_boxes, self.max_precision, self.resolution = max_boxes, max_precision, resolution
        for name, value in vars(self).items():
            if value is not None and name in _BITS:
                check_count(name, value, 0, 2 ** _BITS[name] - 1)
            elif value is not None:
                check_not_negative(name, value)


def check_count(name: str, value: object, least: int, most: int) -> None:
    if not isinstance(value, numbers.Integral) or isinstance(value, bool):
        raise TypeError(f"`{name}` must be an integer, not {value!r}")
    if not least <= int(value) <= most:
        raise ValueError(
            f"`{name}` is out of range: {value} is too {'small' if int(value) < least else 'large'}"
        )


def check_not_negative(name: str, value: object) -> None:
    if not isinstance(value, numbers.Real):
        raise TypeError(f"`{name}` must be a number, not {value!r}")
    if not float(value) >= 0:
        raise ValueError(f"`{name}` must be zero or more, not {value}")


def real_array(name: str, values: ArrayLike) -> NDArray[np.float64]:
    """The nearest doubles. NumPy itself would drop imaginary parts, and read None as NaN."""
    try:
        array = np.asarray(values)
        if np.iscomplexobj(array) and array.imag.any():
            raise ValueError("some are complex")
        return np.array([float(x) for x in array.real.flat]).reshape(array.shape)
    except (TypeError, ValueError) as error:
        raise ValueError(f"`{name}` must be an array of real numbers: {error}") from None


def complex_array(name: str, values: ArrayLike) -> NDArray[np.complex128]:
    """Like `real_array`."""
    try:
        array = np.asarray(values)
        return np.array([complex(x) for x in array.flat], dtype=np.complex128).reshape(array.shape)
    except (TypeError, ValueError) as error:
        raise ValueError(f"`{name}` must be an array of numbers: {error}") from None
