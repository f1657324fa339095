"""Times two builds of vroots in turn, on one thread, and prints Markdown tables."""

import argparse
import json
import math
import subprocess
from pathlib import Path

from runs import PROBLEMS, figure, geometric_mean, label, print_header, print_row, problems

MOST_RUNS = 25
# Runs are repeated only until they have taken this long in all.
SECONDS_FOR_REPEATS = 2.0
LIMIT_SECONDS = 5


def seconds(vroots: Path, problem: Path) -> float:
    """The reported time, which is infinite if the search did not finish."""
    options = ["--json", "--threads", "1", "--timeout", str(LIMIT_SECONDS)]
    run = subprocess.run([str(vroots), "solve", str(problem), *options], capture_output=True, check=False)
    answer = json.loads(run.stdout)
    return float(answer["seconds"]) if answer["complete"] else math.inf


def best_times(builds: list[Path], problem: Path) -> list[float]:
    """The least time of each build. They take turns, so that both meet the same disturbances."""
    rounds = [[seconds(build, problem) for build in builds]]
    while len(rounds) < MOST_RUNS and sum(map(sum, rounds)) < SECONDS_FOR_REPEATS:
        rounds.append([seconds(build, problem) for build in builds])
    return [min(times) for times in zip(*rounds, strict=True)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--corpus", type=Path, default=PROBLEMS, help="a folder with a subfolder of problems for each group"
    )
    parser.add_argument("earlier", type=Path, help="the command of an earlier release")
    parser.add_argument("--vroots", type=Path, default=Path("target/release/vroots"))
    parser.add_argument("--groups", nargs="*", default=["chebfun", "smooth", "dense", "hard", "minibex"])
    parser.add_argument("--listed", nargs="*", default=["stubborn"], help="groups to show problem by problem")
    options = parser.parse_args()
    builds = [options.earlier, options.vroots]

    print_header("Group", "This build's time over the earlier's", "Least", "Greatest")
    for group in options.groups:
        times = {path.stem: best_times(builds, path) for path in problems(options.corpus, [group])}
        ratios = sorted((now / earlier, name) for name, (earlier, now) in times.items())
        ends = (f"{figure(ratio)} ({name})" for ratio, name in (ratios[0], ratios[-1]))
        print_row(group, figure(geometric_mean([ratio for ratio, _ in ratios])), *ends)

    print_header("Problem", "Earlier, ms", "This build, ms")
    for path in problems(options.corpus, options.listed):
        cells = (
            figure(1000 * time) if time < math.inf else "unfinished" for time in best_times(builds, path)
        )
        print_row(label(path), *cells)


if __name__ == "__main__":
    main()
