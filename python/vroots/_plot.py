"""Pictures of an answer in one or two unknowns. They are drawn from samples, and prove nothing."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._system import System, finite_part

try:
    from matplotlib.axes import Axes
    from matplotlib.collections import PolyCollection
except ImportError as error:
    raise ImportError("plot() needs matplotlib: pip install matplotlib") from error

Floats = NDArray[np.float64]

_CURVE_SAMPLES = 4001
_GRID_SAMPLES = 301
_LABEL_ROOM = (0.06, 0.04)
"""About a label's width and height, as shares of the axes'."""
_CURVE_COLOURS = ("#0072b2", "#e69f00")
# Shapes differ as well as colours, for readers who cannot tell the colours apart.
_MARKS: dict[str, dict[str, Any]] = {
    "unique": {"marker": "o", "color": "#000000"},
    "boundary": {"marker": "D", "color": "#009e73"},
    "undecided": {"marker": "X", "color": "#d55e00"},
    "pending": {"marker": "s", "color": "#999999"},
}


def count_label(multiplicity: int | None, least: int | None, most: int | None) -> str:
    """What stands beside a mark; mostly nothing."""
    if multiplicity:
        return f"\N{MULTIPLICATION SIGN}{multiplicity}"
    if most is None:
        return f"≥{least}" if least else ""
    if least is None:
        return f"≤{most}"
    return f"={most}" if least == most else f"{least}\N{EN DASH}{most}"


def plot(
    system: System,
    points: Floats,
    boxes: Floats,
    statuses: Sequence[str],
    labels: Sequence[str],
    ax: Axes | None,
) -> Axes:
    names = system.box.variables
    if len(names) > 2:
        raise ValueError(f"a picture can show one or two unknowns, but the system has {len(names)}")
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(layout="constrained").add_subplot()
    view = [_view(lo, hi, points[:, axis]) for axis, (lo, hi) in enumerate(system.box.domain)]
    if len(names) == 1:
        _draw_function(ax, system, view[0])
    else:
        _draw_zero_curves(ax, system, view)
    for status in _MARKS:
        chosen = np.array([s == status for s in statuses], dtype=np.bool_)
        if chosen.any():
            _mark(ax, status, points[chosen], boxes[chosen])
    _label(ax, points, statuses, labels)
    ax.set_xlabel(names[0], parse_math=False)
    ax.set_ylabel(names[1] if len(names) == 2 else f"f({names[0]})", parse_math=False)
    ax.legend(loc="upper left", bbox_to_anchor=(1.02, 1), borderaxespad=0, frameon=False)
    return ax


def _view(lo: float, hi: float, marks: Floats) -> tuple[float, float]:
    """The side itself, or a finite part of it that shows the marks."""
    if lo == hi:
        return lo - max(1.0, abs(lo)), hi + max(1.0, abs(hi))
    # A box that reaches to infinity has its point far out, where nothing is to be seen.
    shown = [*finite_part(lo, hi), *marks[np.abs(marks) < 1e100]]
    margin = (max(shown) - min(shown)) / 4
    return (
        lo if math.isfinite(lo) else min(shown) - margin,
        hi if math.isfinite(hi) else max(shown) + margin,
    )


def _draw_function(ax: Axes, system: System, side: tuple[float, float]) -> None:
    x = np.linspace(*side, _CURVE_SAMPLES)
    y = np.ma.masked_invalid(system.values(x[:, np.newaxis])[:, 0])
    has_pole = _at_poles(y.filled(np.nan), 0)
    ax.axhline(0, color="#bbbbbb", linewidth=0.8)
    ax.plot(x, np.ma.masked_where(has_pole, y), color=_CURVE_COLOURS[0], label="f")
    if has_pole.any():
        # The values beside a pole would flatten the rest.
        reach = 2 * np.percentile(np.abs(y.compressed()), 90)
        ax.set_ylim(-reach, reach)
    ax.set_xlim(*side)
    ax.set_ylim(ax.get_ylim())


def _draw_zero_curves(ax: Axes, system: System, view: list[tuple[float, float]]) -> None:
    x, y = np.meshgrid(*(np.linspace(*side, _GRID_SAMPLES) for side in view))
    values = system.values(np.column_stack([x.ravel(), y.ravel()]))
    for number, (column, colour) in enumerate(zip(values.T, _CURVE_COLOURS, strict=True), 1):
        z = column.reshape(x.shape)
        hidden = ~np.isfinite(z) | _at_poles(z, 0) | _at_poles(z, 1)
        if (z[~hidden] <= 0).any() and (z[~hidden] > 0).any():
            ax.contour(x, y, np.ma.masked_where(hidden, z), levels=[0], colors=colour, linewidths=1.2)
        ax.plot([], [], color=colour, label=f"equation {number}")
    ax.set_xlim(*view[0])
    ax.set_ylim(*view[1])
    ax.set_box_aspect(1)


def _at_poles(values: Floats, axis: int) -> NDArray[np.bool_]:
    """The samples beside a change of sign that the values approach by growing, which is no zero."""
    v = np.moveaxis(values, axis, 0)
    before, left, right, after = v[:-3], v[1:-2], v[2:-1], v[3:]
    grows = [
        (np.abs(near) > np.abs(far)) & (np.sign(near) == np.sign(far))
        for near, far in ((left, before), (right, after))
    ]
    jumps = (np.sign(left) == -np.sign(right)) & grows[0] & grows[1]
    marked = np.isinf(v)
    marked[1:-2] |= jumps
    marked[2:-1] |= jumps
    return np.moveaxis(marked, 0, axis)


def _places(ax: Axes, points: Floats) -> Floats:
    """Where the points are marked: inside the axes, and in one unknown on the line of zero."""
    heights = np.zeros(len(points)) if points.shape[1] == 1 else points[:, 1]
    return np.column_stack([np.clip(points[:, 0], *ax.get_xlim()), np.clip(heights, *ax.get_ylim())])


def _label(ax: Axes, points: Floats, statuses: Sequence[str], labels: Sequence[str]) -> None:
    """Leaves out a label that would overlap an earlier one."""
    room = np.ptp([ax.get_xlim(), ax.get_ylim()], axis=1) * _LABEL_ROOM
    taken = np.empty((0, 2))
    for place, status, label in zip(_places(ax, points), statuses, labels, strict=True):
        if label and not (np.abs(taken - place) < room).all(axis=1).any():
            taken = np.vstack([taken, place])
            colour = _MARKS[status]["color"]
            ax.annotate(label, (place[0], place[1]), (4, 5), textcoords="offset points", color=colour)


def _mark(ax: Axes, status: str, points: Floats, boxes: Floats) -> None:
    style, label = _MARKS[status], f"{status} ({len(points)})"
    is_line = points.shape[1] == 1
    if status in ("undecided", "pending"):
        across = np.clip(boxes[:, 0], *ax.get_xlim())
        up = np.tile(ax.get_ylim(), (len(boxes), 1)) if is_line else np.clip(boxes[:, 1], *ax.get_ylim())
        corners = np.stack([across[:, [0, 1, 1, 0]], up[:, [0, 0, 1, 1]]], axis=-1)
        ax.add_collection(PolyCollection(list(corners), color=style["color"], alpha=0.3), autolim=False)
    inside = _places(ax, points).T
    size = 4.5 if status == "unique" else 7
    ax.plot(*inside, linestyle="none", markersize=size, zorder=3, clip_on=False, label=label, **style)
