import html
from pathlib import Path

import pytest

MODEL = ["--transform", "log", "--model", "(0,1,1)(0,1,1)[12]"]
DATES = ["--origins", "3", "--origins-from", "1956-12", "--origins-to", "1958"]


def test_the_json_the_summary_and_the_report_agree(lagscope):
    asked = ["airline.csv", *MODEL, *DATES]
    compared = ["--compare", "(1,1,0)(0,1,0)", "--compare", "(0,1,0);transform=log"]
    done = lagscope("backtest", *asked, *compared, "--json")
    record, (best, *others) = done.json, done.json["models"]
    assert (record["origins"], done.err) == (["1956-12", "1957-12", "1958-12"], "")
    assert best.keys() >= {"name", "mae", "rmse", "mase", "coverage", "knew"}
    assert {one["name"] for one in record["models"]} > {"(1,1,0)(0,1,0)[12]", "ETS", "Theta"}
    assert best["p"] is None
    assert all(0 <= one["p"] <= 1 and one["mae"] >= best["mae"] for one in others)
    assert sum(best["coverage_by_step"]) / 12 == pytest.approx(best["coverage"])

    said = lagscope("backtest", *asked).out
    assert record["summary"] in said
    assert "At step 12" in said
    lagscope("report", *asked, "-o", "a.html")
    assert record["summary"] in html.unescape(Path("a.html").read_text("utf-8"))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--compare", "(0,1"], ["'(0,1' cannot be compared", "--compare"]),
        (["--compare", "(0,1,1);horizon=3"], ["'horizon' is not a setting of a fit"]),
        (["--compare", "(0,1,1);regressor=price"], ["cannot be compared", "price"]),
        (["--origins-from", "1949-06"], ["too little before it", "1950-12", "--origins-from"]),
        (["--model", "(0,1"], ["--model"]),
    ],
)
def test_bad_input_gets_its_cause_and_remedy(lagscope, options, words):
    lagscope("backtest", "airline.csv", *options).refused(*words)


@pytest.mark.parametrize("command", ["fit", "forecast", "backtest"])
@pytest.mark.parametrize("event", ["shift:1960-03", "ramp:1959-12..1960-06", "decay:2001-01"])
def test_an_event_after_the_ranges_end_is_passed_over(lagscope, command, event):
    asked = [command, "airline.csv", *MODEL, "--end", "1959"]
    asked += ["--origins", "2"] if command == "backtest" else []
    held = ["--fix", f"{event.replace(':', '_')}=1"]
    assert "is passed over" in lagscope(*asked, "--event", event, *held).out
    key = {"fit": "loglik", "forecast": "mean", "backtest": "summary"}[command]
    passed, plain = (lagscope(*asked, *more, "--json").json for more in (["--event", event], []))
    assert passed[key] == plain[key]


def test_an_event_that_is_passed_over_keeps_its_name_and_outlasts_the_advisers_steps(lagscope):
    asked = ["restaurants.csv", "--end", "2022-12", "--event", "shift:2023-06"]
    done = lagscope("report", *asked, "--origins", "2", "--label", "shift:2023-06=Tax")
    assert (done.status, done.err) == (0, "")
    steps = lagscope("advise", *asked, "--json").json["steps"]
    assert "--leave-out" in steps[-1]["options"]
    assert "shift:2023-06" in steps[-1]["options"]
