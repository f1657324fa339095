"""What an answer holds and how it shows, and polishing."""

import csv
import json
import math
import pickle

import mpmath
import numpy as np
import pytest

import vroots


def test_arrays_and_statuses():
    result = vroots.solve(["(x^2 - sqrt(2)*x + 0.5) * (x^2 - 2)", "y - 1"], [-1, 0], [2, 2])
    assert (result.points.shape, result.boxes.shape, len(result)) == ((2, 2), (2, 2, 2), 2)
    assert result.statuses == (vroots.Status.UNDECIDED, vroots.Status.UNIQUE)
    assert result.reasons == ("singular Jacobian", None)
    assert result.points[result.proved].tolist() == [[math.sqrt(2), 1]]
    assert (result.boxes[..., 0] <= result.points).all()
    assert (result.points <= result.boxes[..., 1]).all()
    assert (result.complete, result.stop, result.precise) == (True, None, (None, None))


def test_no_roots():
    result = vroots.solve(["x^2 + 1", "y"], -1, 1)
    assert (result.points.shape, result.boxes.shape) == ((0, 2), (0, 2, 2))
    assert result.points[result.proved].size == 0
    assert "No roots" in result._repr_html_()


@pytest.mark.parametrize(("limit", "stop"), [({"max_boxes": 0}, "box limit"), ({"timeout": 0}, "timeout")])
def test_a_stopped_search_leaves_the_rest_pending(limit, stop):
    result = vroots.solve("sin(x)", 0, math.inf, **limit)
    assert (result.complete, result.stop, result.statuses) == (False, stop, ("pending",))
    assert result.boxes.tolist() == [[[0, math.inf]]]
    assert not result.proved.any()


def test_a_part_outside_a_domain_is_told():
    result = vroots.solve(lambda x: np.sqrt(x) - 1, -1, 4)
    assert result.undefined is True
    assert pickle.loads(pickle.dumps(result)).undefined
    assert "outside a function's domain" in repr(result)
    assert "Part of the search box is outside" in result._repr_html_()
    assert vroots.solve(lambda x: np.sqrt(x) - 1, 0, 4).undefined is False


def test_digits_are_right_and_mpmath_takes_them():
    (root,) = vroots.solve("x * exp(x) = 1", 0, 1, digits=500).precise
    with mpmath.workdps(600):
        omega = mpmath.lambertw(1).real
        assert root.point == (mpmath.nstr(omega, 500, strip_zeros=False),)
        lo, hi = map(mpmath.mpf, root.box[0])
        assert lo < omega < hi < lo + mpmath.mpf(10) ** -499


def test_text_forms():
    result = vroots.solve(lambda t: np.sin(t), 1, 1000, variables=["<b>"])
    assert str(result).count("unique") == 318 + 1
    assert len(repr(result).splitlines()) < 50
    assert "318 unique roots" in repr(result)
    assert "&lt;b&gt;" in result._repr_html_()
    assert "<b>" not in result._repr_html_()
    assert [root["point"] for root in json.loads(result.to_json())["roots"]] == result.points.tolist()
    assert [float(row["<b>"]) for row in csv.DictReader(result.to_csv().splitlines())] == list(
        result.points.flat
    )


def test_a_cover_is_summed_up_after_the_roots():
    result = vroots.solve(["(x^2 + y^2 - 1) * (x - 3)", "(x^2 + y^2 - 1) * (y - 2)"], -4, 4)
    lines = repr(result).splitlines()
    assert len(lines) < 20 < len(result)
    assert lines[1].split()[:4] == ["1", "unique", "x", "3"]
    assert "`boxes` lists them all" in lines[-1]


def test_an_answer_pickles():
    result = vroots.solve(lambda x: x**2 - 2, -2, 2, digits=30)
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.precise, copy.statuses, copy.boxes.tolist()) == (
        result.precise,
        result.statuses,
        result.boxes.tolist(),
    )
    assert "1.41421356237309504880168872421" in str(copy)


def test_polish_from_a_bare_point():
    root = vroots.polish([lambda x, y: x**2 - 2, "y = x/2"], np.array([1.0, 1.0]), 20)
    assert root.point == ("1.4142135623730950488", "0.70710678118654752440")


def test_polish_proves_nothing_where_there_is_no_root():
    with pytest.raises(vroots.NotProvedError, match="no root proved"):
        vroots.polish("x^2 + 1", 0.5, 20)


@pytest.mark.parametrize(
    ("start", "message"), [([1, 2], "2 coordinates"), (math.nan, "finite"), (None, "numbers")]
)
def test_polish_refuses_a_bad_start(start, message):
    with pytest.raises(ValueError, match=message):
        vroots.polish("x - 1", start, 20)


def test_an_answer_is_a_sequence_of_its_rows():
    result = vroots.solve(["(x^2 - sqrt(2)*x + 0.5) * (x - 1)^2", "y = 2*x"], 0, 3, digits=3)
    first, last = result
    assert (first.status, first.proved, first.reason) == ("undecided", False, "singular Jacobian")
    assert (last, last.multiplicity, last.precise.point) == ((1, 2), 2, ("1.00", "2.00"))
    assert (last.point.tolist(), last.box.tolist()) == ([1, 2], result.boxes[1].tolist())
    assert [result[-1], result[np.int64(1)], *result[1:]] == [last] * 3
    assert np.array(result).tolist() == result.points.tolist()
    assert repr(pickle.loads(pickle.dumps(last))) == "Root(point=[1.0, 2.0], status='unique')"
    with pytest.raises(IndexError, match="no row 2"):
        result[2]
    with pytest.raises(TypeError, match="`points`"):
        result[:, 0]
    (estimate,) = vroots.solve_float("x = 0.5", 0, 1)
    assert (float(estimate), estimate.status, estimate.proved) == (pytest.approx(0.5), "unverified", False)
