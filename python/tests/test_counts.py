"""Multiple roots, and what is proved about undecided boxes."""

import pickle
from pathlib import Path

import numpy as np
import pytest
import sympy
from matplotlib.figure import Figure

import vroots
from vroots import _native
from vroots import yroots as yr

STORED = Path(__file__).parents[2] / "tests/data/format-1/counts.json"
CLOSE_PAIR = "x^50 = 2*(10*x - 1)^2"


def stored(a=-1.2, b=2.1):
    return vroots.Solution(_native.Solution(STORED.read_text()), vroots.solve("x", a, b)._system)


def labels(result):
    return [text.get_text() for text in result.plot(Figure().add_subplot()).texts]


@pytest.mark.parametrize("copy", [lambda result: result, lambda result: pickle.loads(pickle.dumps(result))])
def test_each_box_has_its_counts(copy):
    result = copy(stored())
    assert result.multiplicities == (2, None, 5, None, None, None, None)
    assert result.at_least == (None, 1, None, 2, 1, None, None)
    assert result.at_most == (None, None, None, 2, 3, 2, None)
    assert [len(members) for members in result.members] == [0, 0, 0, 2, 0, 0, 0]
    assert result.members[3][1].point == ("0.12500000000000000007",)
    assert [box and box.point for box in result.precise_boxes] == [None] * 5 + [("1.5000",), None]
    assert result.precise == (None,) * 7


def test_counts_stand_beside_their_marks_where_there_is_room():
    double, fivefold = (f"\N{MULTIPLICATION SIGN}{order}" for order in (2, 5))
    assert labels(stored(-1, 1)) == [double, "≥1", fivefold, "=2", "1\N{EN DASH}3", "≤2"]
    assert labels(stored(-200, 200)) == [double]


def test_the_solver_proves_a_multiple_root():
    result = vroots.solve(lambda x: np.sin(x) ** 2, 1, 4, digits=20)
    assert (result.statuses, result.multiplicities) == (("unique",), (2,))
    assert result.precise[0].point == ("3.1415926535897932385",)
    assert "double root" in str(result)


def test_the_solver_parts_close_roots():
    result = vroots.solve(CLOSE_PAIR, 0, 1, digits=10)
    assert (result.reasons, result.at_least, result.at_most) == (("close roots",), (2,), (2,))
    lower, upper = result.members[0]
    assert lower.point != upper.point


def test_the_solver_lets_numpy_list_a_root_as_often_as_its_multiplicity():
    coefficients = np.poly([1] * 6 + [3])
    report = vroots.validate(np.polynomial.Polynomial(coefficients[::-1]), -4, 4, np.roots(coefficients).real)
    assert (bool(report), report.matched) == (True, 7)


@pytest.mark.filterwarnings("error")
def test_the_solver_gives_yroots_a_multiple_root_once_and_without_a_warning():
    assert yr.solve(lambda x: x**2 * (x - 0.5)).tolist() == [[0], [0.5]]


@pytest.mark.parametrize("family", ["legendre", "laguerre", "hermite"])
def test_the_solver_finds_the_gauss_nodes_of_a_sympy_polynomial(family):
    x = sympy.Symbol("x")
    nodes = {"legendre": np.polynomial.legendre.leggauss, "laguerre": np.polynomial.laguerre.laggauss}
    expected = nodes.get(family, np.polynomial.hermite.hermgauss)(60)[0]
    result = vroots.solve(getattr(sympy, family)(60, x), -np.inf, np.inf)
    assert result.statuses == ("unique",) * 60
    np.testing.assert_allclose(result.points[:, 0], expected, rtol=1e-11)


def test_the_solver_keeps_sympys_long_integers_exact():
    x = sympy.Symbol("x")
    product = sympy.prod((x - k) ** (1 + k % 3) for k in range(1, 31))
    result = vroots.solve(sympy.expand(product), -np.inf, np.inf)
    assert result.points[:, 0].tolist() == list(range(1, 31))
    assert result.multiplicities == (2, 3, None) * 10
