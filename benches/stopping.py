"""Measures how long after its --timeout a run returns, on problems that are hard to stop."""

import argparse
import json
import random
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from polynomials import chebyshev, wilkinson
from runs import print_header, print_row
from scaling import random_tensor

STOPPED_EARLY = 3
# A run that has not returned this long after its limit is ended.
PATIENCE_SECONDS = 20


@dataclass(frozen=True)
class Case:
    name: str
    text: str
    options: tuple[str, ...] = ()


def formulas(interval: str, *lines: str, options: tuple[str, ...] = ()) -> Case:
    name = " with ".join(f"`{line}`" for line in lines)
    return Case(f"{name} on {interval}", "\n".join([f"x in {interval}", *lines]), options)


def system(name: str, interval: str, equations: list[str]) -> Case:
    return Case(name, "\n".join([*(f"x{i} in {interval}" for i in range(len(equations))), *equations]))


def broyden_banded(n: int, interval: str) -> Case:
    def equation(i: int) -> str:
        band = (j for j in range(max(0, i - 5), min(n, i + 2)) if j != i)
        return f"x{i}*(2 + 5*x{i}^2) + 1" + "".join(f" - x{j}*(1 + x{j})" for j in band)

    return system(f"Broyden banded, {n} unknowns on {interval}", interval, [equation(i) for i in range(n)])


def chain(n: int) -> Case:
    """Its one root is proved at once, which leaves the time to the polisher."""
    equations = [f"10*x{i} + sin(x{(i + 1) % n}) = {1 + i / n}" for i in range(n)]
    return system(f"A chain of sines, {n} unknowns", "[-1, 1]", equations)


def tensors(n: int, degree: int) -> Case:
    source = random.Random(1)
    equations = [{"chebyshev": random_tensor(source, n, degree, degree)} for _ in range(n)]
    text = json.dumps({"variables": {name: [-1, 1] for name in "xyz"[:n]}, "equations": equations})
    return Case(f"Tensors of degree {degree:,} in {n}-D", text)


def long_tape(terms: int) -> Case:
    """Each term is five operations, and its derivative as many."""
    total = " + ".join(f"sin({k}*x0 + x1)/{k}.5" for k in range(1, terms + 1))
    return system(f"A sum of {terms:,} sines", "[0, 1]", [f"{total} = 0.5", "x0 = x1^2"])


def dense(n: int) -> Case:
    """Its Jacobian has no zero, so no step of the linear algebra is skipped."""
    total = " + ".join(f"cos(x{j})" for j in range(n))
    equations = [f"{total} + {i + 1}*(1 - cos(x{i})) - sin(x{i}) = {n}" for i in range(n)]
    return system(f"A dense system, {n} unknowns", "[-1, 1]", equations)


def circle() -> Case:
    return system("A curve of roots", "[-2, 2]", ["sin(40*(x0^2 + x1^2))", "x0*sin(40*(x0^2 + x1^2))"])


def powers(name: str, coefficients: list[int]) -> Case:
    return system(name, "[-inf, inf]", [" + ".join(f"({c})*x0^{k}" for k, c in enumerate(coefficients) if c)])


def verified() -> list[Case]:
    source = random.Random(1)
    return [
        formulas("[0, 1e6]", "cos(x) = 1"),
        formulas("[0, 1e7]", "sin(x)"),
        formulas("[1, 3e6]", "sin(x)"),
        system("A grid of roots", "[1, 3000]", ["sin(x0)", "sin(x1)"]),
        formulas("[1, 3e5]", "abs(sin(x))*cos(x)", options=("--max-precision", "53")),
        formulas("[1, 1e4]", "sin(x) = 0", "(x + 1e-20) - x < 0"),
        circle(),
        broyden_banded(200, "[-100, 100]"),
        broyden_banded(1000, "[-100, 100]"),
        broyden_banded(10_000, "[-100, 100]"),
        chain(1000),
        dense(500),
        long_tape(200_000),
        tensors(1, 200_000),
        tensors(2, 500),
        tensors(2, 700),
        powers("Random powers to degree 100,000", [source.randrange(-99, 99) for _ in range(100_001)]),
        powers("T_4000 multiplied out", chebyshev(4000)),
        powers("Wilkinson's polynomial of degree 1,000", wilkinson(1000)),
        formulas("[-inf, inf]", "x^20000 = 2*(10*x - 1)^2"),
        formulas("[-inf, inf]", "(x^2 - 2)^3000*(x - 3)^2000 = 1"),
        formulas("[1, 1e4]", "cos(x^2/1000) = 1", options=("--max-precision", "100000")),
    ]


def digits() -> list[Case]:
    cases = [
        (formulas("[1, 1e5]", "sin(x)"), 1000),
        (formulas("[1, 100]", "tan(x) = x"), 100_000),
        (
            system("A long sum", "[0, 1]", [" + ".join(f"sin(x0/{k})" for k in range(1, 200)) + " = 1"]),
            100_000,
        ),
        (chain(200), 1000),
        (chain(200), 100_000),
        (chain(10_000), 1000),
        (system("200 square roots", "[1, 20]", [f"x{i}^2 = {i + 2}.5" for i in range(200)]), 100_000),
        (tensors(1, 2000), 100_000),
        (powers("T_300 multiplied out", chebyshev(300)), 100_000),
        (formulas("[1, 2]", "cos(x^2 - 2) = 1"), 100_000),
    ]
    return [Case(case.name, case.text, ("--digits", str(count))) for case, count in cases]


def floats() -> list[Case]:
    cases = [
        formulas("[1, 3e6]", "sin(x)"),
        system("A grid of roots", "[1, 3000]", ["sin(x0)", "sin(x1)"]),
        formulas("[0, 1e6]", "cos(x) = 1"),
        formulas("[1, 1e6]", "sin(x) = 0", "cos(x) < 0"),
        circle(),
        broyden_banded(200, "[-100, 100]"),
        broyden_banded(200, "[-1, 0]"),
        chain(200),
        chain(1000),
        long_tape(200_000),
        tensors(1, 200_000),
        tensors(2, 500),
        tensors(2, 700),
        tensors(3, 80),
    ]
    return [Case(case.name, case.text, ("--float",)) for case in cases]


def overrun(vroots: Path, problem: Path, limit: float, options: list[str]) -> str:
    """The reported time minus the limit, which leaves out reading and printing."""
    command = [str(vroots), "solve", str(problem), "--json", "--timeout", str(limit), *options]
    try:
        run = subprocess.run(command, capture_output=True, check=False, timeout=limit + PATIENCE_SECONDS)
    except subprocess.TimeoutExpired:
        return f"over {PATIENCE_SECONDS}"
    if run.returncode != STOPPED_EARLY:
        run.check_returncode()
    answer = json.loads(run.stdout)
    late = float(answer["seconds"]) - limit
    if answer["complete"]:
        return "finished" if late <= 0 else f"{late:.3f}, finished"
    return f"{late:.3f}" if answer["stop"] == "timeout" else f"{late:.3f}, {answer['stop']}"


def main() -> None:
    parts = {"verified": verified, "digits": digits, "float": floats}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--vroots", type=Path, default=Path("target/release/vroots"))
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--limits", nargs="+", type=float, default=[0.1, 0.5, 2.0], metavar="SECONDS")
    parser.add_argument("--threads", default="1")
    options = parser.parse_args()
    print_header("Problem", "Options", *(f"Seconds past {limit:g} s" for limit in options.limits))
    for case in (case for part in options.parts for case in parts[part]()):
        with tempfile.NamedTemporaryFile("w") as file:
            file.write(case.text)
            file.flush()
            flags = [*case.options, "--threads", options.threads]
            cells = [overrun(options.vroots, Path(file.name), limit, flags) for limit in options.limits]
        print_row(case.name, f"`{' '.join(case.options)}`" if case.options else "", *cells)


if __name__ == "__main__":
    main()
