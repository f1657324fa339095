"""The verified solver and the polisher."""

from __future__ import annotations

import math
import os
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from . import _native
from ._bounds import Bounds, Parameters
from ._check import Check
from ._given import Equations, Given
from ._names import Variables
from ._native import NotProvedError
from ._options import Options, complex_array
from ._plain import prepare_plain
from ._progress import Bar
from ._solution import PreciseRoot, Solution, finished, precise_root
from ._system import prepare, prepare_any


def solve(
    equations: Equations,
    a: Bounds,
    b: Bounds,
    args: Any = (),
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
) -> Solution:
    """Encloses every root of the equations in the closed box from `a` to `b`.

    >>> solve(lambda v, r: [v[0]**2 + v[1]**2 - r, v[0] - v[1]], [0, 0], [2, 2], args=(2,)).points
    array([[1., 1.]])
    >>> solve([lambda x, y: x**2 + y**2 - 1, "y = sin(x)"], -2, 2).statuses
    ('unique', 'unique')
    >>> solve(lambda z: z**2 + 4, -3 - 3j, 3 + 3j).complex_points[:, 0].imag
    array([-2.,  2.])
    >>> len(solve(lambda x, p: x**3 - x - p, -3, 3, parameters={"p": (-1, 1)}).branches)
    3

    Args:
        equations: One equation or a list. Each is a string, a SymPy expression, a `ChebyshevTensor`, a
            `PowerTensor`, a `numpy.polynomial` object, or a callable that is built from arithmetic and
            the functions of NumPy and SciPy. That takes one argument for each unknown or a vector of
            them, and if it is the only equation may return many values. A string or one of SymPy's
            relations may be an inequality.
        a: The lower bounds, or one for all unknowns. A float is exactly that double; integers,
            fractions, decimals, strings such as "2*pi" and SymPy constants are exact too.
        b: The upper bounds, likewise. Bounds may be infinite. An unknown with a complex bound is
            complex, and its bounds are the corners of a rectangle.
        args: Further arguments for the callables, as `scipy.optimize.fsolve` takes them.
        variables: The unknowns in order. By default they are the first callable's arguments, or
            else the names in the equations, sorted.
        parameters: The lower and upper bound of each value that is known only to an interval, by name.
            The answer's `branch` boxes hold for all its values. A callable takes it by that name.
        resolution: The share of a branch's extent by which a box may overshoot it; by default 0.01.
        digits: Also enclose each proved root to this many significant digits, in `precise`.
        threads: By default, one for each core.
        timeout: Stop after this many seconds; what is not searched is `pending`.
        max_boxes: Stop likewise after examining this many boxes.
        max_precision: The most bits to use where doubles cannot decide; by default 4,096.
        check: Confirm the answer with the independent checker, which gets the `timeout` again.
        certificate: Run the checker, and keep its steps in `to_json()` to make a later `check` quicker.
        progress: Whether to show a bar. By default a terminal or a notebook gets one after a second.

    Raises:
        TraceError: A callable needs its arguments' values, as a branch or `math.sin` does.
        ValueError: The input is wrong in some other way.
        FloatingPointError: The thread flushes subnormal numbers to zero, or does not round to nearest.
        NotProvedError: The checker shows a claim to be false, or with `check` cannot confirm one.
        Interrupted: Ctrl-C was pressed. It is a `KeyboardInterrupt` with the answer so far.
    """
    options = Options(digits, threads, timeout, max_boxes, max_precision, resolution)
    plain = prepare_plain(equations, a, b, args) if variables is None and parameters is None else None
    system, problem = plain or prepare_any(equations, a, b, variables, parameters, args)
    with Bar(progress) as bar:
        solution = finished(problem.solve(options, bar), system)
    return checked(solution, problem, options, check, certificate) if check or certificate else solution


def solve_file(
    path: str | os.PathLike[str],
    *,
    resolution: float | None = None,
    digits: int | None = None,
    threads: int | None = None,
    timeout: float | None = None,
    max_boxes: int | None = None,
    max_precision: int | None = None,
    check: bool = False,
    certificate: bool = False,
    progress: bool | None = None,
) -> Solution:
    """Solves a `.eqs`, `.json` or Minibex file, as `vroots solve` does. The keywords are those of `solve`."""
    return solve(
        Path(path),
        None,
        None,
        resolution=resolution,
        digits=digits,
        threads=threads,
        timeout=timeout,
        max_boxes=max_boxes,
        max_precision=max_precision,
        check=check,
        certificate=certificate,
        progress=progress,
    )


def checked(
    solution: Solution, problem: _native.Problem, options: Options, check: bool, certificate: bool
) -> Solution:
    report, certified = problem.check(options, solution._native, certificate)
    if report["has_faults"] or (check and not Check(report)):
        raise NotProvedError(report["table"])
    return solution if certified is None else Solution(certified, solution._system, solution._row)


def polish(
    equations: Equations, start: ArrayLike, digits: int, *, args: Any = (), variables: Variables = None
) -> PreciseRoot:
    """Runs Newton's method from `start`, and proves the root it reaches to `digits` significant digits.

    If `start` has an imaginary part, the unknowns are complex, and each has two coordinates.
    A `pathlib.Path` in the place of the equations is a problem file.

    >>> polish("x^2 = 2", 1.4, 20).point
    ('1.4142135623730950488',)

    Raises:
        NotProvedError: No root was proved; the message says why.
    """
    options = Options(digits=digits)
    values = complex_array("start", start).ravel()
    if values.imag.any():
        point, far = values.view(float).tolist(), complex(math.inf, math.inf)
    else:
        point, far = values.real.tolist(), math.inf
    if isinstance(equations, os.PathLike):
        _, problem = prepare_any(equations, None, None, variables, None, args)
    else:
        given = Given(equations, -far, far, variables, None, args)
        if given.count is None and len(given.equations) == len(given.functions) == 1:
            given.count = len(values)
        _, problem = prepare(given)
    return precise_root(*problem.polish(options, point, digits))
