"""Pictures of an answer in one or two unknowns. They are drawn from samples, and prove nothing."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._native import Problem, finite_part
from ._solution import Solution, imaginary_coordinates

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
_CURVE_COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#785e3c")
_BRANCH_COLOURS = {"facecolor": "#a6ceea", "edgecolor": "#0072b2"}
_EXCLUDED: dict[str, Any] = {"color": "#e8e8e8", "linewidth": 0, "label": "breaks an inequality"}
_LEAST_FILLED = 0.6
"""A family that fills less than this share of an interval is shown closer."""
_MOST_CROSSINGS = 0.3
"""Where the two parts change sign at more than this share of the samples, their curves are a thicket."""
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


def plot(solution: Solution, problem: Problem, equations: int | None, ax: Axes | None) -> Axes:
    """`equations` is how many the user gave, if that is known."""
    names, is_own_figure = solution.variables, ax is None
    is_complex = bool(imaginary_coordinates(names))
    if len(names) > 2:
        note = "; a complex unknown counts as two" if is_complex else ""
        raise ValueError(f"a picture can show one or two unknowns, but the system has {len(names)}{note}")
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(layout="compressed").add_subplot()
    sides = [
        family_view(side, solution.boxes[:, k], solution.points[:, k])
        if solution.missing_equations
        else view(side, solution.points[:, k])
        for k, side in enumerate(problem.domain())
    ]
    if len(names) == 1:
        _draw_functions(ax, problem, sides[0])
    else:
        _draw_zero_curves(ax, problem, sides, is_complex, equations)
    mark_boxes(ax, solution, list(range(len(names))))
    ax.set_xlabel(axis_label(names, 0), parse_math=False)
    ax.set_ylabel(axis_label(names, 1) if len(names) == 2 else f"f({names[0]})", parse_math=False)
    return finish(ax, is_own_figure)


def finish(ax: Axes, is_own_figure: bool) -> Axes:
    """Only a figure of our own has room for the legend beside the axes."""
    if not ax.get_legend_handles_labels()[0]:
        return ax
    if is_own_figure:
        ax.legend(loc="upper left", bbox_to_anchor=(1.02, 1), borderaxespad=0, frameon=False)
    else:
        ax.legend(loc="best", fontsize="small")
    return ax


def axis_label(names: Sequence[str], k: int) -> str:
    is_part = {k, k + 1} & set(imaginary_coordinates(names))
    return f"{names[k][:2].title()} {names[k][3:-1]}" if is_part else names[k]


def mark_boxes(ax: Axes, solution: Solution, shown: list[int]) -> None:
    """`shown` has the coordinate along each axis."""
    points, boxes, statuses = solution.points[:, shown], solution.boxes[:, shown], solution.statuses
    for status in ("branch", *_MARKS):
        chosen = np.array([s == status for s in statuses], dtype=np.bool_)
        if chosen.any() and status == "branch":
            _fill(ax, boxes[chosen], linewidth=0.8, label="branch", **_BRANCH_COLOURS)
        elif chosen.any():
            _mark(ax, status, points[chosen], boxes[chosen])
    labels = list(map(count_label, solution.multiplicities, solution.at_least, solution.at_most))
    _label(ax, points, statuses, labels)


def family_view(side: Sequence[float], sides: Floats, marks: Floats) -> tuple[float, float]:
    """The side or, if the boxes' `sides` fill little of it, the part around them."""
    lo, hi = side
    first, last = float(sides.min(initial=hi)), float(sides.max(initial=lo))
    if lo == hi or not 0 <= last - first < _LEAST_FILLED * (hi - lo):
        return view(side, marks)
    size = max(abs(first), abs(last), min(1.0, hi - lo))
    margin = 0.08 * (last - first if last - first > 1e-12 * size else size)
    return max(lo, first - margin), min(hi, last + margin)


def view(side: Sequence[float], marks: Floats) -> tuple[float, float]:
    """The side itself, or a finite part of it that shows the marks."""
    lo, hi = side
    if lo == hi:
        return lo - max(1.0, abs(lo)), hi + max(1.0, abs(hi))
    # A box that reaches to infinity has its point far out, where nothing is to be seen.
    shown = [*finite_part(lo, hi), *marks[np.abs(marks) < 1e100]]
    margin = (max(shown) - min(shown)) / 4
    return (
        lo if math.isfinite(lo) else min(shown) - margin,
        hi if math.isfinite(hi) else max(shown) + margin,
    )


def _draw_functions(ax: Axes, problem: Problem, side: tuple[float, float]) -> None:
    x = np.linspace(*side, _CURVE_SAMPLES)
    points = x[:, np.newaxis].tolist()
    y = np.ma.masked_invalid(problem.residuals(points))
    if any(excluded := problem.break_an_inequality(points)):
        ax.fill_between(x, 0, 1, where=excluded, transform=ax.get_xaxis_transform(), **_EXCLUDED)
    has_pole = _at_poles(y.filled(np.nan), 0)
    ax.axhline(0, color="#bbbbbb", linewidth=0.8)
    for k, colour in zip(range(y.shape[1]), itertools.cycle(_CURVE_COLOURS)):
        label = "f" if y.shape[1] == 1 else f"equation {k + 1}"
        ax.plot(x, np.ma.masked_where(has_pole[:, k], y[:, k]), color=colour, label=label)
    if has_pole.any():
        # The values beside a pole would flatten the rest.
        reach = 2 * np.percentile(np.abs(y.compressed()), 90)
        ax.set_ylim(-reach, reach)
    ax.set_xlim(*side)
    ax.set_ylim(ax.get_ylim())


def _draw_zero_curves(
    ax: Axes, problem: Problem, sides: list[tuple[float, float]], is_complex: bool, equations: int | None
) -> None:
    x, y = np.meshgrid(*(np.linspace(*side, _GRID_SAMPLES) for side in sides))
    points = np.column_stack([x.ravel(), y.ravel()]).tolist()
    layers = np.array(problem.residuals(points)).T.reshape(-1, *x.shape)
    if any(excluded := problem.break_an_inequality(points)):
        ax.contourf(x, y, np.reshape(excluded, x.shape), levels=[0.5, 1], colors=_EXCLUDED["color"])
        ax.fill([], [], **_EXCLUDED)
    labels = [f"{'real ' if is_complex else ''}equation {k + 1}" for k in range(len(layers))]
    style: dict[str, Any] = {}
    if is_complex and (equations, len(layers)) == (1, 2):
        crossings = sum(np.count_nonzero(np.diff(layers < 0, axis=axis)) for axis in (1, 2))
        labels = ["Re f = 0", "Im f = 0"] if crossings < _MOST_CROSSINGS * x.size else []
        style = {"alpha": 0.5}
    for z, label, colour in zip(layers, labels, itertools.cycle(_CURVE_COLOURS)):
        hidden = ~np.isfinite(z) | _at_poles(z, 0) | _at_poles(z, 1)
        if is_complex:
            hidden |= _at_jumps(z, 0) | _at_jumps(z, 1)
        if (z[~hidden] <= 0).any() and (z[~hidden] > 0).any():
            ax.contour(
                x, y, np.ma.masked_where(hidden, z), levels=[0], colors=colour, linewidths=1.2, **style
            )
        ax.plot([], [], color=colour, label=label, **style)
    ax.set_xlim(*sides[0])
    ax.set_ylim(*sides[1])
    proportion = (sides[1][1] - sides[1][0]) / (sides[0][1] - sides[0][0])
    ax.set_box_aspect(proportion if is_complex and 0.2 <= proportion <= 3 else 1)


def _at_jumps(values: Floats, axis: int) -> NDArray[np.bool_]:
    """The samples beside a change of sign that is far steeper than its neighbours, as across a cut."""
    v = np.moveaxis(values, axis, 0)
    with np.errstate(all="ignore"):
        steps = np.abs(np.diff(v, axis=0))
        beside = np.pad(steps, [(1, 1), (0, 0)])
        jumps = np.diff(v <= 0, axis=0) & (steps > 3 * (beside[:-2] + beside[2:]))
    marked: NDArray[np.bool_] = np.pad(jumps, [(0, 1), (0, 0)]) | np.pad(jumps, [(1, 0), (0, 0)])
    return np.moveaxis(marked, 0, axis)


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


def _fill(ax: Axes, boxes: Floats, **style: Any) -> None:
    across = np.clip(boxes[:, 0], *ax.get_xlim())
    is_line = boxes.shape[1] == 1
    up = np.tile(ax.get_ylim(), (len(boxes), 1)) if is_line else np.clip(boxes[:, 1], *ax.get_ylim())
    corners = np.stack([across[:, [0, 1, 1, 0]], up[:, [0, 0, 1, 1]]], axis=-1)
    ax.add_collection(PolyCollection(list(corners), **style), autolim=False)


def _mark(ax: Axes, status: str, points: Floats, boxes: Floats) -> None:
    style, label = _MARKS[status], f"{status} ({len(points)})"
    if status in ("undecided", "pending"):
        _fill(ax, boxes, color=style["color"], alpha=0.3)
    inside = _places(ax, points).T
    size = 4.5 if status == "unique" else 7
    ax.plot(*inside, linestyle="none", markersize=size, zorder=3, clip_on=False, label=label, **style)
