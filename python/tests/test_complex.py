"""Complex unknowns, in every kind of equation and every entry point."""

import cmath
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from numpy.polynomial import Chebyshev, Legendre, Polynomial

import vroots
from vroots import ChebyshevTensor, PowerTensor, yroots

z = sympy.Symbol("z")
SQUARE = (-3 - 3j, 3 + 3j)


def roots(*arguments, **keywords):
    result = vroots.solve(*arguments, **keywords)
    assert result.proved.all()
    return result.complex_points


def test_the_roots_come_as_coordinates_and_as_complex_numbers():
    result = vroots.solve(lambda z: z**3 - 1, -2 - 2j, 2 + 2j, digits=20)
    assert (result.variables, result.boxes.shape) == (("re(z)", "im(z)"), (3, 2, 2))
    np.testing.assert_allclose(np.sort(result.complex_points[:, 0]), np.sort(np.roots([1, 0, 0, -1])))
    assert result.precise[0].point[1].lstrip("-") == "0.86602540378443864676"
    assert "re(z)" in repr(result)
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(result)).complex_points, result.complex_points)


@pytest.mark.parametrize(
    "equation",
    [
        lambda z: z - (1 + 2j),
        lambda z: np.complex64(1j) * z - np.complex128(-2 + 1j),
        lambda z: z - 1 - 2 * sympy.I,
        lambda z: np.sqrt(z) - cmath.sqrt(1 + 2j),
        lambda z: z.real - 1 + 1j * (np.imag(z) - 2),
        lambda z: np.conj(z) + z.conjugate() + z.conj() - (3 - 6j),
        lambda z: z + abs(z - 1) - 3 - 2j + 2 * (z - 1 - 2j),
        "z = 1 + 2*i",
        "z = 1 + 2j",
        "conj(z) = 1 - 2i",
        z - 1 - 2 * sympy.I,
        sympy.conjugate(z) + sympy.re(z) + sympy.im(z) - 4 + 2 * sympy.I,
        PowerTensor(np.array([-1 - 2j, 1])),
        PowerTensor([Fraction(-5, 3), (1 - 2 * sympy.I) / 3]),
        ChebyshevTensor([2 - 1j, 1j]),
        Polynomial.fromroots([1 + 2j, 9]),
        Chebyshev.fromroots([1 + 2j, 9], domain=[0, 4]),
        Legendre.fromroots([1 + 2j, 9j]),
    ],
)
def test_each_kind_of_equation(equation):
    np.testing.assert_allclose(roots(equation, *SQUARE), [[1 + 2j]], rtol=1e-13)


@pytest.mark.parametrize(
    ("a", "b"),
    [
        (0, 4 + 4j),
        ([np.complex64(-1)], np.array([1 + 4j])),
        ("-1 - 1e-3i", "1+4j"),
        ("-1e-3*i", "2 + 4e+0*i"),
        ("-i", "1e+0 + 3*pi/2*i"),
        (-1, 1 + 2 * sympy.pi * sympy.I),
    ],
)
def test_each_kind_of_bound(a, b):
    np.testing.assert_allclose(roots("exp(z) = -exp(0.5)", a, b), [[0.5 + math.pi * 1j]])


def test_real_and_complex_unknowns_mix():
    result = vroots.solve([lambda z, t: z - t * 1j, "t = 2"], [-3 - 3j, 0], [3 + 3j, 3])
    assert (result.variables, result.complex_points.tolist()) == (("re(z)", "im(z)", "t"), [[2j, 2]])


def test_a_declared_i_is_not_the_unit():
    assert roots("i = 2i", *SQUARE, variables="i").tolist() == [[2j]]
    assert roots("i = 2", 0, 3).tolist() == [[2]]


@pytest.mark.parametrize(
    ("equation", "message"),
    [
        (lambda z: cmath.sin(z), "into a float"),
        (lambda z: np.cbrt(z), "`cbrt`"),
        (lambda z: np.array([z]).imag[0] + 1j * z.real, "its trace gives"),
    ],
)
def test_what_cannot_be_traced(equation, message):
    with pytest.raises(vroots.TraceError, match=message):
        vroots.solve(equation, *SQUARE)


def test_refusals():
    with pytest.raises(vroots.TraceError, match="complex bounds"):
        vroots.solve(lambda x: x - 1j, 0, 1)
    with pytest.raises(ValueError, match="`gamma` has no complex form"):
        vroots.solve("gamma(z) = 1", *SQUARE)
    with pytest.raises(ValueError, match=r"`im\(z\)` is reversed"):
        vroots.solve("z", -1 + 1j, 1 - 1j)
    with pytest.raises(ValueError, match="does not take complex bounds"):
        yroots.solve(lambda z: z, *SQUARE)
    with pytest.raises(ValueError, match="both real and complex"):
        vroots.solve_float([lambda z, t: z, "t"], [-1 - 1j, 0], [1 + 1j, 1])


def test_polish():
    assert vroots.polish("z^2 = -2", 0.1 + 1.4j, 12).point[1] == "1.41421356237"


@pytest.mark.parametrize(
    ("equations", "expected"),
    [
        ("z^2 = 2*i", [[-1 - 1j], [1 + 1j]]),
        (lambda z: cmath.sinh(z - 0.5j), [[(0.5 - math.pi) * 1j], [0.5j]]),
        ([lambda z, w: z - 1j, "w = z + 1"], [[1j, 1 + 1j]]),
    ],
)
def test_the_float_solver(equations, expected):
    points = vroots.solve_float(equations, *SQUARE).complex_points
    np.testing.assert_allclose(points[np.argsort(points[:, 0].imag)], expected, atol=1e-12)


@pytest.mark.parametrize(
    "listed", [None, [1j, -1j], np.array([[1j], [-1j]]), [[0, 1], [0, -1]], ["1j", "-1j"]]
)
def test_validate(listed):
    report = vroots.validate("z^2 + 1", *SQUARE, listed)
    assert (bool(report), report.matched) == (True, 2)


@pytest.mark.parametrize("dtype", ["<c16", ">c16", "<c8"])
@pytest.mark.parametrize("order", ["C", "F"])
def test_validate_reads_what_numpy_saves(dtype, order, tmp_path):
    listed = np.array([[1j, 1 + 1j], [-1j, 1 - 1j]], dtype=dtype, order=order)
    np.save(tmp_path / "roots.npy", listed)
    np.savetxt(tmp_path / "roots.txt", listed)
    np.savetxt(tmp_path / "roots.csv", listed, delimiter=",", header="z,w")
    for path in tmp_path.iterdir():
        assert vroots.validate(["z^2 + 1", "w = z + 1"], *SQUARE, path, variables="z w").matched == 2


def test_a_flat_real_list_is_the_roots_of_one_unknown():
    assert vroots.validate("z^2 = 1", *SQUARE, np.roots([1, 0, -1])).matched == 2
