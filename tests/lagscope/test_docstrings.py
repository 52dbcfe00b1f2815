"""The examples in the public docstrings run, and every parameter is described."""

import doctest
import inspect

import pytest

import lagscope
from services.examples import EXAMPLES

METHODS = ("correlograms", "fit", "suggest", "advise", "forecast", "plot")
PUBLIC = {name: getattr(lagscope, name) for name in lagscope.__all__}
PUBLIC |= {f"Analysis.{name}": getattr(lagscope.Analysis, name) for name in METHODS}
PUBLIC |= {"Fit.summary": lagscope.Fit.summary}


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_has_an_example_that_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "airline.csv").write_bytes(EXAMPLES["airline"].content())
    text = inspect.getdoc(PUBLIC[name])
    test = doctest.DocTestParser().get_doctest(text, {"lagscope": lagscope}, name, None, 0)
    failed, tried = doctest.DocTestRunner().run(test)
    assert (failed, tried > 0) == (0, True)
    if inspect.isfunction(PUBLIC[name]):
        described = {line.partition(" :")[0].lstrip("*") for line in text.splitlines()}
        assert set(inspect.signature(PUBLIC[name]).parameters) - described <= {"self"}
