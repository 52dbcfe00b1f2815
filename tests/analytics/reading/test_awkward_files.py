"""Each file in tests/data/layouts imitates a real download. Its reading is model-labelled."""

import json

import numpy as np
import pytest

from analytics.core.errors import InputError
from analytics.reading import read, read_each
from analytics.settings.reading import ReadingOptions
from tests.analytics.reading.files import read_text, told, values
from tests.shared_data import ROOT

FOLDER = ROOT / "tests/data/layouts"
CASES = {case["file"]: case for case in json.loads((FOLDER / "expected.json").read_text("utf-8"))}
TESTED_APART = ("one_saturday.csv", "irregular_changes.csv")


def opened(name, **options):
    return read_text((FOLDER / name).read_bytes(), **options)


def assert_as_expected(series, case):
    assert (series.frequency, series.observed) == (case["frequency"], case["n_observed"])
    assert [series.values[0], series.values[-1], np.nansum(series.values)] == pytest.approx(
        [case["first_value"], case["last_value"], case["sum"]]
    )
    if case["start"]:
        assert str(series.times[0].date()) == case["start"]


@pytest.mark.parametrize("name", [name for name in CASES if name not in TESTED_APART])
def test_the_series_is_the_expected_one(name):
    case = CASES[name]
    flags = case.get("options", [])
    options = {flag[2:]: value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
    where = [f"{key}={value}" for key, value in (case["filter"] or {}).items()]
    assert_as_expected(opened(name, column=case["column"], where=where, **options).series, case)


def test_one_saturday_is_left_out_with_a_caution_or_joins_its_friday():
    reading = opened("one_saturday.csv")
    assert reading.series.extent == "53 trading days, 2025-01-01 to 2025-03-14"
    assert "the first at 2025-02-01 (line 25)" in told(reading, prominent=True)
    added = opened("one_saturday.csv", aggregate="sum").series
    assert (len(added), added.values.sum()) == (53, pytest.approx(5597.8))
    assert opened("one_saturday.csv", frequency="daily").series.observed == 54


def test_dates_of_events_get_a_question_whose_answer_keeps_every_value():
    with pytest.raises(InputError, match="not evenly spaced") as asked:
        opened("irregular_changes.csv")
    in_order = next(one for one in asked.value.actions if one.label == "Take the rows in order")
    found = values(opened("irregular_changes.csv", **in_order.changes))
    assert (len(found), sum(found)) == (60, pytest.approx(355.88))


def test_store_numbers_are_asked_for_and_not_averaged():
    with pytest.raises(InputError, match="told apart by 'Store'") as asked:
        opened("numeric_key_first.csv")
    answer = asked.value.actions[0].changes["+where"]
    series = opened("numeric_key_first.csv", where=[answer]).series
    assert_as_expected(series, CASES["numeric_key_first.csv"])


def test_each_block_can_be_chosen_and_a_batch_has_them_all():
    name = "two_blocks_same_label.csv"
    assert "'NOT ADJUSTED', 'ADJUSTED'" in told(opened(name, column="Retail"), prominent=True)
    for block in ("Block=ADJUSTED", "block=2"):
        reading = opened(name, column="Retail", where=[block])
        assert (values(reading)[0], reading.cautions) == (120.3, ())
    content = (FOLDER / name).read_bytes()
    firsts = {}
    for label, options, reading in read_each(content, ReadingOptions()):
        firsts[label] = values(reading)[0]
        assert values(read(content, options)) == values(reading)
    assert firsts == {
        "Retail, NOT ADJUSTED": 98.8,
        "Retail, ADJUSTED": 120.3,
        "Food, NOT ADJUSTED": 102.2,
        "Food, ADJUSTED": 100.8,
    }


def test_each_of_two_tables_side_by_side_has_its_own_times():
    content = (FOLDER / "side_by_side_tables.csv").read_bytes()
    found = {name: one.series.frequency for name, _, one in read_each(content, ReadingOptions())}
    assert sorted(found.values()) == ["quarterly", "yearly"]
    assert found.pop("Annual GDP") == "yearly"
    with pytest.raises(InputError, match="another table"):
        read_text(content, regressors=list(found), column="Annual GDP")
