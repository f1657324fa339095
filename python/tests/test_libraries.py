"""Traces of NumPy, SciPy and SymPy agree with those libraries' own values."""

import math
from collections import namedtuple
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
import scipy.linalg
import sympy
from numpy import array
from numpy.linalg import det
from scipy import interpolate, special
from sympy.codegen import cfunctions

import vroots

X = sympy.Symbol("x")
AT = 0.4375


def roots(*arguments, **keywords):
    result = vroots.solve(*arguments, **keywords)
    assert result.proved.all(), result
    return result.points.ravel().tolist()


def assert_traced(f, at=AT):
    assert roots(lambda x: f(x) - f(at), at - 0.01, at + 0.02) == [pytest.approx(at, rel=1e-10)]


ONE_ARGUMENT = """erf erfc gamma gammaln loggamma digamma j0 j1 y0 y1 i0 i1 k0 k1 ellipk ellipe expm1 log1p
    cbrt exp2 exp10 expit logit ndtr sindg cosdg tandg sinc"""
WITH_ORDERS = {
    **dict.fromkeys(("jv", "yv", "iv", "kv", "jvp", "yvp", "ivp", "kvp"), (1.5,)),
    **dict.fromkeys(("jn", "yn", "kn", "polygamma"), (2,)),
    **{f"eval_{name}": (5,) for name in ("legendre", "chebyt", "chebyu", "hermite", "laguerre")},
    "eval_genlaguerre": (5, 0.5),
    "eval_jacobi": (5, 0.5, 1.5),
}


@pytest.mark.parametrize("name", [*ONE_ARGUMENT.split(), *WITH_ORDERS])
@pytest.mark.parametrize("wrap", [lambda x: x, lambda x: np.array([x, 0.5])], ids=["alone", "in an array"])
def test_scipy_special(name, wrap):
    function = getattr(special, name)
    assert_traced(lambda x: np.ravel(function(*WITH_ORDERS.get(name, ()), wrap(x)))[0])


@pytest.mark.parametrize(
    "f",
    [
        *(lambda x, k=k: special.airy(2 * x)[k] for k in range(4)),
        lambda x: special.lambertw(x).real,
        lambda x: np.real(special.lambertw(-x / 2, -1)),
        special.legendre(4),
        np.sinc,
        np.i0,
        lambda x: np.arctan2(x, -1) + np.arctan2(-2, x),
        lambda x: x + np.floor(9 * x) * np.ceil(7 * x) * np.sign(-x),
        lambda x: np.heaviside(x, 0.5) * x,
        lambda x: np.sum(np.sin(np.array([x, 1.0])) * np.exp([2, x])),
        lambda x: np.max(np.array([x, 0.1, -x])) + np.minimum([x, 2], 1).sum(),
        lambda x: np.mean(np.sqrt(x * np.arange(1, 4))),
        lambda x: np.linalg.det(np.array([[x, 1, 2], [3, x * x, 5], [7, 0, np.sin(x)]])),
        lambda x: det(array([[0, x], [2, 1]])),
        lambda x: scipy.linalg.det([[x, 1], [1, -x]]),
        lambda x: (np.linalg.inv(np.eye(2) + 1) @ np.array([x, 1]))[0],
    ],
)
def test_other_functions(f):
    assert_traced(f)


def test_sinc_has_its_zeros_at_the_integers():
    assert roots(np.sinc, -1.5, 2.5) == [-1, 1, 2]


def test_a_determinant_gives_the_eigenvalues():
    a = np.random.default_rng(1).normal(size=(6, 6))
    a += a.T
    assert roots(lambda w: np.linalg.det(a - w * np.eye(6)), -20, 20) == pytest.approx(np.linalg.eigvalsh(a))

    def chain(w, n):
        m = np.zeros((n, n))
        for i in range(n - 1):
            m[i, i + 1] = m[i + 1, i] = 1
        np.fill_diagonal(m, w)
        return np.linalg.det(m)

    assert roots(chain, 0, 3, args=(24,)) == pytest.approx(2 * np.cos(np.arange(12, 0, -1) * np.pi / 25))


def test_a_determinant_too_large_to_expand_is_refused():
    with pytest.raises(vroots.TraceError, match="too many minors"):
        vroots.solve(lambda w: np.linalg.det(np.ones((30, 30)) - w * np.eye(30)), 0, 1)


@pytest.mark.parametrize(
    ("f", "expected"),
    [
        (lambda x: np.where(x > 0, np.log(x), -x - 2), [-2, 1]),
        (lambda x: np.where(x <= 0, x + 1, np.nan), [-1]),
        (lambda x: np.where((x > 0) & (np.log(x) < 0.5), x - 1, x + 2), [-2, 1]),
        (lambda x: np.where((x < -1) | (x >= 1), abs(x) - 2, x), [-2, 0, 2]),
        (lambda x: np.where(~(x < 0) ^ (x > 1.5), x - 1, x - 2), [1, 2]),
        (lambda x: np.where(x != 0, np.sin(x) - 2, 1) * (x - 1), [1]),
        (lambda x: np.where(x < np.inf, x, 1), [0]),
        (lambda x: (x < 0) * (x + 1) + (x >= 0) * (x - 2), [-1, 2]),
        (lambda x: np.where(np.array([x, -x]) > 0, [x, x], 0).sum() - 1, [1]),
        (lambda x: np.select([x < -1, x < 1], [x + 2, x], x - 2), [-2, 0, 2]),
        (lambda x: np.piecewise(x, [x < 1, x < -1], [lambda t: t, lambda t: t + 2, 1]), [-2, 0]),
        (lambda x: np.clip(x, -1, 1) - x / 2, [-2, 0, 2]),
        (lambda x: np.clip(x, 0, np.inf) + np.clip(x, None, -1), [1]),
        (lambda x: np.where(-np.inf >= x, 1, x), [0]),
        (lambda x: np.sum(x > np.array([-1, -2, 5])) + 4 * x - 6, [1]),
        (lambda x: (x > np.array([-1, -2])).astype(float).cumsum()[1] + 4 * x - 6, [1]),
        (lambda x: np.sign(x) + 3 * x - 4, [1]),
    ],
)
def test_pieces(f, expected):
    assert roots(f, -3, 3) == expected


def test_pieces_of_a_vector():
    f = lambda v: np.where(v > 0, v**2, v).clip(-9, 9) - [4, -1]  # noqa: E731
    assert roots(f, [-3, -3], [3, 3]) == [2, -1]


@pytest.mark.parametrize(
    ("f", "cause"),
    [
        (lambda x: (x > 0) + (x > 0.5) - 1, "adds comparisons"),
        (lambda x: True + (x > 0.5) + x, "adds comparisons"),
        (lambda x: np.maximum(x > 0.9, x < -0.9) + (x > 0.95) + x, "adds comparisons"),
        (lambda x: np.diff(np.array([x > 0.9, x > 2]))[0] + x, "subtracts comparisons"),
        (lambda x: np.nan_to_num(np.sqrt(x)) + x + 0.5, "nan_to_num"),
        (lambda x: abs(np.sqrt(np.asarray(x, dtype=complex))) - 0.5, "complex"),
        (lambda x: abs(np.sqrt(x, dtype=complex)) - 0.5, "complex"),
        (lambda x: abs(np.sqrt((x * np.ones(1)).astype(complex)))[0] - 0.5, "complex"),
        (lambda x: np.linspace(0, x, 5).sum(), "inside `linspace`"),
        (interpolate.make_interp_spline([-1, 0, 0.5], [1, 2, 3], k=0), "span is empty"),
        (interpolate.BSpline([0, 0, 0, 1, 2, 2], [1, 2, -1, 3], 1), "span is empty"),
        (lambda x: x**2 == 2, "return what is to be zero"),
        (lambda x: np.where(0 < x < 1, x, 1), "`&`"),
        (special.zeta, "zeta"),
        (lambda x: np.interp(x, [1, 0], [0, 1]), "do not increase"),
        (lambda x: np.interp(0.5, [0, 1], [x, 1]), "constants"),
        (lambda x: np.interp(x, [0, 1], [0, 1], period=2), "period"),
        (interpolate.interp1d([-1, 1], [0, 1], kind="nearest"), "nearest"),
    ],
)
def test_what_is_refused(f, cause):
    with pytest.raises(vroots.TraceError, match=cause):
        vroots.solve(f, -1, 1)


def test_a_value_where_the_trace_has_none_gets_a_warning():
    with pytest.warns(UserWarning, match="returns 5.0 at x = -"):
        assert roots(lambda x: np.where(np.sqrt(x) < np.inf, x + 1, 5), -3, 3) == []


TENT = interpolate.interp1d([0, 1, 2], [0, 2, 0])


def tent_or_zero(x):
    try:
        return TENT(x)
    except ValueError:
        return 0.0


class Model:
    def height(self, x):
        return tent_or_zero(x)

    def __call__(self, x):
        return self.height(x) - 1


@pytest.mark.parametrize("f", [lambda x: tent_or_zero(x) - 1, Model(), Model().__call__])
def test_a_handler_does_not_hide_a_spline(f):
    with pytest.warns(UserWarning, match="undefined there"):
        assert roots(f, 0, 10) == [0.5, 1.5]


def test_a_handler_does_not_hide_what_cannot_be_traced():
    def f(x):
        try:
            return scipy.linalg.eigvalsh([[x, 0], [0, 9]])[0]
        except Exception:
            return 1.0

    with pytest.raises(vroots.TraceError, match="eigvalsh"):
        vroots.solve(f, -1, 1)


def test_interp_is_exact_and_proves_a_root_on_a_knot():
    xs, ys = [0, 1, 4, 5], [-1, 0, 1, -2]
    result = vroots.solve(lambda x: np.interp(x, xs, ys), -1, 6, digits=20)
    assert [root.precise.point[0] for root in result] == ["1." + "0" * 19, "4." + "3" * 19]
    assert roots(lambda x: np.interp(x, xs, ys, left=3, right=7) - abs(x), -9, 9) == [-3, 7]


KNOTS = np.array([0, 0.7, 1.1, 2, 3.2, 4, 4.6, 5.5, 7])
VALUES = np.cos(2 * np.pi * KNOTS / 3.5)
TCK = interpolate.splrep(KNOTS, VALUES)
SPLINES = {
    "CubicSpline": interpolate.CubicSpline(KNOTS, VALUES),
    "periodic": interpolate.CubicSpline(KNOTS, VALUES, bc_type="periodic"),
    "not extrapolated": interpolate.CubicSpline(KNOTS, VALUES, extrapolate=False),
    "Pchip": interpolate.PchipInterpolator(KNOTS, VALUES),
    "Akima": interpolate.Akima1DInterpolator(KNOTS, VALUES),
    "BSpline": interpolate.make_interp_spline(KNOTS, VALUES, k=5),
    "quadratic": interpolate.make_interp_spline(KNOTS, VALUES, k=2),
    "steps": interpolate.PPoly(np.array([VALUES[:-1], VALUES[1:]]), KNOTS),
    "UnivariateSpline": interpolate.UnivariateSpline(KNOTS, VALUES, s=0.1),
    "held": interpolate.InterpolatedUnivariateSpline(KNOTS, VALUES, ext="const"),
    "interp1d": interpolate.interp1d(KNOTS, VALUES, fill_value="extrapolate"),
    "cubic interp1d": interpolate.interp1d(KNOTS, VALUES, "cubic", bounds_error=False, fill_value=(-2, 3)),
    "splev": lambda x: interpolate.splev(x, TCK),
    "second derivative": lambda x: SPLINES["BSpline"](x, 2),
    "derivative": lambda x: SPLINES["CubicSpline"].derivative()(x),
    "made inside": lambda x: interpolate.CubicSpline(KNOTS, VALUES)(x),
}


@pytest.mark.parametrize("name", SPLINES)
def test_a_spline_has_scipys_values_inside_and_outside_its_knots(name):
    spline = SPLINES[name]
    for at in (-0.6, 0.3, 0.9, 3.3, 6.1, 7.8):
        found = roots([lambda x, y: y - spline(x), lambda x, y: x - at], -1000, 1000)  # noqa: B023
        assert found == ([] if np.isnan(spline(at)) else [at, pytest.approx(float(spline(at)), rel=1e-11)])


def test_a_spline_is_found_wherever_it_is_kept():
    spline = SPLINES["CubicSpline"]
    holder = SimpleNamespace(curves=[spline])
    expected = pytest.approx(spline.roots(extrapolate=False))
    assert roots(spline, 0, 7) == expected
    assert roots(lambda x: holder.curves[0](x), 0, 7) == expected
    assert roots(lambda x, s: s(x), 0, 7, args=(spline,)) == expected
    record = namedtuple("Record", "curve")(spline)
    assert roots(lambda x: record.curve(x), 0, 7) == expected
    assert holder.curves[0] is spline


def test_a_periodic_spline_is_decided_at_the_ends_of_its_period():
    spline = SPLINES["periodic"]
    within = spline.roots(extrapolate=False)
    assert roots(spline, -7, 14) == pytest.approx([*(within - 7), *within, *(within + 7)])


def test_a_long_spline():
    xs = np.linspace(0.1, 60, 400)
    spline = interpolate.CubicSpline(xs, np.sin(xs))
    assert roots(spline, 0.1, 60) == pytest.approx(spline.roots(extrapolate=False), rel=1e-13)


THIRD = sympy.Rational(1, 3)
UNEVALUATED = {"evaluate": False}
EXPRESSIONS = [
    *(
        getattr(sympy, name)(X)
        for name in "erf erfc gamma loggamma digamma trigamma airyai airybi airyaiprime airybiprime".split()  # noqa: SIM905
    ),
    *(function(X) for function in (sympy.LambertW, sympy.elliptic_k, sympy.elliptic_e, sympy.sinc)),
    *(function(THIRD, X) for function in (sympy.besselj, sympy.bessely, sympy.besseli, sympy.besselk)),
    *(
        function(5, X, **UNEVALUATED)
        for function in (sympy.legendre, sympy.chebyshevt, sympy.chebyshevu, sympy.hermite, sympy.laguerre)
    ),
    sympy.assoc_laguerre(5, THIRD, X, **UNEVALUATED),
    sympy.jacobi(5, THIRD, 2, X, **UNEVALUATED),
    sympy.LambertW(-X / 2, -1),
    sympy.atan2(X, -X - 1),
    X + sympy.floor(9 * X) * sympy.ceiling(7 * X) * sympy.sign(X) + sympy.Heaviside(X),
    cfunctions.expm1(X)
    + cfunctions.log1p(X)
    + cfunctions.log2(X)
    + cfunctions.log10(X)
    + cfunctions.hypot(X, 2),
    sympy.Derivative(sympy.besselj(2, X**2), X),
    sympy.Sum(X ** sympy.Symbol("k"), (sympy.Symbol("k"), 1, 4)),
    sympy.Product(X + sympy.Symbol("k"), (sympy.Symbol("k"), 1, 3)),
    sympy.GoldenRatio * X + sympy.EulerGamma,
]


@pytest.mark.parametrize("expression", EXPRESSIONS, ids=str)
def test_sympy(expression):
    value = sympy.N(expression.doit().subs(X, sympy.Rational(AT)), 30)
    (root,) = vroots.solve(sympy.Eq(expression, value, **UNEVALUATED), AT - 0.005, AT + 0.005, digits=22)
    assert abs(Fraction(root.precise.point[0]) - Fraction(AT)) < 1e-21


@pytest.mark.parametrize("lambdified", [False, True])
@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (sympy.Piecewise((X + 2, X < -1), (X, X <= 1), (X - 2, True)), [-2, 0, 2]),
        (sympy.Piecewise((sympy.log(X), X > 0)), [1]),
        (sympy.Piecewise((X, (X > -1) & (X < 1)), (X**2 - 4, (X < -1.5) | (X > 1.5)), (1, True)), [-2, 0, 2]),
        (sympy.Piecewise((1, sympy.Eq(X, 0)), (X - 1, True)) + 2, [-1]),
        (sympy.Max(X, -1) + sympy.Min(X, 2) * sympy.Heaviside(X) - 2, [1]),
        (sympy.besselj(0, X) * (X - 1) * sympy.gamma(X + 4), [-2.404825557695773, 1, 2.404825557695773]),
    ],
    ids=str,
)
def test_sympys_pieces(expression, expected, lambdified):
    assert roots(sympy.lambdify(X, expression) if lambdified else expression, -3, 3) == expected


def test_the_second_try_changes_nothing_of_the_users_or_of_numpy():
    before = np.zeros, np.array, np.linalg.det, interpolate.PPoly.__call__, dict(globals())

    def recursive(x, n):
        return recursive(x, n - 1) if n else np.sin(np.array([x, 1.0]))[0]

    assert roots(recursive, 3, 4, args=(3,)) == [math.pi]
    assert before[:4] == (np.zeros, np.array, np.linalg.det, interpolate.PPoly.__call__)
    assert all(globals()[name] is value for name, value in before[4].items())
