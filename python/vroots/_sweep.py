"""One system for many values of its arguments."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from . import _native
from ._bounds import Bounds, Parameters, is_list
from ._errors import TraceError
from ._given import Equations, Given, list_equations
from ._names import Variables, given_names
from ._options import Options
from ._progress import Bar
from ._solution import Solution
from ._solve import checked
from ._system import prepare
from ._trace.columns import RowsDiffer, Table


def sweep(
    equations: Equations,
    a: Bounds,
    b: Bounds,
    args: Iterable[Any],
    *,
    variables: Variables = None,
    parameters: Parameters = None,
    resolution: float | None = None,
    digits: int | None = None,
    threads: int | None = None,
    timeout: float | None = None,
    max_boxes: int | None = None,
    max_precision: int | None = None,
    check: bool = False,
    certificate: bool = False,
    progress: bool | None = None,
) -> list[Solution]:
    """Does what `solve` does for each row of `args`, on every core, and gives the answers in order.

    >>> [len(result) for result in sweep(lambda x, c: x**2 - c, -2, 2, args=[-1, 1, 9])]
    [0, 2, 0]

    Args:
        args: For each system, a tuple, a list or an array's row of the callables' further arguments,
            or else their only one.
        timeout: For each system, as `max_boxes` is. The other keywords are those of `solve`.
    """
    options = Options(digits, threads, timeout, max_boxes, max_precision, resolution)
    rows = [row if type(row) is tuple else _row(row) for row in args]
    if not rows:
        return []
    # They may be iterators, and may be read for each row.
    equations, variables = list_equations(equations), given_names(variables, ())
    a, b = (list(end) if is_list(end) else end for end in (a, b))

    def given(row: tuple[Any, ...]) -> Given:
        return Given(equations, a, b, variables, parameters, row)

    with Bar(progress) as bar:
        try:
            table = Table(rows)
            system, _ = prepare(given(rows[0]), table)
        except (RowsDiffer, Exception):
            # Whatever is wrong with the input itself is raised again here.
            prepared = []
            for number, row in enumerate(rows, 1):
                bar.show(0, f"tracing {number} of {len(rows)} systems")
                try:
                    prepared.append(prepare(given(row)))
                except (ValueError, TraceError) as error:
                    error.args = (f"system {number}: {error}",)
                    raise
            answers = _native.solve_each([problem for _, problem in prepared], options, bar)
            solutions = [Solution(answer, own) for answer, (own, _) in zip(answers, prepared, strict=True)]
        else:
            doubles = table.doubles()
            answers = _native.solve_rows(system.draft(), doubles, options, bar)
            solutions = [Solution(answer, system, row) for answer, row in zip(answers, doubles, strict=True)]
    if check or certificate:
        return [checked(own, own._problem(), options, check, certificate) for own in solutions]
    return solutions


def _row(row: Any) -> tuple[Any, ...]:
    return (
        tuple(row) if isinstance(row, list | tuple) or (isinstance(row, np.ndarray) and row.ndim) else (row,)
    )
