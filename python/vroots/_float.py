"""The floating-point solver, which takes any callable and proves nothing."""

from __future__ import annotations

import itertools
import json
import math
import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, SupportsComplex, SupportsFloat, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._bounds import Bounds
from ._display import Tabular
from ._errors import InputError, UnprovedWarning, located
from ._names import is_function
from ._options import Options
from ._solution import complex_points, root_arrays
from ._system import Box, Equations, Variables, list_equations, program
from ._tape import Program
from ._trace import check_arity, single

_T = TypeVar("_T")

_PARTS = ("real", "imag")

_BATCH = 4096
"""The points at which a formula is evaluated between two looks at the clock."""


class FloatSolution(Tabular):
    """Estimates of the roots in a box. Roots may be missing or false."""

    __module__ = "vroots"

    variables: tuple[str, ...]
    """The coordinates' names, in order: `re(z)` and `im(z)` for a complex unknown z."""
    points: NDArray[np.float64]
    """Shape (roots, coordinates): the estimates."""
    estimated_boxes: NDArray[np.float64]
    """Shape (roots, coordinates, 2): where each root lies if the estimated errors are right."""
    reasons: tuple[str | None, ...]
    """Why the solver doubts each root, if it does."""
    unresolved: NDArray[np.float64]
    """Shape (boxes, coordinates, 2): what was not searched, as at a pole or a jump."""
    warnings: tuple[str, ...]
    """The doubts and the unresolved boxes, in words."""
    complete: bool
    """Whether the search finished."""
    stop: str | None
    """Why the search ended early, if it did."""
    seconds: float
    """The time that the search took."""

    def __init__(self, native: _native.FloatAnswer) -> None:
        """Not for users: `vroots.solve_float` makes these."""
        self._native = native
        answer = json.loads(native["json"])
        self.variables, self.warnings = tuple(answer["variables"]), tuple(answer.get("warnings", ()))
        self.points, self.estimated_boxes = root_arrays(answer)
        self.reasons = tuple(root.get("reason") for root in answer["roots"])
        self.unresolved = np.array(native["unresolved"], dtype=np.float64).reshape(-1, len(self.variables), 2)
        self.complete, self.stop, self.seconds = answer["complete"], answer.get("stop"), answer["seconds"]

    @property
    def complex_points(self) -> NDArray[np.complex128]:
        """Shape (roots, unknowns): `points`, with the two coordinates of a complex unknown as one number."""
        return complex_points(self.points, self.variables)

    def __len__(self) -> int:
        return len(self.points)

    def __str__(self) -> str:
        return self._native["table"]

    def to_json(self) -> str:
        """The answer as `vroots solve --float --json` writes it."""
        return self._native["json"]

    def to_csv(self) -> str:
        """The answer as `vroots solve --float --csv` writes it."""
        return self._native["csv"]


def solve_float(
    equations: Equations,
    a: Bounds,
    b: Bounds,
    *,
    variables: Variables = None,
    timeout: float | None = None,
    max_boxes: int | None = None,
) -> FloatSolution:
    """Estimates the roots in a finite box from samples, with no proof. The arguments are those of `solve`.

    The system must be square.

    Callables are not traced but called, one point at a time, so they may do anything. They should
    be smooth, and return NaN where they are undefined. Each of the result's `warnings` is also
    issued as an `UnprovedWarning`.

    >>> import math
    >>> solve_float(lambda x: math.erf(x) - 0.5, 0, 1).points.round(12).tolist()
    [[0.476936276204]]
    """
    result = estimate(equations, a, b, variables, Options(timeout=timeout, max_boxes=max_boxes))
    for message in result.warnings:
        warnings.warn(message, UnprovedWarning, stacklevel=2)
    return result


def estimate(
    equations: Equations, a: Bounds, b: Bounds, variables: Variables, options: Options
) -> FloatSolution:
    listed = list_equations(equations)
    box = Box(listed, a, b, variables)
    programs = {
        i: program(equation, i + 1, box) for i, equation in enumerate(listed) if not is_function(equation)
    }
    if len(programs) == len(listed):
        return FloatSolution(box.problem(list(programs.values())).solve_float(options))
    box.check_square(len(listed), "the float solver")
    for i in range(len(listed)):
        if i not in programs:
            with located(f"equation {i + 1}"):
                check_arity(listed[i], len(listed))
    names: Sequence[str] = box.variables
    if box.is_complex:
        if len(box.imaginary_sides) < len(listed):
            raise ValueError("the float solver does not take callables of both real and complex unknowns")
        names = [f"{part}({name})" for name in names for part in ("re", "im")]
        listed = [_part_of(function, box, part) for function in listed for part in _PARTS]
        programs = {2 * i + k: _part_program(own, _PARTS[k]) for i, own in programs.items() for k in (0, 1)}
    formulas = box.padded_problem(programs)

    clock = _Clock(options.timeout)

    def sample(i: int, axes: list[list[float]]) -> list[float]:
        values = evaluate(i, axes)
        return values + [math.nan] * (math.prod(map(len, axes)) - len(values))

    def evaluate(i: int, axes: list[list[float]]) -> list[float]:
        if i in programs:
            points = itertools.product(*axes)
            batches = clock.while_running(iter(lambda: list(itertools.islice(points, _BATCH)), []))
            return [values[i] for batch in batches for values in formulas.residuals(batch)]
        # NumPy's floats give NaN or infinity where Python's would raise.
        with located(f"equation {(i // 2 if box.is_complex else i) + 1}"), np.errstate(all="ignore"):
            return _values(listed[i], clock.while_running(itertools.product(*map(np.array, axes))))

    return FloatSolution(_native.solve_functions(names, box.domain, sample, options))


def _part_of(function: Any, box: Box, part: str) -> Callable[..., float]:
    """The real or imaginary part of a complex function, as a function of the coordinates."""

    def value(*coordinates: float) -> float:
        whole = single(function(*map(np.complex128, box.joined(coordinates))))
        if not isinstance(whole, SupportsComplex | SupportsFloat):
            raise InputError(f"the function returned {whole!r}, which is not a number")
        return float(getattr(complex(whole), part))

    return value


def _part_program(whole: Program, part: str) -> Program:
    return [*whole, (part, (len(whole) - 1,))]


class _Clock:
    """Ends a grid of samples when the time is up.

    It starts at its first use, which is after the solver's own clock. So the solver knows by then
    that it is stopped, and does not take the missing samples for a pole.
    """

    def __init__(self, timeout: float | None) -> None:
        self._timeout = timeout
        self._start: float | None = None

    def while_running(self, items: Iterator[_T]) -> Iterator[_T]:
        if self._timeout is None:
            return items
        if self._start is None:
            self._start = time.perf_counter()
        deadline = self._start + float(self._timeout)
        return itertools.takewhile(lambda _: time.perf_counter() <= deadline, items)


def _values(function: Callable[..., Any], points: Iterable[tuple[np.float64, ...]]) -> list[float]:
    values = itertools.starmap(function, points)
    return [value if isinstance(value, float) else _real(single(value)) for value in values]


def _real(value: Any) -> float:
    if np.iscomplexobj(value) or not hasattr(value, "__float__"):
        raise InputError(f"the function returned {value!r}, which is not a real number")
    return float(value)
