"""Adds the groups that are IBEX's own files to benches/problems, as links into a checkout of IBEX."""

import argparse
from pathlib import Path

from runs import PROBLEMS


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, help="IBEX's folder benchs/solver")
    files = parser.parse_args().files.resolve()
    for line in (PROBLEMS / "ibex.txt").read_text().splitlines()[1:]:
        group, _, names = line.partition(":")
        (PROBLEMS / group).mkdir(exist_ok=True)
        for name in names.split():
            target = min(files.rglob(f"{name}.bch"), default=None)
            if target is None:
                parser.error(f"there is no {name}.bch under {files}")
            link = PROBLEMS / group / target.name
            link.unlink(missing_ok=True)
            link.symlink_to(target)


if __name__ == "__main__":
    main()
