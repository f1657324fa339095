"""The independent checker."""

import json

import numpy as np
import pytest

import vroots

CIRCLE = [lambda x, y: x**2 + y**2 - 1, lambda x, y: y - np.sin(x)]


def test_an_answer_is_confirmed_in_each_form(tmp_path):
    answer = vroots.solve(CIRCLE, -2, 2, certificate=True, check=True, digits=30)
    assert json.loads(answer.to_json())["certificate"]["steps"]
    path = tmp_path / "answer.json"
    path.write_text(answer.to_json())
    for form in (answer, answer.to_json(), path, str(path), vroots.solve(CIRCLE, -2, 2)):
        assert vroots.check(CIRCLE, -2, 2, form)


def test_a_lost_root_is_named():
    answer = json.loads(vroots.solve(CIRCLE, -2, 2).to_json())
    lost = answer["roots"].pop()
    report = vroots.check(CIRCLE, -2, 2, json.dumps(answer))
    (doubt,) = report.doubts
    assert not report
    assert report.has_faults
    assert (doubt.root, doubt.is_fault) == (None, True)
    assert np.allclose(doubt.box, lost["box"])


def test_what_is_not_checked_raises_only_with_check():
    assert len(vroots.solve("besselj(0, x)", 0, 3, certificate=True)) == 1
    with pytest.raises(vroots.NotProvedError, match="no rule for `besselj`"):
        vroots.solve("besselj(0, x)", 0, 3, check=True)


def test_bad_input_is_refused():
    with pytest.raises(ValueError, match="other variables"):
        vroots.check("t = 1", -2, 2, vroots.solve("x = 1", -2, 2))
    with pytest.raises(TypeError, match="must be a Solution"):
        vroots.check("x = 1", -2, 2, [1.0])
