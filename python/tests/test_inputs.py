"""Strings, SymPy, coefficients, bounds and names, and the errors for each."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from numpy.polynomial import Chebyshev, Hermite, HermiteE, Laguerre, Legendre, Polynomial

import vroots
from vroots import ChebyshevTensor, PowerTensor

FUNCTIONS = "exp log sin cos tan sec csc cot asin acos atan sinh cosh tanh sech csch coth asinh atanh Abs"

x, y = sympy.symbols("x y")


def roots(*arguments, **keywords):
    result = vroots.solve(*arguments, **keywords)
    assert result.proved.all()
    return result.points.tolist()


def test_kinds_mix_in_one_system():
    equations = ["x = 1/4", y - 2 * x, lambda x, y, z: z - x - y]
    assert roots(equations, -1, 1) == [[0.25, 0.5, 0.75]]


@pytest.mark.parametrize("name", FUNCTIONS.split())
def test_sympy_functions(name):
    function = getattr(sympy, name)
    equation = sympy.Eq(function(x), function(sympy.Rational(3, 8)))
    assert roots(equation, 0.1, 0.9) == [[pytest.approx(0.375, rel=1e-14)]]


@pytest.mark.parametrize(
    "equations",
    [
        sympy.Max(x, 0, -x - 9) - sympy.Min(1 - x, 7),
        sympy.Poly(4 * x**2 - 1),
        sympy.Matrix([2 * x - 1]),
        sympy.E**x - sympy.sqrt(sympy.E),
        sympy.acosh(x + 1) - sympy.acosh(sympy.Rational(3, 2)),
        x - 0.5,
        sympy.sqrt(2 * x) + sympy.cbrt(2 * x) - 2,
        sympy.lambdify(x, sympy.log(2 * x)),
    ],
    ids=str,
)
def test_sympy_forms(equations):
    assert roots(equations, 0.1, 1) == [[pytest.approx(0.5, rel=1e-14)]]


def test_a_deep_sympy_expression():
    deep = x
    for _ in range(3000):
        deep = sympy.Add(deep, 1, evaluate=False)
    assert roots(deep, -4000, 0) == [[-3000]]


@pytest.mark.parametrize("series", [Polynomial, Chebyshev, Legendre, Laguerre, Hermite, HermiteE])
@pytest.mark.parametrize("domain", [None, [1, 4]])
def test_numpy_polynomials(series, domain):
    expected = [1.25, 2, 2.5, 3.75]
    polynomial = series.fromroots(expected, domain=domain)
    np.testing.assert_allclose(np.ravel(roots(polynomial, 0, 5)), expected, rtol=1e-9)


def test_a_chebyshev_interpolant_on_its_own_domain():
    interpolant = Chebyshev.interpolate(np.sin, 120, domain=[1, 100])
    np.testing.assert_allclose(np.ravel(roots(interpolant, 1, 100)), np.pi * np.arange(1, 32), rtol=1e-12)


def test_gauss_nodes():
    nodes, _ = np.polynomial.legendre.leggauss(60)
    np.testing.assert_allclose(np.ravel(roots(Legendre.basis(60), -1, 1)), nodes, rtol=1e-13)


@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("number", [float, np.float32, int, Fraction])
def test_axis_i_belongs_to_unknown_i(order, number):
    def array(rows):
        return np.array([[number(c) for c in row] for row in rows], order=order)

    # 4x - 1, and 2 T_2(y) + T_0 = 4y^2 - 1
    equations = [PowerTensor(array([[-1, 0], [4, 0]])), ChebyshevTensor(array([[1, 0, 2], [0, 0, 0]]))]
    assert roots(equations, 0, 3) == [[0.25, 0.5]]


def test_coefficients_that_are_not_doubles_stay_exact():
    wilkinson = sympy.Poly(sympy.prod(x - k for k in range(1, 21))).all_coeffs()[::-1]
    assert roots(PowerTensor([int(c) for c in wilkinson]), 0, 21) == [[k] for k in range(1, 21)]
    thirds = [PowerTensor([[Fraction(-1, 3)], [1.0]]), ChebyshevTensor([[Decimal("0.28"), 0, 1]])]
    assert vroots.solve(thirds, 0, 1, digits=20).precise[0].point == ("0." + "3" * 20, "0.6" + "0" * 19)


@pytest.mark.parametrize(
    ("upper", "count"),
    [(math.pi, 0), ("pi", 1), (sympy.pi, 1), (Fraction(22, 7), 1), (Decimal("3.1415926535897932384"), 0)],
)
def test_bounds_are_exact(upper, count):
    result = vroots.solve("sin(x)", 3, upper)
    assert len(result) == count


@pytest.mark.parametrize("infinity", [math.inf, sympy.oo, Decimal("inf")])
def test_infinite_bounds(infinity):
    assert roots(lambda x: x**2 - 4, -infinity, infinity) == [[-2], [2]]


@pytest.mark.parametrize(
    ("equations", "variables", "expected"),
    [
        (["b - 1", "a - 2"], None, {"a": 2, "b": 1}),
        (["u10 - 1", "u2 - 2"], None, {"u2": 2, "u10": 1}),
        (["b - 1", "a - 2"], "b, a", {"b": 1, "a": 2}),
        ([x - 1, y - 2], [y, x], {"y": 2, "x": 1}),
        (["x - 1", lambda y, x: y - 2], None, {"y": 2, "x": 1}),
        (["y - 2", PowerTensor([[-1], [1]])], None, {"x": 1, "y": 2}),
        ("e - 1", "e", {"e": 1}),
        ("θ = 1", None, {"θ": 1}),
    ],
)
def test_names_and_their_order(equations, variables, expected):
    result = vroots.solve(equations, 0, 3, variables=variables)
    assert list(zip(result.variables, result.points[0], strict=True)) == list(expected.items())


@pytest.mark.parametrize(
    ("equations", "a", "b", "message"),
    [
        ([], 0, 1, "no equations"),
        (["x", "2y"], 0, 1, r"equation 2: line 1, column 2: .*2\*y"),
        ("x + y", [0], 1, "1 unknown from the names x, y"),
        (["x + y", lambda u, v: u], 0, 1, "list the unknowns in `variables`"),
        (lambda x, y: x, [0], 1, "equation 1: .*one argument for each unknown"),
        (lambda x: [x, x], 0, 1, "equation 1: .*one function for each equation"),
        (lambda x: None, 0, 1, "equation 1: the function returned None"),
        (lambda x: x - math.nan, 0, 1, "equation 1: NaN is not a real number"),
        (None, 0, 1, "equation 1: .*NoneType"),
        (np.array([1.0, 2.0]), 0, 1, "equation 1: .*PowerTensor"),
        (PowerTensor([[1, 2]]), [0], 1, r"equation 1: .*shape \(1, 2\)"),
        (PowerTensor([1, [2, 3]]), 0, 1, "equation 1: .*ragged"),
        (PowerTensor([1, math.nan]), 0, 1, r"equation 1: the coefficient at \[1\] is NaN"),
        (PowerTensor(np.array([1, 1j])), 0, 1, "equation 1: .*complex"),
        (PowerTensor([sympy.pi, 1]), 0, 1, "equation 1: .*Pi"),
        (["x + y", Polynomial([1, 2])], 0, 1, "equation 2: .*one variable"),
        (sympy.zeta(x), 0, 1, "equation 1: .*`zeta`"),
        (sympy.Function("sin")(x), 0, 1, "equation 1: .*`sin`"),
        (x + sympy.I, 0, 1, "equation 1: .*`I`"),
        (x < 1, 0, 1, "equation 1: .*`StrictLessThan`"),
        (x - sympy.Symbol("x", real=True), 0, 1, "both named `x`"),
        (["x", "y"], [0, 0, 0], 1, "2 unknowns.*3 lower bounds"),
        ("x", 1, 0, "`x` is reversed"),
        ("x", 0, None, "the upper bound of `x`: .*NoneType"),
        ("x", math.nan, 1, "bound of `x`.*NaN"),
        ("x", 0, "2pi", "a bound of `x`: line 1"),
        ("x", 0, y, "the upper bound of `x`: .*`y`"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_names_the_place_and_the_cause(equations, a, b, message):
    with pytest.raises(ValueError, match=message):
        vroots.solve(equations, a, b)


@pytest.mark.parametrize(
    ("option", "error", "message"),
    [
        ({"digits": 0}, ValueError, "digits must be from 1"),
        ({"digits": 10**30}, ValueError, "`digits`"),
        ({"digits": 2.5}, TypeError, "`digits`"),
        ({"threads": -1}, ValueError, "`threads`"),
        ({"timeout": math.nan}, ValueError, "`timeout`"),
        ({"timeout": "1"}, TypeError, "`timeout`"),
        ({"max_precision": 10}, ValueError, "precision"),
        ({"variables": ""}, ValueError, "unknown"),
        ({"variables": {"x"}}, TypeError, "set"),
        ({"variables": "t"}, ValueError, "unknown name `x`"),
    ],
)
def test_bad_options(option, error, message):
    with pytest.raises(error, match=message):
        vroots.solve("x", 0, 1, **option)
