"""Files as businesses keep them, each of which could be read wrongly without a word."""

import calendar
import datetime
import json

import numpy as np
import pandas as pd
import pytest

from analytics.core.errors import InputError
from analytics.reading import Reading, read_each
from analytics.settings.reading import ReadingOptions
from tests.analytics.reading.files import dated, lines, read_text, told, values, workbook
from tests.shared_data import DATA

MONTHS = list(calendar.month_abbr)
ROMAN = ("I", "II", "III", "IV")


def fault(name):
    return (DATA / "faults" / name).read_bytes()


def table(head, rows):
    return lines(",".join(map(str, head)), *(",".join(map(str, row)) for row in rows))


def counts_up(reading):
    return values(reading) == sorted(values(reading))


def batch_of(text, **options):
    warnings = []
    content = text if isinstance(text, bytes) else text.encode()
    found = list(read_each(content, ReadingOptions(**options), warn=warnings.append))
    return {name: reading for name, _, reading in found}, warnings


@pytest.mark.parametrize(
    ("name", "extent", "first"),
    [
        ("financial_year_rows.csv", "120 months, 2014-04 to 2024-03", 129),
        ("financial_year_grid.csv", "120 months, 2014-04 to 2024-03", 129),
        ("columns_P1_to_P6.csv", "20 years, 2000 to 2019", 100.59),
        ("roman_quarters.csv", "16 quarters, 2018Q1 to 2021Q4", 102.8),
        ("years_after_a_measure.csv", "10 years, 2011 to 2020", 92.2),
        ("hour_ranges_after_a_word.csv", "48 hours, 2023-05-01 00:00 to 2023-05-02 23:00", 1.04),
        ("epoch_before_1973.json", "144 months, 1949-01 to 1960-12", 112),
        ("zone_in_schema.json", "60 months, 2020-01 to 2024-12", 0),
        ("zone_in_metadata.parquet", "24 months, 2020-01 to 2021-12", 0.5),
        ("int128_and_zone.parquet", "24 months, 2020-01 to 2021-12", 0.5),
        ("infinite_time.parquet", "24 months, 2020-01 to 2021-12", 0.5),
        ("uuid_column.parquet", "60 days, 2020-01-01 to 2020-02-29", 100.126),
        ("hour_24.xlsx", "120 hours, 2020-01-01 01:00 to 2020-01-06 00:00", 100.126),
        ("elapsed_seconds.xlsx", "120 points, 2020-01-01 00:00 to 2020-01-01 00:19:50", 100.126),
        ("accounting_zeros.tsv", "48 months, 2021-01 to 2024-12", 1711),
    ],
)
def test_a_file_gives_its_series(name, extent, first, capfd):
    series = read_text(fault(name)).series
    assert (series.extent, series.values[0], capfd.readouterr().err) == (extent, first, "")


def test_a_financial_year_asks_what_its_label_names():
    content = fault("financial_year_rows.csv")
    (question,) = (reading := read_text(content)).cautions
    assert "start in April" in question.text and "start or its end?" in question.text
    answers = [read_text(content, **action.changes) for action in question.actions]
    assert [one.series.label(0) for one in answers] == ["2014-04", "2013-04", "2014-01"]
    assert answers[0].cautions == answers[1].cautions == ()
    assert values(answers[1]) == values(reading) != values(answers[2])


LAYOUTS = {
    "rows": lambda rows: table(("Year", "Month", "y"), rows),
    "newest first": lambda rows: table(("Year", "Month", "y"), rows[::-1]),
    "years given once": lambda rows: table(
        ("Year", "Month", "y"), [("" if at % 12 else y, m, v) for at, (y, m, v) in enumerate(rows)]
    ),
    "grid": lambda rows: table(
        ("Year", *(row[1] for row in rows[:12])),
        [(rows[at][0], *(row[2] for row in rows[at : at + 12])) for at in range(0, len(rows), 12)],
    ),
    "years across": lambda rows: table(
        ("Month", *(row[0] for row in rows[::12])),
        [(rows[at][1], *(row[2] for row in rows[at::12])) for at in range(12)],
    ),
}


def financial_rows(start, years, label="{0}", month=MONTHS.__getitem__, first=2014):
    """Each row's year label, month and value. The values count up."""
    labels = [label.format(y, y + 1, y % 100, (y + 1) % 100) for y in range(first, first + years)]
    return [
        (labels[at // 12], month((start + at - 1) % 12 + 1), at + 0.5) for at in range(12 * years)
    ]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("label", ["{0}/{3}", "{0}-{3}", "{0}/{1}", "FY {0}–{3}", "{2}/{3}"])
def test_a_label_with_both_years_leaves_no_question(label, layout):
    reading = read_text(LAYOUTS[layout](financial_rows(7, 4, label)))
    assert (reading.series.span, reading.cautions) == ("2014-07 to 2018-06", ())
    assert counts_up(reading)


@pytest.mark.parametrize("seed", range(150))
def test_any_year_keeps_the_files_order_or_a_caution_says_that_it_does_not(seed):
    random = np.random.default_rng(seed)
    start, years, first = (
        random.integers(1, 13),
        random.integers(3, 12),
        random.integers(1950, 2015),
    )
    layout = random.choice(list(LAYOUTS))
    month = str if layout != "years across" and random.random() < 0.3 else MONTHS.__getitem__
    rows = financial_rows(start, years, random.choice(["{0}", "FY{0}"]), month, first)
    if layout in ("rows", "newest first"):
        rows = rows[random.integers(11) : len(rows) - random.integers(11)]
    if swapped := layout == "rows" and random.random() < 0.5:
        at = random.integers(len(rows) - 1)
        rows[at], rows[at + 1] = rows[at + 1], rows[at]
    reading = read_text(LAYOUTS[layout](rows))
    kept = values(reading) == [row[2] for row in rows]
    assert kept or (swapped and "were sorted" in told(reading, prominent=True))
    assert swapped or ("start or its end?" in told(reading, prominent=True)) == (start != 1)


def test_agreeing_to_the_sorting_of_financial_years_keeps_each_whole():
    rows = financial_rows(4, 3)
    text = LAYOUTS["grid"]([*rows[24:], *rows[12:24], *rows[:12]])
    _, sorting = read_text(text).cautions
    assert counts_up(read_text(text, **sorting.actions[0].changes))


def test_days_and_weeks_under_a_financial_year():
    days = pd.date_range("2014-10-01", "2017-09-30")
    rows = [(day.year + (day.month > 9), day.month, day.day, at) for at, day in enumerate(days)]
    assert read_text(table(("Year", "Month", "Day", "y"), rows)).series.times.equals(days)
    weeks = pd.date_range("2016-10-03", periods=156, freq="7D")
    rows = [(day.isocalendar()[0] - (day.week < 40), day.week, at) for at, day in enumerate(weeks)]
    reading = read_text(table(("Year", "Week", "y"), rows), dated_by="start")
    assert reading.series.times.equals(weeks)


def test_calendar_years_that_only_seem_to_go_round_keep_their_dates():
    months = pd.date_range("2014-04", periods=48, freq="MS")
    rows = [(one.year, MONTHS[one.month], at) for at, one in enumerate(months)]
    newest_first = [row for at in (36, 24, 12, 0) for row in rows[at : at + 12]]
    reading = read_text(table(("Year", "Month", "y"), newest_first))
    assert reading.series.times.equals(months) and "were sorted" in told(reading, prominent=True)
    shops = [
        (s, 2014, m, m + len(s)) for s, first in (("a", 4), ("bb", 1)) for m in range(first, 13)
    ]
    reading = read_text(table(("shop", "Year", "Month", "y"), shops), where=("shop=bb",))
    assert (reading.series.span, reading.cautions) == ("2014-01 to 2014-12", ())


def test_quarters_of_a_year_such_as_2014_15_ask_when_it_ends():
    text = dated([f"{2014 + at // 4}/{15 + at // 4} Q{at % 4 + 1}" for at in range(12)])
    (question,) = read_text(text).cautions
    reading = read_text(text, **question.actions[0].changes)
    series = Reading.from_bytes(reading.to_bytes()).series
    assert (series.iso_times()[0], series.label(0), reading.cautions) == (
        "2014-04-01",
        "2015Q1",
        (),
    )


@pytest.mark.parametrize("prefix", ["S", "P", "M", "Q", "W", "T", "H", "D", "K", "Week "])
@pytest.mark.parametrize("count", [5, 6, 11, 30, 120])
def test_numbered_headings_that_make_no_year_are_series(prefix, count):
    names = [f"{prefix}{at + 1}" for at in range(count)]
    cells = np.random.default_rng(count).integers(1, 50, (8, count))
    series, warnings = batch_of(table(("year", *names), np.c_[np.arange(2000, 2008), cells]))
    assert (list(series), warnings) == (names, [])
    assert values(series[names[-1]]) == cells[:, -1].tolist()


def test_every_column_of_the_wide_file_is_in_its_batch():
    assert len(batch_of(fault("columns_S1_to_S120.csv"))[0]) == 120


@pytest.mark.parametrize(("prefix", "count"), [("Q", 4), ("M", 12), ("P", 12), ("W", 52)])
def test_numbered_headings_that_make_a_year_are_times(prefix, count):
    rows = [(2016 + at, *range(at * count, (at + 1) * count)) for at in range(4)]
    reading = read_text(table(("year", *(f"{prefix}{at + 1}" for at in range(count))), rows))
    assert values(reading) == list(range(4 * count))


@pytest.mark.parametrize("seed", range(150))
def test_every_column_of_numbers_is_in_a_batch_or_in_a_caution(seed):
    random = np.random.default_rng(seed)
    prefix, count = random.choice([*"SPMQWTX", "sales "]), random.choice([2, 4, 6, 12, 13, 30])
    names = [f"{prefix}{at + 1}" for at in range(count)]
    if random.random() < 0.3:
        names = np.roll(MONTHS[1:], random.integers(12)).tolist()
    extras = random.choice(["Total", "Budget", "Staff", "P99"], random.integers(3), replace=False)
    for extra in extras:
        names.insert(random.choice([0, len(names)]), str(extra))
    shops = [["north"], ["south"]] if random.random() < 0.3 else [[]]
    rows = [
        (*shop, year, *random.normal(500, 50, len(names)).round(2))
        for shop in shops
        for year in range(2000, 2010)
    ]
    head = (*["shop"][: len(shops) - 1], "year", *names)
    series, warnings = batch_of(table(head, rows))
    said = " ".join([*warnings, *(told(one, prominent=True) for one in series.values())])
    batched = {value for one in series.values() for value in values(one)}
    for at, name in enumerate(names, len(head) - len(names)):
        assert {row[at] for row in rows} <= batched or f"'{name}'" in said, name


def test_a_column_beside_a_grid_is_a_caution_unless_it_sums_up():
    rows = [(2000 + at, *range(13 * at, 13 * at + 13)) for at in range(5)]
    assert "'Budget'" in told(read_text(table(("Year", *MONTHS[1:], "Budget"), rows)), True)
    text = table(("Year", *MONTHS[1:], "Total"), rows)
    assert read_text(text).cautions == () and "'Total'" in told(read_text(text))


def test_a_total_is_named_beside_another_column_that_is_left_out():
    rows = [(2000 + at, *range(14 * at, 14 * at + 14)) for at in range(5)]
    reading = read_text(table(("Year", *MONTHS[1:], "Total", "Budget"), rows))
    assert "left out: 'Budget', 'Total'." in told(reading, prominent=True)


def test_a_launch_date_is_not_the_time():
    options = {"column": "Units", "frequency": "monthly", "aggregate": "sum"}
    reading = read_text(fault("launch_date_before_month.csv"), **options)
    assert (reading.series.span, values(reading)[::5]) == ("2021-01 to 2021-06", [1160, 1072])
    assert "'Launch Date' is the same throughout each series" in told(reading)


@pytest.mark.parametrize("order", ["Product Launch When", "When Launch Product", "Launch When"])
@pytest.mark.parametrize(
    ("name", "times"), [("Month", range(202101, 202107)), ("Week", range(1, 9))]
)
def test_a_fixed_date_is_an_attribute_wherever_it_stands(order, name, times):
    launches = pd.Timestamp("2018") + pd.to_timedelta(np.arange(20) ** 2 * 3, "D")
    cells = [
        {"Product": f"p{chr(97 + at)}", "Launch": launch.date(), "When": time}
        for at, launch in enumerate(launches)
        for time in times
    ]
    rows = [(*(row[key] for key in order.split()), at + 0.5) for at, row in enumerate(cells)]
    series, _ = batch_of(table((*order.replace("When", name).split(), "y"), rows))
    assert [len(one.series) for one in series.values()] == [len(times)] * 20


@pytest.mark.parametrize("nil", [" $-   ", "- €", "CHF -", "£ –", "$ -??"])
def test_a_dash_beside_a_currency_is_zero(nil):
    text = lines("m;y", *(f"2020-{m:02};{nil if m % 4 == 0 else 100 * m}" for m in range(1, 13)))
    assert (values(read_text(text))[3::4], read_text(text).cautions) == ([0, 0, 0], ())
    assert values(read_text(text, dash="missing"))[3] is None


@pytest.mark.parametrize(("dash", "number"), [(" -   ", "{}"), ("-", "${}")])
def test_a_lone_dash_in_accounts_is_a_caution_that_offers_zero(dash, number):
    cells = [dash if m % 5 == 0 else number.format(m) for m in range(1, 13)]
    text = lines("m;y", *(f"2020-{m:02};{cell}" for m, cell in enumerate(cells, 1)))
    (caution,) = read_text(text).cautions
    assert values(read_text(text, **caution.actions[0].changes))[4::5] == [0, 0]


@pytest.mark.parametrize("unit", ["s", "ms", "us", "ns"])
@pytest.mark.parametrize(
    ("start", "step"),
    [("1960", "MS"), ("1969-12", "D"), ("1970", "QS"), ("1971-03", "h"), ("1750", "YS")],
)
def test_unix_times_of_any_year(start, step, unit):
    times = pd.date_range(start, periods=60, freq=step)
    assert read_text(dated(times.as_unit(unit).asi8, "timestamp,y")).series.times.equals(times)


@pytest.mark.parametrize("step", [60, 60_000, 3_600_000])
def test_a_stopwatch_gives_no_dates(step):
    assert read_text(dated(range(0, 500 * step, step), "time,y")).series.times is None


def test_a_named_zone_is_used_only_where_the_times_need_it():
    local = pd.date_range("2023-10-27", periods=120, freq="h", tz="Europe/Berlin")
    above = "# time zone: Europe/Berlin\n"
    undone = read_text(above + dated(local.tz_localize(None)))
    assert (len(undone.series), undone.series.observed) == (120, 120)
    even = pd.date_range("2023-10-27", periods=120, freq="h")
    assert read_text(above + dated(even)).series.times.equals(even)
    days = pd.date_range("2023-10-27", periods=9)
    answer = {
        "timezone": "America/New_York",
        "time": days.as_unit("s").asi8.tolist(),
        "y": [1.5] * 9,
    }
    assert read_text(json.dumps(answer)).series.times.equals(days)


@pytest.mark.parametrize("midnight", ["00:00", "24:00", "1900-01-01 00:00:00"])
def test_a_midnight_that_closes_a_day(midnight):
    clocks = [*(f"{hour:02}:00" for hour in range(1, 24)), midnight]
    text = dated([f"2023-05-{day},{clock}" for day in (13, 14) for clock in clocks], "date,time,y")
    reading = read_text(text)
    assert (reading.series.span, reading.cautions) == ("2023-05-13 01:00 to 2023-05-15 00:00", ())
    assert counts_up(reading)


def test_a_spreadsheets_24_hours_across_the_columns():
    head = ["Date", *(datetime.time(hour) for hour in range(1, 24)), datetime.date(1900, 1, 1)]
    rows = [[datetime.date(2020, 1, day + 1), *range(24 * day, 24 * day + 24)] for day in range(8)]
    assert values(read_text(workbook(Sheet=[head, *rows]))) == list(range(192))


def test_a_day_from_six_to_six_keeps_its_order_and_asks():
    times = [f"2023-05-{at // 24 + 13},{(at + 6) % 24:02}:00" for at in range(72)]
    reading = read_text(dated(times, "date,time,y"))
    assert counts_up(reading) and "days start at 06:00" in told(reading, prominent=True)


@pytest.mark.parametrize("frequency", ["daily", "weekly", "monthly"])
@pytest.mark.parametrize("zone", ["Europe/Berlin", "Australia/Sydney", "America/New_York"])
@pytest.mark.parametrize("written", ["with offsets", "in UTC", "on the local clock"])
def test_hours_are_summed_by_the_local_calendar(written, zone, frequency):
    times = pd.date_range("2023-03-01", "2023-12-01", freq="30min", tz=zone, inclusive="left")
    shown = {"in UTC": times.tz_convert("UTC"), "on the local clock": times.tz_localize(None)}
    options = {} if written == "with offsets" else {"timezone": zone}
    options |= {"frequency": frequency, "aggregate": "sum", "keep_partial": True}
    reading = read_text(dated(shown.get(written, times)), **options)
    step = {"daily": "D", "weekly": "W", "monthly": "MS"}[frequency]
    expected = pd.Series(np.arange(len(times)) + 1.5, times).resample(step).sum()
    assert (values(reading), reading.cautions) == (expected.tolist(), ())


def test_a_complete_last_day_in_summer_is_kept():
    reading = read_text(fault("local_days_in_summer.csv"), frequency="daily", aggregate="sum")
    assert (reading.series.label(20), values(reading)[13:15]) == ("2023-04-09", [24, 123])


@pytest.mark.parametrize(
    "labels", [("18-24", "25-34", "65+"), ("1x", "2x", "3x"), ("0-4", "5-9", "10-14"), ("1a", "1b")]
)
def test_labels_that_look_like_dates_or_numbers(labels):
    days = pd.date_range("2020", periods=30).date
    rows = [(day, at + 0.5, labels[at % len(labels)]) for at, day in enumerate(days)]
    reading = read_text(table(("date", "y", "band"), rows), ["band"])
    assert (reading.levels["band"], reading.cautions) == (labels, ())
    assert reading.survey.category_columns == ("band",)
    rows = [(one, day, at + k / 4) for k, one in enumerate(labels) for at, day in enumerate(days)]
    assert tuple(batch_of(table(("band", "date", "y"), rows))[0]) == labels


@pytest.mark.parametrize("form", ["{q} kwartał {y}", "{y}. {q}. negyedév", "{y},{q}. okres"])
def test_roman_quarters(form):
    times = [form.format(q=quarter, y=year) for year in (2018, 2019) for quarter in ROMAN]
    text = dated(times, "Year,Quarter,y" if "," in form else "when,y")
    assert read_text(text).series.span == "2018Q1 to 2019Q4"


@pytest.mark.parametrize("form", ["Sales {}", "sales_{}", "GDP{}", "{} sales", "Pop ({})"])
def test_years_beside_a_measures_name(form):
    text = table(("item", *map(form.format, range(2011, 2021))), [("a", *range(10))])
    assert read_text(text).series.extent == "10 years, 2011 to 2020"


def test_two_measures_by_year_are_two_series():
    head = [f"{measure} {year}" for measure in ("Import", "Export") for year in range(2011, 2016)]
    series, _ = batch_of(table(("item", *head), [("a", *range(10))]))
    assert {name: values(one)[0] for name, one in series.items()} == {"Import": 0, "Export": 5}


@pytest.mark.parametrize("between", [" ", ","])
@pytest.mark.parametrize(
    "form",
    [
        "{0:02}-{1:02}",
        "kl. {0}-{2}",
        "{0:02}:00-{1:02}:00",
        "{0:02}:00 - {2:02}:00",
        "{0:02}.00-{1:02}.00",
    ],
)
def test_ranges_of_hours(form, between):
    hours = [form.format(hour, hour + 1, (hour + 1) % 24) for hour in range(24)]
    times = [f"{day}.05.2023{between}{hour}" for day in (13, 14) for hour in hours]
    reading = read_text(dated(times, f"Date{between}Hours,y"))
    assert reading.series.extent == "48 hours, 2023-05-13 00:00 to 2023-05-14 23:00"


@pytest.mark.parametrize("delimiter", [b",", b";"])
def test_records_of_several_kinds_are_refused_as_that(delimiter):
    with pytest.raises(InputError, match="records of several kinds, such as '200', '300', '400'"):
        read_text(fault("meter_records.csv").replace(b",", delimiter))


def test_a_short_header_is_not_blamed_on_a_comma():
    with pytest.raises(InputError, match=r"lines 2-10\. Give every column a name"):
        read_text(table(("date", "y"), [(f"2020-01-0{at}", 1.5, 2.5, 3.5) for at in range(1, 10)]))


def test_a_season_of_some_months_keeps_its_order_with_a_caution():
    rows = [(1956 + at, *range(4 * at, 4 * at + 4)) for at in range(9)]
    reading = read_text(table(("SeasonStart", "Nov", "Dec", "Jan", "Feb"), rows))
    seen = [value for value in values(reading) if value is not None]
    assert (seen, reading.series.label(0)) == (list(range(36)), "1956-11")
    assert "only a part of each year" in told(reading, prominent=True)


def test_measures_with_years_stay_columns_beside_a_time_or_a_choice():
    head = [f"GDP at prices of {year}" for year in (2005, 2010, 2015)]
    rows = [("a", 1990 + at, at + 0.5, 2.5, 3.5) for at in range(9)]
    assert read_text(table(("land", "when", *head), rows)).series.extent == "9 years, 1990 to 1998"
    rows = [(name, at + 0.5, 1.5, 2.5, 3.5) for at, name in enumerate("abc")]
    assert values(read_text(table(("land", "area", *head), rows), column="area")) == [0.5, 1.5, 2.5]


def test_a_date_beside_a_count_of_rows_is_no_attribute():
    rows = [(f"2020-01-{at // 4 + 1:02}", at + 1, 2.5) for at in range(40)]
    assert (
        read_text(table(("date", "t", "y"), rows), aggregate="sum").series.extent[:7] == "10 days"
    )
