"""Judging other solvers' roots."""

import json
import math

import numpy as np
import pytest

import vroots

CIRCLE = ([lambda x, y: x**2 + y**2 - 25, "y = 4"], -6, 6)
SPIKE = (lambda x: 2 * np.exp(-(((x - 0.3) * 1e6) ** 2)) - 1, -1, 1)


def test_each_verdict():
    equation = "(x^2 - 2*sqrt(2)*x + 2) * (x - 1) * (x - 2) * (x^2 + 2*sqrt(2)*x + 2)"
    report = vroots.validate(equation, -3, 3, [1 + 2**-50, 1 + 2**-40, 2**0.5, 2.5])
    verdicts = [(finding.verdict, finding.index) for finding in report.findings]
    assert verdicts[:4] == [("matched", 0), ("duplicate", 1), ("unjudged", 2), ("spurious", 3)]
    assert set(verdicts[4:]) == {("missed", None), ("unlisted", None)}
    counts = (
        report.matched,
        report.missed,
        report.spurious,
        report.duplicates,
        report.unjudged,
        report.unlisted,
    )
    assert counts == (1,) * 6
    first = report.findings[0]
    assert (first.root, first.error, first.ulps, report.max_error) == ((1,), 2**-50, 4, 2**-50)
    assert (report.has_faults, report.complete, bool(report)) == (True, True, False)


def test_a_right_list_is_true():
    report = vroots.validate(*CIRCLE, np.array([[3, 4], [-3, 4]]))
    assert report
    assert (report.nearest_doubles, json.loads(report.to_json())["matched"]) == (2, 2)
    assert "2 matched, 0 missed" in report._repr_html_()


def test_a_search_that_stopped_is_not_true():
    report = vroots.validate(*CIRCLE, [[3, 4]], max_boxes=0)
    assert (report.has_faults, report.complete, bool(report)) == (False, False, False)


@pytest.mark.parametrize(
    ("roots", "missed"), [([], 2), ([3, 4], 1), (np.array([[3 + 0j, 4]]), 1), ([["3", "4"]], 1)]
)
def test_shapes_of_a_list(roots, missed):
    report = vroots.validate(*CIRCLE, roots)
    assert (report.missed, report.spurious) == (missed, 0)


def test_the_tolerance():
    roots = [[3.01, 4], [-3, 4]]
    assert not vroots.validate(*CIRCLE, roots)
    assert vroots.validate(*CIRCLE, roots, tolerance=0.1)


def test_a_box_that_misses_its_root():
    report = vroots.validate(
        "x^2 = 2", -2, 2, [-math.sqrt(2), math.sqrt(2)], boxes=[[-2, -1], [math.sqrt(2), 2]]
    )
    assert [finding.box_holds_root for finding in report.findings] == [True, False]
    assert (report.bad_boxes, bool(report)) == (1, False)


def test_a_point_that_is_not_finite_is_spurious():
    finding = vroots.validate("x", -1, 1, [math.nan]).findings[0]
    assert (finding.verdict, math.isnan(finding.point[0])) == ("spurious", True)


def test_the_float_solver_misses_a_spike():
    assert vroots.validate(*SPIKE).missed == 2
    assert vroots.validate(*SPIKE, vroots.solve_float(*SPIKE)).missed == 2
    assert vroots.validate(*CIRCLE, vroots.solve_float(*CIRCLE)).matched == 2


def test_a_file(tmp_path):
    path = tmp_path / "roots.npy"
    with pytest.raises(FileNotFoundError, match=r"roots\.npy"):
        vroots.validate(*CIRCLE, path)
    np.save(path, [[3.0, 4], [-3, 4]])
    assert vroots.validate(*CIRCLE, path).matched == vroots.validate(*CIRCLE, str(path)).matched == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"roots": [[1, 2, 3]]}, "root 1: 3 values for 2 variables"),
        ({"roots": [[1, 2], [3]]}, "`roots`"),
        ({"roots": [[1, 2j]]}, "`roots`.*complex"),
        ({"roots": [[1, None]]}, "`roots`.*NoneType"),
        ({"roots": [[[1, 2]]]}, "one root a row"),
        ({"roots": [[1, 2]], "boxes": [[0, 1]]}, r"`boxes`.*\(1, 2, 2\)"),
        ({"boxes": []}, "`boxes`"),
        ({"tolerance": -1}, "`tolerance`"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(ValueError, match=message):
        vroots.validate(*CIRCLE, **arguments)


def test_a_part_outside_a_domain_is_reported():
    assert vroots.validate("sqrt(x) = 1", -1, 4, [[1.0]]).undefined is True
    assert vroots.validate("sqrt(x) = 1", 0, 4, [[1.0]]).undefined is False
