"""Trading days, leap years and Easter, against X-13ARIMA-SEATS."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from analytics.advice.calendars import calendar_advice, calendar_for
from analytics.advice.path import advise
from analytics.core.errors import InputError
from analytics.export.tables import regressor_columns
from analytics.forecasting import forecast_of
from tests.analytics.analyses import analyse, dated, of_values, reference
from tests.samples import arma
from tests.shared_data import DATA, input_table, shared_file

AIRLINE = "(0,1,1)(0,1,1)[12]"
SIX = ["trading-day", "leap-year", "easter:8"]
HOLIDAYS = ["labor8", "thanksgiving1"]
X13 = reference("x13")["fits"] | reference("x13_retail")["fits"]
FITS = {
    "airline_td1_easter1": {"calendar": ["weekday", "leap-year", "easter:1"]},
    "airline_td_easter8": {"calendar": SIX},
    "variety_td_easter8": {"calendar": SIX},
    "variety_td_holidays": {"calendar": SIX, "regressor": HOLIDAYS},
    "variety_td_easter8_shift": {"calendar": SIX, "event": "shift:1976-04"}
    | {"model": "(2,1,0)(0,1,1)[12]"},
    "retail_td_easter8": {"calendar": SIX},
    "retail_td1_easter15": {"calendar": ["weekday", "leap-year", "easter:15"]},
    "retail_td_holidays": {"calendar": SIX, "regressor": HOLIDAYS},
    "retail_td_easter8_shift": {"calendar": SIX, "event": "shift:2008-09"}
    | {"model": "(2,1,0)(0,1,1)[12]"},
    "retail_td_2020": {"calendar": ["trading-day", "leap-year"]}
    | {"event": ["shift:2020-03", "pulse:2020-04", "temporary:2020-05"]},
    "retail_quarters": {"calendar": SIX, "model": "(0,1,1)(0,1,1)[4]"},
    "stores": {"calendar": SIX, "event": "shift:2014-04", "model": "(2,1,0)(0,1,1)[12]"},
}
NAMES = {"Weekday": "weekday", "Leap Year": "leap_year", "Easter[1]": "easter1"} | {
    "Easter[8]": "easter8",
    "Easter[15]": "easter15",
    "Labor[8]": "labor8",
    "Thanksgiving[1]": "thanksgiving1",
    "LS2008.sep": "shift_2008-09",
    "LS2014.apr": "shift_2014-04",
    "LS2020.mar": "shift_2020-03",
    "AO2020.apr": "pulse_2020-04",
    "TC2020.may": "temporary_2020-05",
    **{day: f"trading_{day.lower()}" for day in ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat")},
}


def regressors_of(name):
    return pd.read_csv(DATA / "inputs" / X13[name]["regressors"])


def retail(name):
    """The months or the quarters that X-13 was given, with its holidays that we do not have."""
    case = X13[name]
    months, step = pd.read_csv(DATA / "us_retail.csv")[: case["months"]], case["months_in_a_step"]
    sales = months[case["column"]].to_numpy().reshape(-1, step).sum(axis=1)
    table = pd.DataFrame({"month": months.month[::step], "sales": sales})
    return table.merge(regressors_of(name), how="right") if "regressor" in FITS[name] else table


def x13(name):
    data, column = "airline", "passengers"
    if name.startswith("variety"):
        data, column = shared_file(f"data/inputs/{X13[name]['regressors']}").read_bytes(), "sales"
    elif name.startswith("retail"):
        data, column = retail(name), "sales"
    elif name == "stores":
        data, column = input_table(name), "sales"
    given = {"column": column, "transform": "log", "model": AIRLINE, "horizon": 12} | FITS[name]
    return analyse(data, **given), X13[name]


@pytest.mark.parametrize("name", FITS)
def test_the_fit_and_the_forecast(name):
    analysis, expected = x13(name)
    assert analysis.fit.loglik == approx(expected["loglik"], abs=0.002)
    sizes = {NAMES.get(key.split("$")[-1]): x for key, x in expected["coefficients"].items()}
    del sizes[None]
    assert {key: analysis.fit.coefficients[key] for key in sizes} == approx(sizes, abs=1e-4)
    assert forecast_of(analysis).line.values == approx(expected["forecast_12"], rel=2e-4)


@pytest.mark.parametrize(
    "name", [*list(FITS)[:3], "retail_td_holidays", "retail_td1_easter15", "retail_quarters"]
)
def test_the_regressors(name):
    theirs = regressors_of(name).drop(columns=HOLIDAYS, errors="ignore")
    months = theirs.pop("month")[:-36]
    table = {"month": months, "y": arma([1], [1], len(months))}
    analysis = analyse(table, model="(0,0,0)", calendar=FITS[name]["calendar"], horizon=36)
    ours = pd.DataFrame(regressor_columns(analysis))
    np.testing.assert_allclose(ours, theirs, atol=1e-6)


@pytest.mark.parametrize("step", ["QS", "QE", "QS-MAR", "QE-JAN", "QS-NOV"])
def test_a_quarter_has_the_sum_of_its_months(step):
    quarters = dated(arma([1], [1], 40), step, calendar=SIX)
    first = quarters.reading.series.times[0]
    back = 0 if step in ("QS", "QS-NOV") else 2
    times = pd.date_range(first.replace(day=1) - pd.DateOffset(months=back), periods=120, freq="MS")
    months = analyse({"time": times, "y": arma([1], [1], 120)}, calendar=SIX)
    for name, values in months.regressors.items():
        assert quarters.regressors[name] == approx(values.reshape(-1, 3).sum(axis=1), abs=1e-12)


@pytest.mark.parametrize(
    ("name", "model"),
    [
        ("variety_stores", "variety_td_easter8_shift"),
        ("stores", "stores"),
    ],
)
def test_the_adviser_reaches_the_model_of_the_variety_stores(name, model):
    end = advise(analyse(input_table(name))).end
    assert end.fit.loglik == approx(X13[model]["loglik"], abs=0.002)


def test_a_named_model_that_passes_is_told_what_would_improve_it():
    analysis = analyse("airline", transform="log", model=AIRLINE)
    advice = advise(analysis)
    assert (advice.steps, advice.calendar) == ((), ("weekday", "leap-year", "easter:1"))
    assert "Calendar effects would improve it" in advice.conclusion
    followed = analysis.changed(calendar_advice(analysis).action.changes)
    assert calendar_advice(followed).action is None


def test_none_is_proposed_for_series_that_have_none_even_with_a_wild_april():
    def proposed(seed):
        values = arma([1], [1, -0.4], 120, seed).cumsum()
        values[62] -= 25 * (seed % 2)
        return bool(calendar_for(dated(values, "MS"), (1,)).kinds)

    assert sum(map(proposed, range(20))) <= 1


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"calendar": ["weekday", "trading-day"]}, "cannot be told apart"),
        ({"calendar": "leap-year", "end": "1952-01"}, "'leap_year' vanishes"),
        ({"calendar": ["easter:1", "easter:2"], "end": "1954-12"}, "repeats the information"),
        ({"calendar": "easter:40"}, "1 to 25 days"),
        ({"calendar": "payday"}, "no calendar effect 'payday'"),
    ],
)
def test_bad_input_has_a_cause_and_a_remedy_that_works(given, words):
    analysis = analyse("airline", transform="log", model=AIRLINE, **given)
    with pytest.raises(InputError, match=words) as refusal:
        _ = analysis.fit
    assert refusal.value.setting == "calendar"
    assert analysis.changed(refusal.value.actions[0].changes).fit.converged


def test_other_steps_are_refused():
    values = arma([1], [1], 60)
    for analysis in (of_values(values, calendar="weekday"), dated(values, "D", calendar="weekday")):
        with pytest.raises(InputError, match="monthly or quarterly dates"):
            _ = analysis.fit
