"""The package's exceptions and its warning."""

from __future__ import annotations

import sys
import warnings


class TraceError(TypeError):
    """A callable cannot be traced into an expression, so nothing can be proved about it."""

    __module__ = "vroots"


class UnprovedWarning(UserWarning):
    """A part of an answer is not proved, and the call's result could make that easy to miss."""

    __module__ = "vroots"


class InputError(ValueError):
    """A fault of the input that does not yet name its place."""


class Misfit(Exception):
    """A function fails, perhaps only for the way in which it was called."""

    def __init__(self, cause: Exception) -> None:
        self.cause = cause


class located:
    """Raises an `InputError` again as a `ValueError` that names `place`."""

    def __init__(self, place: str) -> None:
        self._place = place

    def __enter__(self) -> None:
        pass

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        if isinstance(error, InputError):
            raise ValueError(f"{self._place}: {error}") from None


def warn(message: str, category: type[Warning]) -> None:
    """In the name of the line that called the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("vroots."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
