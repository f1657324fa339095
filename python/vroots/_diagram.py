"""Bifurcation diagrams: each unknown over the first parameter."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ._plot import axis_label, family_view, finish, mark_boxes, view

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._solution import Solution

_MOST_PANELS = 4


def diagram(solution: Solution, domain: list[list[float]], ax: Axes | None, unknown: str | None) -> Axes:
    names = solution.variables
    shown = [name for name in names if name not in solution.parameters]
    if unknown is not None and unknown not in shown:
        raise ValueError(f"`unknown` must be one of {', '.join(shown)}, not {unknown!r}")
    shown = shown if unknown is None else [unknown]
    if len(shown) > (_MOST_PANELS if ax is None else 1):
        room = f"at most {_MOST_PANELS} unknowns" if ax is None else "one unknown in the given axes"
        raise ValueError(f"a picture over a parameter shows {room}: choose one with `unknown`")
    panels = [ax] if ax is not None else _new_panels(len(shown))
    across = names.index(solution.parameters[0])
    for panel, name in zip(panels, shown, strict=True):
        up = names.index(name)
        panel.set_xlim(*view(domain[across], solution.points[:, across]))
        panel.set_ylim(*family_view(domain[up], solution.boxes[:, up], solution.points[:, up]))
        mark_boxes(panel, solution, [across, up])
        panel.set_ylabel(axis_label(names, up), parse_math=False)
    panels[-1].locator_params(axis="x", nbins=6)
    panels[-1].set_xlabel(names[across], parse_math=False)
    return finish(panels[0], ax is None)


def _new_panels(count: int) -> list[Axes]:
    from matplotlib import pyplot

    figure = pyplot.figure(layout="constrained")
    figure.set_figheight(max(figure.get_figheight(), 2.0 * count))
    return list(figure.subplots(count, sharex=True, squeeze=False)[:, 0])
