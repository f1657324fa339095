"""Programs written for YRoots."""

import math
import subprocess
import sys

import numpy as np
import pytest
from numpy.polynomial import chebyshev, polynomial

import vroots
from vroots import yroots as yr

COEFFICIENTS = np.arange(1.0, 13).reshape(3, 4)
POINTS = np.array([[0.5, -0.25], [0.125, 2], [-1, 0.75]])


def test_shapes_and_the_default_box():
    roots, boxes = yr.solve([lambda x, y: 4 * x**2 - 1, lambda x, y: y - x], returnBoundingBoxes=True)
    assert roots.tolist() == [[-0.5, -0.5], [0.5, 0.5]]
    assert boxes.shape == (2, 2, 2)
    assert yr.solve(lambda x: x**2 - 4, 0, 3).tolist() == [[2]]
    assert len(yr.solve(lambda x: x**2 + 1)) == 0


def test_the_other_keywords_are_accepted(capsys):
    roots = yr.solve(
        funcs=[np.sin],
        a=np.array([3]),
        b=np.array([4]),
        verbose=True,
        exact=True,
        minBoundingIntervalSize=1e-8,
    )
    assert roots.tolist() == [[math.pi]]
    assert "1 unique root" in capsys.readouterr().out


def test_a_root_within_rounding_of_a_bound_is_kept():
    assert yr.solve(np.sin, -np.pi, 2 * np.pi).ravel().tolist() == [-np.pi, 0, np.pi, 2 * np.pi]


def test_an_undecided_box_warns():
    with pytest.warns(vroots.UnprovedWarning, match="singular Jacobian.*indices 0 of 2") as caught:
        roots = yr.solve("(x^2 + sqrt(2)*x + 0.5) * (x - 0.5)")
    np.testing.assert_allclose(roots, [[-math.sqrt(0.5)], [0.5]], atol=1e-6)
    assert caught[0].filename == __file__


def test_a_function_that_cannot_be_traced_runs_and_warns():
    with pytest.warns(vroots.UnprovedWarning, match="no root is proved.*math.sin"):
        roots, boxes = yr.solve([lambda x, y: math.sin(x - y), yr.MultiPower([[-1, 2]])], -1, 1, False, True)
    np.testing.assert_allclose(roots, [[0.5, 0.5]], rtol=1e-13)
    assert boxes.shape == (1, 2, 2)


def test_tensors_are_not_rescaled_to_the_box():
    equations = [yr.MultiPower(np.array([[-3], [1]])), yr.MultiCheb(np.array([[-7, 0, 1]]))]
    assert yr.solve(equations, 0, 5).tolist() == [[3, 2]]


def test_a_tensor_inside_a_lambda_is_traced():
    tensor = yr.MultiCheb([[-7, 0, 1], [0, 0, 0]], clean_zeros=False)
    assert yr.solve([lambda x, y: tensor([x, y]), lambda x, y: x - 3], 0, 5).tolist() == [[3, 2]]


@pytest.mark.parametrize(
    ("kind", "values", "grid"),
    [
        (yr.MultiCheb, chebyshev.chebval2d, chebyshev.chebgrid2d),
        (yr.MultiPower, polynomial.polyval2d, polynomial.polygrid2d),
    ],
)
def test_evaluation(kind, values, grid):
    p = kind(np.pad(COEFFICIENTS, (0, 2)))
    assert (p.dim, p.shape) == (2, (3, 4))
    np.testing.assert_allclose(p(POINTS), values(*POINTS.T, COEFFICIENTS))
    np.testing.assert_allclose(p.evaluate_grid(POINTS), grid(*POINTS.T, COEFFICIENTS))
    differences = [(p(POINTS[0] + step) - p(POINTS[0] - step))[0] / 2e-6 for step in 1e-6 * np.eye(2)]
    np.testing.assert_allclose(p.grad(POINTS[0]), differences, rtol=1e-7)
    with pytest.raises(ValueError, match="2 coordinates"):
        p([1, 2, 3])


def test_arithmetic():
    p, q = yr.MultiPower(COEFFICIENTS), yr.MultiPower(COEFFICIENTS.T)
    np.testing.assert_allclose((p * q + p - q)(POINTS), p(POINTS) * q(POINTS) + p(POINTS) - q(POINTS))
    np.testing.assert_allclose(yr.MultiCheb(p.to_cheb())(POINTS), p(POINTS))
    assert p == yr.MultiPower(COEFFICIENTS) != q
    with pytest.raises(TypeError, match="MultiPower"):
        p + yr.MultiCheb(COEFFICIENTS)


def test_the_module_paths_of_yroots(tmp_path):
    lines = [
        "import vroots",
        "solve = vroots.yroots.solve",
        "from vroots.yroots.polynomial import MultiCheb, MultiPower",
        "from vroots.yroots.Combined_Solver import solve as same",
        "print(same is solve, solve(MultiPower([-1, 2])), solve(MultiCheb([1, 2])))",
    ]
    assert (
        subprocess.check_output([sys.executable, "-c", "\n".join(lines)], text=True, cwd=tmp_path)
        == "True [[0.5]] [[-0.5]]\n"
    )
