"""Reads problem paths from standard input, and prints YRoots' solve time for each.

It runs in the user's YRoots environment, and is started by peers.py.
"""

import contextlib
import importlib
import json
import signal
import sys
import time
import warnings
from pathlib import Path
from typing import Any

from peers import PEER_TIMEOUT_SECONDS, read_eqs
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


def seconds(system: System, limit: int) -> float:
    signal.alarm(limit)
    try:
        start = time.perf_counter()
        yroots.solve(*system)
        return time.perf_counter() - start
    finally:
        signal.alarm(0)


def compile_for(variables: int) -> None:
    """Solves a small random system, so that numba has compiled the code for this dimension."""
    random = np.random.default_rng(0)
    shape = (4 if variables < 4 else 3,) * variables
    damping = 0.5 ** np.indices(shape).sum(axis=0)
    tensors = [random.normal(size=shape) * damping for _ in range(variables)]
    for tensor in tensors:
        tensor.flat[0] = 0
    seconds(([yroots.MultiPower(tensor) for tensor in tensors], -np.ones(variables), np.ones(variables)), 0)


def measure(problem: Path, compiled: set[int]) -> float | None:
    system = load(problem)
    if len(system[0]) not in compiled:
        compile_for(len(system[0]))
        compiled.add(len(system[0]))
    try:
        # Whatever is still compiled in the first run would distort a short solve most.
        first = seconds(system, PEER_TIMEOUT_SECONDS)
        return first if first > 3 else best_time(lambda: seconds(system, PEER_TIMEOUT_SECONDS))
    except (TimeoutError, RecursionError, MemoryError, SystemError):
        return None


def time_out(*_: object) -> None:
    raise TimeoutError


def main() -> None:
    warnings.simplefilter("ignore")
    signal.signal(signal.SIGALRM, time_out)
    compiled: set[int] = set()
    for line in sys.stdin:
        with contextlib.redirect_stdout(sys.stderr):
            result = measure(Path(json.loads(line)), compiled)
        print(json.dumps(result), flush=True)


if __name__ == "__main__":
    main()
