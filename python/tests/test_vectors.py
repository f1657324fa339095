"""Functions as SciPy's `fsolve` takes them."""

import functools
import math
from dataclasses import dataclass

import numpy as np
import pytest
import sympy

import vroots

X, Y = sympy.symbols("x y")
MATRIX = sympy.Matrix([X**2 + Y**2 - 2, X - Y])
BOX = ([0, 0], [2, 2])


def unpacks(v):
    x, y = v
    return x**2 + y**2 - 2, x - y


def fills_zeros(v):
    out = np.zeros(len(v))
    out[0] = v @ v - 2
    out[1] += v[0] - v[1]
    return out


def fills_its_like(v):
    out = np.empty_like(v)
    out[:] = v**2 - v[::-1]
    out[0] = np.sum(v) - 2
    return out


def converts(v):
    v = np.asarray(v, dtype=float).astype(float)
    return np.array([np.linalg.norm(v) ** 2 - 2, np.diff(v)[0]], float)


@functools.wraps(unpacks)
def decorated(*args, **keywords):
    return unpacks(*args, **keywords)


@dataclass
class Model:
    radius: float

    def buffer(self):
        return np.ones(2)

    def __call__(self, v):
        out = self.radius * self.buffer()
        out[0] -= np.hypot(*v) ** 2
        out[1] = v[1] - v[0]
        return out


FORMS = {
    "list": lambda v: [v[0] ** 2 + v[1] ** 2 - 2, v[0] - v[1]],
    "tuple": unpacks,
    "zeros": fills_zeros,
    "empty_like": fills_its_like,
    "asarray": converts,
    "decorated": decorated,
    "object": Model(2),
    "method": Model(2).__call__,
    "default": lambda v, r=2: [v @ v - r, v[0] - v[1]],
    "matrix product": lambda v: np.array([[2, 1], [1, 3]]) @ v - [3, 4],
    "separate arguments": lambda x, y: np.array([x**2 + y**2 - 2, x - y]),
    "a function each": [lambda v: v @ v - 2, lambda v: v[0] - v[1]],
    "beside a string": [lambda v: v @ v - 2, "x = y"],
    "SymPy matrix": MATRIX,
    "SymPy row": sympy.ImmutableMatrix(MATRIX.T),
    "SymPy equation": sympy.Eq(MATRIX, sympy.zeros(2, 1)),
    "lambdified": sympy.lambdify((X, Y), MATRIX),
    "lambdified vector": sympy.lambdify([(X, Y)], MATRIX),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_call_takes_every_form(form):
    f = FORMS[form]
    runs_with_any_length = form in ("zeros", "empty_like")
    for result in (vroots.solve(f, *BOX), vroots.solve(f, *(BOX if runs_with_any_length else (0, 2)))):
        assert (result.points.tolist(), result.statuses) == ([[1, 1]], ("unique",))
    assert vroots.polish(f, [1.1, 0.9], 5).point == ("1.0000", "1.0000")
    assert vroots.validate(f, *BOX, [[1, 1]]).matched == 1
    assert vroots.check(f, *BOX, result)
    np.testing.assert_allclose(vroots.solve_float(f, *BOX).points, [[1, 1]], rtol=1e-10)


@pytest.mark.parametrize(
    ("f", "args"),
    [
        (lambda v, r, k: [v @ v - r, v[0] - k * v[1]], (2, 1)),
        (lambda v, r: [v @ v - r, v[0] - v[1]], 2),
        (lambda v, c: v - c, np.ones(2)),
        (lambda x, y, c: [x - c["x"], y - x], {"x": 1}),
        ([lambda x, y, r: x * y - r, "x = y"], (1,)),
    ],
)
def test_args(f, args):
    result = vroots.solve(f, *BOX, args=args)
    assert result.points.tolist() == [[1, 1]]
    assert vroots.polish(f, [1.1, 0.9], 3, args=args).point == ("1.00", "1.00")
    assert vroots.validate(f, *BOX, result, args=args)
    assert vroots.check(f, *BOX, result, args=args)
    np.testing.assert_allclose(vroots.solve_float(f, *BOX, args).points, [[1, 1]], rtol=1e-10)


@pytest.mark.parametrize("bounds", [(0, 2), ([0], [2])])
def test_a_vector_of_one_unknown(bounds):
    assert vroots.solve(lambda v: [v[0] ** 2 - 1], *bounds).points.tolist() == [[1]]
    np.testing.assert_allclose(vroots.solve_float(lambda v: [math.log(v[0] + 0.5)], *bounds).points, [[0.5]])


def test_a_function_that_also_runs_on_one_number_is_not_taken_for_one_of_one_unknown():
    result = vroots.solve(lambda v: [np.sum(v) - 3, np.prod(v) - 2], 0, 4)
    assert result.points.tolist() == [[1, 2], [2, 1]]
    assert vroots.solve(lambda x: [x**2 - 1, x**3 - 1], [-2], [2]).points.tolist() == [[1]]


def test_a_boundary_value_problem():
    def bratu(u, h):
        padded = np.concatenate(([0], u, [0]))
        return np.diff(padded, 2) + h**2 * np.exp(u)

    (root,) = vroots.solve(bratu, np.zeros(30), np.ones(30), args=(1 / 31,))
    assert root.proved
    np.testing.assert_allclose(bratu(root.point, 1 / 31), 0, atol=1e-16)


def test_vectors_with_complex_unknowns_and_parameters():
    f = lambda v: [v[0] ** 2 + 1, v[1] - v.conj()[0] + v.real[0]]  # noqa: E731
    assert vroots.solve(f, [-2 + 0j, -2 - 2j], [2 + 2j] * 2).complex_points.tolist() == [[1j, -1j]]
    family = vroots.solve(
        lambda v, k, p: [v[0] - p, v[1] - k * p], *BOX, args=(2,), parameters={"p": (0.25, 0.5)}
    )
    assert family.branches[0].ranges["y"] == pytest.approx((0.5, 1), abs=0.01)


@pytest.mark.parametrize(
    ("f", "bounds", "message"),
    [
        ([lambda x: x**2 - 1, lambda y: y - 1], BOX, "equation 1: .*must be the only equation"),
        (fills_its_like, (0, 2), "equation 1: .*give the bounds as lists"),
        (lambda v: v[0] + v[1], (0, 2), "equation 1: .*give the bounds as lists"),
        (lambda x, y, z: x, BOX, r"equation 1: .*2 unknowns, and the function takes \(x, y, z\)"),
        (lambda v: [], BOX, "equation 1: .*no values"),
        (lambda v: [v[0], None], BOX, "equation 1: .*None"),
        (X**2 == 2, (0, 2), r"equation 1: .*sympy\.Eq"),
        ([X - 1, X == Y], BOX, r"equation 2: .*sympy\.Eq"),
    ],
)
def test_bad_input(f, bounds, message):
    for call in (vroots.solve, vroots.solve_float):
        with pytest.raises(ValueError, match=message):
            call(f, *bounds)


def test_faults_of_a_function_are_raised_as_they_are():
    with pytest.raises(IndexError, match="index 2"):
        vroots.solve(lambda v: [v[0], v[2]], *BOX)
    with pytest.raises(KeyError, match="gravity"):
        vroots.solve(lambda v: [v[0] * {}["gravity"]], [0], [1])
    with pytest.raises(vroots.TraceError, match=r"math\.sin"):
        vroots.solve(lambda v: [math.sin(v[0]), v[1]], *BOX)
    with pytest.raises(ValueError, match="`args` are for callables"):
        vroots.solve("x", 0, 1, args=(1,))


def test_each_value_is_compared_with_its_trace():
    with pytest.raises(vroots.TraceError, match="argument's type"):
        vroots.solve(lambda v: [v[0] - 1, v[1] - (v.dtype == object)], *BOX)
    with pytest.raises(vroots.TraceError, match="argument's type"):
        vroots.solve(lambda z: [z - 1j * isinstance(z, complex)], -1 - 1j, 1 + 1j)
    with pytest.raises(vroots.TraceError, match=r"equation 2.*argument's type"):
        vroots.solve(["x = 1", lambda x, y: np.where(y > -1, y, np.log(-y)) - isinstance(y, float)], *BOX)


def test_rounding_in_a_function_is_no_disagreement():
    assert vroots.solve(lambda x: (x + 1e15) - 1e15 - 0.25, 0, 1).points.tolist() == [[0.25]]
    assert vroots.solve(lambda z: (z + 1e15) - 1e15 - 0.25j, -1 - 1j, 1 + 1j).complex_points.tolist() == [
        [0.25j]
    ]


def test_two_ranges_in_the_place_of_two_corners_warn():
    with pytest.warns(UserWarning, match="no width in x, y: `a` is the lower bounds") as caught:
        assert len(vroots.solve(FORMS["list"], (-2, 2), (-2, 2))) == 0
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="no width in x:"):
        vroots.solve(["x = y", "x*y = 1"], (0, 1), (0, 2))


@pytest.mark.parametrize("bounds", [BOX, (0, 2.0), (np.zeros(2), np.full(2, math.inf))])
@pytest.mark.parametrize(
    "equations",
    [
        *(FORMS[name] for name in ("separate arguments", "a function each", "list", "matrix product")),
        [lambda b, a: a * b - 1, lambda u, v: np.log(u) - v / 9],
        ["u10 = 2*u2", "u2^2 = 1", "u2 > 0"],
        ["z = 1", "x = 2*z"],
    ],
)
def test_the_short_way_gives_the_answer_of_the_general_one(equations, bounds):
    quick, general = vroots.solve(equations, *bounds), vroots.solve(equations, *bounds, parameters={})
    assert (quick.variables, quick.boxes.tolist()) == (general.variables, general.boxes.tolist())
    assert len(quick) == 1
    assert bounds is not BOX or vroots._plain.prepare_plain(equations, *bounds, ()) is not None
