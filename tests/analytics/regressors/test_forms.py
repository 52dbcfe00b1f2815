"""Categories, logs and squares, against statsmodels' formulas."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from pytest import approx

from analytics.core.errors import InputError
from analytics.forecasting import forecast_of
from tests.analytics.analyses import analyse

RANDOM = np.random.default_rng(0)
TABLE = pd.DataFrame(
    {
        "y": RANDOM.normal(size=300),
        "x": RANDOM.uniform(1, 9, 300),
        "sky": RANDOM.choice(["sun", "None", "light rain"], 300, p=[0.6, 0.2, 0.2]),
        "shift": RANDOM.choice([3, 1, 2], 300, p=[0.6, 0.2, 0.2]),
        "ticket": [f"no {at} b{at}" for at in range(300)],
    }
)
PLAIN = {"column": "y", "time": "none", "period": 1, "model": "(0,0,0)"}


@pytest.mark.parametrize(
    ("column", "form", "formula", "names"),
    [
        ("x", "log", "np.log(x)", ["x_log"]),
        ("x", "square", "x + I(x**2)", ["x", "x_squared"]),
        ("sky", None, "C(sky, Treatment('sun'))", ["sky_None", "sky_light rain"]),
        ("shift", "category", "C(shift, Treatment(3))", ["shift_1", "shift_2"]),
    ],
)
def test_a_form_is_the_regression_that_a_formula_gives(column, form, formula, names):
    fit = analyse(TABLE, **PLAIN, regressor=column, regressor_form=form and f"{column}:{form}").fit
    expected = smf.ols(f"y ~ {formula}", TABLE).fit()
    assert fit.coefficients == approx(dict(zip(["mean", *names], expected.params, strict=True)))


def test_labels_that_differ_in_case_are_one_and_a_rare_blank_is_a_gap():
    table = TABLE.assign(sky=["Sun", "", *TABLE.sky[2:]])
    analysis = analyse(table, **PLAIN, regressor="sky")
    assert (len(analysis.reading.levels["sky"]), analysis.fit.n) == (3, 299)
    assert analysis.reading.survey.category_columns == ("sky",)


def test_where_most_cells_are_empty_that_is_the_base():
    table = TABLE.assign(sky=TABLE.sky.replace("sun", ""))
    assert analyse(table, **PLAIN, regressor="sky").fit.n == 300


@pytest.mark.parametrize("tick", ["yes", "1"])
def test_a_column_that_is_ticked_or_empty_is_a_switch(tick):
    table = TABLE.assign(sale=np.where(TABLE.x > 7, tick, ""))
    assert list(analyse(table, **PLAIN, regressor="sale").regressors["sale"]) == list(TABLE.x > 7)


def test_a_label_that_only_the_future_has_is_named():
    table = TABLE.assign(sky=[*TABLE.sky[:-1], "snow"], y=[*TABLE.y[:-1], np.nan])
    analysis = analyse(table, **PLAIN, regressor="sky")
    forecast = forecast_of(analysis)
    assert forecast.line.values == approx([analysis.fit.coefficients["mean"]])
    assert any("'snow' in the forecast but never" in note.text for note in forecast.notes)


def test_rows_are_combined_only_if_their_labels_agree():
    times = pd.date_range("2020-01-01", periods=300, freq="12h")
    table = {"time": times, "y": TABLE.y, "sky": TABLE.sky[:150].repeat(2).to_numpy()}
    reading = analyse(table, frequency="daily", aggregate="sum", regressor="sky").reading
    assert [reading.levels["sky"][int(at)] for at in reading.regressors["sky"]] == list(
        TABLE.sky[:150]
    )
    with pytest.raises(InputError, match="different labels in rows that are combined"):
        analyse(table | {"sky": TABLE.sky}, frequency="daily", regressor="sky")


@pytest.mark.parametrize(("column", "form"), [("ticket", None), ("x", "x:category")])
def test_hundreds_of_levels_are_refused(column, form):
    with pytest.raises(InputError, match=r"300 different labels, and a category can have 40") as no:
        _ = analyse(TABLE, **PLAIN, regressor=column, regressor_form=form).fit
    assert no.value.actions
