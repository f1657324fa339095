"""Timing IBEX and YRoots, which the user has built or downloaded, on our problem files."""

import json
import math
import re
import select
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from runs import best_time

IBEX_TIMEOUT_SECONDS = 60
# This includes numba's compilation, which takes minutes in five variables.
YROOTS_TIMEOUT_SECONDS = 240


@dataclass
class Equations:
    """A plain .eqs file, with each `let` written out."""

    variables: dict[str, list[str]]
    left_sides: list[str]


def read_eqs(problem: Path) -> Equations:
    system = Equations({}, [])
    definitions: dict[str, str] = {}
    for raw in problem.read_text().splitlines():
        line = re.sub(
            r"[A-Za-z_]\w*", lambda name: definitions.get(name[0], name[0]), raw.partition("#")[0]
        ).strip()
        if variable := re.fullmatch(r"(\w+) in \[(.*),(.*)\]", line):
            system.variables[variable[1]] = [variable[2], variable[3]]
        elif definition := re.fullmatch(r"let (\w+) *=(.*)", line):
            definitions[definition[1]] = f"({definition[2].strip()})"
        elif line:
            left, _, right = line.partition("=")
            system.left_sides.append(left if right.strip() in ("", "0") else f"{left} - ({right})")
    return system


def to_minibex(system: Equations) -> str:
    variables = [f"{name} in [{lower}, {upper}];" for name, (lower, upper) in system.variables.items()]
    constraints = [re.sub(r"\blog\(", "ln(", side) + " = 0;" for side in system.left_sides]
    return "\n".join(["Variables", *variables, "Constraints", *constraints, "end\n"])


def ibex_time(ibexsolve: Path, problem: Path, limit: float = IBEX_TIMEOUT_SECONDS) -> float | None:
    """The solve time that IBEX reports: infinite past the limit, and None for a tensor."""
    if problem.suffix == ".json":
        return None
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "problem.bch")
        source.write_bytes(
            problem.read_bytes() if problem.suffix == ".bch" else to_minibex(read_eqs(problem)).encode()
        )
        command = [str(ibexsolve), str(source), "-e", "1e-9", "-t", str(limit)]

        def run() -> float:
            try:
                # It looks at the clock only between boxes.
                done = subprocess.run(
                    command, capture_output=True, text=True, check=True, cwd=folder, timeout=limit + 2
                )
            except subprocess.TimeoutExpired:
                return math.inf
            seconds = re.search(r"cpu time used:\s*([\d.e+-]+)s", done.stdout)
            if seconds is None:
                raise RuntimeError(f"IBEX reported no time for {problem}:\n{done.stdout}")
            return math.inf if "time limit" in done.stdout else float(seconds[1])

        return best_time(run)


class YRoots:
    """One Python process for all problems, so that numba compiles each function only once."""

    def __init__(self, python: Path, checkout: Path) -> None:
        self.command = [str(python), str(Path(__file__).resolve().with_name("yroots_worker.py"))]
        threads = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS")
        self.environment = {"PYTHONPATH": str(checkout), **dict.fromkeys(threads, "1")}
        # YRoots writes a log where it runs.
        self.folder = tempfile.TemporaryDirectory()
        self.process = self.start()

    def start(self) -> subprocess.Popen[str]:
        pipe = subprocess.PIPE
        return subprocess.Popen(
            self.command, stdin=pipe, stdout=pipe, text=True, env=self.environment, cwd=self.folder.name
        )

    def time(self, problem: Path) -> float | None:
        """None for a Minibex file, and where YRoots runs out of time or fails."""
        if problem.suffix == ".bch":
            return None
        assert self.process.stdin is not None
        assert self.process.stdout is not None
        print(json.dumps(str(problem)), file=self.process.stdin, flush=True)
        is_ready = select.select([self.process.stdout], [], [], YROOTS_TIMEOUT_SECONDS)[0]
        if is_ready and (answer := self.process.stdout.readline()):
            return float(answer)
        self.process.kill()
        self.process.wait()
        self.process = self.start()
        return None
