"""The float solver."""

import json
import math
import pickle
import threading
import time

import numpy as np
import pytest

import vroots


def test_callables_that_cannot_be_traced():
    result = vroots.solve_float([lambda u, v: math.gamma(u) - 24, lambda u, v: v - 2 if u > 0 else 1], 1.5, 6)
    np.testing.assert_allclose(result.points, [[5, 2]], rtol=1e-12)
    assert (result.variables, result.complete, result.reasons) == (("u", "v"), True, (None,))
    assert (result.estimated_boxes.shape, result.unresolved.shape) == ((1, 2, 2), (0, 2, 2))
    assert pickle.loads(pickle.dumps(result)).to_csv().startswith("u,v,status")


@pytest.mark.parametrize("first", ["x^2 = y", lambda x, y: math.pow(x, 2) - y], ids=["formulas", "mixed"])
def test_formulas_and_tensors(first):
    result = vroots.solve_float([first, vroots.PowerTensor([[-1, 4]])], -1, 1)
    np.testing.assert_allclose(result.points, [[-0.5, 0.25], [0.5, 0.25]], rtol=1e-13)


def test_the_answer_cannot_pass_for_a_proved_one():
    result = vroots.solve_float("x", -1, 1)
    assert not isinstance(result, vroots.Solution)
    assert not any(hasattr(result, name) for name in ("statuses", "proved", "boxes"))
    assert "1 unverified root" in repr(result)
    assert json.loads(result.to_json())["roots"][0]["status"] == "unverified"


def test_what_was_not_searched_warns():
    with pytest.warns(vroots.UnprovedWarning, match="roots may be missing"):
        result = vroots.solve_float(math.sin, -1, 1, max_boxes=0)
    assert (result.stop, result.unresolved.tolist()) == ("box limit", [[[-1, 1]]])


def test_functions_run_on_the_callers_thread():
    threads = set()
    vroots.solve_float(lambda x: threads.add(threading.get_ident()) or x, -1, 1)
    assert threads == {threading.get_ident()}


@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt])
def test_an_exception_ends_the_search(error):
    calls = []

    def fails_later(x):
        calls.append(x)
        if len(calls) == 30:
            raise error
        return math.sin(100 * x)

    with pytest.raises(error):
        vroots.solve_float(fails_later, -1, 1)
    assert len(calls) == 30


@pytest.mark.parametrize(
    ("function", "upper", "message"),
    [
        (lambda x: x + 1j, 1, "equation 1: .*not a real number"),
        (lambda x: "0", 1, "equation 1: .*not a real number"),
        (lambda x, y: x, 1, "as many equations as unknowns"),
        (lambda x: x, math.inf, "finite bounds"),
    ],
)
def test_bad_input(function, upper, message):
    with pytest.raises(ValueError, match=message):
        vroots.solve_float(function, 0, upper)


def test_the_timeout_holds_within_a_grid():
    calls = []

    def slow(x):
        calls.append(x)
        time.sleep(0.2)
        return x

    with pytest.warns(vroots.UnprovedWarning, match="stopped early"):
        result = vroots.solve_float(slow, -1, 1, timeout=0.1)
    assert result.stop == "timeout"
    assert len(calls) <= 1
