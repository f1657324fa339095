"""Times vroots, its float solver, IBEX and YRoots on one thread, and prints Markdown tables."""

import argparse
from dataclasses import dataclass
from pathlib import Path

from peers import IBEX_TIMEOUT_SECONDS, YRoots, ibex_time
from runs import (
    PROBLEMS,
    DataFile,
    figure,
    geometric_mean,
    label,
    print_header,
    print_row,
    problems,
    vroots_time,
)

SMOOTH = ("chebfun", "smooth")
FOR_PROXIES = (*SMOOTH, "dense")


@dataclass
class Timing:
    problem: Path
    ours: float
    others: dict[str, float | None]

    def ratio(self, other: str) -> float | None:
        """How many times longer the other solver takes."""
        seconds = self.others[other]
        return None if seconds is None else seconds / self.ours


def best_ibex_time(builds: list[Path], problem: Path) -> float | None:
    """That of the fastest build. A run that does not finish counts as its limit."""
    times = (ibex_time(build.resolve(), problem) for build in builds)
    return min((min(seconds, IBEX_TIMEOUT_SECONDS) for seconds in times if seconds), default=None)


def summarise(timings: list[Timing], other: str, groups: tuple[str, ...]) -> None:
    chosen = [timing for timing in timings if timing.problem.parent.name in groups]
    ratios = sorted((ratio, label(timing.problem)) for timing in chosen if (ratio := timing.ratio(other)))
    if ratios:
        mean = figure(geometric_mean([ratio for ratio, _ in ratios]))
        print_row(
            f"{other} on {', '.join(groups)}",
            str(len(ratios)),
            mean,
            f"{figure(ratios[0][0])} ({ratios[0][1]})",
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--corpus", type=Path, default=PROBLEMS, help="a folder with a subfolder of problems for each group"
    )
    parser.add_argument("--groups", nargs="+", default=[*FOR_PROXIES, "minibex"])
    parser.add_argument("--vroots", type=Path, default=Path("target/release/vroots"))
    parser.add_argument("--ibexsolve", type=Path, nargs="+", default=[], help="builds of IBEX's command")
    parser.add_argument("--yroots", type=Path, help="a checkout of YRoots")
    parser.add_argument(
        "--yroots-python", type=Path, default=Path("/usr/bin/python3"), help="a Python that runs it"
    )
    parser.add_argument("--yroots-skips", nargs="+", default=[], metavar="NAME", help="problems to spare it")
    options = parser.parse_args()

    yroots = options.yroots and YRoots(options.yroots_python.absolute(), options.yroots.resolve())
    timings = []
    data = DataFile("small-systems", "problem", "vroots ms", "float ms", "IBEX ms", "YRoots ms")
    for problem in problems(options.corpus.resolve(), options.groups):
        others = {
            "float": vroots_time(options.vroots, problem, "--float")
            if problem.parent.name in FOR_PROXIES
            else None,
            "IBEX": best_ibex_time(options.ibexsolve, problem),
            "YRoots": yroots.time(problem) if yroots and problem.stem not in options.yroots_skips else None,
        }
        timing = Timing(problem, vroots_time(options.vroots, problem, "--threads", "1"), others)
        timings.append(timing)
        times = [figure(seconds and 1000 * seconds) for seconds in (timing.ours, *others.values())]
        data.add(label(problem), *times)
    data.save()

    print_header("Their time over vroots'", "Problems", "Geometric mean", "Least")
    summarise(timings, "IBEX", SMOOTH)
    summarise(timings, "IBEX", ("minibex",))
    summarise(timings, "YRoots", ("dense",))
    summarise(timings, "YRoots", FOR_PROXIES)
    summarise(timings, "float", FOR_PROXIES)


if __name__ == "__main__":
    main()
