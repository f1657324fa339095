"""The Python examples in the manual and in the docstrings."""

import doctest
import re
from pathlib import Path

import matplotlib
import pytest

import vroots

DOCS = Path(__file__).parents[2] / "docs"
PAGES = [DOCS / "python.md", DOCS / "tracing.md", DOCS / "dask.md", *sorted(DOCS.glob("tutorial*.md"))]


def assert_examples_run(text, name, names):
    examples = doctest.DocTestParser().get_doctest(text, names, name, name, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert outcome.attempted > 0
    assert outcome.failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    matplotlib.use("agg")
    # A block's closing fence would otherwise count as output.
    assert_examples_run(re.sub(r"(?m)^```$", "", page.read_text(encoding="utf-8")), page.name, {})


@pytest.mark.parametrize("name", ["solve", "solve_float", "sweep", "validate", "polish"])
def test_a_function(name):
    assert_examples_run(getattr(vroots, name).__doc__, name, dict(vars(vroots)))


def test_the_package():
    assert_examples_run(vroots.__doc__, "vroots", {})
