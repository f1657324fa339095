#!/usr/bin/env python3
"""Times `vroots check` beside the solve, and counts what it confirms in each group of a corpus.

Exits with 1 if an answer is refuted, or with --all if one is not confirmed.
"""

import argparse
import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from runs import PROBLEMS, figure, geometric_mean, label, print_header, print_row, problems, vroots_time


@dataclass(frozen=True)
class Outcome:
    name: str
    code: int
    seconds: float
    ratio: float


def measure(vroots: Path, problem: Path, limit: float, hints: bool) -> Outcome:
    options = ["--json", "--timeout", str(limit)]
    solve = [str(vroots), "solve", str(problem), "--threads", "1", *options, *["--certificate"] * hints]
    answer = subprocess.run(solve, capture_output=True, check=False).stdout
    check = [str(vroots), "check", str(problem), "-", *options]
    run = subprocess.run(check, input=answer, capture_output=True, check=False)
    seconds = json.loads(run.stdout)["seconds"]
    ratio = seconds / vroots_time(vroots, problem, "--threads", "1") if run.returncode == 0 else 0.0
    return Outcome(label(problem), run.returncode, seconds, ratio)


def print_summary(title: str, outcomes: list[Outcome]) -> None:
    confirmed = [outcome for outcome in outcomes if outcome.code == 0]
    longest = max(confirmed, key=lambda outcome: outcome.seconds, default=None)
    print_row(
        title,
        *map(str, (len(outcomes), len(confirmed), sum(outcome.code == 1 for outcome in outcomes))),
        figure(geometric_mean([outcome.ratio for outcome in confirmed]) if confirmed else None),
        f"{figure(longest.seconds)} ({longest.name})" if longest else "-",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpus", type=Path, default=PROBLEMS)
    parser.add_argument("groups", nargs="+")
    parser.add_argument("--vroots", type=Path, default=Path("target/release/vroots"))
    parser.add_argument("--limit", type=float, default=60, help="seconds for each check")
    parser.add_argument("--hints", action="store_true", help="make a certificate first")
    parser.add_argument("--all", action="store_true", help="fail unless every answer is confirmed")
    arguments = parser.parse_args()
    print_header("Group", "Problems", "Confirmed", "Refuted", "Check / solve", "Longest, s")
    outcomes: list[Outcome] = []
    for group in arguments.groups:
        paths = problems(arguments.corpus, [group])
        own = [measure(arguments.vroots, path, arguments.limit, arguments.hints) for path in paths]
        print_summary(group, own)
        outcomes += own
    print_summary("All", outcomes)
    failed = [o.name for o in outcomes if o.code == 1 or (arguments.all and o.code != 0)]
    sys.exit(f"not confirmed: {', '.join(failed)}" if failed else 0)


if __name__ == "__main__":
    main()
