"""Reads problem paths from standard input, and prints YRoots' solve time for each.

It runs in the user's YRoots environment, and is started by peers.py.
"""

import contextlib
import importlib
import json
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

from peers import read_eqs
from runs import best_time

# Neither has to be installed for the type checker.
np: Any = importlib.import_module("numpy")
yroots: Any = importlib.import_module("yroots")

System = tuple[list[Any], Any, Any]


def load(problem: Path) -> System:
    if problem.suffix == ".json":
        data = json.loads(problem.read_text())
        kinds = {"chebyshev": yroots.MultiCheb, "power": yroots.MultiPower}
        tensors = [item for equation in data["equations"] for item in equation.items()]
        functions = [kinds[kind](np.array(tensor, dtype=float)) for kind, tensor in tensors]
        sides = list(data["variables"].values())
    else:
        system = read_eqs(problem)

        def evaluate(text: str) -> Any:
            return eval(text.replace("^", "**").strip(), dict(vars(np)))

        functions = [evaluate(f"lambda {', '.join(system.variables)}: {side}") for side in system.left_sides]
        sides = [[evaluate(bound) for bound in side] for side in system.variables.values()]
    lower, upper = np.array(sides, dtype=float).T
    return functions, lower, upper


def seconds(system: System) -> float:
    start = time.perf_counter()
    yroots.solve(*system)
    return time.perf_counter() - start


def compile_for(variables: int) -> None:
    """Solves an easy system, so that numba has compiled the code for this dimension."""

    def equation(i: int) -> Callable[..., Any]:
        return lambda *x: np.sin(3 * x[i]) + x[i - 1] / 10 - 0.3

    seconds(([equation(i) for i in range(variables)], -np.ones(variables), np.ones(variables) / 2))


def measure(problem: Path, compiled: set[int]) -> float:
    system = load(problem)
    if len(system[0]) not in compiled:
        compile_for(len(system[0]))
        compiled.add(len(system[0]))
    # Whatever is still compiled in the first run would distort a short solve most.
    first = seconds(system)
    return first if first > 5 else best_time(lambda: seconds(system))


def main() -> None:
    warnings.simplefilter("ignore")
    compiled: set[int] = set()
    for line in sys.stdin:
        with contextlib.redirect_stdout(sys.stderr):
            result = measure(Path(json.loads(line)), compiled)
        print(result, flush=True)


if __name__ == "__main__":
    main()
