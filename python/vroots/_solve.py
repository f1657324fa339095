"""The verified solver and the polisher."""

from __future__ import annotations

import math

from numpy.typing import ArrayLike

from ._options import Options, real_array
from ._solution import PreciseRoot, Solution, finished, precise_root
from ._system import Bounds, Equations, System, Variables


def solve(
    equations: Equations,
    a: Bounds,
    b: Bounds,
    *,
    variables: Variables = None,
    digits: int | None = None,
    threads: int | None = None,
    timeout: float | None = None,
    max_boxes: int | None = None,
    max_precision: int | None = None,
) -> Solution:
    """Encloses every real root of n equations in n unknowns, in the closed box from `a` to `b`.

    >>> solve([lambda x, y: x**2 + y**2 - 1, "y = sin(x)"], -2, 2).statuses
    ('unique', 'unique')

    Args:
        equations: One equation or a list. Each is a string, a callable of n numbers built from
            arithmetic and NumPy's functions, a SymPy expression, a `ChebyshevTensor`, a
            `PowerTensor` or a `numpy.polynomial` object.
        a: The lower bounds, or one for all unknowns. A float is exactly that double; integers,
            fractions, decimals, strings such as "2*pi" and SymPy constants are exact too.
        b: The upper bounds, likewise. Bounds may be infinite.
        variables: The unknowns in order. By default they are the first callable's parameters, or
            else the names in the equations, sorted.
        digits: Also enclose each proved root to this many significant digits, in `precise`.
        threads: By default, one for each core.
        timeout: Stop after this many seconds; what is not searched is `pending`.
        max_boxes: Stop likewise after examining this many boxes.
        max_precision: The most bits to use where doubles cannot decide; by default 4,096.

    Raises:
        TraceError: A callable needs its arguments' values, as a branch or `math.sin` does.
        ValueError: The input is wrong in some other way.
        FloatingPointError: The thread flushes subnormal numbers to zero, or does not round to nearest.
        Interrupted: Ctrl-C was pressed. It is a `KeyboardInterrupt` with the answer so far.
    """
    options = Options(digits, threads, timeout, max_boxes, max_precision)
    system = System(equations, a, b, variables)
    return finished(system.build().solve(options), system)


def polish(
    equations: Equations, start: ArrayLike, digits: int, *, variables: Variables = None
) -> PreciseRoot:
    """Runs Newton's method from `start`, and proves the root it reaches to `digits` significant digits.

    >>> polish("x^2 = 2", 1.4, 20).point
    ('1.4142135623730950488',)

    Raises:
        NotProvedError: No root was proved; the message says why.
    """
    options = Options(digits=digits)
    point = real_array("start", start).ravel().tolist()
    problem = System(equations, -math.inf, math.inf, variables).build()
    return precise_root(*problem.polish(options, point, digits))
