"""What the pictures hold."""

import io
import math

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

import vroots

matplotlib.use("agg")


def drawn(result):
    ax = result.plot(Figure().add_subplot())
    ax.figure.savefig(io.BytesIO(), format="svg")
    return ax, {line.get_label(): line.get_xydata() for line in ax.lines}


def test_a_function_with_its_roots_marked_by_status():
    result = vroots.solve("(x^2 - 2*sqrt(2)*x + 2) * (x - 1)", -1, 2)
    _, lines = drawn(result)
    x, y = lines["f"].T
    np.testing.assert_allclose(y, (x - math.sqrt(2)) ** 2 * (x - 1), atol=1e-14)
    assert lines["unique (1)"].tolist() == [[1, 0]]
    np.testing.assert_allclose(lines["undecided (1)"], [[math.sqrt(2), 0]], atol=1e-6)


def test_zero_curves():
    result = vroots.solve(["x^2 + y^2 = 1", "y = x/2"], -2, 2)
    ax = result.plot()
    circle, line = (np.concatenate([p.vertices for p in curves.get_paths()]) for curves in ax.collections)
    np.testing.assert_allclose(np.hypot(*circle.T), 1, atol=1e-3)
    np.testing.assert_allclose(line[:, 1], line[:, 0] / 2, atol=1e-3)
    assert [text.get_text() for text in ax.get_legend().texts] == ["equation 1", "equation 2", "unique (2)"]


def test_a_pole_is_not_drawn_as_a_zero_curve():
    ax, _ = drawn(vroots.solve(["1/(x - 0.123)", "y^2 + 1"], -1, 1))
    assert not any(len(path.vertices) for curves in ax.collections for path in curves.get_paths())


def test_an_infinite_box_shows_its_roots():
    ax, _ = drawn(vroots.solve("x^2 = 900", -math.inf, math.inf))
    lo, hi = ax.get_xlim()
    assert -100 < lo < -30 < 30 < hi < 100


def test_a_pending_box_is_shaded_and_names_stay_text():
    ax, lines = drawn(vroots.solve(lambda x: np.log(x), 0, math.inf, variables=[r"$\oops$"], max_boxes=0))
    assert (len(ax.collections), len(lines["pending (1)"]), ax.get_xlabel()) == (1, 1, r"$\oops$")


def test_three_unknowns_are_refused():
    with pytest.raises(ValueError, match="one or two unknowns"):
        vroots.solve(["x", "y", "z"], -1, 1).plot()


def legend(ax):
    return [text.get_text() for text in ax.get_legend().texts]


def test_the_complex_plane_has_no_curve_along_a_cut():
    ax, lines = drawn(vroots.solve("sqrt(z) = 1 + 2*i", -6 - 3j, 6 + 5j))
    assert (ax.get_xlabel(), ax.get_ylabel(), ax.get_box_aspect()) == ("Re z", "Im z", 8 / 12)
    assert legend(ax) == ["Re f = 0", "Im f = 0", "unique (1)"]
    assert lines["unique (1)"].tolist() == [[-3, 4]]
    imaginary = np.concatenate([path.vertices for path in ax.collections[1].get_paths()])
    np.testing.assert_allclose(np.sqrt(imaginary @ [1, 1j]).imag, 2, atol=1e-3)


@pytest.mark.parametrize("equations", [["x", "x^2", "sin(x)"], ["x", "y", "x - y"]])
def test_every_equation_is_drawn(equations):
    ax, _ = drawn(vroots.solve(equations, -1, 1))
    assert legend(ax) == ["equation 1", "equation 2", "equation 3", "unique (1)"]


def test_a_curve_has_its_boxes():
    ax, _ = drawn(vroots.solve("x^2 + y^2 = 1", -2, 2))
    assert legend(ax) == ["equation 1", "branch"]


def test_a_diagram_has_a_panel_for_each_unknown_and_shows_a_small_family_closely():
    result = vroots.solve(["x = p", "y = x^2"], -100, 100, parameters={"p": (1, 2)})
    top, bottom = result.plot().figure.axes
    assert (top.get_ylabel(), bottom.get_ylabel(), bottom.get_xlabel()) == ("x", "y", "p")
    assert (top.get_xlim(), bottom.get_ylim()) == ((1, 2), pytest.approx((1, 4), abs=0.4))
    assert result.plot(Figure().add_subplot(), unknown="y").get_ylabel() == "y"
    with pytest.raises(ValueError, match="choose one with `unknown`"):
        drawn(result)


@pytest.mark.parametrize("keywords", [{}, {"parameters": {"y": (-1, 1)}}])
def test_the_legend_stays_inside_a_subplot(keywords):
    left, _ = Figure().subplots(1, 2)
    vroots.solve(["x^3 - x = y"] + ["x = y"] * (not keywords), -2, 2, **keywords).plot(left)
    left.figure.savefig(io.BytesIO(), format="png")
    assert all(
        left.get_window_extent().contains(*corner)
        for corner in left.get_legend().get_window_extent().corners()
    )
