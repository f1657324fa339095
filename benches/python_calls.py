"""Times small calls of the Python package, and its sweeps beside SciPy's brentq. Needs SciPy and Dask."""

import importlib
import math
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from runs import figure, print_header, print_row

import vroots
import vroots.dask

ROUNDS = 9
CALLS = 500
MEANS = np.linspace(0.001, math.pi, 10_000).tolist()
ECCENTRICITY = 0.6

SMALL: dict[str, tuple[Any, Any, Any]] = {
    "`lambda x: np.cos(x) - x`": (lambda x: np.cos(x) - x, 0, 1),
    "A circle and a line, as a function of a vector": (
        lambda v: [v[0] ** 2 + v[1] ** 2 - 1, v[0] - v[1]],
        [-2, -2],
        [2, 2],
    ),
    "A circle and a sine, as two functions": (
        [lambda x, y: x**2 + y**2 - 1, lambda x, y: y - np.sin(x)],
        [-2, -2],
        [2, 2],
    ),
    "The same, as strings": (["x^2 + y^2 = 1", "y = sin(x)"], -2, 2),
}


def kepler(anomaly: Any, mean: float) -> Any:
    return anomaly - ECCENTRICITY * np.sin(anomaly) - mean


def kepler_on_floats(anomaly: float, mean: float) -> float:
    return anomaly - ECCENTRICITY * math.sin(anomaly) - mean


def least_times(runs: dict[str, Callable[[], object]], rounds: int = ROUNDS) -> dict[str, float]:
    """The runs take turns, so that all meet the same disturbances."""
    times = dict.fromkeys(runs, math.inf)
    for _ in range(rounds):
        for name, run in runs.items():
            start = time.perf_counter()
            run()
            times[name] = min(times[name], time.perf_counter() - start)
    return times


def print_small_calls() -> None:
    def calls(problem: tuple[Any, Any, Any]) -> Callable[[], object]:
        return lambda: [vroots.solve(*problem).points for _ in range(CALLS)]

    print_header("`solve(...).points`", "Call, µs", "In the solver, µs")
    for name, seconds in least_times({name: calls(own) for name, own in SMALL.items()}).items():
        inside = min(vroots.solve(*SMALL[name]).seconds for _ in range(CALLS))
        print_row(name, figure(1e6 * seconds / CALLS), figure(1e6 * inside))


def print_ratios(title: str, times: dict[str, float]) -> None:
    print_header(title, "ms", "Over the first")
    for name, seconds in times.items():
        print_row(name, figure(1000 * seconds), figure(seconds / next(iter(times.values()))))


def print_sweep() -> None:
    brentq = importlib.import_module("scipy.optimize").brentq
    rows = [(mean,) for mean in MEANS]
    results = vroots.sweep(kepler, 0, 4, args=rows)
    if {result.statuses for result in results} != {("unique",)}:
        raise ValueError("not every root is proved")
    expected = [brentq(kepler, 0, 4, args=row) for row in rows]
    np.testing.assert_allclose([result.points.item() for result in results], expected, atol=1e-11)
    runs: dict[str, Callable[[], object]] = {
        "A loop over `brentq`": lambda: [brentq(kepler, 0, 4, args=row) for row in rows],
        "The same, with `math.sin`": lambda: [brentq(kepler_on_floats, 0, 4, args=row) for row in rows],
        "`sweep`": lambda: vroots.sweep(kepler, 0, 4, args=rows),
        "`sweep`, and each answer's `points`": lambda: [
            own.points for own in vroots.sweep(kepler, 0, 4, rows)
        ],
        "`sweep` on one thread": lambda: vroots.sweep(kepler, 0, 4, args=rows, threads=1),
    }
    print_ratios(f"{len(rows):,} Kepler equations", least_times(runs))


def print_dask() -> None:
    cluster = importlib.import_module("distributed").Client
    systems = [(kepler, 0, 4, (mean,)) for mean in MEANS[::5]]
    with cluster(host="127.0.0.1", n_workers=1, threads_per_worker=1, dashboard_address=None) as client:
        runs: dict[str, Callable[[], object]] = {
            "A loop over `solve`": lambda: [vroots.solve(*system) for system in systems],
            "`dask.sweep`, with one worker": lambda: vroots.dask.sweep(client, systems),
        }
        print_ratios(f"{len(systems):,} of them", least_times(runs, 3))


if __name__ == "__main__":
    print_small_calls()
    print_sweep()
    print_dask()
