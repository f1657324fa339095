#!/usr/bin/env python3
"""Writes values.tsv: principal values from mpmath, on and beside every cut, pole and branch point."""

from collections.abc import Callable
from pathlib import Path

import mpmath as mp  # type: ignore[import-untyped]

NAMES = "sqrt cbrt exp expm1 log log1p log10 sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh"
FUNCTIONS: dict[str, Callable[[mp.mpc], mp.mpc]] = {f"{name}(#)": getattr(mp, name) for name in NAMES.split()}
FUNCTIONS |= {
    "log2(#)": lambda z: mp.log(z, 2),
    "(#)^0.75": lambda z: z**0.75,
    "(#)^(0.5 - 2*i)": lambda z: z ** mp.mpc(0.5, -2),
    "(#)^-3": lambda z: z**-3,
    "3^(#)": lambda z: 3**z,
    "(-3)^(#)": lambda z: mp.power(-3, z),
    "(1 + i)/(#)": lambda z: mp.mpc(1, 1) / z,
    "abs(#)": abs,
    "conj(#)": mp.conj,
    "arg(#)": lambda z: mp.arg(z) if z else mp.nan,
}
BESIDE = 2.0**-20
AXIS = [-2.5, -1.0, -0.5, 0.5, 1.0, 2.5]
POINTS = [0j, *(complex(x, 0) for x in AXIS), *(complex(0, y) for y in AXIS)]
POINTS += [complex(x, y) for x in (-2.5, 2.5) for y in (-BESIDE, BESIDE)]
POINTS += [complex(x, y) for x in (-BESIDE, BESIDE) for y in (-2.5, 2.5)]
POINTS += [complex(x, y) for x in (-1.5, 0.75) for y in (-0.25, 3.0)]


def value(formula: str, z: complex) -> str:
    # mpmath has no 0^w for a complex w. Its limit is 0 if the real part of w is positive.
    if z == 0 and formula == "(#)^(0.5 - 2*i)":
        return "0\t0"
    try:
        w = mp.mpc(FUNCTIONS[formula](mp.mpc(z)))
    except ZeroDivisionError:
        return "undefined"
    return f"{mp.nstr(w.real, 30)}\t{mp.nstr(w.imag, 30)}" if mp.isfinite(w) else "undefined"


def main() -> None:
    mp.mp.dps = 60
    rows = [f"{f}\t{z.real!r}\t{z.imag!r}\t{value(f, z)}\n" for f in FUNCTIONS for z in POINTS]
    Path(__file__).with_name("values.tsv").write_text("".join(rows), encoding="utf-8")


if __name__ == "__main__":
    main()
