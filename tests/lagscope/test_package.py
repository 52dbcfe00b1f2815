"""What importing the package does, and does not do."""

import os
import re
import subprocess
import sys

import lagscope
from tests.cli.test_main import HEAVY
from tests.shared_data import ROOT


def python(*args, cwd):
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    return subprocess.run(
        [sys.executable, *args], cwd=cwd, env=environment, capture_output=True, text=True
    )


def test_importing_loads_nothing_and_using_changes_nothing(tmp_path):
    code = f"""
import logging, os, signal, sys, warnings
def state():
    return (dict(os.environ), logging.root.handlers[:], logging.root.level, sys.path[:],
            [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)])
before, filters = state(), warnings.filters[:]
import lagscope
assert not {HEAVY | {"analytics", "services"}} & set(sys.modules)
assert filters == warnings.filters
import plotly.io
template = plotly.io.templates.default
lagscope.analyse([1, 4, 2, 8, 5, 7, 3] * 9).plot()
assert (state(), plotly.io.templates.default) == (before, template)
assert not {{"dash", "sqlalchemy", "app", "cli"}} & set(sys.modules)
"""
    assert python("-c", code, cwd=tmp_path).stderr == ""


def test_the_package_runs_as_the_command(tmp_path):
    printed = python("-m", "lagscope", "--version", cwd=tmp_path).stdout
    assert printed == f"Lagscope {lagscope.__version__}\n"


def test_every_public_name_is_documented():
    page = (ROOT / "docs/python.md").read_text("utf-8")
    names = set(lagscope.__all__)
    for kind in (lagscope.Analysis, lagscope.Fit, lagscope.Advice, lagscope.Page):
        names |= {name for name in (*vars(kind), *kind.__annotations__) if name[0] != "_"}
    assert names - set(re.findall(r"`(\w+)[`(]", page)) == set()
