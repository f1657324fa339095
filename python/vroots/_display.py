"""Answers in a terminal and in a notebook."""

from __future__ import annotations

import html

_MOST_LINES = 41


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
        if len(lines) > _MOST_LINES + 1:
            lines[_MOST_LINES:] = [f"... {len(lines) - _MOST_LINES} more lines; print() shows them all"]
        return "\n".join(lines), summary
