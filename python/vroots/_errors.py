"""The package's exceptions and its warning."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager


class TraceError(TypeError):
    """A callable cannot be traced into an expression, so nothing can be proved about it."""

    __module__ = "vroots"


class UnprovedWarning(UserWarning):
    """A part of an answer is not proved, and the call's result could make that easy to miss."""

    __module__ = "vroots"


class InputError(ValueError):
    """A fault of the input that does not yet name its place."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Raises an `InputError` again as a `ValueError` that names `place`."""
    try:
        yield
    except InputError as error:
        raise ValueError(f"{place}: {error}") from None


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
