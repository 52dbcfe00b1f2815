import io
import json
import os
import subprocess
import sys
from contextlib import redirect_stdout
from pathlib import Path

import numpy as np
import pytest

from cli import COMMANDS, main
from tests.samples import arma
from tests.shared_data import ROOT

HEAVY = {"numpy", "pandas", "scipy", "statsmodels", "dash", "plotly", "sqlalchemy"}
NOT_FOR_A_FIT = {
    *(f"scipy.{name}" for name in ("signal", "stats", "optimize", "sparse", "ndimage")),
    *(f"analytics.{name}" for name in ("advice", "effects", "search", "forecasting", "export")),
    *("statsmodels", "holidays", "arro3", "python_calamine", "jinja2"),
    *("dash", "plotly", "sqlalchemy"),
}


def in_a_new_process(*args):
    """What the command prints, and the modules that it imports."""
    command = [sys.executable, "-X", "importtime", "app.py", *map(str, args)]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    # A module that SciPy loads lazily is not listed itself, but its parts are.
    names = [line.rpartition("|")[2].strip().split(".") for line in run.stderr.splitlines()]
    return run.stdout, {".".join(name[:depth]) for name in names for depth in (1, 2)}


def test_help_imports_no_numerical_library():
    printed, imported = in_a_new_process("--help")
    assert "click" in imported
    assert not imported & HEAVY
    assert all(name in printed for name in COMMANDS)


@pytest.mark.parametrize("output", [(), ("--json",)], ids=["summary", "json"])
@pytest.mark.parametrize("case", ["log airline", "weekly without dates"])
def test_a_plain_fit_imports_only_what_it_uses(case, output, tmp_path):
    if case == "log airline":
        file = ROOT / "services/example_data/airline.csv"
        options = ("--transform", "log", "--model", "(0,1,1)(0,1,1)[12]")
    else:
        file, options = tmp_path / "weekly.csv", ("--model", "(1,0,1)(0,1,1)[52]")
        np.savetxt(file, arma([1, -0.7], [1], 520) + np.resize(5 * arma([1], [1], 52, 1), 520))
    printed, imported = in_a_new_process("fit", file, *options, *output)
    assert "sma1" in printed
    assert {"scipy.linalg", "analytics.arima"} <= imported
    assert not imported & NOT_FOR_A_FIT


@pytest.mark.parametrize(("first", "frozen"), [("pass", True), ("import numpy", False)])
def test_the_collector_skips_the_libraries_only_in_a_process_that_is_new(first, frozen):
    code = f"""{first}
import gc
from cli.loading import load_analytics
before = gc.get_freeze_count()
load_analytics()
print(gc.isenabled(), gc.get_freeze_count() > before)"""
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True)
    assert printed.split() == ["True", str(frozen)]


def test_a_mistyped_command_is_not_taken_for_a_file(lagscope):
    lagscope("identfy", "airline.csv").refused("identfy", "identify")


@pytest.mark.parametrize("path", ["absent.csv", "."])
def test_a_file_that_cannot_be_opened(lagscope, path):
    lagscope("identify", path).refused("Cannot open")


def test_reading_commands_leave_the_data_folder_alone(lagscope):
    assert lagscope("fit", "airline.csv", "--model", "(1,1,0)").status == 0
    assert not Path(os.environ["LAGSCOPE_HOME"]).exists()


def test_standard_input_and_a_terminal_without_unicode():
    run = subprocess.run(
        [sys.executable, "app.py", "identify", "-", "--transform", "sqrt"],
        input="été\n".encode() + b"1\n4\n2\n8\n5\n7\n" * 9,
        env={**os.environ, "PYTHONIOENCODING": "latin-1"},
        cwd=ROOT,
        capture_output=True,
        check=True,
    )
    assert "sqrt(été): 54 points" in run.stdout.decode("latin-1")


def test_symbols_are_spelled_out_under_the_code_page_of_windows():
    options = ["--model", "(1,0,0)", "--transform", "boxcox", "--boxcox-lambda", "-0.5"]
    options += ["--fourier", "10.5:2"]
    run = subprocess.run(
        [sys.executable, "app.py", "fit", "-", *options],
        input="Łódź\n".encode() + b"1\n4\n2\n8\n5\n7\n" * 9,
        env={**os.environ, "PYTHONIOENCODING": "cp1252"},
        cwd=ROOT,
        capture_output=True,
        check=True,
    )
    assert r"BoxCox(\u0141ód\u017a, lambda = -0.5)" in run.stdout.decode("cp1252")
    assert b"y_t - sum beta_j z_{j,t}" in run.stdout
    assert b"?" not in run.stdout


@pytest.mark.parametrize("only_text", [True, False])
def test_json_is_whole_wherever_a_program_sends_the_output(only_text, tmp_path):
    file, raw = tmp_path / "a.csv", io.BytesIO()
    file.write_text("Łódź\n" + "1\n4\n2\n8\n5\n7\n" * 9, "utf-8")
    output = io.StringIO() if only_text else io.TextIOWrapper(raw, "cp1252")
    with redirect_stdout(output), pytest.raises(SystemExit) as ended:
        main(["read", str(file), "--json"])
    assert ended.value.code == 0
    assert json.loads(output.getvalue() if only_text else raw.getvalue())["name"] == "Łódź"
