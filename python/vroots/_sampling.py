"""The values of callables on the float solver's grids."""

from __future__ import annotations

import itertools
import math
import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any, SupportsComplex, SupportsFloat, TypeAlias, TypeVar

import numpy as np

from . import _native
from ._box import Box
from ._errors import InputError, Misfit, located
from ._function import Call, Function, listed_values
from ._given import Given
from ._options import Options
from ._system import program
from ._tape import Program

_T = TypeVar("_T")

_Source: TypeAlias = tuple[int, Callable[..., float] | Program]
"""The place of an equation in the user's list, and a real function of the coordinates."""

_BATCH = 4096
"""The points at which a formula is evaluated between two looks at the clock."""


def solve_by_calls(given: Given, options: Options) -> _native.FloatAnswer:
    if len(given.equations) < len(given.listed):
        raise ValueError("the float solver does not take inequalities beside callables")
    start = time.perf_counter()
    box, sources = given.fit(lambda box, is_vector: (box, _sources(given, box, is_vector)))
    box.check_square(len(sources) // (2 if box.is_complex else 1), "the float solver")
    names: Sequence[str] = box.variables
    if box.is_complex:
        if len(box.imaginary_sides) < len(names):
            raise ValueError("the float solver does not take callables of both real and complex unknowns")
        names = [f"{part}({name})" for name in names for part in ("re", "im")]
    formulas = box.padded_problem({i: own for i, (_, own) in enumerate(sources) if not callable(own)})
    if options.timeout is not None:
        options = Options(
            timeout=max(0, options.timeout - (time.perf_counter() - start)), max_boxes=options.max_boxes
        )
    clock = _Clock(options.timeout)

    def sample(i: int, axes: list[list[float]]) -> list[float]:
        values = evaluate(i, axes)
        return values + [math.nan] * (math.prod(map(len, axes)) - len(values))

    def evaluate(i: int, axes: list[list[float]]) -> list[float]:
        place, source = sources[i]
        if not callable(source):
            points = itertools.product(*axes)
            batches = clock.while_running(iter(lambda: list(itertools.islice(points, _BATCH)), []))
            return [values[i] for batch in batches for values in formulas.residuals(batch)]
        # NumPy's floats give NaN or infinity where Python's would raise.
        with located(f"equation {place + 1}"), np.errstate(all="ignore"):
            return list(
                itertools.starmap(source, clock.while_running(itertools.product(*map(np.array, axes))))
            )

    return _native.solve_functions(names, formulas.domain(), sample, options)


def _sources(given: Given, box: Box, is_vector: bool) -> list[_Source]:
    sources: list[_Source] = []
    parts = ("real", "imag") if box.is_complex else (None,)
    for place, equation in enumerate(given.listed):
        with located(f"equation {place + 1}"):
            if type(equation) is Function:
                call = given.call(equation, box, is_vector)
                count = _number_of_values(call, box)
                given.check_values(call, count)
                sources += [
                    (place, _one_value(call, box, k, count, part)) for k in range(count) for part in parts
                ]
            else:
                whole = program(equation, box)
                sources += [(place, [*whole, (part, (len(whole) - 1,))] if part else whole) for part in parts]
    return sources


def _number_of_values(call: Call, box: Box) -> int:
    errors = []
    for point in box.probes():
        try:
            with np.errstate(all="ignore"):
                return len(call.at(point))
        except InputError:
            raise
        except Exception as error:
            errors.append(error)
    raise Misfit(errors[0])


def _one_value(call: Call, box: Box, index: int, count: int, part: str | None) -> Callable[..., float]:
    """One of the function's `count` values, or its real or imaginary `part`."""
    target, args = call.function.target, call.function.args

    def value(*coordinates: Any) -> float:
        point = list(map(np.complex128, box.joined(coordinates))) if part else coordinates
        result = target(np.array(point), *args) if call.is_vector else target(*point, *args)
        if isinstance(result, float) and count == 1 and not part:
            return result
        values = listed_values(result)
        if len(values) != count:
            raise InputError(f"the function returned {len(values)} values, and earlier {count}")
        return _number(values[index], part)

    return value


def _number(value: Any, part: str | None) -> float:
    if part and isinstance(value, SupportsComplex | SupportsFloat):
        return float(getattr(complex(value), part))
    if not part and (
        isinstance(value, float) or (hasattr(value, "__float__") and not np.iscomplexobj(value))
    ):
        return float(value)
    raise InputError(f"the function returned {value!r}, which is not a {'' if part else 'real '}number")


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
