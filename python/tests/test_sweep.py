"""One system for many values of its arguments."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from scipy import optimize, special
from test_running import ENDLESS, ctrl_c_during

import vroots


def kepler(anomaly, mean, e=0.6):
    return anomaly - e * np.sin(anomaly) - mean


def test_kepler_beside_brentq():
    means = np.linspace(0.01, 3, 500)
    results = vroots.sweep(kepler, 0, 4, args=[(m,) for m in means])
    assert {result.statuses for result in results} == {("unique",)}
    expected = [optimize.brentq(kepler, 0, 4, args=(m,), xtol=1e-15) for m in means]
    np.testing.assert_allclose([result.points[0, 0] for result in results], expected, rtol=1e-13)


def positive_part(m):
    try:
        return max(m, 0)
    except TypeError:
        return 0


def counting(f):
    def counted(x, *args):
        counted.calls += 1
        return f(x, *args)

    counted.calls = 0
    return counted


@pytest.mark.parametrize(
    ("f", "rows", "is_traced_once"),
    [
        (kepler, np.column_stack([np.linspace(0.1, 3, 40), np.linspace(0, 0.9, 40)]), True),
        (lambda x, m: x - np.sqrt(1 + m / 3) * special.zeta(m + 2), np.linspace(0, 1, 40), True),
        (lambda x, n: special.jv(n, 9 * x + 1), range(40), True),
        (lambda x, m: x ** (0.1 * m) + 1, [10, 30] * 20, True),
        (lambda x, m, name: np.where(x < m, x + 1, x - len(name)), [(m / 40, "ab") for m in range(40)], True),
        (lambda x, m: x - 1, [5] * 40, True),
        (lambda x, m: x - math.sqrt(m), range(40), False),
        (lambda x, m: x - (m if m < 2 else 1), range(40), False),
        (lambda x, n: sum(x**k for k in range(n)) - 2, range(2, 42), False),
        (lambda x, m: x - m, [Fraction(k, 30) for k in range(40)], False),
        (lambda x, m: x - m % 7 / m * m, [2**60 + k for k in range(40)], True),
        (lambda x, c: np.polyval(c, x), [(np.array([1, -k / 10]),) for k in range(40)], False),
        (lambda x, m: x - isinstance(m, float), np.linspace(0, 1, 40), False),
        (lambda x, m: x - isinstance(m, float), [0, 0.5, *range(38)], False),
        (lambda x, m: x - np.imag(m), [0, 1 + 2j, *range(38)], False),
        (lambda x, m: x - np.full_like(m, 1.5), [0.5, 1, *np.linspace(0, 1, 38)], False),
        (lambda x, m: x - positive_part(m), [0, 1, *range(-38, 0)], False),
        (lambda x, m: np.minimum(x, m) - 1, [2, np.inf, *range(2, 40)], False),
    ],
)
def test_each_answer_is_that_of_solve(f, rows, is_traced_once):
    counted = counting(f)
    results = vroots.sweep(counted, -2, 4, args=rows, digits=20)
    assert (counted.calls < 40) == is_traced_once
    for result, row in zip(results, rows, strict=True):
        alone = vroots.solve(f, -2, 4, args=tuple(row) if isinstance(row, np.ndarray) else row, digits=20)
        assert (result.statuses, result.precise) == (alone.statuses, alone.precise)


def test_vectors_inequalities_and_the_checker():
    equations = iter([lambda v, r: [v @ v - 2 * r**2, v[0] - v[1]], "x > 0"])
    results = vroots.sweep(equations, [-9, -9], [9, 9], args=[1, 2, 3], certificate=True, threads=8)
    assert [result.points.tolist() for result in results] == [[[r, r]] for r in (1, 2, 3)]
    assert "certificate" in results[2].to_json()
    assert vroots.sweep(kepler, 0, 4, args=[]) == []


def test_an_answer_pickles_and_plots_its_own_system():
    _, second = pickle.loads(pickle.dumps(vroots.sweep(lambda x, c: x - c, 0, 4, args=[1, 3])))
    x, y = next(line for line in second.plot().lines if line.get_label() == "f").get_data()
    np.testing.assert_allclose(y, x - 3)


def test_a_fault_names_its_system():
    with pytest.raises(ValueError, match=r"^system 3: equation 1: NaN"):
        vroots.sweep(kepler, 0, 4, args=[1, 2, math.nan, 3, math.nan])
    with pytest.raises(vroots.TraceError, match=r"^system 2: equation 1"):
        vroots.sweep(lambda x, m: math.sin(x) if m else x, 0, 4, args=[0, 1])
    with pytest.raises(ZeroDivisionError):
        vroots.sweep(lambda x, m: x - 1 / m, 0, 4, args=[1, 0, 2, 3])
    with pytest.raises(ValueError, match="threads"):
        vroots.sweep(kepler, 0, 4, args=[1], threads=0)


def test_limits_hold_for_each_system():
    results = vroots.sweep(lambda x, k: np.sin(k * x), 1, 4, args=[1, 1e6, 1], max_boxes=200)
    assert [result.complete for result in results] == [True, False, True]


def test_ctrl_c_stops_a_sweep():
    equations = [*ENDLESS[0][:2], lambda x, y, z, k: np.sin(k * z * x) - y]
    with pytest.raises(KeyboardInterrupt), ctrl_c_during("solve_rows"):
        vroots.sweep(equations, -1, 1, args=range(1000, 1010))
