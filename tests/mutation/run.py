#!/usr/bin/env python3
"""Checks that the unit tests notice every mutant in mutants.txt.

All mutants are compiled into one copy of the tree, each behind a run-time switch.
Exits with 1 if a mutant survives or its pattern does not match exactly once.
"""

import argparse
import json
import os
import re
import resource
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TABLE = Path(__file__).with_name("mutants.txt")
# Inside the project, the copy shares its .cargo/config.toml and so its built dependencies.
COPY = ROOT / "target" / "mutants"
# Far above what all the tests take, so only a mutant that loops meets it.
CPU_SECONDS = 120

SWITCH = """
fn mutant(line: usize) -> bool {
    static CHOSEN: std::sync::LazyLock<usize> =
        std::sync::LazyLock::new(|| std::env::var("MUTANT").map_or(0, |line| line.parse().unwrap()));
    *CHOSEN == line
}
"""


@dataclass(frozen=True)
class Mutant:
    """A line of the table, and the span of the expression that it replaces."""

    line: int
    text: str
    file: str
    tests: list[str]
    start: int
    end: int
    replacement: str


def loosely(code: str) -> str:
    """A pattern for the code that ignores white space, so that reformatting breaks nothing."""
    return r"\s*".join(re.escape(character) for character in "".join(code.split()))


def read_table() -> list[Mutant]:
    mutants: list[Mutant] = []
    faults: list[str] = []
    file, source = "", ""
    tests: list[str] = []
    for line, text in enumerate(TABLE.read_text(encoding="utf-8").splitlines(), 1):
        if text.startswith("== "):
            file, *tests = text.split()[1:]
            source = (ROOT / file).read_text(encoding="utf-8")
        elif text and not text.startswith("#"):
            before, original, replacement, after = re.split("[«→»]", text)
            pattern = rf"{loosely(before)}\s*({loosely(original)})\s*{loosely(after)}"
            spans = [match.span(1) for match in re.finditer(pattern, source)]
            if len(spans) == 1:
                mutants.append(Mutant(line, text, file, tests, *spans[0], replacement))
            else:
                faults.append(f"line {line} matches {file} {len(spans)} times: {text}")
    if faults:
        sys.exit("\n".join(faults))
    return mutants


def with_switches(source: str, mutants: list[Mutant]) -> str:
    """Wraps each mutant's expression in a switch. Spans may be equal or nested."""
    insertions: list[tuple[int, int, str]] = []
    for rank, mutant in enumerate(sorted(mutants, key=lambda m: m.start - m.end)):
        switch = f"(if crate::mutant({mutant.line}) {{{mutant.replacement}}} else {{"
        insertions += [(mutant.start, rank, switch), (mutant.end, -1, "})")]
    for place, _, text in sorted(insertions, reverse=True):
        source = source[:place] + text + source[place:]
    return source


def write_copy(mutants: list[Mutant]) -> None:
    listing = ["git", "ls-files", "--cached", "--others", "--exclude-standard"]
    for path in list(COPY.glob("src/**/*.rs")):
        if not (ROOT / path.relative_to(COPY)).exists():
            path.unlink()
    for name in subprocess.check_output(listing, cwd=ROOT, text=True).splitlines():
        if name.startswith(".") or not (ROOT / name).is_file():
            continue
        content = (ROOT / name).read_bytes()
        if name.endswith(".rs"):
            own = [mutant for mutant in mutants if mutant.file == name]
            switch = SWITCH if name == "src/lib.rs" else ""
            content = (with_switches(content.decode(), own) + switch).encode()
        path = COPY / name
        # A file that is left alone is not compiled again.
        if not path.exists() or path.read_bytes() != content:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)


def build() -> str:
    """Returns the path of the copy's unit tests."""
    command = ["cargo", "test", "--lib", "--no-default-features", "--no-run"]
    command += ["--target-dir", str(ROOT / "target"), "--message-format=json"]
    result = subprocess.run(command, cwd=COPY, stdout=subprocess.PIPE, check=False)
    for message in map(json.loads, result.stdout.splitlines()):
        if message.get("executable"):
            return str(message["executable"])
        if message.get("message", {}).get("level") == "error":
            print(message["message"]["rendered"], file=sys.stderr)
    sys.exit("the mutants do not compile")


def first_failure(executable: str, line: int, tests: list[str]) -> str | None:
    """Runs the tests whose names contain one of `tests`, or all, until one fails."""
    with subprocess.Popen(
        [executable, "--test-threads=1", *tests],
        cwd=COPY,
        env={**os.environ, "MUTANT": str(line), "RUST_BACKTRACE": "0"},
        stdout=subprocess.PIPE,
        text=True,
    ) as process:
        resource.prlimit(process.pid, resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
        for report in process.stdout or []:
            if report.rstrip().endswith("... FAILED"):
                process.kill()
                return report.split()[1]
        return "a crash or an endless loop" if process.wait() else None


def try_checker(executable: str, mutants: list[Mutant]) -> None:
    """Solves planted problems under each mutant of the solver, and checks the answers that lack a root."""
    caught, confirmed = 0, []
    for mutant in (m for m in mutants if not m.file.startswith("src/check/")):
        command = [executable, "--nocapture", "an_answer_that_lacks_a_planted_root"]
        variables = {**os.environ, "MUTANT": str(mutant.line), "RUST_BACKTRACE": "0"}
        try:
            output = subprocess.run(
                command, env=variables, capture_output=True, timeout=5, check=False
            ).stdout
        except subprocess.TimeoutExpired as expired:
            output = expired.stdout or b""
        if b"lost a root: confirmed" in output:
            confirmed.append(mutant.line)
        elif b"lost a root: caught" in output:
            caught += 1
    print(f"{caught + len(confirmed)} mutants lose a root; the checker catches {caught}")
    sys.exit(f"it confirms an answer of those on the lines {confirmed}" if confirmed else 0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lines", nargs="*", type=int, help="run only these lines")
    parser.add_argument("--check", action="store_true", help="only match the patterns")
    parser.add_argument("--checker", action="store_true", help="see that the checker catches lost roots")
    arguments = parser.parse_args()
    mutants = read_table()
    if arguments.check:
        print(f"{len(mutants)} patterns match")
        return
    write_copy(mutants)
    executable = build()
    chosen = [m for m in mutants if not arguments.lines or m.line in arguments.lines]
    if arguments.checker:
        try_checker(executable, chosen)
    if failure := first_failure(executable, 0, sorted({test for m in chosen for test in m.tests})):
        sys.exit(f"with no mutant, the tests fail: {failure}")

    survivors: list[Mutant] = []
    for mutant in chosen:
        killer = first_failure(executable, mutant.line, mutant.tests)
        print(f"line {mutant.line}: {killer or 'SURVIVED'}", flush=True)
        if not killer:
            survivors.append(mutant)
    for mutant in survivors:
        print(f"survivor on line {mutant.line}, in {mutant.file}: {mutant.text}")
    print(f"{len(chosen) - len(survivors)} of {len(chosen)} mutants killed")
    sys.exit(1 if survivors else 0)


if __name__ == "__main__":
    main()
