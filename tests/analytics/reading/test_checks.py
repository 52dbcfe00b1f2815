"""No number is lost, and no doubtful reading is given, without a word."""

from itertools import permutations, zip_longest

import numpy as np
import pandas as pd
import pytest

from analytics.core.errors import InputError
from tests.analytics.reading.files import dated, lines, read_text, told, values

MONTHS = [str(month) for month in pd.period_range("2020-01", periods=24, freq="M")]
WAVE = np.round(10 * np.sin(np.arange(60) / 3), 1).tolist()


def cautions(text, **options):
    return told(read_text(text, **options), prominent=True)


def test_a_clean_file_draws_no_note():
    assert read_text(dated(MONTHS)).notes == ()


@pytest.mark.parametrize("at", [0, 9, 23])
def test_a_value_whose_time_cannot_be_read_is_a_caution(at):
    times = [*MONTHS[:at], "2020-xx", *MONTHS[at + 1 :]]
    assert f"(line {at + 2})" in cautions(dated(times))


def test_a_total_is_skipped_without_a_caution():
    reading = read_text(dated(MONTHS) + "Total,312\n")
    assert (len(reading.series), reading.cautions) == (24, ())


@pytest.mark.parametrize("label", ["2020_run{}", "Hour {:02}"])
def test_a_column_that_looks_like_times_and_is_not_used(label):
    assert "could not be read as dates" in cautions(dated(map(label.format, range(1, 20)), "a,y"))


def test_a_second_column_of_dates_matters_only_if_it_would_move_the_series():
    def with_second(months):
        second = pd.period_range("2020-01", periods=24, freq="M") + months
        return dated(map("{},{}".format, MONTHS, second), "from,to,y")

    assert cautions(with_second(1)) == ""
    assert "and not from 'to'" in cautions(with_second(12))


@pytest.mark.parametrize("order", [*map("".join, permutations("yaqb"))])
def test_tables_side_by_side_never_share_their_times_in_silence(order):
    quarters = pd.period_range("2000Q1", periods=24, freq="Q")
    columns = {"y": range(1990, 2002), "a": WAVE[:12], "q": quarters, "b": WAVE[12:36]}
    rows = zip_longest(*(columns[name] for name in order), fillvalue="")
    head = ",".join({"y": "Year", "q": "Quarter"}.get(name, name) for name in order)
    text = lines(head, *(",".join(map(str, row)) for row in rows))
    for name, extent in (("a", "12 years, 1990 to 2001"), ("b", "24 quarters, 2000Q1 to 2005Q4")):
        reading = read_text(text, column=name)
        assert reading.series.extent == extent or reading.cautions


def test_monthly_means_beside_daily_values():
    days = pd.date_range("2020-01-01", periods=60).date
    rows = zip_longest(days, WAVE, ["Jan", "Feb", "Mar"], WAVE[:3], fillvalue="")
    text = lines("day,y,month,mean", *(",".join(map(str, row)) for row in rows))
    assert cautions(text, column="y") == ""
    assert "'mean' and 'month' both stop at line 4" in cautions(text, column="mean")


def test_times_that_lose_a_part():
    times = [f"2020-01-{day:02} ({half})" for day in range(1, 20) for half in "ab"[: 1 + day % 2]]
    assert "a part of them may be lost" in cautions(dated(times))


def test_rows_that_take_turns_are_asked_about_and_not_averaged():
    text = dated(np.repeat(MONTHS, 2))
    with pytest.raises(InputError, match="Each time has 2 rows"):
        read_text(text)
    assert values(read_text(text, where=["Block=2"]))[:2] == [2.5, 4.5]
    assert values(read_text(text, aggregate="sum"))[:2] == [4, 8]


@pytest.mark.parametrize("order", [1, -1])
def test_times_that_start_again_are_another_series(order):
    reading = read_text(dated(MONTHS[::order] * 2))
    assert sorted(values(reading)) == [at + 1.5 for at in range(24)]
    assert "2 blocks of rows" in told(reading, prominent=True)


def test_a_file_that_is_pasted_twice_is_one_series():
    rows = dated(MONTHS).splitlines()
    reading = read_text(lines(*rows, *rows[1:]))
    assert (values(reading)[:2], reading.cautions) == ([1.5, 2.5], ())


def test_a_second_table_below_an_undated_one_is_not_its_continuation():
    text = lines("a,b", *(f"{v},{v + 1}" for v in WAVE[:9]), "", "c,d", "70.5,1", "80.5,2", "75,3")
    assert values(read_text(text, column="a")) == WAVE[:9]
    assert "2 blocks of rows" in cautions(text, column="a")
    assert values(read_text(text, column="a", where=["Block=2"])) == [70.5, 80.5, 75]


@pytest.mark.parametrize(("name", "count"), [("Hour", 24), ("Quarter", 4), ("Period", 12)])
def test_a_count_within_the_season_leaves_the_rows_in_order(name, count):
    reading = read_text(dated([at % count + 1 for at in range(72)], f"{name},y"))
    assert (values(reading), reading.cautions) == ([at + 1.5 for at in range(72)], ())


def test_a_series_that_is_mostly_empty():
    rows = (f"{month},{at if at % 8 < 3 else ''}" for at, month in enumerate(MONTHS))
    assert "Only 9 of 19 steps" in cautions(lines("month,y", *rows))


def test_absurd_and_mistyped_years():
    assert "may have been misread" in cautions(dated(range(2150, 2170), "year,y"))
    assert "may be mistyped" in cautions(
        dated([*pd.period_range("2015-01", "2019-12", freq="M"), "2021-01"])
    )


@pytest.mark.parametrize(("code", "dropped"), [(-200, True), (-999, True), (500, False)])
def test_a_round_isolated_extreme_that_repeats_among_true_negatives(code, dropped):
    text = lines("y", *(str(code if at % 20 == 7 else v) for at, v in enumerate(WAVE)))
    reading = read_text(text)
    assert f"{code} " in told(reading, prominent=True)
    assert values(reading)[7] == (None if dropped else code)
    assert values(read_text(text, keep_sentinels=True))[7] == code


def test_an_extreme_that_is_not_round_or_not_far_is_a_value():
    for extreme in (-187.3, -10):
        assert cautions(lines("y", *map(str, [*WAVE, extreme, 1, extreme]))) == ""


STEPS = ("YS", "QS", "MS", "7D", "D", "B", "h", "bh", "SME")
FAULTS = ("repeat", "drop", "garble", "undate", "shift", "blank line", "heading", "header", "cut")


def generated(random):
    """A file with faults, and the value on each of its lines. No two values are alike."""
    times = pd.date_range("1990-01-01", periods=random.integers(15, 70), freq=random.choice(STEPS))
    form = str(random.choice(["%Y-%m-%d", "%d.%m.%Y", "%b %d %Y"]))
    if times.hour.any():
        form += " %H:%M"
    rows = [[time] for time in times.strftime(form)]
    if random.random() < 0.2:
        rows = [[]] * len(rows)
    if random.random() < 0.15:
        rows += [["Revised"], *rows]
    for fault in random.choice(FAULTS, random.integers(0, 4)):
        at = int(random.choice([0, len(rows) - 1, random.integers(len(rows))]))
        stray = (times[min(at, len(times) - 1)] + pd.Timedelta(days=1)).strftime(form)
        rows[at : at + 1] = {
            "repeat": [rows[at]] * 2,
            "drop": [],
            "garble": [["19x0-0l"]],
            "undate": [[""]],
            "shift": [rows[at], [stray]],
            "blank line": [rows[at], None],
            "heading": [rows[at], "Provisional"],
            "header": [rows[at], "when,other,y"],
            "cut": [rows[at], "1990"],
        }[fault]
    rows = rows[:: random.choice([1, -1])]
    rows = [*["A title", None][: random.integers(3)], "when,other,y", *rows, "Source: a survey"]
    numbers = iter(random.permutation(len(rows)) + 1000.25)
    on_line = {at: next(numbers) for at, row in enumerate(rows, 1) if isinstance(row, list)}
    text = (
        f"{''.join(row)},{at % 7},{on_line[at]}" if at in on_line else row or ""
        for at, row in enumerate(rows, 1)
    )
    return lines(*text), on_line


def test_every_number_is_in_the_series_or_in_a_note():
    read = 0
    for seed in range(300):
        text, on_line = generated(np.random.default_rng(seed))
        try:
            reading = read_text(text, column="y")
        except InputError as error:
            assert error.setting, (seed, str(error))
            continue
        read += 1
        noted = {at for note in reading.notes for a, b in note.lines for at in range(a, b + 1)}
        lost = [at for at, value in on_line.items() if value not in reading.series.values]
        assert set(lost) <= noted, (seed, lost)
        assert reading.cautions or not lost, (seed, lost)
    assert read > 270
