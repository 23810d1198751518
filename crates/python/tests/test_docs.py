"""The examples in the manual and the package."""

import doctest
import re
import sys
from pathlib import Path

import pytest
import semigraph
from _semigraph_info import FUNCTIONS

ROOT = Path(__file__).parents[3]
MANUAL = (ROOT / "docs/python.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("page", ["betweenness.md", "python.md", "streets.md", "study.md"])
def test_the_examples_of_the_manual_run(monkeypatch, page):
    monkeypatch.chdir(ROOT)
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", text, re.DOTALL))
    test = doctest.DocTestParser().get_doctest(examples, {}, page, None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert failed == 0 < attempted


def test_the_examples_of_the_docstrings_run():
    for name in semigraph.__all__:
        getattr(semigraph, name)  # Modules load on first use.
    modules = [module for name, module in sys.modules.items() if name.split(".")[0] == "semigraph"]
    results = [doctest.testmod(module, extraglobs={"sg": semigraph}) for module in modules]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 25


def test_the_manual_names_every_function():
    own = [name for name in semigraph.__all__ if name.islower() and name != "__version__"]
    assert [name for name in [*own, *FUNCTIONS] if not re.search(rf"`{name}\b", MANUAL)] == []
