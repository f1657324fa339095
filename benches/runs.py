"""Running vroots on a problem file, and the tables that the benchmarks print."""

import json
import math
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

PROBLEMS = Path(__file__).resolve().with_name("problems")
RESULTS = PROBLEMS.with_name("results")
SUFFIXES = (".eqs", ".json", ".bch")
MOST_RUNS = 9
# Runs are repeated only until they have taken this long in all.
SECONDS_FOR_REPEATS = 0.5


def problems(corpus: Path, groups: Iterable[str]) -> list[Path]:
    """The problem files of some groups, in order."""
    paths = []
    for group in groups:
        if not (corpus / group).is_dir():
            sys.exit(f"{corpus} has no group {group}; benches/link_ibex.py adds those that are IBEX's files")
        paths += [path for path in sorted((corpus / group).iterdir()) if path.suffix in SUFFIXES]
    return paths


def label(problem: Path) -> str:
    return f"{problem.parent.name}/{problem.stem}"


def best_time(run: Callable[[], float]) -> float:
    """The least of several timings, which is the one least disturbed."""
    times = [run()]
    while len(times) < MOST_RUNS and sum(times) < SECONDS_FOR_REPEATS:
        times.append(run())
    return min(times)


def vroots_seconds(vroots: Path, problem: Path, *options: str) -> float:
    """The solve time that one new process reports. An unfinished search is an error."""
    command = [str(vroots), "solve", str(problem), "--json", *options]
    return float(json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["seconds"])


def vroots_time(vroots: Path, problem: Path, *options: str) -> float:
    return best_time(lambda: vroots_seconds(vroots, problem, *options))


def vroots_time_and_memory(vroots: Path, problem: Path, *options: str) -> tuple[float, float]:
    """Seconds and peak resident megabytes of one run, by GNU time."""
    command = ["time", "-f", "%M", str(vroots), "solve", str(problem), "--json", *options]
    run = subprocess.run(command, capture_output=True, check=True)
    return float(json.loads(run.stdout)["seconds"]), int(run.stderr.split()[-1]) / 1024


def geometric_mean(values: Sequence[float]) -> float:
    return math.exp(sum(map(math.log, values)) / len(values))


def figure(value: float | None) -> str:
    """Three significant digits, or a dash for a missing value."""
    if value is None:
        return "-"
    return f"{value:,.{max(0, 2 - math.floor(math.log10(value)))}f}"


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_header(*cells: str) -> None:
    print()
    print_row(*cells)
    print("|---|" + "--:|" * (len(cells) - 1))


class DataFile:
    """A table that is too long for the manual. Its rows are printed too."""

    def __init__(self, name: str, *columns: str) -> None:
        self._path = RESULTS / f"{name}.tsv"
        self._rows = [columns]
        print_header(*columns)

    def add(self, *cells: str) -> None:
        print_row(*cells)
        self._rows.append(tuple(cell.replace(",", "") for cell in cells))

    def save(self) -> None:
        RESULTS.mkdir(exist_ok=True)
        self._path.write_text("".join("\t".join(row) + "\n" for row in self._rows))
