"""The file's other columns, as the adviser, the automatic forecast and the verdict take them."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from analytics.advice.path import advise
from analytics.advice.regressors import drivers_for
from analytics.forecasting import forecast_of
from analytics.relations.screening import screened
from analytics.verdict import verdict_of
from tests.analytics.analyses import analyse
from tests.recurring_samples import four_columns
from tests.samples import arma
from tests.shared_data import DATA, shared_file

N = 160
MONTHS = pd.date_range("2010-01-01", periods=N, freq="MS")
PRICE = 10 + arma([1, -0.5], [1], N, 1)
NOISE = arma([1, -0.6], [1], N, 2)
SALES = 200 - 4 * PRICE + NOISE


def shop(sales=SALES, known=0, columns=None, **params):
    """The last `known` rows have the columns' values alone."""
    sales = np.where(np.arange(N) < N - known, sales, np.nan)
    table = {"month": MONTHS, "sales": sales, **(columns or {"price": PRICE})}
    return analyse(table, column="sales", **params)


def taken(analysis):
    found = drivers_for(analysis, known_ahead=False).found
    return {one.column: (str(one.orders), one.form) for one in found}


def step_of(analysis):
    return next((step for step in advise(analysis).steps if step.kind == "regressors"), None)


@pytest.mark.parametrize("seed", range(4, 10))
def test_the_driver_among_four_columns_is_found_and_no_other(seed):
    table, driver = four_columns(seed, driven=True)
    assert list(taken(analyse(table, column="y"))) == [driver]
    assert not taken(analyse(four_columns(seed, driven=False)[0], column="y"))


def test_the_step_gives_the_delay_and_says_what_a_forecast_will_need():
    step = step_of(shop(200 - 4 * np.roll(PRICE, 2) + NOISE))
    assert step.action.changes == {"regressor": ["price"], "regressor_lag": ["price:2"]}
    assert "'price' lowers the series after 2 steps" in step.text
    assert "A forecast of over 2 steps will need its future values" in step.text
    assert step_of(shop().changed(step.decline)) is None


def test_a_log_a_square_and_labels_are_chosen_where_they_fit():
    spend = np.exp(arma([1], [1], N, 3))
    assert taken(shop(200 + 5 * np.log(spend) + NOISE, columns={"x": spend})) == {
        "x": ("0,0,0", "log")
    }
    assert taken(shop(200 + 3 * (PRICE - 10) ** 2 + NOISE)) == {"price": ("0,0,0", "square")}
    offer = np.random.default_rng(0).choice(["none", "tv", "radio"], N)
    assert list(taken(shop(200 + 5 * (offer == "tv") + NOISE, columns={"offer": offer}))) == [
        "offer"
    ]


OTHER = 80 + 3 * arma([1], [1], N, 4)
SEASON = np.exp(0.2 * np.sin(np.arange(N) * np.pi / 6) + 0.05 * arma([1], [1], N, 5))


@pytest.mark.parametrize(
    "columns",
    [
        {"north": OTHER, "south": SALES - OTHER},
        {"abroad": OTHER, "everything": SALES + OTHER},
        {"total": SALES + OTHER},
        {"in_euros": (1.1 * SALES).round(2)},
        {"last_month": np.r_[np.nan, SALES[:-1]]},
        {"smooth": pd.Series(SALES).rolling(3).mean().round(2)},
        {"growth": (100 * pd.Series(SALES).pct_change()).round(0)},
        {"adjusted": SALES - 50 + 5 * np.sin(np.arange(N) * np.pi / 6)},
        {"budget": SALES + arma([1], [1], N, 7)},
        {"so_far": SALES.cumsum()},
        {"row": np.arange(N) + 1, "id": 1000 + np.arange(N) + (np.arange(N) > 50)},
        {"yr": MONTHS.year - 2000, "m": MONTHS.month},
    ],
    ids="-".join,
)
def test_parts_totals_copies_and_counters_are_passed_over(columns):
    analysis = shop(columns={**columns, "price": PRICE}, time="month")
    assert screened(analysis)[1] == ("price",)


def test_a_sister_series_is_passed_over_but_not_the_weather_that_shares_its_season():
    sister = 50 * SEASON * np.exp(0.02 * arma([1], [1], N, 6))
    sales = 200 * SEASON * np.exp(0.02 * NOISE)
    assert screened(shop(sales, columns={"rival": sister, "temperature": sister + OTHER / 80}))[
        1
    ] == ("temperature",)


def test_no_kind_of_shop_is_taken_to_drive_another():
    assert not taken(analyse((DATA / "us_retail.csv").read_bytes()))


def test_a_column_that_only_follows_the_series_is_offered_as_the_one_to_model():
    advice = advise(analyse("gas_furnace", column="gas_rate"))
    assert "regressors" not in [step.kind for step in advice.steps]
    assert advice.follower.action.changes["column"] == "co2"
    # Box and Jenkins's own delay and orders.
    assert taken(analyse("gas_furnace", column="co2")) == {"gas_rate": ("3,2,1", None)}


def test_tuna_sales_follow_the_price():
    analysis = analyse(shared_file("data/recurring/tuna.csv").read_bytes())
    assert "price" in taken(analysis)


def test_peaks_that_a_column_explains_are_not_set_aside():
    promotion = np.isin(np.arange(N), (30, 75, 101, 140))
    advice = advise(shop(200 + 20 * promotion + NOISE, columns={"promotion": promotion * 1}))
    assert advice.end.settings.inputs.columns == ("promotion",)
    assert not advice.end.settings.preparation.leave_out


def test_the_automatic_forecast_takes_a_column_only_with_its_future_values():
    assert "regressor" not in forecast_of(shop()).chosen
    analysis = shop(known=6)
    forecast = forecast_of(analysis)
    assert forecast.line.values == approx(200 - 4 * PRICE[-6:], abs=2)
    (note,) = (one for one in forecast.notes if "'price' lowers the series" in one.text)
    assert "regressor" not in forecast_of(analysis.changed(note.action.changes)).chosen
    longer = forecast_of(analysis.changed({"horizon": 7}))
    assert ("regressor" in longer.chosen, len(longer.line)) == (False, 7)
    assert "gives 'price' for only 6 steps ahead" in longer.notes[0].text


def test_the_verdict_fails_a_model_whose_residuals_follow_a_column():
    analysis = shop(model="(1,0,0)")
    verdict = verdict_of(analysis)
    assert (verdict.grade, verdict.failed[0].kind) == ("poor", "columns")
    assert "at lag 0, with a correlation of −0.9" in verdict.failed[0].text
    assert advise(analysis).steps[0].kind == "regressors"
    assert verdict_of(analysis.changed(verdict.failed[0].remedy.changes)).grade == "good"


def test_the_verdict_offers_a_lag_that_a_column_in_use_lacks():
    analysis = shop(SALES - 3 * np.roll(PRICE, 3), regressor="price", model="(1,0,0)")
    (check,) = (one for one in verdict_of(analysis).failed if one.kind == "columns")
    assert check.remedy.changes["+regressor_lag"] == ["price:0", "price:3"]
