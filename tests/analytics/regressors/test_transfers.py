"""Transfer functions and interventions, against R's exact likelihood."""

import numpy as np
import pytest
from pytest import approx
from scipy.signal import lfilter

from analytics.arima.diagnostics.residual_tests import ljung_box_rows
from analytics.core.errors import InputError
from analytics.forecasting import forecast_of
from analytics.forecasting.backtest import backtest
from analytics.forecasting.contenders import AUTOMATIC
from tests.analytics.analyses import analyse, of_values, reference
from tests.samples import arma, with_gaps
from tests.shared_data import input_table

AIRLINE = "(0,1,1)(0,1,1)[12]"
FURNACE = {"column": "co2", "period": 1, "model": "(2,0,0)"}
BELTS = {"column": "drivers", "transform": "log", "model": AIRLINE, "regressor": "log_petrol"}
SEPTEMBER = ["pulse:1996-12", "pulse:1997-01", "pulse:2002-12", "pulse:2001-09", "decay:2001-09"]
LOCKDOWN = ["pulse:2020-03", "pulse:2020-12", "pulse:2020-04", "decay:2020-04"]
MILES_NAMES = {"Dec96": "pulse_1996-12", "Jan97": "pulse_1997-01", "Dec02": "pulse_2002-12"} | {
    "w0": "pulse_2001-09",
    "w1": "decay_2001-09",
    "delta1": "decay_2001-09_d1",
}

# Each published series, and beside it one that every clone has.
FROM_R, MILES = reference("transfers"), reference("airmiles")
INDICATORS = {
    "sales_lead": reference("sales_lead")["exact_ml"]["estimated_start_from_5"],
    "indicator": FROM_R["indicator"],
}
SHOCKS = {
    "airmiles": (SEPTEMBER, MILES_NAMES, [MILES["exact_ml"], MILES["exact_ml_delta_held_at_0.7"]]),
    "restaurants": (LOCKDOWN, {}, [FROM_R["lockdown"], FROM_R["lockdown_held"]]),
}
POLICIES = {
    "ozone": ("ozone", ["step1960", "summer_ramp", "winter_ramp"], reference("ozone")["exact_ml"]),
    "policy": ("level", ["step", "summer", "winter"], FROM_R["policy"]),
}


def assert_matches(fit, expected, names):
    """The start's coefficient depends on how it is measured, and nothing else does."""
    assert (fit.n, fit.loglik) == (expected["n_used"], approx(expected["loglik"], abs=0.02))
    for name in expected["coefficients"].keys() - {"start", "start2"}:
        own = names.get(name, name)
        assert fit.coefficients[own] == approx(expected["coefficients"][name], abs=0.005), name
        assert fit.std_errors[own] == approx(expected["std_errors"][name], rel=0.02), name
    row, test = ljung_box_rows(fit.residuals, 24, fit.estimated_arma)[-1], expected["ljung_box_24"]
    assert (row.statistic, row.p) == (
        approx(test["statistic"], 0.002),
        approx(test["p"], abs=0.002),
    )


def filtered(column):
    weights = {f"w{lag}": f"{column}_w{lag}" for lag in range(3)}
    return weights | {f"delta{lag}": f"{column}_d{lag}" for lag in (1, 2)}


@pytest.mark.parametrize(
    ("rates", "expected"),
    [(1, reference("gas_furnace")["exact_ml"]["estimated_start_from_6"]), (2, FROM_R["two_rates"])],
    ids=["one rate", "two rates"],
)
def test_the_gas_furnace(rates, expected):
    fit = analyse("gas_furnace", **FURNACE, transfer=f"gas_rate:3,2,{rates}").fit
    assert_matches(fit, expected, filtered("gas_rate"))


@pytest.mark.parametrize("name", INDICATORS)
def test_the_leading_indicator(name):
    given = {"column": "sales", "model": "(0,1,1)", "constant": True, "transfer": "lead:3,0,1"}
    assert_matches(analyse(input_table(name), **given).fit, INDICATORS[name], filtered("lead"))


@pytest.mark.parametrize("held", [False, True], ids=["estimated", "held"])
@pytest.mark.parametrize("name", SHOCKS)
def test_a_shock_that_fades(name, held):
    events, names, results = SHOCKS[name]
    data = name if name == "restaurants" else input_table(name)
    fix = [f"{events[-1].replace(':', '_')}_d1=0.7"] if held else []
    fit = analyse(data, transform="log", model=AIRLINE, event=events, fix=fix).fit
    assert_matches(fit, results[held], names)


@pytest.mark.parametrize("name", POLICIES)
def test_a_step_and_effects_that_grow_each_year(name):
    column, regressors, expected = POLICIES[name]
    given = {"column": column, "model": "(0,0,1)(0,1,1)[12]", "regressor": regressors}
    names = dict(zip(("summer", "winter"), regressors[1:], strict=True))
    assert_matches(analyse(input_table(name), **given).fit, expected, names)


@pytest.mark.parametrize(("case", "kind"), [("abrupt", "shift"), ("gradual", "gradual")])
def test_the_seat_belts(case, kind):
    fit = analyse("seatbelts", **BELTS, event=f"{kind}:1983-02").fit
    names = {"w0": f"{kind}_1983-02", "delta1": "gradual_1983-02_d1"}
    assert_matches(fit, reference("seatbelts")[case], names)


def driven(n=200, rate=0.7, seed=0, level=0.0):
    x = arma([1, -0.5], [1], n + 50, seed + 1)
    y = lfilter([0, 0, 2], [1, -rate], x) + 0.3 * arma([1, -0.4], [1], n + 50, seed)
    return {"y": y[50:], "x": x[50:] + level}


DRIVEN = {"column": "y", "period": 1, "model": "(1,0,0)", "transfer": "x:2,0,1"}


def test_the_inputs_level_does_not_reach_the_estimates():
    plain, raised = (analyse(driven(level=level), **DRIVEN).fit for level in (0, 1e4))
    assert raised.loglik == approx(plain.loglik, abs=1e-3)
    assert raised.coefficients["x_d1"] == approx(plain.coefficients["x_d1"], abs=1e-4)


@pytest.mark.parametrize("rate", [-0.6, 0.1, 0.5, 0.85, 0.96])
@pytest.mark.parametrize("more", [{}, {"method": "css"}, {"model": "(0,1,1)"}], ids=str)
def test_no_held_rate_is_likelier_than_the_estimate(rate, more):
    table = driven(150, rate, seed=3, level=100)
    table["y"] = with_gaps(table["y"], 0.02)
    best = analyse(table, **DRIVEN | more).fit
    assert best.coefficients["x_d1"] == approx(rate, abs=0.05)
    for held in (-0.9, 0.3, 0.99, *(best.coefficients["x_d1"] + np.array([-0.003, 0.003]))):
        assert analyse(table, **DRIVEN | more, fix=f"x_d1={held}").fit.loglik < best.loglik + 0.005


@pytest.mark.parametrize("rates", [(0.7, 0.2), (0.5, 0.5), (0.3, 0.8, -0.5, 0.6, 0.4)], ids=str)
def test_several_at_once(rates):
    table = {f"x{at}": 20 + arma([1], [1], 400, at + 1) for at in range(len(rates))}
    effects = (lfilter([0, 1], [1, -d], x) for d, x in zip(rates, table.values(), strict=True))
    given = DRIVEN | {"transfer": [f"{name}:1,0,1" for name in table]}
    table = {
        name: x[100:]
        for name, x in (table | {"y": sum(effects) + 0.2 * arma([1], [1], 400)}).items()
    }
    fit = analyse(table, **given).fit
    assert [fit.coefficients[f"x{at}_d1"] for at in range(len(rates))] == approx(rates, abs=0.03)
    held = analyse(table, **given, fix=[f"x{at}_d1={d}" for at, d in enumerate(rates)]).fit
    assert 0 < fit.loglik - held.loglik < 8
    assert not fit.warnings


def test_a_forecast_carries_the_filter_on():
    table = driven()
    table["y"][-6:] = np.nan
    analysis = analyse(table, **DRIVEN | {"model": "(0,0,0)"})
    known = analysis.fit.coefficients
    effect = lfilter([0, 0, known["x_w0"]], [1, -known["x_d1"]], [*table["x"], 0, 0])
    assert forecast_of(analysis).line.values == approx(known["mean"] + effect[-8:])


@pytest.mark.parametrize(("kind", "fades"), [("decay", True), ("gradual", False)])
def test_a_recent_event_goes_on_unfolding_in_the_forecast(kind, fades):
    at = np.arange(100) == 92
    effect = lfilter([5], [1, -0.8], at if fades else at.cumsum())
    values = effect[:96] + 0.02 * arma([1], [1], 96)
    for model in ("(0,0,0)", None):
        analysis = of_values(values, model=model, event=f"{kind}:93", horizon=4)
        assert forecast_of(analysis).line.values == approx(effect[96:], abs=0.3)


def test_intervals_that_allow_for_estimation_allow_for_the_rate():
    values = lfilter([2], [1, -0.8], np.arange(80) >= 74) + 0.3 * arma([1], [1], 80)
    given = {"model": "(0,0,0)", "event": "gradual:75", "interval": "estimated", "horizon": 60}
    analysis = of_values(values, **given)
    fit = analysis.fit
    w, d = fit.coefficients["gradual_75"], fit.coefficients["gradual_75_d1"]
    slopes = np.array([1, 1 / (1 - d), w / (1 - d) ** 2])
    variance = fit.sigma2 + np.sum((slopes @ fit.spread) ** 2)
    assert forecast_of(analysis).distribution.se[-1] ** 2 == approx(variance * 80 / 77, rel=0.01)


def test_a_backtest_fits_the_transfer_function_at_each_origin():
    given = {"event": "decay:195", "fix": "decay_195_d1=0.5", "origins": 3, "horizon": 2}
    found = backtest(analyse(driven(), **DRIVEN, **given))
    errors = {one.name: one.overall.mae for one in found.contenders}
    (named,) = (name for name in errors if name.startswith("(1,0,0)") and "'x'" in name)
    assert max(errors[named], errors[AUTOMATIC]) < min(0.6, errors["Naive"] / 3)


def test_an_effect_that_never_fades_is_said_to_be_at_the_edge():
    values = 4.0 * (np.arange(120) >= 60) + 0.3 * arma([1], [1], 120)
    (warning,) = of_values(values, model="(0,0,0)", event="decay:61").fit.warnings
    assert "edge of stability" in warning.text
    assert "use a level shift" in warning.text


@pytest.mark.parametrize(
    ("given", "words", "setting"),
    [
        ({"fix": "x_d1=1"}, "edge of stability", "fix"),
        ({"transfer": "x:2,0"}, "as in price:3,2,1", "transfer"),
        ({"transfer": "x:2,0,9"}, "up to 3", "transfer"),
        ({"transfer": ["x:2,0,1", "x:1,0,0"]}, "two transfer functions", "transfer"),
        ({"regressor_form": "x:square"}, "no transfer function", "transfer"),
        ({"regressor_form": "x:log"}, "above zero", "regressor_form"),
        ({"regressor_form": "x:cube"}, "log, square or category", "regressor_form"),
    ],
)
def test_bad_input_has_a_cause_and_a_remedy_that_works(given, words, setting):
    analysis = analyse(driven(), **DRIVEN | given)
    with pytest.raises(InputError, match=words) as refusal:
        _ = analysis.fit
    assert refusal.value.setting == setting
    assert analysis.changed(refusal.value.actions[0].changes).fit.converged
