"""Parameters, and systems that are not square."""

import pickle

import numpy as np
import pytest
import sympy

import vroots
from vroots import PowerTensor, yroots

x, p = sympy.symbols("x p")


def test_branches_meet_at_folds():
    result = vroots.solve("x^3 - x = p", -3, 3, parameters={"p": (-1, 1)})
    assert (result.variables, result.parameters, result.missing_equations) == (("x", "p"), ("p",), 0)
    assert set(zip(result.statuses, result.free, strict=True)) == {("branch", ("p",)), ("undecided", ())}
    assert not result.proved.any()
    _, middle, _ = sorted(result.branches, key=lambda branch: branch.ranges["x"])
    np.testing.assert_allclose(middle.ranges["x"], [-(3**-0.5), 3**-0.5], atol=0.05)
    assert result.boxes[middle.indices, 0].max() == middle.ranges["x"][1]
    assert "branch" in repr(result)
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.branches, copy.free, copy.parameters) == (result.branches, result.free, ("p",))


@pytest.mark.parametrize(
    "equation",
    [
        "x^2 = p",
        x**2 - p,
        lambda x, p: x**2 - p,
        lambda p, x: x**2 - p,
        lambda x, scale=1, *, p: scale * x**2 - p,
        lambda x, a: x**2 - a,
        lambda *v: v[0] ** 2 - v[1],
        PowerTensor([[0, -1], [0, 0], [1, 0]]),
    ],
)
def test_each_kind_of_equation_takes_a_parameter(equation):
    (branch,) = vroots.solve(equation, 0, 9, parameters={p: (4, "3^2")}).branches
    assert branch.ranges == {"x": pytest.approx((2, 3), abs=0.011), "p": (4, 9)}


def test_a_callable_need_not_take_every_parameter():
    equations = [lambda x, y: x - y, lambda x, y, q: x - q]
    (branch,) = vroots.solve(equations, 0, 9, parameters={"p": (0, 1), "q": (2, 3)}).branches
    assert branch.ranges["y"] == pytest.approx((2, 3), abs=0.011)


def test_the_resolution_sets_the_overshoot():
    coarse, fine = (vroots.solve("x^2 + y^2 = 1", -2, 2, resolution=share) for share in (0.1, 0.002))
    assert len(coarse) < len(fine)
    assert 1 <= fine.boxes.max() <= 1.004


@pytest.mark.parametrize(
    ("equation", "a"), [("x^2 + y^2 = 1", -2), (lambda x, y: x**2 + y**2 - 1, -2), (np.hypot, [0.5, 0.5])]
)
def test_too_few_equations(equation, a):
    assert vroots.solve(equation, a, 2).missing_equations == 1


@pytest.mark.parametrize("first", ["x^2 + y^2 = 25", lambda x, y: x**2 + y**2 - 25])
@pytest.mark.parametrize("a", [-10, [-10, -10]])
def test_too_many_equations(first, a):
    result = vroots.solve([first, "(x - 6)^2 + y^2 = 25", "(x - 3)^2 + (y - 9)^2 = 25"], a, 10)
    assert (result.points.tolist(), result.statuses, result.branches) == ([[3, 4]], ("unique",), ())


def test_arguments_with_defaults_are_no_unknowns():
    assert vroots.solve(lambda x, c=2: x - c, 0, 3).points.tolist() == [[2]]


def test_a_function_of_a_vector_can_be_a_family():
    assert vroots.solve(lambda v: sum(v), [-2, -2], 2).missing_equations == 1


@pytest.mark.parametrize(
    ("equation", "keywords", "error", "message"),
    [
        ("x - p", {"parameters": ["p"]}, TypeError, "must map each name"),
        ("x - p", {"parameters": {"p": 1}}, ValueError, "`p` needs a lower and an upper bound"),
        ("x - p", {"parameters": {"p": (0, 1j)}}, ValueError, "`p` must be real"),
        ("x - p", {"parameters": {"p": (1, 0)}}, ValueError, "`p` is reversed"),
        ("x - p", {"parameters": {"p": (0, 1)}, "digits": 9}, ValueError, "`digits`"),
        ("x - y", {"resolution": 2}, ValueError, "resolution"),
        ("x - y", {"resolution": "fine"}, TypeError, "`resolution`"),
        (lambda x, p, *, q: x, {"parameters": {"p": (0, 1)}}, ValueError, "parameters by their names"),
    ],
)
def test_bad_input(equation, keywords, error, message):
    with pytest.raises(error, match=message):
        vroots.solve(equation, 0, 1, **keywords)


@pytest.mark.parametrize("equations", ["x - y", ["x", "2*x"], lambda x, y: x - y])
@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda equations: vroots.solve_float(equations, -1, 1), "the float solver"),
        (lambda equations: vroots.validate(equations, -1, 1), "`validate`"),
        (lambda equations: vroots.validate(equations, -1, 1, [[0, 0, 0]]), "`validate`"),
        (lambda equations: vroots.polish(equations, [0, 0], 9), "`polish`"),
        (yroots.solve, "yroots.solve"),
    ],
)
def test_what_needs_a_square_system_says_so(equations, call, name):
    with pytest.raises(ValueError, match=f"^{name} .*equations (than|as) unknowns"):
        call(equations)
