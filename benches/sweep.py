"""Times vroots and some builds of IBEX on the files of sweep.txt, on one thread."""

import argparse
import json
import math
import subprocess
from dataclasses import dataclass
from pathlib import Path

from peers import ibex_time
from runs import DataFile, best_time, figure, geometric_mean, print_header, print_row

LIMIT_SECONDS = 10
HALVES = ("Tuned on", "Not tuned on")


@dataclass
class Timing:
    """Infinite for a run that did not finish. IBEX's is that of its better build."""

    name: str
    ours: float
    ibex: float


def our_time(vroots: Path, problem: Path) -> tuple[float, str]:
    """The solve time, and the numbers of proved and undecided boxes."""
    command = [str(vroots), "solve", str(problem), "--json", "--threads=1", f"--timeout={LIMIT_SECONDS}"]
    statuses: list[str] = []

    def run() -> float:
        answer = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
        statuses[:] = [root["status"] for root in answer["roots"]]
        return float(answer["seconds"]) if answer["complete"] else math.inf

    seconds, undecided = best_time(run), statuses.count("undecided")
    proved = len(statuses) - undecided
    return seconds, "-" if math.isinf(seconds) else f"{proved} + {undecided}" if undecided else str(proved)


def milliseconds(seconds: float) -> str:
    return figure(None if math.isinf(seconds) else 1000 * seconds)


def summarise(title: str, timings: list[Timing]) -> None:
    ours = [timing for timing in timings if timing.ours < math.inf]
    ibex = [timing for timing in timings if timing.ibex < math.inf]
    ratios = sorted((timing.ibex / timing.ours, timing.name) for timing in ours if timing in ibex)
    counts = (str(count) for count in (len(timings), len(ours), len(ibex), len(ibex) - len(ratios)))
    mean = geometric_mean([ratio for ratio, _ in ratios])
    print_row(title, *counts, figure(mean), f"{figure(ratios[0][0])} ({ratios[0][1]})")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, help="IBEX's folder benchs/solver")
    parser.add_argument("ibexsolve", type=Path, nargs="+", help="builds of IBEX's command")
    parser.add_argument("--vroots", type=Path, default=Path("target/release/vroots"))
    options = parser.parse_args()

    _, *lists = Path(__file__).with_name("sweep.txt").read_text().split("\n\n")
    halves: dict[str, list[Timing]] = {}
    data = DataFile(
        "ibex-files",
        "file",
        "half",
        "roots",
        "vroots ms",
        *(f"{build.name} ms" for build in options.ibexsolve),
    )
    for half, names in zip(HALVES, lists, strict=True):
        for name in names.split():
            problem = min(options.files.rglob(f"{name}.bch"))
            ours, roots = our_time(options.vroots, problem)
            builds = [ibex_time(build.resolve(), problem, LIMIT_SECONDS) for build in options.ibexsolve]
            theirs = [seconds for seconds in builds if seconds is not None]
            halves.setdefault(half, []).append(Timing(name, ours, min(theirs)))
            data.add(name, half, roots, *map(milliseconds, (ours, *theirs)))
    data.save()

    print_header("Half", "Files", "vroots finishes", "IBEX finishes", "IBEX alone", "IBEX / vroots", "Least")
    for half, timings in halves.items():
        summarise(half, timings)
    summarise("Both", [timing for timings in halves.values() for timing in timings])


if __name__ == "__main__":
    main()
