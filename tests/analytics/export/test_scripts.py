"""Exported code is run, and its numbers are compared with Lagscope's."""

import csv
import io
import re
import runpy
import shutil
import subprocess

import numpy as np
import pytest

from analytics.export.python import python_script
from analytics.export.r import r_script
from analytics.export.tables import TABLES, as_csv
from analytics.forecasting import forecast_of
from tests.analytics.analyses import analyse, trading_days
from tests.samples import arma, example, with_gaps

AIRLINE = "(0,1,1)(0,1,1)[12]"
HOSTILE = ["<a href=x>", "=1+1", "%{x}", '"); quit("', "it's \\ é"]
X = arma([1, -0.5], [1], 150, 1)
TABLE = {"y": 20 + 2 * X + arma([1, -0.6], [1], 150), "x": X}
CASES = {
    "airline": ("airline", {"model": AIRLINE, "transform": "log", "diff": 1, "point": "mean"}),
    "mean": ("recruitment", {"model": "(2,0,0)", "level": 90}),
    "floor": ("recruitment", {"model": "(2,0,0)", "floor": 25}),
    "ceiling": ("airline", {"model": AIRLINE, "transform": "log", "ceiling": 630}),
    "logit": (
        {"y": example("airline") / 7},
        {"model": AIRLINE, "transform": "logit", "point": "mean"},
    ),
    "drift": ("airline", {"model": "(1,1,0)", "constant": True, "transform": "sqrt"}),
    "box-cox and trend": ("airline", {"model": "(1,0,0)", "transform": "boxcox", "detrend": 2}),
    "subset": ("cleveland", {"model": "ar[1,6]", "start": "50"}),
    "fixed": ("recruitment", {"model": "(2,0,1)", "fix": "ar2=-0.4"}),
    "gaps": ({"y": with_gaps(example("airline"), 0.05)}, {"model": AIRLINE, "transform": "log"}),
    "spans and a ramp": (
        "airline",
        {"model": AIRLINE, "transform": "log", "leave_out": ["1954-02..1954-05", "1960-12"]}
        | {"event": "ramp:1957-06..1958-03"},
    ),
    "inputs": (
        TABLE,
        {"model": "(1,0,0)", "regressor": "x", "regressor_lag": ["x:0", "x:1"]}
        | {"fourier": "12.5:1", "event": ["shift:80", "temporary:30"]},
    ),
    "differenced inputs": (
        TABLE,
        {"model": "(0,1,1)", "diff": 1, "regressor": "x", "event": "pulse:9"},
    ),
    "late regressor": (TABLE, {"model": "(0,1,1)", "regressor": "x", "regressor_lag": "x:3"}),
    "transfer function": (
        "gas_furnace",
        {"column": "co2", "model": "(2,0,0)", "transfer": "gas_rate:3,2,1", "event": "decay:199"},
    ),
    "two rates and gaps": (
        {"y": TABLE["y"], "x": 9 + with_gaps(X, 0.02)},
        {"column": "y", "model": "(1,0,0)", "transfer": "x:0,0,2", "regressor_form": "x:log"},
    ),
    "calendar": (
        "airline",
        {"model": AIRLINE, "transform": "log", "calendar": ["trading-day", "easter:8"]},
    ),
    "exchange": (
        {
            "day": trading_days(150, "2023-11-20"),
            "y": TABLE["y"],
            "sky": ["sun", "sun", "rain"] * 50,
        },
        {"model": "(1,0,0)", "holidays": "NYSE", "holiday_after": 1, "regressor": "sky"},
    ),
    "long": ({"y": arma([1, -0.5], [1], 6000)}, {"model": "(1,0,0)"}),
}
CASES |= {
    f"hostile {at}": (
        {name: TABLE["y"], f"{name}2": X},
        {"model": "(1,0,0)", "regressor": f"{name}2"},
    )
    for at, name in enumerate(HOSTILE)
}


def write_script(case, write, folder, **more):
    data, settings = CASES[case]
    analysis = analyse(data, **settings, **more)
    script = write(analysis, "my data.csv")
    (folder / "script").write_text(script.text, "utf-8")
    if script.reads_series:
        (folder / "my-data-series.csv").write_text("".join(as_csv(TABLES["series"](analysis))))
    return analysis


def assert_same_forecast(analysis, line, lower, upper):
    result = forecast_of(analysis)
    expected = np.array([result.line.values, *result.interval()])
    np.testing.assert_allclose([line, lower, upper], expected, atol=0.002 * np.ptp(expected))


@pytest.mark.parametrize("case", CASES)
@pytest.mark.filterwarnings("ignore")
def test_the_python_script(case, tmp_path, monkeypatch):
    analysis = write_script(case, python_script, tmp_path)
    monkeypatch.chdir(tmp_path)
    results, fit = runpy.run_path("script"), analysis.fit
    assert results["name"] == analysis.reading.series.name
    assert results["loglik"] == pytest.approx(fit.loglik, abs=0.01)
    estimates = dict(results["estimates"].estimate)
    held = {name for transfer in fit.transfers for name in transfer.rates}
    expected = {name: value for name, value in fit.coefficients.items() if name not in held}
    assert estimates == pytest.approx(expected, rel=0.003, abs=0.002)
    assert_same_forecast(analysis, results["line"], results["lower"], results["upper"])
    if "correlations" in results:
        for kind in ("acf", "pacf", "iacf"):
            expected = getattr(analysis.correlograms, kind)
            assert list(results["correlations"][kind]) == pytest.approx(expected, abs=1e-8)


@pytest.mark.filterwarnings("ignore")
def test_the_python_script_prints_intervals_and_p_values(tmp_path):
    write_script("airline", python_script, tmp_path)
    results = runpy.run_path(str(tmp_path / "script"))
    estimates, fit = results["estimates"], results["fit"]
    np.testing.assert_allclose(estimates[["lower_95", "upper_95"]], fit.conf_int())
    np.testing.assert_allclose(estimates.p_value, fit.pvalues)


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_the_r_script_prints_intervals_and_p_values(tmp_path):
    write_script("airline", r_script, tmp_path)
    wald = "pchisq(coef(fit)^2 / diag(fit$var.coef), 1, lower.tail = FALSE)"
    code = f"source('script'); write(c(unlist(estimates[4:6]), confint(fit), {wald}), 'out', 1)"
    subprocess.run(["Rscript", "-e", code], cwd=tmp_path, check=True, capture_output=True)
    np.testing.assert_allclose(*np.loadtxt(tmp_path / "out").reshape(2, 6), rtol=1e-5)


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
@pytest.mark.parametrize(
    ("case", "method"), [*((case, "ml") for case in CASES), ("airline", "css")]
)
def test_the_r_script(case, method, tmp_path):
    analysis = write_script(case, r_script, tmp_path, method=method)
    code = "source('script'); write(c(fit$sigma2, unlist(forecast[2:4])), 'out', 1)"
    subprocess.run(["Rscript", "-e", code], cwd=tmp_path, check=True, capture_output=True)
    sigma2, *forecast = np.loadtxt(tmp_path / "out")
    assert sigma2 == pytest.approx(analysis.fit.sigma2, rel=0.002)
    assert_same_forecast(analysis, *np.reshape(forecast, (3, -1)))


@pytest.mark.parametrize("write", [python_script, r_script])
def test_without_a_model_a_script_correlates_what_the_inputs_leave(write, tmp_path, monkeypatch):
    inputs = {"regressor": "x", "fourier": ["12:2", "30.5:1"], "event": ["shift:80", "decay:30"]}
    analysis = analyse(TABLE, period=12, seasonal_diff=1, **inputs)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "script").write_text(write(analysis, "a.csv").text, "utf-8")
    if write is python_script:
        found = list(runpy.run_path("script")["correlations"].pacf)
    elif shutil.which("Rscript"):
        code = "source('script'); write(correlations$pacf, 'out', 1)"
        subprocess.run(["Rscript", "-e", code], check=True, capture_output=True)
        found = np.loadtxt("out")
    else:
        pytest.skip("R is not installed")
    assert found == pytest.approx(analysis.correlograms.pacf, abs=1e-6)


@pytest.mark.parametrize("write", [python_script, r_script])
def test_the_readers_cautions_are_comments(write):
    analysis = analyse({"y": TABLE["y"], "é\u2028quit()": X})
    lines = write(analysis, "data.csv").text.splitlines()
    assert [line for line in lines if "quit" in line] == [
        "# Caution: The values come from the column 'y'. The file also has '\\xe9 quit()'."
    ]


@pytest.mark.parametrize("write", [python_script, r_script])
def test_what_cannot_be_expressed_is_said_plainly(write):
    script = write(analyse("airline", model="ar[1,3] ar[12] ar[11,18]"), "a.csv")
    assert script.text is None
    assert "at most two AR factors" in script.notes[0].text


@pytest.mark.parametrize("name", ["=1+1", "+x", "@x", "-x y", 'a;=cmd()"'])
def test_a_heading_is_never_a_formula(name):
    text = "".join(as_csv([(name, np.array([-1.5]))]))
    (heading,), row = csv.reader(io.StringIO(text))
    assert not any(part[0] in "=+-@" for part in heading.split(";"))
    assert row == ["-1.5"]


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
@pytest.mark.parametrize("regressors", [["kms"], ["kms", "law", "log_petrol"]])
@pytest.mark.parametrize("model", [AIRLINE, "(1,0,1)(1,0,1)[12]"])
@pytest.mark.parametrize("transform", ["log", None])
def test_r_agrees_on_the_errors_of_a_large_regressor(transform, model, regressors, tmp_path):
    analysis = analyse(
        "seatbelts", column="drivers", transform=transform, model=model, regressor=regressors
    )
    (tmp_path / "script").write_text(r_script(analysis, "a.csv").text, "utf-8")
    code = "source('script'); write(c(estimates$estimate, estimates$se), 'out', 1)"
    done = subprocess.run(["Rscript", "-e", code], cwd=tmp_path, check=True, capture_output=True)
    estimates, errors = np.loadtxt(tmp_path / "out").reshape(2, -1)
    assert done.stderr == b""
    assert errors == pytest.approx(list(analysis.fit.std_errors.values()), rel=0.02)
    assert (np.abs(estimates - list(analysis.fit.coefficients.values())) < 0.02 * errors).all()


@pytest.mark.filterwarnings("ignore")
def test_a_script_says_how_far_a_held_denominator_shrinks_its_errors(tmp_path):
    analysis = write_script("transfer function", python_script, tmp_path)
    theirs = runpy.run_path(str(tmp_path / "script"))["estimates"].se
    short = max(1 - error / analysis.fit.std_errors[name] for name, error in theirs.items())
    for write in (python_script, r_script):
        script = write(analysis, "a.csv")
        (said,) = re.findall(r"up to (\d+)% too small", " ".join(x.text for x in script.notes))
        assert int(said) == pytest.approx(100 * short, abs=1.5) and f"{said}%" in script.text
