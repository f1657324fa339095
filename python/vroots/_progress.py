"""The progress bar of a long call."""

from __future__ import annotations

import sys
import time
from typing import Self

_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.2
_WIDTH = 24


def _is_watched() -> bool:
    """Whether standard error is a terminal or a notebook's."""
    return type(sys.stderr).__module__.startswith("ipykernel.") or (
        sys.stderr is not None and sys.stderr.isatty()
    )


class Bar:
    """One line on standard error, which is wiped at the end. The native module calls `show`."""

    def __init__(self, wanted: bool | None) -> None:
        self._wanted, self._start = wanted, time.monotonic()
        self._next = self._start + (0 if wanted else _QUIET_SECONDS)
        self._drawn = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._drawn:
            self._write("", end="\r")

    def show(self, fraction: float, words: str) -> None:
        now = time.monotonic()
        if now >= self._next and (_is_watched() if self._wanted is None else self._wanted):
            self._next = now + _REDRAW_SECONDS
            filled = "=" * int(fraction * _WIDTH) + ">"
            self._write(
                f"{now - self._start:3.0f}s [{filled:{_WIDTH}.{_WIDTH}}] {fraction:4.0%}  {words}", end=""
            )

    def _write(self, line: str, end: str) -> None:
        print(f"\r{line:{self._drawn}}", end=end, file=sys.stderr, flush=True)
        self._drawn = max(self._drawn, len(line))
