"""Times discretised boundary-value problems of 100 to 10,000 unknowns, on one thread. Needs GNU time."""

import argparse
import math
import tempfile
from pathlib import Path

from runs import figure, print_header, print_row, vroots_time, vroots_time_and_memory

SIZES = (100, 1000, 10_000)
# The range of u, and what its Laplacian equals. u is zero on the boundary of [0, 1] or of its square.
PROBLEMS = {
    "u'' = (u + t + 1)^3 / 2": (1, "[-100, 100]", "({u} + {t} + 1)^3/2"),
    "u'' = -exp(u)": (1, "[0, 1]", "-exp({u})"),
    "u'' = cos(3t) - 5 sin(u)": (1, "[-4, 4]", "cos(3*{t}) - 5*sin({u})"),
    "u'' = 1 - 60u - u^3": (1, "[-1, 1]", "1 - 60*{u} - {u}^3"),
    "Δu = u^3 - 10": (2, "[-5, 5]", "{u}^3 - 10"),
}


def discretised(unknowns: int, dimension: int, side: str, source: str) -> str:
    columns = unknowns if dimension == 1 else round(math.sqrt(unknowns))
    rows = 1 if dimension == 1 else columns
    points = [(i, j) for i in range(1, columns + 1) for j in range(1, rows + 1)]

    def u(i: int, j: int) -> str:
        return f"u{i}_{j}" if 1 <= i <= columns and 1 <= j <= rows else "0"

    def equation(i: int, j: int) -> str:
        neighbours = [u(i - 1, j), u(i + 1, j), u(i, j - 1), u(i, j + 1)][: 2 * dimension]
        right = source.format(u=u(i, j), t=f"({i}/{columns + 1})")
        return f"{' + '.join(neighbours)} - {2 * dimension}*{u(i, j)} = ({right})/{columns + 1}^2"

    return "\n".join([f"{u(i, j)} in {side}" for i, j in points] + [equation(i, j) for i, j in points])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--vroots", type=Path, default=Path("target/release/vroots"))
    vroots = parser.parse_args().vroots
    print_header("Problem", "Range of u", *(f"{size:,}: ms, MB" for size in SIZES), "Last two")
    for name, (dimension, side, source) in PROBLEMS.items():
        runs = []
        for size in SIZES:
            with tempfile.NamedTemporaryFile("w", suffix=".eqs") as file:
                print(discretised(size, dimension, side, source), file=file, flush=True)
                arguments = (vroots, Path(file.name), "--threads", "1")
                runs.append((vroots_time(*arguments), vroots_time_and_memory(*arguments)[1]))
        cells = (f"{figure(1000 * seconds)}; {figure(megabytes)}" for seconds, megabytes in runs)
        print_row(name, side, *cells, figure(runs[2][0] / runs[1][0]))


if __name__ == "__main__":
    main()
