"""The verified solver's answer."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._display import Tabular, Word
from ._root import Root, Rows
from ._system import FileSystem, System

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Status(Word):
    """What is proved about a box. Each member equals its name in lower case."""

    __module__ = "vroots"

    UNIQUE = "unique"
    """It holds exactly one root, which is in the search box."""
    BOUNDARY = "boundary"
    """It holds exactly one root, too near the search box's boundary to tell on which side."""
    UNDECIDED = "undecided"
    """It may hold any number of roots, within `Solution.at_least` and `Solution.at_most`."""
    PENDING = "pending"
    """It was not searched, because the run was stopped."""
    BRANCH = "branch"
    """For each value of its `Solution.free` coordinates, it holds exactly one root."""


@dataclass(frozen=True)
class Branch:
    """Boxes of the status `branch` that hang together. One ends where boxes are undecided, as at a fold."""

    __module__ = "vroots"

    ranges: dict[str, tuple[float, float]]
    """The lower and upper bound of each coordinate over all the boxes, by its name."""
    indices: list[int] = field(repr=False)
    """The places of the boxes, so that `solution.boxes[branch.indices]` are they."""


@dataclass(frozen=True)
class PreciseRoot:
    """A proved enclosure, in strings that `mpmath.mpf`, `Decimal` and `Fraction` accept.

    It holds exactly one root, unless it is one of `Solution.precise_boxes`.
    """

    __module__ = "vroots"

    point: tuple[str, ...]
    """Each coordinate, to the significant digits that were asked for."""
    box: tuple[tuple[str, str], ...]
    """Each coordinate's lower and upper bound, rounded outward."""


def precise_root(point: list[str], box: list[list[str]]) -> PreciseRoot:
    return PreciseRoot(tuple(point), tuple((lo, hi) for lo, hi in box))


def _enclosure(stored: dict[str, Any]) -> PreciseRoot:
    return precise_root(stored["point"], stored["box"])


def imaginary_coordinates(names: Sequence[str]) -> list[int]:
    return [
        k for k in range(1, len(names)) if names[k].startswith("im(") and names[k - 1] == f"re{names[k][2:]}"
    ]


def complex_points(points: NDArray[np.float64], names: Sequence[str]) -> NDArray[np.complex128]:
    imaginary = imaginary_coordinates(names)
    joined = points.astype(np.complex128)
    joined.imag[:, [k - 1 for k in imaginary]] = points[:, imaginary]
    return np.delete(joined, imaginary, axis=1)


class Solution(Tabular, Rows):
    """Boxes that hold every root in the search box, sorted by their lower corners.

    It is a sequence with a `Root` for each box. So `len()` is the number of distinct roots only if
    every status is `unique`.
    """

    __module__ = "vroots"

    # The default serves pickles of earlier releases.
    _row: Sequence[float] = ()

    def __init__(
        self, native: _native.Solution, system: System | FileSystem, row: Sequence[float] = ()
    ) -> None:
        """Not for users: `vroots.solve` makes solutions."""
        self._native, self._system, self._row = native, system, row

    def __getstate__(self) -> dict[str, Any]:
        # The native answer pickles as JSON, whose decimals are rounded outward again when it is printed.
        return {**vars(self), "_answer": self._answer}

    def _problem(self) -> _native.Problem:
        return self._system.build(self._row)

    @cached_property
    def _answer(self) -> Any:
        return json.loads(self._native.to_json())

    def _each(self, key: str) -> tuple[Any, ...]:
        return tuple(root.get(key) for root in self._answer["roots"])

    @cached_property
    def variables(self) -> tuple[str, ...]:
        """The coordinates' names: the unknowns, then the parameters. A complex z is `re(z)` and `im(z)`."""
        return tuple(self._native.variables())

    @cached_property
    def points(self) -> NDArray[np.float64]:
        """Shape (boxes, coordinates): a point of each box; for a proved root, the best estimate of it."""
        coordinates, doubles = self._native.points()
        return np.frombuffer(doubles).reshape(-1, coordinates)

    @cached_property
    def boxes(self) -> NDArray[np.float64]:
        """Shape (boxes, coordinates, 2): the lower and upper bounds."""
        coordinates, doubles = self._native.boxes()
        return np.frombuffer(doubles).reshape(-1, coordinates, 2)

    @cached_property
    def statuses(self) -> tuple[Status, ...]:
        """What is proved about each box."""
        return tuple(map(Status, self._native.statuses()))

    @cached_property
    def proved(self) -> NDArray[np.bool_]:
        """Whether each box is proved to hold exactly one root: it is `unique` or `boundary`."""
        return np.array([s in (Status.UNIQUE, Status.BOUNDARY) for s in self.statuses], dtype=np.bool_)

    @cached_property
    def reasons(self) -> tuple[str | None, ...]:
        """Why each undecided box is so; None for the others."""
        return self._each("reason")

    @cached_property
    def precise(self) -> tuple[PreciseRoot | None, ...]:
        """Each proved root to the `digits` asked for; None for the other boxes, or with no `digits`."""
        return tuple(own and _enclosure(own) for own in self._each("precise"))

    @cached_property
    def multiplicities(self) -> tuple[int | None, ...]:
        """The order of each proved root, where it is known and above 1; None for the other boxes."""
        return self._each("multiplicity")

    @cached_property
    def at_least(self) -> tuple[int | None, ...]:
        """How many distinct roots each undecided box certainly holds, if any; None for the other boxes."""
        return self._each("at_least")

    @cached_property
    def at_most(self) -> tuple[int | None, ...]:
        """How many distinct roots each undecided box can hold, if that is bounded; None for the others."""
        return self._each("at_most")

    @cached_property
    def members(self) -> tuple[tuple[PreciseRoot, ...], ...]:
        """With `digits`, the roots of each undecided box that are too close for doubles to part."""
        return tuple(tuple(map(_enclosure, own or ())) for own in self._each("members"))

    @cached_property
    def precise_boxes(self) -> tuple[PreciseRoot | None, ...]:
        """With `digits`, a narrower box that holds every root of an undecided one, if there is one."""
        return tuple(own and _enclosure(own) for own in self._each("precise_box"))

    @cached_property
    def complete(self) -> bool:
        """Whether the search finished. A finished search may still have undecided boxes."""
        return self.stop is None

    @cached_property
    def stop(self) -> str | None:
        """Why the search ended early, if it did."""
        return self._native.stop()

    @cached_property
    def undefined(self) -> bool:
        """Whether part of the search box was found to lie outside a function's domain."""
        return bool(self._answer.get("undefined"))

    @cached_property
    def seconds(self) -> float:
        """The time that the search took."""
        return float(self._answer["seconds"])

    @property
    def complex_points(self) -> NDArray[np.complex128]:
        """`points`, with the two coordinates of each complex unknown as one number."""
        return complex_points(self.points, self.variables)

    @property
    def parameters(self) -> tuple[str, ...]:
        """The coordinates that are parameters."""
        return tuple(self._native.parameters())

    @property
    def missing_equations(self) -> int:
        """How many fewer equations than unknowns there are. A complex one counts twice."""
        return self._native.missing_equations()

    @cached_property
    def free(self) -> tuple[tuple[str, ...], ...]:
        """The names of each `branch` box's free coordinates; none for the other boxes."""
        return tuple(tuple(self.variables[k] for k in places) for places in self._native.free())

    @cached_property
    def branches(self) -> tuple[Branch, ...]:
        """The connected branches, in the order of their first boxes."""
        return tuple(
            Branch({name: (lo, hi) for name, (lo, hi) in zip(self.variables, hull, strict=True)}, indices)
            for hull, indices in self._native.branches()
        )

    def __len__(self) -> int:
        return len(self._native)

    def _root(self, index: int) -> Root:
        root = Root(self.points[index].tolist())
        root.point, root.box, root.status = self.points[index], self.boxes[index], self.statuses[index]
        root.proved, root.reason = bool(self.proved[index]), self.reasons[index]
        root.multiplicity, root.precise = self.multiplicities[index], self.precise[index]
        root.at_least, root.at_most = self.at_least[index], self.at_most[index]
        return root

    def __str__(self) -> str:
        table, gap, summary = self._native.to_table().rpartition("\n\n")
        return table + gap + summary.replace("--json or --csv", "`boxes`")

    def to_json(self) -> str:
        """The answer as `vroots solve --json` writes it."""
        return self._native.to_json()

    def to_csv(self) -> str:
        """The answer as `vroots solve --csv` writes it."""
        return self._native.to_csv()

    def plot(self, ax: Axes | None = None, *, unknown: str | None = None) -> Axes:
        """Draws the functions of one unknown, the zero curves of two or the complex plane, with the boxes.

        A label beside a mark gives a multiplicity, or the number of roots in an undecided box.
        With a parameter it draws a bifurcation diagram, with a panel for each unknown or only for
        `unknown`, and returns the top panel.
        """
        from ._diagram import diagram
        from ._plot import plot

        if self.parameters:
            return diagram(self, self._problem().domain(), ax, unknown)
        if unknown is not None:
            raise ValueError("`unknown` picks what to draw over a parameter, but the system has none")
        return plot(
            self,
            self._problem(),
            len(self._system.programs) if isinstance(self._system, System) else None,
            ax,
        )


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search."""

    __module__ = "vroots"

    partial: Solution
    """The answer so far, whose `pending` boxes make it cover every root."""


def interrupted(partial: Solution) -> Interrupted:
    error = Interrupted("the search was stopped; this exception's `partial` is the answer so far")
    error.partial = partial
    return error


def finished(outcome: tuple[_native.Solution, BaseException | None], system: System | FileSystem) -> Solution:
    """The answer of a native call, unless a signal handler raised during it."""
    answer, interruption = outcome
    if isinstance(interruption, KeyboardInterrupt):
        raise interrupted(Solution(answer, system))
    if interruption is not None:
        raise interruption
    return Solution(answer, system)
