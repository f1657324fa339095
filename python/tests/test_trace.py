"""Callables are traced rightly or refused."""

import contextlib
import functools
import itertools
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

import vroots

UNARY = """sin cos tan arcsin arccos arctan sinh cosh tanh arcsinh arctanh exp exp2 expm1 log log2 log10 log1p
    sqrt cbrt square reciprocal absolute fabs negative positive conjugate radians degrees deg2rad rad2deg"""
BINARY = "add subtract multiply divide power float_power hypot"


def only_root(function, a=0.1, b=0.9):
    result = vroots.solve(function, a, b)
    assert result.statuses == ("unique",)
    return result.points[0, 0]


@pytest.mark.parametrize("name", UNARY.split())
@pytest.mark.parametrize("wrap", [lambda x: x, lambda x: np.array([x])], ids=["alone", "in an array"])
def test_numpy_functions_of_one_argument(name, wrap):
    function = getattr(np, name)
    assert only_root(lambda x: function(wrap(x)) - function(0.3)) == pytest.approx(0.3, rel=1e-14)


@pytest.mark.parametrize("name", BINARY.split())
def test_numpy_functions_of_two_arguments(name):
    function = getattr(np, name)
    assert only_root(lambda x: function(x, 1.5) - function(0.3, 1.5)) == pytest.approx(0.3, rel=1e-13)
    assert only_root(lambda x: function(1.5, x) - function(1.5, 0.3)) == pytest.approx(0.3, rel=1e-13)


@pytest.mark.parametrize(
    "function",
    [
        lambda x: 1 - 2 * x,
        lambda x: 1 / x - 2,
        lambda x: 4**x - 2,
        lambda x: x**-2 - 4,
        lambda x: abs(-x) - +0.5,
        lambda x: np.arccosh(x + 0.75) - np.log(2),
        lambda x: np.maximum(x, 0.25) - 0.5,
        lambda x: np.minimum(x, 0.75) - 0.5,
        lambda x: np.float32(2) * x - np.int64(1),
        lambda x: np.sum(np.array([1, 3]) * x) - 2,
        lambda x: np.sum(x * np.array([1, 3])) - 2,
        lambda x: np.array([1, 3]) @ np.array([x, x]) - 2,
        lambda x: np.linalg.norm([3 * x, 4 * x]) - 2.5,
        lambda x: np.polyval([4, 0, -1], x),
        lambda x: np.polynomial.Chebyshev([0.5, 0, 1])(x),
        lambda x, k=2: k * x - 1,
        lambda *x: 2 * x[0] - 1,
        functools.partial(lambda k, x: k * x - 1, 2),
    ],
)
def test_ways_to_write_a_function(function):
    assert only_root(function) == pytest.approx(0.5, rel=1e-14)


def test_a_ufunc_is_an_equation():
    assert only_root(np.sin, 3, 4) == math.pi


@pytest.mark.parametrize(
    ("constant", "digits"),
    [
        (0.1, "0.1000000000000000055511151"),
        (np.float32(0.1), "0.1000000014901161193847656"),
        (mpmath.mpf(0.1), "0.1000000000000000055511151"),
        (Fraction(1, 10), "0.1000000000000000000000000"),
        (Decimal("0.1"), "0.1000000000000000000000000"),
        (sympy.Rational(1, 10), "0.1000000000000000000000000"),
        (sympy.pi, "3.141592653589793238462643"),
        (2**60 + 1, "1152921504606846977.000000"),
        (np.int64(2**60 + 1), "1152921504606846977.000000"),
        (Fraction(10**5000 + 1, 3 * 10**5000), "0.3333333333333333333333333"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_constants_are_exact_on_either_side(constant, digits):
    for function in (lambda x: x - constant, lambda x: constant - x):
        assert vroots.solve(function, 0, 2**61, digits=25).precise[0].point == (digits,)


def test_a_fraction_as_the_base_of_a_power():
    result = vroots.solve(lambda x: np.power(Fraction(1, 3), x) - Fraction(1, 9), 0, 3, digits=25)
    assert result.precise[0].point == ("2." + "0" * 24,)


def swallows_the_refusal(x):
    with contextlib.suppress(TypeError):
        return math.sin(x)
    return x


def stores_in_floats(x):
    values = np.zeros(1)
    values[0] = x
    return values[0]


def adds_in_place(x):
    values = np.zeros(1)
    values += x
    return values[0]


def insists_on_floats(x):
    return x.hex() and x


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda x: x if x > 0 else -x, "compares"),
        (lambda x: 1 if x == 0 else x, "compares"),
        (lambda x: 1 if x != 0 else x, "compares"),
        (lambda x: 1 if x in (0, 1) else x, "compares"),
        (lambda x: 1 if np.float64(0) < x else x, "compares"),
        (lambda x: max(x, 0.5), "np.maximum"),
        (lambda x: np.where(x, 1, 2), "branches"),
        (lambda x: x or 1, "branches"),
        (lambda x: math.sin(x), "math.sin"),
        (math.cos, "np.sin"),
        (lambda x: float(x), "float"),
        (lambda x: np.float64(x), "float"),
        (lambda x: int(x), "rounds"),
        (lambda x: x % 1, "remainder"),
        (lambda x: 1 if np.isnan(x) else x, "`isnan`"),
        (lambda x: abs(x + 1j), "complex"),
        (functools.cache(lambda x: x), "cache"),
        (lambda x: sympy.sin(x), "SymPy function"),
        (swallows_the_refusal, "math.sin"),
        (stores_in_floats, "array of floats"),
        (adds_in_place, "in place"),
        (insists_on_floats, "`hex`"),
        (lambda x: x - 0.5 if isinstance(x, float) else x, "argument's type"),
        (lambda x: x - 0.5 if np.isscalar(x) else x, "argument's type"),
        (lambda x, calls=itertools.count(): x - next(calls), "changes from call to call"),  # noqa: B008
    ],
)
def test_what_cannot_be_traced_is_refused(function, cause):
    with pytest.raises(vroots.TraceError, match=r"^equation 1 cannot be traced.*solve_float") as caught:
        vroots.solve(function, -1, 1)
    assert cause in str(caught.value)


def test_a_value_from_another_call_is_refused():
    kept = []

    def keeps(x):
        kept.append(x)
        return x - kept[0]

    vroots.solve(lambda x: kept.append(x) or x, -1, 1)
    with pytest.raises(vroots.TraceError, match="another call"):
        vroots.solve(keeps, -1, 1)


def test_a_fault_of_the_function_is_raised_as_it_is():
    with pytest.raises(KeyError, match="gravity"):
        vroots.solve(lambda x: x - {}["gravity"], -1, 1)


def test_a_deep_expression_solves_and_pickles():
    result = vroots.solve(lambda x: sum(x for _ in range(100_000)) - 25_000, 0, 1)
    assert pickle.loads(pickle.dumps(result)).points.tolist() == [[0.25]]


def test_a_shared_subexpression_is_recorded_once():
    def doubled_many_times(x):
        for _ in range(200):
            x = x + x
        return x - 2**199

    assert only_root(doubled_many_times) == 0.5
