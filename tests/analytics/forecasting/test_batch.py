"""One series of a batch: its fallback and its concerns. Then the batch as a whole."""

from dataclasses import replace

import numpy as np
import pytest

from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.forecasting import forecast_of
from analytics.forecasting.batch import outcome_of
from analytics.forecasting.batch_row import FailedRow
from analytics.forecasting.concerns import Concern
from analytics.forecasting.triage import triage
from analytics.settings import Settings
from tests.analytics.analyses import analyse, dated, of_values
from tests.samples import arma

NOISE = np.random.default_rng(1).normal(size=60)
SPARSE = [1, *[np.nan] * 6, 2, np.nan, np.nan, 5]


def row_of(analysis):
    return outcome_of(analysis).row()


def record_of(analysis):
    return row_of(analysis).record()


def concerns(analysis):
    return {one["kind"]: one["text"] for one in record_of(analysis)["concerns"]}


@pytest.mark.parametrize(
    ("values", "settings", "cause"),
    [
        ([5.0] * 30, {"model": "(1,1,0)"}, "constant"),
        ([3, 0, 4, 1, 5, 9, 2, 6], {"transform": "log"}, "above zero"),
        ([3, 1, 4, 1], {"model": "(0,1,1)(0,1,1)[12]"}, "4"),
    ],
)
def test_a_batch_falls_back_and_says_so(values, settings, cause):
    record = record_of(of_values(values, **settings))
    assert record["mean"] == forecast_of(of_values(values)).record()["mean"]
    assert record["notes"][0] == record["fallback"] == record["concerns"][0]["text"]
    assert record["fallback"].startswith("Fell back on the automatic forecast")
    assert cause in record["fallback"]


def test_the_last_resort_is_the_last_value():
    record = record_of(of_values(SPARSE))
    assert record["fallback"].startswith("Fell back on the last value")
    assert record["mean"] == pytest.approx([5] * 10)
    assert (record["floor"], record["interval"]) == (0, "estimated")


def test_a_batch_does_not_cover_for_a_mistyped_model():
    assert outcome_of(analyse("airline", model="(0,1,1)")).fallback is None
    with pytest.raises(InputError):
        outcome_of(analyse("airline", model="(0,1"))


@pytest.mark.parametrize(
    ("values", "settings"),
    [
        (50 + NOISE, {"horizon": 3, "level": 80}),
        (50 + NOISE, {"model": "(0,1,1)(0,1,1)[4]", "transform": "log"}),
        (NOISE, {"model": "(1,0,0)", "transform": "log", "event": ["pulse:9"], "horizon": 3}),
        (SPARSE, {"level": 50}),
        ([4.0] * 20, {}),
    ],
)
def test_a_row_opens_what_it_shows(values, settings):
    analysis = of_values(values, **settings)
    record = record_of(analysis)
    opened = forecast_of(Analysis(analysis.reading, Settings.from_params(row_of(analysis).opens)))
    assert opened.title == record["title"]
    for key in ("mean", "lower", "upper", "level"):
        assert opened.record()[key] == record[key]


def test_a_fallback_without_its_regressor_opens_the_same_column():
    columns = {"value": 50 + NOISE, "stock": NOISE[::-1]}
    row = row_of(analyse(columns, regressor=["value"], transform="log"))
    record, opened = row.record(), analyse(columns, **row.opens)
    assert record["fallback"]
    assert opened.reading.series.name == "stock" != analyse(columns).reading.series.name
    assert forecast_of(opened).record()["mean"] == record["mean"]


@pytest.mark.parametrize("period", [1, 4])
@pytest.mark.parametrize("until", [31, None], ids=["pulse", "shift"])
def test_what_is_set_aside_does_not_flatter_the_mase(until, period):
    values = 50 + NOISE
    values[30:until] += 500
    record = record_of(of_values(values, period=period, transform="none"))
    assert record["events"]
    # In white noise, the naive forecast's error has twice the variance of the mean's.
    assert record["mase"] == pytest.approx(0.5**0.5, abs=0.12)


@pytest.mark.parametrize("example", ["airline", "recruitment"])
def test_an_ordinary_series_needs_no_look(example):
    assert concerns(analyse(example)) == {}


FALLING = 64 - np.arange(60) + NOISE / 4
WALK = 100 + np.cumsum(NOISE)
DRIFT = {"model": "(0,1,0)", "constant": True}


@pytest.mark.parametrize(
    ("values", "settings", "kind", "words"),
    [
        (FALLING, DRIFT, "character", "negative by step 5"),
        (FALLING, {**DRIFT, "floor": 0}, "character", "zero by step 5"),
        (FALLING, {"model": "(0,0,0)"}, "character", f"to {FALLING.mean():.2f} by step 1"),
        (1 / FALLING, {**DRIFT, "transform": "reciprocal"}, "character", "infinity by step 5"),
        (np.exp(2 * NOISE), {"model": "(0,1,0)", "transform": "log"}, "wide", "ten times"),
        ([*WALK, 500], {}, "latest", "The last value was set aside"),
        (WALK[:11], {}, "short", "only 11 values"),
        (WALK[:23], {"period": 12}, "short", "a season of 12"),
        (np.r_[WALK, WALK][:70], {"period": 52, "model": "(0,1,0)"}, "short", "a season of 52"),
        ([7.0] * 20, {}, "regular", "Every value is 7,"),
        (np.arange(20), {}, "regular", "exact pattern"),
        ([0] * 20 + [1] * 20, {}, "regular", "only once in 40"),
        (WALK, {"model": "(0,0,0)"}, "residuals", "fail"),
    ],
)
def test_a_concern_is_named(values, settings, kind, words):
    assert words in concerns(of_values(values, **settings))[kind]


def test_steady_growth_is_in_character_however_far_it_is_carried():
    assert concerns(of_values(FALLING[::-1], model="(0,1,1)", constant=True, horizon=200)) == {}


def series(name, *cautions, length=60, step="MS"):
    row = row_of(dated(WALK[:length], step, model="(0,1,0)"))
    return replace(row, name=name, concerns=tuple(Concern("reading", text) for text in cautions))


def flagged(found):
    return {
        row.series.name: [one.text for one in row.concerns]
        for row in found.gravest_first
        if row.concerns
    }


def test_the_gravest_come_first_and_the_rest_keep_the_files_order():
    failed = FailedRow("e", "No numbers.", {})
    found = triage([series("z"), series("c", "Odd."), series("a"), series("s", length=50), failed])
    assert [row.series.name for row in found.gravest_first] == ["e", "s", "c", "z", "a"]
    assert flagged(found)["s"] == ["It ends at 2019-03, and most of the series at 2020-01."]
    assert found.headline == "5 series. 3 need a look, and 1 has no forecast."


def test_an_end_is_early_only_beside_most_series_with_that_step():
    assert not flagged(triage([series(str(n), length=n) for n in (40, 50, 60)]))
    assert not flagged(triage([series("a"), series("b"), series("q", length=15, step="QS")]))


def test_a_caution_about_the_file_is_said_once():
    found = triage([series("a", "Day first."), series("b", "Day first.", "A code.")])
    assert [one.text for one in found.common] == ["Day first."]
    assert flagged(found) == {"b": ["A code."]}


def test_a_caution_about_most_series_flags_none_though_its_numbers_differ():
    texts = ["Skipped 1 cell (line 4).", *(f"Skipped {n} cells (lines 2-9)." for n in "234")]
    records = [series(name, text) for name, text in zip("abcd", texts, strict=True)]
    found = triage([*records, series("e")])
    assert [one.text for one in found.common] == [f"4 of the 5 series, such as 'a': {texts[0]}"]
    assert not flagged(found)
    assert len(flagged(triage([*records, series("e"), series("f")]))) == 4


@pytest.mark.parametrize(("ar", "flagged"), [(0.08, False), (0.3, True)])
def test_a_slight_misfit_of_a_long_series_needs_no_look(ar, flagged):
    record = record_of(of_values(arma([1, -ar], [1], 5000), model="(0,0,0)"))
    assert not record["residuals_pass"]
    assert [one["kind"] for one in record["concerns"]] == (["residuals"] if flagged else [])


def test_regressors_that_are_held_in_every_series_are_said_once():
    rows = [
        row_of(analyse({"y": 50 + NOISE * k, "price": NOISE[::-1]}, regressor="price", column="y"))
        for k in (1, 2, 3, 4)
    ]
    found = triage(rows)
    assert found.headline == "4 series. They share a caution."
    assert [one.text for one in found.common] == [
        "Each of the 4 series: For want of future values, the forecast holds 'price' at the last "
        "one."
    ]


def test_a_regressor_with_future_values_is_no_concern():
    table = {"y": np.r_[50 + NOISE[:57], [np.nan] * 3], "price": NOISE[::-1]}
    assert "held" not in concerns(analyse(table, regressor="price", column="y"))


@pytest.mark.parametrize("model", [None, "(0,1,1)", "(1,0,0)"])
@pytest.mark.parametrize("at", [20, 52])
def test_a_large_shift_stands_out(at, model):
    steady = dated(100 + NOISE, "MS", model=model)
    shifted = dated(100 + NOISE + 40 * (np.arange(60) >= at), "MS", model=model)
    assert shifted.reading.series.label(at) in concerns(shifted)["shift"]
    assert triage([row_of(steady), row_of(shifted)]).headline == "2 series. 1 needs a look."


def test_a_shift_that_is_clear_but_small_is_no_concern():
    season = 5 * np.sin(np.arange(120) * np.pi / 6)
    values = (
        100 + np.arange(120) / 4 + season + np.r_[NOISE, -NOISE] / 2 + 12 * (np.arange(120) > 70)
    )
    outcome = outcome_of(dated(values, "MS"))
    assert outcome.forecast.set_aside.shifts
    assert "shift" not in [one.kind for one in outcome.row().concerns]
