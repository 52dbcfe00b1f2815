"""Typed future values: how they are read, and that they keep their dates and their series."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from analytics.account.changes import changes_between, consequences
from analytics.core.errors import InputError
from analytics.forecasting import forecast_of
from analytics.forecasting.assumptions import assumptions_of
from analytics.forecasting.future_regressors import (
    future_regressors,
    future_regressors_at_origin,
    horizon_of,
)
from analytics.forecasting.pasting import pasted
from analytics.forecasting.typed_values import pinned, series_key
from tests.analytics.analyses import analyse
from tests.samples import arma
from tests.shared_data import ROOT

SHOP = pd.read_csv(ROOT / "tests/data/faults/shop.csv")
GERMAN = SHOP.to_csv(index=False, sep=";", decimal=",").encode()
COLUMNS = ["price", "adspend", "promo"]


def shop(data=SHOP, **params):
    usual = {"column": "sales", "regressor": COLUMNS, "model": "(0,0,0)(0,1,1)[12]", "horizon": 3}
    return analyse(data, **usual | params)


def assumed(analysis):
    return assumptions_of(analysis, future_regressors(analysis))


def typed(analysis):
    """The typed values that are in use, by column and date."""
    found = assumed(analysis)
    own = {
        x.name: {
            at: y for at, y, z in zip(found.dates, x.values, x.sources, strict=True) if z == "typed"
        }
        for x in found.columns
    }
    return {name: values for name, values in own.items() if values}


def from_january(**columns):
    return {
        name: {f"2025-{at:02}": x for at, x in enumerate(values, 1) if x is not None}
        for name, values in columns.items()
    }


def enter(analysis, text, column="price", date="2025-01"):
    return analysis.changed(pasted(analysis, f"{column}={date} [{series_key(analysis)}]: {text}"))


def said(analysis, tone=None):
    return " ".join(x.text for x in forecast_of(analysis).notes if tone in (None, x.tone))


def test_thousands_marks_give_one_value():
    forecast = forecast_of(shop(future_values="adspend=1,250,000"))
    assert forecast.line.values[0] == approx(6205, abs=1)


@pytest.mark.parametrize(
    ("data", "entry", "values"),
    [
        (SHOP, "adspend=1,250,500", [1250500]),
        (SHOP, "adspend=1 250 000", [1250000]),
        (SHOP, "adspend=1\xa0250\xa0000 1\u202f300\u202f000", [1250000, 1300000]),
        (SHOP, "adspend=$1,250,000; $ 1,300,000", [1250000, 1300000]),
        (SHOP, "adspend=1.2M 900k", [1200000, 900000]),
        (SHOP, "price=3,4,5", [3, 4, 5]),
        (SHOP, "price=3.125 3.250", [3.125, 3.25]),
        (SHOP, "price=2025-02: 3.5 3.6", [None, 3.5, 3.6]),
        (SHOP, "price=2025-01..2025-03: 3.5", [3.5, 3.5, 3.5]),
        (SHOP, "price=2025-01..2025-03: 3.5 _ 4", [3.5, None, 4]),
        (SHOP, "promo=2025-02: TV, none", [None, "tv", "none"]),
        (SHOP.assign(price=SHOP.price * 28), "price=100,110,120", [100, 110, 120]),
        (SHOP, "price=100,110,120", [100, 110, 120]),
        (SHOP, "adspend=5,250,500", [5250500]),
        (GERMAN, "price=3,50", [3.5]),
        (GERMAN, "price=3.125", [3.125]),
        (GERMAN, "adspend=1.250.000", [1250000]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_list_is_read_by_the_files_format_and_the_columns_range(data, entry, values):
    assert typed(shop(data, future_values=entry)) == from_january(**{entry.split("=")[0]: values})


def test_two_readings_are_asked_about_and_each_button_settles_it():
    analysis = shop(future_values="price=3,50")
    with pytest.raises(InputError, match=r"as 3 and 50, or as 3\.5") as asked:
        forecast_of(analysis)
    answers = [typed(analysis.changed(action.changes)) for action in asked.value.actions]
    assert answers == [from_january(price=[3, 50]), from_january(price=[3.5]), {}]


@pytest.mark.parametrize(
    ("scale", "text", "values"),
    [(28, "100,110", [100, 110]), (300, "1 200", [1, 200]), (300, "1 200", [1200])],
)
def test_a_mark_that_may_part_thousands_or_values_is_asked_about(scale, text, values):
    analysis = shop(SHOP.assign(price=SHOP.price * scale), future_values=f"price={text}")
    with pytest.raises(InputError, match="could be read as") as asked:
        forecast_of(analysis)
    answers = [typed(analysis.changed(action.changes)) for action in asked.value.actions]
    assert from_january(price=values) in answers


def test_a_likely_list_keeps_its_meaning_with_a_caution_and_is_not_pinned():
    analysis = shop(future_values="price=3,4")
    (note,) = (x for x in forecast_of(analysis).notes if "but could be 3.4" in x.text)
    assert (typed(analysis), note.tone) == (from_january(price=[3, 4]), "caution")
    assert typed(analysis.changed(note.action.changes)) == from_january(price=[3.4])
    assert not pinned(analysis)


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("price=2025-01..2025-03: 3 4", "span 3 steps, and there are 2 values"),
        ("price=2025-01-15: 3", "first step ahead is 2025-01"),
        ("price=2025-13: 3", "not a point in this series"),
        ("price=3 nan", "'nan' is not a number"),
        ("promo=cinema", "none of its labels"),
    ],
)
def test_entries_that_are_refused(entry, words):
    with pytest.raises(InputError, match=words) as refusal:
        forecast_of(shop(future_values=entry))
    assert refusal.value.actions[-1].changes == {"-future_values": entry}


def test_a_value_far_outside_the_past_is_cautioned():
    low, high = SHOP.price.min(), SHOP.price.max()
    words = f"35 for 2025-02, far outside its past range of {low} to {high}"
    assert words in said(shop(future_values="price=3.5 35"), "caution")
    assert "far outside" not in said(shop(future_values="price=3.5 4.9"))


def test_values_stay_on_their_dates_when_the_range_or_the_horizon_moves():
    analysis = shop(regressor="price", future_values="price=3.5 3.6", horizon=None)
    analysis = analysis.changed(pinned(analysis))
    assert analysis.settings.forecast.future_values == (
        "price=2025-01..2025-02 [sales, monthly]: 3.5 3.6",
    )
    assert not pinned(analysis)
    early = analysis.changed({"end": "2023"})
    (price,) = assumed(early).columns
    assert price.values == (*SHOP.price[-12:], 3.5, 3.6)
    assert price.sources == ("file",) * 12 + ("typed",) * 2
    short = early.changed({"horizon": 12})
    (note,) = (x for x in forecast_of(short).notes if "beyond the horizon" in x.text)
    assert typed(short.changed(note.action.changes)) == from_january(price=[3.5, 3.6])


def test_a_value_replaces_the_files_ahead_and_never_the_past_or_a_backtests():
    plain, analysis = shop(), shop(future_values="price=2024-12: 4")
    assert np.array_equal(forecast_of(analysis).line.values, forecast_of(plain).line.values)
    assert "before the forecast starts" in said(analysis, "caution")
    early = analysis.changed({"end": "2024-11", "known_regressors": True})
    assert typed(early) == {"price": {"2024-12": 4}}
    assert "in place of the file's at 1 step" in said(early.changed({"horizon": 1}))
    at_origin = future_regressors_at_origin(early, early.prepared, 1)
    assert at_origin.reading.regressors["price"][-1] == SHOP.price.iloc[-1]


def test_values_stay_with_their_series():
    panel = pd.concat([SHOP.assign(a=a, b=b) for a in ("N]", "S") for b in ("N]", "S")])
    settings = enter(shop(panel, where=["a=N]", "b=S"]), "3.5").settings.forecast
    other, back = (
        shop(panel, where=where, future_values=settings.future_values)
        for where in (["a=S", "b=N]"], ["b=s", "a=N]"])
    )
    assert (typed(other), typed(back)) == ({}, from_january(price=[3.5]))
    (note,) = (x for x in forecast_of(other).notes if "not used for this series" in x.text)
    assert typed(other.changed(note.action.changes)) == typed(back)
    assert len(enter(other, "4").settings.forecast.future_values) == 2


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("3,50", {"price": [3.5]}),
        ("$3.50\r\n\r\n€\xa03.70\r\n", {"price": [3.5, None, 3.7]}),
        ("Planned price\n3.5\n3.6", {"price": [3.5, 3.6]}),
        ("3.5\t1,250,000\tTV\n", {"price": [3.5], "adspend": [1250000], "promo": ["tv"]}),
        ("\t1 250 000\n3.6\t\n", {"price": [None, 3.6], "adspend": [1250000]}),
        ("2025-02\t3.5\n2025-03\t3.6", {"price": [None, 3.5, 3.6]}),
        ("Mar-25\t3.6\nFeb-25\t3.5", {"price": [None, 3.5, 3.6]}),
        ("2/1/2025\t3.5\n3/1/2025\t3.6", {"price": [None, 3.5, 3.6]}),
        ("28.02.2025;3,5\n31.03.2025;3,6", {"price": [None, 3.5, 3.6]}),
        (
            "When\tPromo\tsales\tprice\nFeb 2025\ttv\t\t3",
            {"price": [None, 3], "promo": [None, "tv"]},
        ),
        ("\tJan 2025\tFeb 2025\nprice\t3\t4\npromo\ttv\t", {"price": [3, 4], "promo": ["tv"]}),
        ("2025-02\t2025-03\n3.5\t3.6", {"price": [None, 3.5, 3.6]}),
        ("price\t3\t4\n", {"price": [3, 4]}),
    ],
)
def test_what_is_pasted(text, values):
    assert typed(enter(shop(), text)) == from_january(**values)


@pytest.mark.parametrize(
    ("data", "text", "value"),
    [
        (SHOP.assign(price=SHOP.price * 400.1), "1,250", 1250),
        (GERMAN, "3,125", 3.125),
        (SHOP.assign(price=SHOP.price / 100), "3.5%", 0.035),
        (SHOP, "3.5 %", 3.5),
    ],
    ids=["thousands", "decimals", "share", "percent"],
)
def test_a_cell_is_read_in_the_files_format(data, text, value):
    assert typed(enter(shop(data), text)) == from_january(price=[value])


def test_a_cell_that_only_another_format_makes_likely_is_asked_about():
    with pytest.raises(InputError, match=r"as 3125, or as 3\.125") as asked:
        enter(shop(), "3,125")
    entries = [action.changes["+pasted"] for action in asked.value.actions[:2]]
    answers = [typed(shop().changed(pasted(shop(), entry))) for entry in entries]
    assert answers == [from_january(price=[3125]), from_january(price=[3.125])]


@pytest.mark.parametrize(
    ("text", "column", "words"),
    [
        ("1\t2\ttv\t4\n1\t2\ttv\t4", "price", "4 columns of values, .* room for 3"),
        ("3\t1000000\ttv", "adspend", "Paste it further left"),
        ("price\tcost\n3\t4", "price", "heading 'cost' is none of the regressors"),
        ("2025-01-01\t3\n2025-01-02\t4", "price", "not each a step of the forecast"),
        ("2023-01\t3\n2023-02\t4", "price", "which starts at 2025-01"),
        ("3\n3..5", "price", "'3..5' is not a number"),
        ("3O", "price", "'3O' is not a number"),
        ("tvv\nnone", "promo", "'tvv' is none of its labels"),
        ("3\n" * 3000, "price", "up to 2,000 steps"),
    ],
    ids=lambda value: value[:20],
)
def test_a_block_of_the_wrong_shape_has_its_cause(text, column, words):
    with pytest.raises(InputError, match=words) as refusal:
        enter(shop(), text, column)
    assert refusal.value.actions[-1].label == "Discard it"


def test_a_row_goes_down_the_only_column_and_among_several_is_offered_that():
    row, wanted = "3\t3.1\t3.2\t3.3\n", from_january(price=[3, 3.1, 3.2, 3.3])
    assert typed(enter(shop(regressor="price", horizon=None), row)) == wanted
    with pytest.raises(InputError) as refusal:
        enter(shop(), row)
    turned = refusal.value.actions[0].changes["+pasted"]
    assert typed(shop(horizon=4).changed(pasted(shop(), turned))) == wanted


def test_typing_keeps_the_horizon_and_emptying_gives_the_cell_back():
    analysis = enter(shop(regressor="price", horizon=None), "3.5", date="2025-02")
    (price,) = assumed(analysis).columns
    assert (price.values[:3], len(price.values)) == ((3.33, 3.5, 3.5), 24)
    assert price.sources[:3] == ("held", "typed", "held")
    assert enter(analysis, "", date="2025-02").settings.forecast.future_values == ()


def test_the_steps_around_a_typed_one_are_still_forecast():
    plain = shop(regressor="price", future="forecast")
    (before,), (after,) = (assumed(x).columns for x in (plain, enter(plain, "4", date="2025-02")))
    assert after.sources == ("forecast", "typed", "forecast")
    assert after.values == (before.values[0], 4, before.values[2])


@pytest.mark.parametrize("step", [None, "YS", "QE", "W-WED", "B", "h", "15min"])
def test_any_step_and_any_name_and_a_long_paste(step):
    name, x = "a=1: [b]", 5 + arma([1], [1], 660)
    table = {"y": x[:60] + arma([1], [1], 60, 1), name: x[:60]}
    table |= {"time": pd.date_range("1960", periods=60, freq=step)} if step else {}
    analysis = analyse(table, column="y", regressor=name, model="(0,0,0)")
    first = assumed(analysis).dates[0]
    entered = enter(analysis, "\n".join(map(str, x[60:])), name, first)
    assert list(typed(entered)[name].values()) == list(x[60:])
    dated = "\n".join(f"{date}\t5" for date in assumed(analysis).dates[1:3])
    assert [*typed(enter(analysis, dated, name, first))[name]] == [*assumed(analysis).dates[1:3]]


def test_a_paste_passes_over_closed_days_and_stays_when_they_change():
    x = arma([1], [1], 60)
    table = {"day": pd.date_range("2024-11-02", periods=60), "y": 2 * x + x[::-1], "x": x}
    analysis = analyse(table, column="y", regressor="x", closed_on="2025-01-02")
    entered = enter(analysis, "1\n2", "x").changed({"closed_on": None})
    assert typed(entered) == {"x": {"2025-01-01": 1, "2025-01-03": 2}}


@pytest.mark.parametrize(
    ("lag", "known", "future", "horizon"),
    [(3, 2, None, 5), (3, 0, None, 24), (1, 0, "file", 1), (3, 0, "forecast", 24)],
)
def test_the_default_horizon_allows_for_a_delay(lag, known, future, horizon):
    table = SHOP.assign(sales=SHOP.sales.where(SHOP.index < len(SHOP) - known))
    given = {"regressor": "price", "regressor_lag": f"price:{lag}", "future": future}
    analysis = shop(table, **given, horizon=None)
    assert horizon_of(analysis) == horizon
    assert assumed(analysis).columns[0].sources[-lag:] == ("unused",) * lag


def test_the_automatic_forecast_goes_as_far_as_a_late_column_lets_it():
    x = arma([1], [1], 202, 1)
    y = np.r_[(3 * np.roll(x, 3) + arma([1], [1], 202) / 3)[:-2], np.nan, np.nan]
    assert len(forecast_of(analyse({"y": y, "x": x}, column="y", period=1)).line) == 5


def test_the_table_and_the_record():
    found = forecast_of(shop(regressor=["price", "promo"], future_values="price=3.5"))
    (table,) = (x for x in found.blocks("terminal") if getattr(x, "title", "") == "Assumptions")
    assert [[field.shown for field in row] for row in table.cells] == [
        ["2025-01", "3.5 (typed)", "none (held)"],
        ["2025-02 to 2025-03", "3.5 (held)", "none (held)"],
    ]
    price = {"column": "price", "delay": 0, "values": [3.5] * 3}
    assert found.record()["assumptions"][0] == price | {"sources": ["typed", "held", "held"]}


def test_a_colleagues_change_is_named_by_its_date():
    before = enter(shop(), "3.5\n3.6\n3.7")
    after = enter(before, "3.9", date="2025-02")
    assert changes_between(before.settings, after.settings) == [
        "Future values: changed for 'price'"
    ]
    assert "'price' at 2025-02 is 3.9 (typed), where it was 3.6 (typed)." in consequences(
        before, after
    )
