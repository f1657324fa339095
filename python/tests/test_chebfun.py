"""The Chebfun2 suite against its reference roots."""

from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy
from chebfun_suite import problems

import vroots
from vroots import yroots as yr

NAMES = list(problems(np.pi))
STATUSES = {"simple": {"unique"}, "edge": {"unique", "boundary"}, "singular": {"unique", "undecided"}}
# A lambda's 0.1 is a double, but the references are for one tenth.
WITH_ROUNDED_CONSTANTS = {"1.2", "1.3", "1.5", "2.2", "3.1", "3.2", "6.2", "7.3", "9.1", "9.2"}


def reference(name):
    lines = (Path(__file__).parent / "chebfun" / f"{name}.roots").read_text().splitlines()
    return [(kind, [Fraction(x) for x in point]) for kind, *point in map(str.split, lines)]


def nearest_rows(name, points, radius):
    """The row for each reference root. Each row must be the nearest to just one."""
    expected = np.array([point for _, point in reference(name)], dtype=float)
    distances = np.abs(expected[:, np.newaxis] - points).max(axis=2)
    rows = distances.argmin(axis=1)
    assert sorted(rows) == list(range(len(points)))
    limits = [1e-6 if kind == "singular" else 1e-12 for kind, _ in reference(name)]
    assert (distances.min(axis=1) <= radius * np.array(limits)).all()
    return rows


def test_the_suite_is_whole():
    assert len(NAMES) == 27


@pytest.mark.parametrize("name", NAMES)
def test_every_root_is_enclosed(name):
    radius, f, g = problems(sympy.pi)[name]
    result = vroots.solve([f, g], -radius, radius)
    assert result.complete
    for (kind, point), row in zip(reference(name), nearest_rows(name, result.points, radius), strict=True):
        assert result.statuses[row] in STATUSES[kind]
        assert np.ptp(result.boxes[row], axis=1).max() <= radius * (1e-6 if kind == "singular" else 1e-12)
        if name not in WITH_ROUNDED_CONSTANTS:
            slack = Fraction(1, 10**33)
            for x, (lo, hi) in zip(point, result.boxes[row], strict=True):
                assert Fraction(lo) - slack <= x <= Fraction(hi) + slack


@pytest.mark.parametrize("name", NAMES)
def test_a_program_for_yroots_gets_every_root(name, recwarn):
    radius, f, g = problems(np.pi)[name]
    nearest_rows(name, yr.solve([f, g], [-radius, -radius], [radius, radius]), radius)
    has_multiple_root = any(kind == "singular" for kind, _ in reference(name))
    is_in_doubt = has_multiple_root and not vroots.solve([f, g], -radius, radius).proved.all()
    assert [w.category for w in recwarn] == [vroots.UnprovedWarning] * is_in_doubt
