"""Writes values.tsv: values and derivatives of the special functions, from Arb. It needs python-flint.

A row is a formula in x, a double that stands for itself exactly, and the value there.
The value is within 0.51 units of its last digit, and is `0` only if it is exactly zero.
"""

import importlib
import math
import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

flint = importlib.import_module("flint")
arb = flint.arb

Ball: TypeAlias = Any
Series: TypeAlias = Any
# The k-th derivative at x, to the working precision.
Derivative: TypeAlias = Callable[[Ball, int], Ball]

DIGITS = 70
MANY_DIGITS = 1010
GUARD_DIGITS = 10
MOST_BITS = 2**18
EXPONENT_LIMIT = 90_000

ORDERS = ["0", "1", "2", "7", "60", "300", "1/2", "2/3", "10.25", "sqrt(2)", "1e-9", "-3", "-2/3", "-5/2"]
DEGREES = [1, 2, 5, 40, 500]
HIGH_DEGREE = 10_000


@dataclass(frozen=True)
class Case:
    formula: str
    derivative: Derivative
    points: Sequence[float]


def constant(text: str) -> Ball:
    if text == "sqrt(2)":
        return arb(2).sqrt()
    fraction = Fraction(text)
    return arb(fraction.numerator) / fraction.denominator


def above(x: float) -> float:
    return math.nextafter(x, math.inf)


def below(x: float) -> float:
    return math.nextafter(x, -math.inf)


def both_signs(*points: float) -> list[float]:
    return [sign * x for x in points for sign in (1, -1)]


def taylor(function: Callable[[Series], Series], x: Ball, k: int) -> Ball:
    return function(flint.arb_series([x, 1], prec=k + 2))[k] * math.factorial(k)


def by_series(name: str, *parameters: int) -> Derivative:
    """For a method that balls and series both have."""

    def function(x: Any) -> Any:
        return getattr(x, name)(*parameters)

    return lambda x, k: taylor(function, x, k) if k else function(x)


def expm1(x: Ball, k: int) -> Ball:
    return x.exp() if k else x.expm1()


def log1p(x: Ball, k: int) -> Ball:
    return taylor(lambda t: (1 + t).log(), x, k) if k else x.log1p()


def sinc(x: Ball, k: int) -> Ball:
    if x.is_zero():
        return arb((1, 0, -1, 0)[k % 4]) / (k + 1)
    return taylor(lambda t: t.sin() / t, x, k)


def digamma(x: Ball, k: int) -> Ball:
    if k == 0:
        return x.digamma()
    if x > 0:
        return taylor(lambda t: t.lgamma(), x, k + 1)
    return (-1) ** k * digamma(1 - x, k) - arb.pi() * taylor(lambda t: t.cot_pi(), x, k)


def lgamma(x: Ball, k: int) -> Ball:
    if k:
        return digamma(x, k - 1)
    return x.lgamma() if x > 0 else abs(x.gamma()).log()


def elliptic(kind: str, m: Ball, k: int) -> Ball:
    if k == 0:
        return getattr(flint.acb(m), f"elliptic_{kind}")().real
    a, b = arb(0.5 if kind == "k" else -0.5), arb(0.5)
    return arb.pi() / 2 * a.rising(k) * b.rising(k) / math.factorial(k) * m.hypgeom_2f1(a + k, b + k, 1 + k)


def angle_by_rise(run: str, x: Ball, k: int) -> Ball:
    c = constant(run)
    return taylor(lambda t: (t / c).atan(), x, k) if k else arb.atan2(x, c)


def angle_by_run(rise: str, x: Ball, k: int) -> Ball:
    c = constant(rise)
    return -taylor(lambda t: (t / c).atan(), x, k) if k else arb.atan2(c, x)


def bessel(kind: str, order: str, x: Ball, k: int) -> Ball:
    """A derivative is a binomial sum over the neighbouring orders (DLMF 10.6.7 and 10.29.5)."""

    def value(nu: Ball) -> Ball:
        if kind in "ji" and nu < 0 and nu.is_integer():
            return value(-nu) * (nu.cos_pi() if kind == "j" else 1)
        return getattr(x, f"bessel_{kind}")(nu)

    step = -1 if kind in "jy" else 1
    total = sum(step**j * math.comb(k, j) * value(constant(order) - k + 2 * j) for j in range(k + 1))
    return total / (-2 if kind == "k" else 2) ** k


def recurrence(n: int, first: Ball, step: Callable[[int, Ball, Ball], Ball]) -> Ball:
    """p_n, from p_0 = 1, p_1 = first and p_m = step(m, p_(m-1), p_(m-2)). It is 0 for a negative n."""
    if n <= 0:
        return arb(int(n == 0))
    previous, current = arb(1), first
    for m in range(2, n + 1):
        previous, current = current, step(m, current, previous)
    return current


def gegenbauer(n: int, a: float, x: Ball, k: int) -> Ball:
    c = arb(a) + k
    value = recurrence(n - k, 2 * c * x, lambda m, p, q: (2 * (m + c - 1) * x * p - (m + 2 * c - 2) * q) / m)
    return 2**k * arb(a).rising(k) * value


def chebyt(n: int, x: Ball, k: int) -> Ball:
    return n * gegenbauer(n - 1, 1, x, k - 1) if k else recurrence(n, x, lambda _, p, q: 2 * x * p - q)


def hermite(n: int, x: Ball, k: int) -> Ball:
    return 2**k * math.perm(n, k) * recurrence(n - k, 2 * x, lambda m, p, q: 2 * (x * p - (m - 1) * q))


def laguerre(n: int, alpha: str, x: Ball, k: int) -> Ball:
    a = constant(alpha) + k
    value = recurrence(n - k, 1 + a - x, lambda m, p, q: ((2 * m - 1 + a - x) * p - (m - 1 + a) * q) / m)
    return (-1) ** k * value


def jacobi(n: int, alpha: str, beta: str, x: Ball, k: int) -> Ball:
    a, b = constant(alpha) + k, constant(beta) + k

    def step(m: int, p: Ball, q: Ball) -> Ball:
        s = 2 * m + a + b
        top = (s - 1) * (s * (s - 2) * x + a * a - b * b) * p - 2 * (m + a - 1) * (m + b - 1) * s * q
        return top / (2 * m * (m + a + b) * (s - 2))

    return (n + a + b + 1 - 2 * k).rising(k) / 2**k * recurrence(n - k, (a - b + (a + b + 2) * x) / 2, step)


def plain_cases() -> Iterator[Case]:
    yield Case("expm1(x)", expm1, [0, 5e-324, *both_signs(1e-200, 1e-17, 1e-8, 0.3, 1, 40, 710, 1e5)])
    points = [0, 5e-324, *both_signs(1e-200, 1e-17, 1e-8, 0.3), above(-1), -0.999, -0.5, 1, 7.5, 1e16, 1e308]
    yield Case("log1p(x)", log1p, points)
    points = [0, 1e-200, 1e-8, 0.01, 0.25, 0.5, 2, math.pi, 4.493409457909064, 100, 1e22, 1e300]
    yield Case("sinc(x)", sinc, [*points, -1e-5, -1, -2 * math.pi, -1e6])

    points = [0, 5e-324, 1e-200, 1e-8, 0.25, 0.5, 1, 2, 3, 4.5, 6, 8, 10, 13, 26.5, 27.5, 100, 400]
    for name in ("erf", "erfc"):
        yield Case(f"{name}(x)", by_series(name), [*points, -1e-17, -0.7, -2.5, -5.9, -30])

    # The minimum of gamma, a zero of digamma and one of lgamma are among these.
    points = [5e-324, 1e-8, 0.25, 0.5, 1, above(1), 1.4616321449683622, below(2), 2, 3, 7.3, 12, 30.5, 171.7]
    points += [1000, 20_000.5, -1e-200, -0.5, -0.5040830082644554, above(-1), below(-1), -2.4570247382208006]
    points += [-3.000001, -4.999, -20.25, above(-100), -180.5, -10_000.3]
    huge = [1e6, 1e15, 1e308, -1e6 - 0.25, -1e15 - 0.5]
    yield Case("gamma(x)", by_series("gamma"), points)
    yield Case("lgamma(x)", lgamma, points + huge)
    yield Case("digamma(x)", digamma, points + huge)

    # The double nearest to -1/e is outside the domain.
    points = [above(-1 / math.e), -0.36787944117, -0.367879, -0.3678, -0.36, -0.3, -0.25, -0.1, -1e-3, -1e-17]
    points += [-1e-200, -5e-324]
    yield Case("lambertw(x, -1)", by_series("lambertw", -1), points)
    positive = [0, 1e-200, 1e-8, 0.25, 1, math.e, 10, 1000, 1e20, 1e308]
    yield Case("lambertw(x)", by_series("lambertw"), points + positive)

    points = [0, *both_signs(1e-200, 1e-8, 0.01, below(0.25), 0.25, above(0.25), 0.5), 0.75, 0.9, 0.999]
    points += [1 - 1e-10, below(1), -1, -3, -100, -1e8, -1e30, -1e300]
    for kind in "ke":
        yield Case(f"ellip{kind}(x)", partial(elliptic, kind), points)

    points = [0, *both_signs(1e-200, 1e-5, 0.25, 1, 2.5, 5, 8, 10, 12.5, 16, 20, 26, 35, 110, 4000)]
    points += [-2.338107410459767, -1.173713222709128, -1.018792971647471, -1e6, -1e12]
    for kind in ("ai", "bi"):
        yield Case(f"airy{kind}(x)", by_series(f"airy_{kind}"), points)

    points = [1e-200, -1e-17, 0.5, -1, 3, -1e8, 1e300]
    yield Case("atan2(x, -1)", partial(angle_by_rise, "-1"), [*points, -5e-324])
    yield Case("atan2(x, 0.3)", partial(angle_by_rise, "0.3"), [*points, 0])
    yield Case("atan2(3, x)", partial(angle_by_run, "3"), [*points, 0])
    yield Case("atan2(-1e-9, x)", partial(angle_by_run, "-1e-9"), [*points, 0])


def bessel_points(kind: str, order: str) -> list[float]:
    """A few points from each regime. Each function draws its own, so that together they are dense."""
    source = random.Random(kind + order)
    nu = abs(float(constant(order)))
    largest = 1e6 if kind in "jy" else 1e5
    points = [source.choice([1e-200, 1e-200, 1e-30]), source.choice([1e-8, 1e-3, 0.05])]
    points += [source.choice([0.2, below(0.25), 0.25]), source.choice([above(0.25), 0.26, 0.3])]
    bands: list[tuple[float, float]]
    bands = [(0.5, 4), (4, 15), (15, 28), (28, 45), (45, 65), (65, 90), (90, 2000)]
    if order in ("0", "1"):
        bands += [(15, 40), (40, 65), (65, 90)]
    if nu > 5:
        bands += [(0.8 * nu, nu), (nu, 1.2 * nu)]
    if nu > 50:
        bands += [(nu - 1, nu + 1), (1.5 * nu, 3 * nu), (nu * nu / 8, nu * nu)]
    points += [round(source.uniform(*band), 3) for band in bands]
    points += [nu, source.choice([largest, largest, 12_345.678])]
    if kind in "ji" and nu.is_integer():
        points += [0, -source.choice([1e-30, 0.25, 3.7]), -source.choice([22.5, 71.3, 5000.5])]
    else:
        points = [x for x in points if x > 0]
    first_zeros = {"j0": 2.404825557695773, "j1": 3.8317059702075125, "y0": 0.8935769662791675}
    if kind + order in first_zeros:
        points.append(first_zeros[kind + order])
    return points


def bessel_case(kind: str, order: str, points: Sequence[float]) -> Case:
    return Case(f"bessel{kind}({order}, x)", partial(bessel, kind, order), points)


def polynomial_cases(n: int, inside: float | None = None) -> Iterator[Case]:
    """Every family at degree n: at points of each regime, or only at `inside`."""
    source = random.Random(n)

    def points(low: float, high: float, *more: float) -> list[float]:
        if inside is not None:
            return [inside]
        within = [round(source.uniform(low, high), 4) for _ in range(1 if n < 5 else 2)]
        return within + source.sample(more, {5: 4, 40: 6, 500: len(more)}.get(n, 2))

    def unit_points() -> list[float]:
        s = source.choice([1, -1])
        far = -1e30 if n < HIGH_DEGREE else -40
        ends = [s, -s * below(1), s * above(1), s - s / (n * n + 1), -1.001 * s]
        return points(-1, 1, 0, 1e-200, *ends, 2.5, far)

    yield Case(f"legendre({n}, x)", partial(gegenbauer, n, 0.5), unit_points())
    yield Case(f"chebyt({n}, x)", partial(chebyt, n), unit_points())
    yield Case(f"chebyu({n}, x)", partial(gegenbauer, n, 1), unit_points())
    edge = math.sqrt(2 * n + 1)
    more = [0, 1e-200, 0.01, round(0.98 * edge, 3), edge, -round(1.02 * edge, 3), round(3 * edge), -1e6]
    yield Case(f"hermite({n}, x)", partial(hermite, n), points(-edge, edge, *more))
    for a in ("0", source.choice(["-2/3", "-0.999"] if n in (2, 40, HIGH_DEGREE) else ["2.5", "30"])):
        edge = 4 * n + 2 * float(constant(a)) + 2
        more = [0, 1e-200, 1 / n, round(0.97 * edge, 3), edge, round(1.5 * edge), 1e8, -1e-3, -25]
        yield Case(f"laguerre({n}, {a}, x)", partial(laguerre, n, a), points(0, edge, *more))
    others = {1: ("-1/2", "-1/2"), 2: ("-0.25", "-0.75"), 5: ("3", "3"), 40: ("-0.999", "25")}
    for a, b in (("0.5", "-1/3"), others.get(n, ("12", "-0.9"))):
        yield Case(f"jacobi({n}, {a}, {b}, x)", partial(jacobi, n, a, b), unit_points())


def short_cases() -> Iterator[Case]:
    yield from plain_cases()
    for kind in "jyik":
        for order in ORDERS:
            yield bessel_case(kind, order, bessel_points(kind, order))
    for n in [*DEGREES, HIGH_DEGREE]:
        yield from polynomial_cases(n)


def long_cases() -> Iterator[Case]:
    special = {"lambertw(x, -1)": -0.2, "ellipk(x)": 0.7, "ellipe(x)": 0.7, "airyai(x)": -3.3}
    for case in plain_cases():
        if case.formula not in ("atan2(x, 0.3)", "atan2(-1e-9, x)"):
            yield Case(case.formula, case.derivative, [special.get(case.formula, 2.7)])
    for kind in "jyik":
        yield bessel_case(kind, "1", [5.3])
        yield bessel_case(kind, "2/3", [31.7])
    yield from polynomial_cases(40, inside=0.3)


def decimal(derivative: Derivative, x: float, k: int, digits: int) -> str:
    """Raises the precision until the ball's radius proves the digits."""
    needed = math.ceil((digits + GUARD_DIGITS) * math.log2(10))
    flint.ctx.prec = needed + 64
    while flint.ctx.prec <= MOST_BITS:
        ball = derivative(arb(x), k)
        if ball.is_zero():
            return "0"
        if ball.is_finite() and ball.rel_accuracy_bits() >= needed:
            value = Decimal(ball.mid().str(digits + GUARD_DIGITS, radius=False))
            if abs(value.adjusted()) >= EXPONENT_LIMIT:
                raise OverflowError(value)
            return f"{value:.{digits - 1}e}".replace("e+", "e")
        flint.ctx.prec *= 2
    raise ArithmeticError(f"derivative {k} of {derivative} at {x!r} needs over {MOST_BITS} bits")


def row(case: Case, x: float, k: int, digits: int) -> str:
    formula = "diff(" * k + case.formula + ", x)" * k
    return f"{formula}\t{x!r}\t{decimal(case.derivative, x, k, digits)}"


def rows() -> Iterator[str]:
    versions = f"FLINT {flint.__FLINT_VERSION__}, python-flint {flint.__version__}"
    yield f"# formula, x, value. Computed by generate.py with Arb ({versions})."
    for case in short_cases():
        source = random.Random(case.formula)
        points = sorted(set(map(float, case.points)))
        chosen = source.sample(points, round(len(points) / 3))
        highest = dict.fromkeys(chosen, 1)
        # A function with parameters has many cases, so only some get higher derivatives.
        if "(x" in case.formula or source.random() < 0.4:
            highest[chosen[0]] = 3
        for x in points:
            yield from (row(case, x, k, DIGITS) for k in range(highest.get(x, 0) + 1))
    for case in long_cases():
        yield from (row(case, x, 0, MANY_DIGITS) for x in case.points)


if __name__ == "__main__":
    Path(__file__).with_name("values.tsv").write_text("\n".join(rows()) + "\n")
