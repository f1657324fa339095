"""Times vroots on special functions, and beside mpmath on Gauss nodes, and prints Markdown tables."""

import argparse
import importlib
import json
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import Any

from runs import PROBLEMS, best_time, figure, print_header, print_row, problems, vroots_time

PARTS = ("problems", "drum", "digits", "degrees")
ONE_THREAD = ("--threads", "1")
STOPPED_EARLY = 3

SINE = "x in [1, 3001]\nsin(x)"
DRUM_ZEROS = 955

# The keys are mpmath's names for the rules.
RULES = {
    "legendre": "x in [-1, 1]\nlegendre({degree}, x)",
    "hermite": "x in [-inf, inf]\nhermite({degree}, x)",
    "laguerre": "x in [0, inf]\nlaguerre({degree}, 0, x)",
}
DEGREE = 200
DIGITS = 50
# mpmath's nodes are eigenvalues, whose error is relative to the largest.
TOLERANCE = Fraction(1, 10 ** (DIGITS - 3))
HIGH_DEGREES = (1000, 10_000)
LIMIT_SECONDS = 60


@contextmanager
def problem_file(text: str) -> Iterator[Path]:
    with tempfile.NamedTemporaryFile("w", suffix=".eqs") as file:
        print(text, file=file, flush=True)
        yield Path(file.name)


def solve(vroots: Path, problem: Path, count: int, *options: str) -> dict[str, Any]:
    """The answer. It is an error if a finished one is anything but `count` proved roots."""
    command = [str(vroots), "solve", str(problem), "--json", *ONE_THREAD, *options]
    run = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    if run.returncode != STOPPED_EARLY:
        run.check_returncode()
    answer: dict[str, Any] = json.loads(run.stdout)
    found = len(answer["roots"])
    proved = sum(root["status"] == "unique" for root in answer["roots"])
    if answer["complete"] and not found == proved == count:
        raise ValueError(f"{proved} proved of {found} boxes, expected {count}, in:\n{problem.read_text()}")
    return answer


def print_problems(vroots: Path, corpus: Path) -> None:
    print_header("Problem", "vroots, ms")
    for problem in problems(corpus, ["special"]):
        print_row(problem.stem, figure(1000 * vroots_time(vroots, problem, *ONE_THREAD)))


def print_drum(vroots: Path, corpus: Path) -> None:
    def seconds(problem: Path) -> float:
        return best_time(lambda: float(solve(vroots, problem, DRUM_ZEROS)["seconds"]))

    drum = seconds(corpus / "special" / "drum-modes.eqs")
    with problem_file(SINE) as problem:
        sine = seconds(problem)
    print_header("Zeros", "J0, ms", "Sine, ms", "J0 / sine")
    print_row(str(DRUM_ZEROS), figure(1000 * drum), figure(1000 * sine), figure(drum / sine))


def mpmath_time(rule: str, nodes: list[Fraction]) -> float:
    """It is an error if mpmath's nodes differ from these sorted ones. Its time includes the weights."""
    mp = importlib.import_module("mpmath").mp
    mp.dps = DIGITS

    def run() -> float:
        start = time.perf_counter()
        found, _ = mp.gauss_quadrature(DEGREE, rule)
        seconds = time.perf_counter() - start
        theirs = sorted(Fraction(str(node)) for node in found)
        error = max(abs(a - b) for a, b in zip(nodes, theirs, strict=True))
        if error > TOLERANCE * nodes[-1]:
            raise ValueError(f"{rule}: mpmath and vroots differ by {float(error):.1e} at a node")
        return seconds

    return best_time(run)


def print_digits(vroots: Path) -> None:
    options = ("--digits", str(DIGITS))
    print_header(f"{DEGREE} nodes to {DIGITS} digits", "vroots, ms", "mpmath, ms", "mpmath / vroots")
    for rule, text in RULES.items():
        with problem_file(text.format(degree=DEGREE)) as problem:
            roots = solve(vroots, problem, DEGREE, *options)["roots"]
            own = vroots_time(vroots, problem, *ONE_THREAD, *options)
        peer = mpmath_time(rule, sorted(Fraction(root["precise"]["point"][0]) for root in roots))
        print_row(rule.title(), figure(1000 * own), figure(1000 * peer), figure(peer / own))


def nodes_time(vroots: Path, rule: str, degree: int) -> float | None:
    """`None` past the limit."""

    def run() -> float:
        with problem_file(RULES[rule].format(degree=degree)) as problem:
            answer = solve(vroots, problem, degree, "--timeout", str(LIMIT_SECONDS))
        if not answer["complete"]:
            raise TimeoutError
        return float(answer["seconds"])

    try:
        return best_time(run)
    except TimeoutError:
        return None


def print_degrees(vroots: Path) -> None:
    print_header("All nodes", *(f"Degree {degree:,}, s" for degree in HIGH_DEGREES))
    for rule in RULES:
        times = [nodes_time(vroots, rule, degree) for degree in HIGH_DEGREES]
        print_row(rule.title(), *(f"over {LIMIT_SECONDS}" if t is None else figure(t) for t in times))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpus", type=Path, default=PROBLEMS, help="a folder with the subfolder `special`")
    parser.add_argument("--vroots", type=Path, default=Path("target/release/vroots"))
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS, help="`digits` needs mpmath")
    options = parser.parse_args()

    if "problems" in options.parts:
        print_problems(options.vroots, options.corpus)
    if "drum" in options.parts:
        print_drum(options.vroots, options.corpus)
    if "digits" in options.parts:
        print_digits(options.vroots)
    if "degrees" in options.parts:
        print_degrees(options.vroots)


if __name__ == "__main__":
    main()
