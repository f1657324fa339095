"""Times vroots on complex roots and families, beside cxroots and numpy.roots, and prints Markdown tables."""

import argparse
import importlib
import json
import logging
import math
import multiprocessing
import os
import random
import subprocess
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np
from runs import PROBLEMS, best_time, figure, label, print_header, print_row, problems, vroots_time

PARTS = ("problems", "cxroots", "polynomial")
GROUPS = ("complex", "families")
ONE_THREAD = ("--threads", "1")
THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
LIMIT_SECONDS = 60
# Added to the limit, so that starting Python and importing cxroots do not count against it.
START_SECONDS = 10

DEGREE = 1000
SEED = 1
# Relative to a root's modulus, or to 1 if that is larger.
TOLERANCE = 1e-9

T = TypeVar("T")


class Function(NamedTuple):
    """A problem as cxroots takes it. It is faster when it is given the derivative."""

    value: Callable[[Any], Any]
    derivative: Callable[[Any], Any]
    re: tuple[float, float]
    im: tuple[float, float]
    # cxroots asks for a function with no pole or cut in the rectangle.
    analytic: bool = True


# The keys are problems of the group `complex`.
FUNCTIONS = {
    "complex-sine": Function(np.sin, np.cos, (-5, 6), (-5, 6)),
    "delay-spectrum": Function(
        lambda s: s + 1 + 2 * np.exp(-s), lambda s: 1 - 2 * np.exp(-s), (-8, 2), (-300, 300)
    ),
    "double-at-i": Function(
        lambda z: (z**2 + 1) ** 2 * (z - 2), lambda z: (z**2 + 1) * (5 * z**2 - 8 * z + 1), (-3, 3), (-3, 3)
    ),
    "roots-of-unity": Function(lambda z: z**100 - 1, lambda z: 100 * z**99, (-2, 2), (-2, 2)),
    "among-poles": Function(
        lambda z: np.tan(z) - (1 + 2j), lambda z: 1 / np.cos(z) ** 2, (-10, 10), (-3, 3), analytic=False
    ),
    "across-the-cut": Function(
        lambda z: np.sqrt(z) - (1 + 2j), lambda z: 0.5 / np.sqrt(z), (-6, 6), (-6, 6), analytic=False
    ),
}


def in_new_process(limit: float | None, work: Callable[..., T], *arguments: object) -> T:
    """On one thread: the linear algebra library reads their number only as it loads."""
    os.environ.update(dict.fromkeys(THREAD_VARIABLES, "1"))
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply_async(work, arguments).get(limit)


def proved_roots(vroots: Path, problem: Path) -> list[complex]:
    """It is an error if any box is not `unique`."""
    answer = json.loads(subprocess.check_output([str(vroots), "solve", str(problem), "--json", *ONE_THREAD]))
    others = sum(root["status"] != "unique" for root in answer["roots"])
    if others:
        raise ValueError(f"{problem.stem}: {others} of {len(answer['roots'])} boxes are not unique")
    return [complex(*root["point"]) for root in answer["roots"]]


def print_problems(vroots: Path, corpus: Path, groups: list[str]) -> None:
    print_header("Problem", "vroots, ms")
    for problem in problems(corpus, groups):
        print_row(label(problem), figure(1000 * vroots_time(vroots, problem, *ONE_THREAD)))


def cxroots_time(name: str) -> tuple[float, int] | str:
    """The seconds and the number of distinct roots, or the name of the error that cxroots raised."""
    rectangle = importlib.import_module("cxroots").Rectangle
    warnings.simplefilter("ignore")
    logging.disable(logging.WARNING)
    function = FUNCTIONS[name]
    counts: list[int] = []

    def run() -> float:
        start = time.perf_counter()
        found = rectangle(function.re, function.im).roots(function.value, function.derivative)
        seconds = time.perf_counter() - start
        counts.append(len(found.roots))
        return seconds

    try:
        return best_time(run), counts[0]
    except (RuntimeError, ValueError, ArithmeticError) as error:
        return type(error).__name__


def cxroots_cells(name: str, roots: int, own: float, limit: float) -> tuple[str, str]:
    """Its time and the ratio. It is an error if it finds another number of roots of an analytic function."""
    analytic = FUNCTIONS[name].analytic
    try:
        outcome = in_new_process(limit + START_SECONDS, cxroots_time, name)
    except multiprocessing.TimeoutError:
        return f"over {figure(1000 * limit)}", f"over {figure(limit / own)}" if analytic else figure(None)
    if isinstance(outcome, str):
        return f"fails with `{outcome}`", figure(None)
    seconds, found = outcome
    if found == roots:
        return figure(1000 * seconds), figure(seconds / own)
    if analytic:
        raise ValueError(f"{name}: cxroots has {found} roots, and vroots {roots}")
    return f"finds {found} roots", figure(None)


def print_cxroots(vroots: Path, corpus: Path, limit: float) -> None:
    print_header("Problem", "Roots", "vroots, ms", "cxroots, ms", "cxroots / vroots")
    for name in FUNCTIONS:
        problem = corpus / "complex" / f"{name}.eqs"
        roots = len(proved_roots(vroots, problem))
        own = vroots_time(vroots, problem, *ONE_THREAD)
        print_row(name, str(roots), figure(1000 * own), *cxroots_cells(name, roots, own, limit))


def random_coefficients() -> list[float]:
    """The constant comes first."""
    source = random.Random(SEED)
    return [source.gauss(0, 1) for _ in range(DEGREE + 1)]


def root_bound(coefficients: list[float]) -> int:
    """A whole number above Fujiwara's bound on the moduli of the roots."""
    leading, *others = reversed(coefficients)
    return 1 + math.floor(2 * max(math.pow(abs(c / leading), 1 / k) for k, c in enumerate(others, 1)))


def polynomial_problem(coefficients: list[float]) -> str:
    bound = root_bound(coefficients)
    square = {"re": [-bound, bound], "im": [-bound, bound]}
    return json.dumps({"variables": {"z": square}, "equations": [{"power": coefficients}]})


def numpy_time(coefficients: list[float]) -> tuple[float, list[complex]]:
    """The seconds and the roots."""
    roots: list[complex] = []

    def run() -> float:
        start = time.perf_counter()
        found = np.roots(coefficients[::-1])
        seconds = time.perf_counter() - start
        roots[:] = map(complex, found)
        return seconds

    return best_time(run), roots


def check_match(ours: list[complex], theirs: list[complex]) -> None:
    """It is an error unless the two lists pair off, one to one."""
    if not len(ours) == len(theirs) == DEGREE:
        raise ValueError(f"numpy has {len(theirs)} roots, and vroots {len(ours)}, of {DEGREE}")
    distances = np.abs(np.subtract.outer(ours, theirs))
    error = np.max(distances.min(axis=1) / np.maximum(1, np.abs(ours)))
    if not error <= TOLERANCE:
        raise ValueError(f"numpy and vroots differ by {error:.1e} at a root")
    if len(set(distances.argmin(axis=1))) != DEGREE:
        raise ValueError("two roots of vroots are nearest to one of numpy's")


def print_polynomial(vroots: Path) -> None:
    coefficients = random_coefficients()
    with tempfile.TemporaryDirectory() as folder:
        problem = Path(folder) / "random.json"
        problem.write_text(polynomial_problem(coefficients))
        ours = proved_roots(vroots, problem)
        own = vroots_time(vroots, problem, *ONE_THREAD)
    peer, theirs = in_new_process(None, numpy_time, coefficients)
    check_match(ours, theirs)
    print_header("All complex roots", "vroots, ms", "numpy.roots, ms", "numpy.roots / vroots")
    print_row(f"Degree {DEGREE:,}", figure(1000 * own), figure(1000 * peer), figure(peer / own))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--corpus", type=Path, default=PROBLEMS, help="a folder with the subfolders `complex` and `families`"
    )
    parser.add_argument("--vroots", type=Path, default=Path("target/release/vroots"))
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS, help="`cxroots` needs cxroots")
    parser.add_argument("--groups", nargs="+", default=list(GROUPS), help="the subfolders for `problems`")
    parser.add_argument("--limit", type=float, default=LIMIT_SECONDS, help="cxroots' seconds for a problem")
    options = parser.parse_args()

    if "problems" in options.parts:
        print_problems(options.vroots, options.corpus, options.groups)
    if "cxroots" in options.parts:
        print_cxroots(options.vroots, options.corpus, options.limit)
    if "polynomial" in options.parts:
        print_polynomial(options.vroots)


if __name__ == "__main__":
    main()
