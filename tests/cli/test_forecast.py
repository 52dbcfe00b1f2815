import shlex
from pathlib import Path

import numpy as np
import pytest

from analytics.export.command import command, commands
from analytics.settings import Settings

AIRLINE = "(0,1,1)(0,1,1)[12]"


def test_suggest(lagscope):
    first = lagscope("suggest", "airline.csv", "--transform", "log", "--json").json["candidates"][0]
    assert (first["model"], first["order"], first["seasonal_order"]) == (
        AIRLINE,
        [0, 1, 1],
        [0, 1, 1],
    )
    assert first["bic"] == pytest.approx(-2 * 244.696 + 3 * np.log(131), abs=0.01)


def test_forecast(lagscope):
    options = ["--transform", "log", "--model", AIRLINE, "--horizon", 2, "--json"]
    record = lagscope("forecast", "airline.csv", *options).json
    assert record["times"] == ["1961-01-01", "1961-02-01"]
    centre, se = np.array([6.110185, 6.053775]), np.array([0.036717, 0.042784])  # From R.
    assert record["mean"] == pytest.approx(np.exp(centre), rel=1e-4)
    assert record["upper"] == pytest.approx(np.exp(centre + 1.96 * se), rel=1e-4)


@pytest.mark.parametrize("options", [[], ["--model", AIRLINE]])
def test_report(lagscope, options):
    assert lagscope("report", "airline.csv", *options, "--output", "out.html").status == 0
    text = Path("out.html").read_text("utf-8").partition("<script>")[0]
    for part in ("SHA-256", "Preparation", "Diagnostics", "1961-01", "statsmodels", AIRLINE):
        assert part in text


def test_a_report_never_overwrites_its_data(lagscope):
    lagscope("report", "airline.csv", "--output", "airline.csv").refused("overwrite")
    lagscope("report", "airline.csv", "--output", "no/folder.html").refused("Cannot write")


def test_exported_commands_run(lagscope):
    params = {"model": "(1,1,0)", "diff": 1, "constant": True, "event": "pulse:1955-03"}
    settings = Settings.from_params(params | {"lags": 9, "pattern": "paper", "point": "mean"})
    for line in [*commands("airline.csv", settings), command("report", "airline.csv", settings)]:
        assert lagscope(*shlex.split(line)[1:]).status == 0, line


def test_a_constant_has_a_report(lagscope):
    Path("flat.csv").write_text("y\n" + "4\n" * 30)
    assert lagscope("report", "flat.csv", "--output", "out.html").status == 0
    assert "Every value is 4" in Path("out.html").read_text("utf-8")


def test_the_floor_the_intervals_and_the_totals(lagscope):
    options = ["--floor", 450, "--interval", "plain", "--total-by", "year", "--end", 1959]
    record = lagscope("forecast", "airline.csv", *options, "--json").json
    assert (min(record["lower"]), record["interval"], record["events"]) == (450, "plain", [])
    assert sum(one["mean"] for one in record["totals"]) == pytest.approx(record["total"]["mean"])
    text = lagscope("forecast", "airline.csv", *options).out
    assert "All 24 steps" in text
    assert "holds out 12 later values" in text
    lagscope("forecast", "airline.csv", "--floor", "low").refused("number, or none", "--floor")
