"""Measures vroots alone: threads, memory, growth with degree, hard problems and digits."""

import argparse
import json
import math
import random
import statistics
import tempfile
from pathlib import Path

from runs import (
    PROBLEMS,
    figure,
    geometric_mean,
    label,
    print_header,
    print_row,
    problems,
    vroots_seconds,
    vroots_time,
    vroots_time_and_memory,
)

GROUPS = ("chebfun", "smooth", "dense", "hard", "minibex")
LONG_SECONDS = 0.05
DEGREES = {1: (1000, 3000, 10000, 25000, 50000), 2: (25, 50, 100, 200, 300, 500), 3: (6, 10, 16, 25, 40)}

Tensor = list["Tensor"] | float


def threads(vroots: Path, corpus: Path) -> None:
    print_header("Problem", "1 thread, ms", "2 threads, ms", "Speed-up")
    speed_ups: dict[bool, list[float]] = {True: [], False: []}
    for problem in problems(corpus, GROUPS):
        # Alternating the two spreads the machine's drift over both. The least time would favour
        # one thread, which more often finds a core that nothing else disturbs.
        runs = [[vroots_seconds(vroots, problem, "--threads", count) for count in "12"] for _ in range(9)]
        one, two = (statistics.median(times) for times in zip(*runs, strict=True))
        speed_ups[one > LONG_SECONDS].append(one / two)
        if one > LONG_SECONDS:
            print_row(label(problem), figure(1000 * one), figure(1000 * two), figure(one / two))
    for is_long, name in ((True, "these"), (False, f"the {len(speed_ups[False])} shorter ones")):
        print_row(f"Geometric mean of {name}", "", "", figure(geometric_mean(speed_ups[is_long])))


def groups(vroots: Path, corpus: Path) -> None:
    print_header("Group", "Longest solve, ms", "Most memory, MB")
    for group in GROUPS:
        runs = {
            problem.stem: vroots_time_and_memory(vroots, problem) for problem in problems(corpus, [group])
        }
        slowest, largest = (max(runs.items(), key=lambda run: run[1][i]) for i in range(2))
        print_row(
            group, f"{figure(1000 * slowest[1][0])} ({slowest[0]})", f"{figure(largest[1][1])} ({largest[0]})"
        )


def random_tensor(source: random.Random, axes: int, degree: int, degree_left: int) -> Tensor:
    """Standard normal coefficients up to a total degree, as in the paper."""
    if axes == 0:
        return source.gauss() if degree_left >= 0 else 0.0
    return [random_tensor(source, axes - 1, degree, degree_left - k) for k in range(degree + 1)]


def growth(vroots: Path, _: Path) -> None:
    print_header(
        "Variables", "Degree: seconds on one thread", "Fitted exponent", "Last step's", "Most memory, MB"
    )
    source = random.Random(1)
    for n, degrees in DEGREES.items():
        runs = []
        for degree in degrees:
            equations = [{"chebyshev": random_tensor(source, n, degree, degree)} for _ in range(n)]
            with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
                json.dump({"variables": {name: [-1, 1] for name in "xyz"[:n]}, "equations": equations}, file)
                file.flush()
                runs.append(vroots_time_and_memory(vroots, Path(file.name), "--threads", "1"))
        logs = [math.log(degree) for degree in degrees], [math.log(seconds) for seconds, _ in runs]
        slopes = [statistics.linear_regression(logs[0][start:], logs[1][start:]).slope for start in (0, -2)]
        times = "; ".join(f"{degree:,}: {figure(run[0])}" for degree, run in zip(degrees, runs, strict=True))
        print_row(str(n), times, *map(figure, slopes), figure(max(memory for _, memory in runs)))


def digits(vroots: Path, corpus: Path) -> None:
    print_header("Problem", "Digits", "Seconds on one thread")
    for name, count in (("chebfun/2.5", 1000), ("hard/huge-box", 100_000)):
        seconds = vroots_time(vroots, corpus / f"{name}.eqs", "--threads", "1", "--digits", str(count))
        print_row(name, f"{count:,}", figure(seconds))


def main() -> None:
    parts = {part.__name__: part for part in (threads, groups, growth, digits)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--corpus", type=Path, default=PROBLEMS, help="a folder with a subfolder of problems for each group"
    )
    parser.add_argument("--vroots", type=Path, default=Path("target/release/vroots"))
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    options = parser.parse_args()
    for part in options.parts:
        parts[part](options.vroots, options.corpus)


if __name__ == "__main__":
    main()
