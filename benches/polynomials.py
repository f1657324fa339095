"""Times vroots beside PARI's polrootsreal on polynomials in one unknown, and prints Markdown tables."""

import argparse
import json
import math
import random
import subprocess
import tempfile
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

from runs import PROBLEMS, best_time, figure, geometric_mean, print_header, print_row, problems, vroots_time

# Its clock counts milliseconds, so calls are repeated until they have taken 200.
PARI_SCRIPT = """default(realbitprecision, 64); p = {polynomial};
calls = 0; start = getwalltime();
until(getwalltime() - start >= 200, roots = polrootsreal(p); calls++);
print(#roots, " ", getwalltime() - start, " ", calls)
"""
PARI = ["gp", "-q", "-f", "--stacksize", "4000M", "--default", "nbthreads=1", "--default", "recover=0"]
PARI_LIMIT_SECONDS = 30


def formula(problem: Path) -> str:
    """The one equation of a problem on the whole line, with exact coefficients."""
    text = problem.read_text()
    if problem.suffix == ".json":
        coefficients = json.loads(text)["equations"][0]["power"]
        return f"Polrev([{', '.join(str(Fraction(c)) for c in coefficients)}])"
    return text.strip().splitlines()[-1].removesuffix("= 0")


def pari_time(problem: Path, roots: int) -> float | None:
    """`None` past the limit. It is an error if PARI finds another number of roots."""

    def run() -> float:
        script = PARI_SCRIPT.format(polynomial=formula(problem))
        output = subprocess.check_output(PARI, input=script, text=True, timeout=PARI_LIMIT_SECONDS)
        found, milliseconds, calls = map(int, output.split())
        if found != roots:
            raise ValueError(f"{problem.stem}: PARI has {found} roots, and vroots {roots}")
        return milliseconds / calls / 1000

    try:
        return best_time(run)
    except subprocess.TimeoutExpired:
        return None


def times(vroots: Path, problem: Path) -> tuple[int, float, float | None]:
    """The number of roots, and the seconds of vroots and of PARI."""
    answer = json.loads(subprocess.check_output([str(vroots), "solve", str(problem), "--json"]))
    roots = sum(root.get("at_least", root.get("multiplicity", 1)) for root in answer["roots"])
    return roots, vroots_time(vroots, problem, "--threads", "1"), pari_time(problem, roots)


def print_times(name: str, roots: int, own: float, pari: float | None) -> None:
    print_row(name, str(roots), figure(1000 * own), figure(pari and 1000 * pari), figure(pari and pari / own))


def random_integers(degree: int) -> list[int]:
    source = random.Random(degree)
    return [source.randrange(-(2**63), 2**63) for _ in range(degree + 1)]


def chebyshev(degree: int) -> list[int]:
    """T_n for an even n, from the ratio of its coefficients."""
    coefficients = [(-1) ** (degree // 2)]
    for k in range(0, degree, 2):
        coefficients += [0, coefficients[k] * (k * k - degree * degree) // ((k + 1) * (k + 2))]
    return coefficients


def wilkinson(degree: int) -> list[int]:
    coefficients = [1]
    for root in range(1, degree + 1):
        coefficients = [a - root * b for a, b in zip([0, *coefficients], [*coefficients, 0], strict=True)]
    return coefficients


def mignotte(degree: int) -> list[int]:
    """x^n - 2 (10 x - 1)^2, two of whose roots are about 10^(-n/2) apart."""
    return [-2, 40, -200, *[0] * (degree - 3), 1]


FAMILIES: dict[str, tuple[Callable[[int], list[int]], list[int]]] = {
    "Random 64-bit coefficients": (random_integers, [1000, 2000, 5000, 10_000]),
    "T_n multiplied out": (chebyshev, [300, 1000]),
    "Wilkinson's": (wilkinson, [100, 300]),
    "x^n - 2(10x - 1)^2": (mignotte, [50, 200]),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--corpus", type=Path, default=PROBLEMS, help="a folder with the subfolder `univariate`"
    )
    parser.add_argument("--vroots", type=Path, default=Path("target/release/vroots"))
    options = parser.parse_args()
    columns = ("Roots", "vroots, ms", "PARI, ms", "PARI / vroots")

    print_header("Problem", *columns)
    ratios = []
    for problem in problems(options.corpus, ["univariate"]):
        roots, own, pari = times(options.vroots, problem)
        ratios.append((pari or PARI_LIMIT_SECONDS) / own)
        print_times(problem.stem, roots, own, pari)
    print_row("Geometric mean", "", "", "", figure(geometric_mean(ratios)))

    print_header("Polynomial", *columns)
    exponents = []
    for name, (family, degrees) in FAMILIES.items():
        seconds = []
        for degree in degrees:
            terms = " + ".join(f"({c})*x^{k}" for k, c in enumerate(family(degree)) if c)
            with tempfile.NamedTemporaryFile("w", suffix=".eqs") as file:
                print("x in [-inf, inf]", terms, sep="\n", file=file, flush=True)
                roots, own, pari = times(options.vroots, Path(file.name))
            seconds.append(own)
            print_times(f"{name}, degree {degree:,}", roots, own, pari)
        exponents.append(f"{name}: {math.log(seconds[-1] / seconds[0], degrees[-1] / degrees[0]):.2f}")
    print("\nThe exponent of vroots' growth with the degree.", "; ".join(exponents))


if __name__ == "__main__":
    main()
