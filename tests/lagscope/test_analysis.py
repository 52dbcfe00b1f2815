"""The results are the command line's, and the options are Python's."""

import os
import pickle
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from analytics.core.effort import Meter, metered
from analytics.settings import Settings
from lagscope import Caution, InputError, analyse
from services.config import Config
from services.library import Library
from services.sharing import project
from tests.cli.conftest import lagscope  # noqa: F401
from tests.lagscope.agreement import assert_correlograms, assert_fit, assert_forecast
from tests.samples import example

pytestmark = pytest.mark.filterwarnings("ignore::lagscope.Caution")

AIRLINE = "(0,1,1)(0,1,1)[12]"
# A file, the options, and the differences that `identify` must be told.
CASES = {
    "dates": (
        "airline.csv",
        {"transform": "boxcox", "model": AIRLINE},
        "--diff 1 --seasonal-diff 1",
    ),
    "no dates": (
        "caffeine.csv",
        {"model": "(1,1,0)(0,1,1)[5]"},
        "--period 5 --diff 1 --seasonal-diff 1",
    ),
    "another period": (
        "airline.csv",
        {"model": "(1,0,0)(0,1,0)[6]"},
        "--period 6 --seasonal-diff 1",
    ),
    "inputs": (
        "gas_furnace.csv",
        {"column": "co2", "transfer": "gas_rate:3,2,1", "model": "(2,0,0)"},
        "--diff 0 --seasonal-diff 0",
    ),
}


def flags(options):
    return [word for name, value in options.items() for word in (f"--{name}", value)]


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("load", [Path, pd.read_csv], ids=["path", "frame"])
def test_the_numbers_are_the_command_lines(lagscope, case, load):  # noqa: F811
    file, options, differences = CASES[case]
    analysis = analyse(load(file), **options)
    plain = flags({name: value for name, value in options.items() if name != "model"})
    assert_correlograms(
        analysis.correlograms(),
        lagscope("identify", file, *plain, *differences.split(), "--json").json,
    )
    assert_fit(analysis.fit(), lagscope("fit", file, *flags(options), "--json").json)
    assert_forecast(analysis.forecast(), lagscope("forecast", file, *flags(options), "--json").json)
    printed = lagscope("fit", file, *flags(options)).out
    assert printed.startswith(analysis.fit().summary().partition("With the same options")[0])
    assert not Path(os.environ["LAGSCOPE_HOME"]).exists()


def test_the_airline_model_has_its_published_estimates(airline):
    fit = analyse(airline, transform="log").fit(AIRLINE)
    assert dict(fit.coefficients) == pytest.approx({"ma1": -0.4018, "sma1": -0.5569}, abs=1e-4)
    assert fit.loglik == pytest.approx(244.70, abs=0.01)


def test_a_model_gives_a_search_its_differences_and_nothing_else(lagscope, airline):  # noqa: F811
    found = analyse(airline, model="(2,0,0)(0,1,0)[12]", method="css").suggest()
    expected = lagscope("suggest", "airline.csv", "--diff", 0, "--seasonal-diff", 1, "--json").json
    for name in ("model", "aicc", "bic", "reason"):
        assert found[name].tolist() == [one[name] for one in expected["candidates"]]
    assert found.attrs["notes"] == expected["notes"]


def test_each_step_of_the_advice_leaves_the_later_ones(airline):
    advice = analyse(airline).advise(calendar="none")
    assert (advice.transform, advice.model) == ("log", AIRLINE)
    assert advice.analysis.fit().loglik == pytest.approx(244.70, abs=0.01)
    for done, options in enumerate(advice.steps.options, 1):
        assert list(analyse(airline, **options).advise().steps.text) == list(
            advice.steps.text[done:]
        )


def test_python_values_stand_for_the_command_lines_text(airline):
    frame = pd.DataFrame({"y": airline, "x": np.sin(np.arange(144.0))})
    analysis = analyse(
        frame,
        column="y",
        start=pd.Timestamp("1950-01-01"),
        end=pd.Period("1958"),
        model=(1, 1, 0),
        lags=np.int64(12),
        diff=1.0,
        constant=np.True_,
        fix={"ar1": 0.1 + 0.2},
        transfer={"x": (1, 0, 0)},
        event={"pulse": [airline.index[30], "1953-02"], "shift": np.datetime64("1955-03")},
        calendar="weekday",
        future_values={"x": np.array([0.5, 1])},
    )
    assert list(analysis.series.index[[0, -1]].astype(str)) == ["1950-01-01", "1958-12-01"]
    expected = {
        "lags": 12,
        "diff": 1,
        "constant": True,
        "fix": ["ar1=0.30000000000000004"],
        "transfer": ["x:1,0,0"],
        "event": ["pulse:1951-07", "pulse:1953-02", "shift:1955-03"],
        "calendar": ["weekday"],
        "future_values": ["x=0.5 1"],
    }
    assert {name: analysis.options[name] for name in expected} == expected
    assert analysis.fit().model == "(1,1,0)"


def test_a_methods_options_hold_for_that_call_and_its_model_replaces_the_other(airline):
    analysis = analyse(airline, transform="log", diff=1, model="(0,1,1)", fix="ma1=0.1")
    other = analyse(airline, model="(1,0,0)")
    assert analysis.fit("(1,0,0)", transform=None).loglik == other.fit().loglik
    assert analysis.correlograms(model="(1,0,0)", transform=None).equals(other.correlograms())
    assert analysis.fit().coefficients["ma1"] == 0.1


@pytest.mark.parametrize(
    ("call", "words", "option"),
    [
        (lambda y: analyse(y, tranform="log"), "Did you mean transform", None),
        (lambda y: analyse(y, order=(1, 0, 0)), "Did you mean model", None),
        (lambda y: analyse(y).fit(no_constant=True), "constant=False", None),
        (lambda y: analyse(y, tab="fit"), "no option 'tab'", None),
        (lambda y: analyse(y, transform="ln"), "'log'", "transform"),
        (lambda y: analyse(-y, transform="log"), "above zero", "transform"),
        (lambda y: analyse(y, model="(1,0"), "Write it like", "model"),
        (lambda y: analyse(y, regressor=y), "names, not data", "regressor"),
        (lambda y: analyse(y, decimal="comma"), "how a file is written", "decimal"),
        (lambda y: analyse(y, settings=3), "a link", "settings"),
        (lambda y: analyse(y).fit(), "Name a model", "model"),
        (lambda y: analyse(y).forecast(0), r"\(Option: horizon\)", "horizon"),
        (lambda y: analyse(y).plot("acf"), "'correlograms'", None),
    ],
)
def test_bad_options(airline, call, words, option):
    with pytest.raises(InputError, match=words) as caught:
        call(airline)
    assert pickle.loads(pickle.dumps(caught.value)).option == option
    assert "--" not in str(caught.value)


def test_a_links_settings_apply_to_other_data(airline):
    link = f"/?v=1&data=airline&column=old&delimiter=tab&transform=log&model={AIRLINE}&end=1958"
    with pytest.warns(Caution, match="saved range ends at 1958"):
        assert len(analyse(airline, settings=link).series) == 120
    assert analyse(airline, settings=link, end=None).fit().loglik == pytest.approx(244.70, abs=0.01)


def test_a_project_file_opens_with_its_settings(tmp_path):
    settings = Settings.from_params(
        {"data": "airline", "transform": "log", "model": AIRLINE, "tab": "fit"}
    )
    with closing(Library(Config())) as library:
        (tmp_path / "a.lagscope").write_bytes(project.pack(library, settings))
    assert analyse(tmp_path / "a.lagscope").fit().loglik == pytest.approx(244.70, abs=0.01)


def test_a_forecasts_cautions_are_warnings(airline):
    frame = pd.DataFrame({"y": airline, "x": np.sin(np.arange(144.0))})
    with pytest.warns(Caution, match="'x' is held at its last value.*future='forecast'"):
        analyse(frame, column="y", regressor="x", model=AIRLINE).forecast()


def test_blas_has_one_thread_during_a_call_and_its_own_number_after(airline):
    def threads():
        return {one["num_threads"] for one in threadpool_info() if one["user_api"] == "blas"}

    class Watching(Meter):
        def expect(self, seconds):
            during.update(threads())

    during = set()
    with threadpool_limits(2), metered(Watching()):
        before = threads()
        analyse(airline).fit(AIRLINE)
        assert (during, threads()) == ({1}, before)


def test_plots_hold_the_results_and_a_name_is_never_markup(airline):
    analysis = analyse(airline.rename("<b>x</b>"), transform="log", model=AIRLINE)
    figures = {kind: analysis.plot(kind) for kind in ("correlograms", "residuals", "forecast")}

    def drawn(kind, name):
        return np.array(next(trace.y for trace in figures[kind].data if trace.name == name), float)

    fit = analysis.fit()
    np.testing.assert_allclose(
        drawn("correlograms", "IACF"), analysis.correlograms().iacf, atol=1e-5
    )
    np.testing.assert_allclose(drawn("residuals", "Residual"), fit.residuals / fit.sigma2**0.5)
    np.testing.assert_allclose(drawn("forecast", "Median"), analysis.forecast()["mean"])
    for figure in figures.values():
        assert isinstance(figure, go.Figure)
        assert "&lt;b&gt;x" in figure.layout.title.text
    for shown in (analysis, fit, fit.summary()):
        assert "<b>x</b>" in repr(shown)
        assert "<b>" not in shown._repr_html_()


@pytest.mark.parametrize(
    "span",
    [
        "1954-04..1954-06",
        ("1954-04", "1954-06"),
        [(pd.Timestamp("1954-04-01"), pd.Timestamp("1954-06-01"))],
        pd.Period("1954Q2"),
        ["1954-04", "1954-05..1954-06"],
    ],
    ids=str,
)
def test_a_span_is_text_a_pair_or_a_period(span):
    series = pd.Series(example("airline"), pd.date_range("1949", periods=144, freq="MS"))
    analysis = analyse(series, leave_out=span)
    fit = analysis.fit("(0,1,1)(0,1,1)[12]", transform="log")
    assert analysis.series.equals(series)
    assert list(fit.residuals["1954"].isna()) == [False] * 3 + [True] * 3 + [False] * 6
    assert fit.left_out.observed.sum() == series["1954-04":"1954-06"].sum()
    assert (fit.grade == "good") == fit.checks.passes.all()


def test_a_backtest_is_the_commands(lagscope):  # noqa: F811
    dates = {"origins": "3", "origins_from": "1956-12", "compare": "(1,1,0)"}
    words = [x for name, value in dates.items() for x in (f"--{name.replace('_', '-')}", value)]
    printed = lagscope("backtest", "airline.csv", "--model", AIRLINE, *words, "--json").json
    dates["origins_from"] = pd.Timestamp("1956-12")
    table = analyse("airline.csv", model=AIRLINE).backtest(**dates)
    rows = printed.pop("models")
    pd.testing.assert_frame_equal(table, pd.DataFrame(rows))
    assert table.attrs == printed
    assert table.p.isna().tolist() == [True] + [False] * 6


def test_a_list_of_future_values_is_never_read_as_one_number():
    frame = pd.DataFrame({"y": example("airline"), "x": 1000 + example("airline")[::-1]})
    forecast = analyse(frame, column="y", regressor="x", model="(0,1,1)").forecast(
        future_values={"x": [1, 200]}
    )
    assert forecast.attrs["assumptions"][0]["values"] == [1, 200]
