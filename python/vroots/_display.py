"""Answers in a terminal and in a notebook."""

from __future__ import annotations

import enum
import html

_FIRST_LINES = 21
_LAST_LINES = 20
"""A validation lists its faults last."""


class Word(enum.StrEnum):
    """A choice that equals, and shows as, its word in the JSON answers."""

    def __repr__(self) -> str:
        return repr(self.value)


class Tabular:
    """An answer whose `str` is a table, a blank line and a summary, or only the summary."""

    def __repr__(self) -> str:
        return "\n\n".join(filter(None, self._shortened()))

    def _repr_html_(self) -> str:
        # The table scrolls, since a notebook would wrap its long lines.
        table, summary = map(html.escape, self._shortened())
        shown = f'<pre style="white-space: pre; overflow-x: auto">{table}</pre>' if table else ""
        return f'<p style="white-space: pre-line"><strong>{summary}</strong></p>{shown}'

    def _shortened(self) -> tuple[str, str]:
        table, _, summary = str(self).rpartition("\n\n")
        lines = table.splitlines()
        hidden = len(lines) - _FIRST_LINES - _LAST_LINES
        if hidden > 1:
            lines[_FIRST_LINES:-_LAST_LINES] = [f"... {hidden} more lines; print() shows them all"]
        return "\n".join(lines), summary
