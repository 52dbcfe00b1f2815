import numpy as np
import pandas as pd
import pytest

from analytics.core.errors import InputError
from tests.analytics.reading.files import dated, lines, read_text, told, values

MONTHS = pd.date_range("1998-11-01", periods=16, freq="MS")
QUARTERS = pd.date_range("1998-10-01", periods=13, freq="QS")
DAYS = pd.date_range("2019-12-20", periods=30)
WEEKS = pd.date_range("2020-12-07", periods=8, freq="7D")
HOURS = pd.date_range("2021-01-12 09:00", periods=30, freq="h")
NAMES = {
    "de": "Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
    "fr": "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
    "es": "ene feb mar abr may jun jul ago sep oct nov dic",
    "it": "gen feb mar apr mag giu lug ago set ott nov dic",
}
WRITINGS = [
    *((MONTHS, form) for form in ("%Y-%m", "%m/%Y", "%b-%y", "%B %Y", "%Y%b", "%YM%m", "%Y%m")),
    *((MONTHS, form) for form in ("%d-%m-%Y", "%m/%d/%Y", "%d.%m.%y")),
    *((MONTHS, lambda t, n=n: f"{n.split()[t.month - 1]} {t.year}") for n in NAMES.values()),
    (MONTHS, lambda t: f"{t.year + (t.month - 1) / 12:.3f}"),
    (MONTHS, lambda t: f"{t.year + (t.month - 0.5) / 12:.3f}"),
    (MONTHS, "%m.%Y"),
    (MONTHS, lambda t: f"{t.year + t.month / 100:g}"),
    (QUARTERS, lambda t: f"{t.year}.{t.quarter}"),
    (QUARTERS, lambda t: f"{t.year}Q{t.quarter}"),
    (QUARTERS, lambda t: f"Q{t.quarter} {t.year}"),
    (QUARTERS, lambda t: f"{t.year}-T{t.quarter}"),
    (QUARTERS, lambda t: f"{t.year + (t.quarter - 1) / 4}"),
    *(
        (QUARTERS, lambda t, f=f: f.format(t.year, t.quarter))
        for f in ("{}0{}", "{}.0{}", "{}:0{}:00")
    ),
    (MONTHS, lambda t: f"{'DJFMAMJJASONDJ'[t.month - 1 : t.month + 2]} {t.year}"),
    (MONTHS, lambda t: f"{t.year}年{t.month}月"),
    (MONTHS, lambda t: f"平成{t.year - 1988}年{t.month}月"),
    (DAYS, lambda t: f"R{t.year - 2018}.{t.month}.{t.day}"),
    (DAYS, "%y%m%d"),
    (WEEKS, "%G-W%V"),
    *((DAYS, form) for form in ("%d/%m/%Y", "%m/%d/%y", "%Y%m%d", "%d-%b-%y", "%A, %B %d, %Y")),
    (DAYS, lambda t: (t - pd.Timestamp("1899-12-30")).days),
    (HOURS, "%Y-%m-%dT%H:%M:%SZ"),
    (HOURS, "%m/%d/%Y %I:%M %p"),
    (HOURS, lambda t: int(t.timestamp())),
    (HOURS, lambda t: f"{t:%d.%m.%Y %H:%M} - {t + pd.Timedelta(hours=1):%d.%m.%Y %H:%M}"),
    (pd.date_range("1949-01-31", periods=14, freq="ME"), "%Y-%m-%d"),
    (pd.date_range("1900-01-01", periods=12 * 110, freq="MS"), "%b-%y"),
]


@pytest.mark.parametrize(("times", "form"), WRITINGS)
def test_times_as_written(times, form):
    texts = times.strftime(form) if isinstance(form, str) else map(form, times)
    reading = read_text(dated(texts, "date;y", ";"))
    assert list(reading.series.times) == list(times)
    assert not told(reading, prominent=True)
    following = reading.series.following(np.zeros(1)).times[0]
    assert following == times[-1] + times.freq


@pytest.mark.parametrize(
    ("times", "head", "form"),
    [
        (DAYS, "Year,Month,Day,y", "%Y,%m,%d"),
        (DAYS, "day,month,year,y", "%d,%b,%Y"),
        (DAYS, "", "%Y,%m,%d"),
        (HOURS, "", "%Y,%j,%H"),
        (DAYS, "year,doy,y", "%Y,%j"),
        (MONTHS, "Year,Period,y", "%Y,M%m"),
        (WEEKS, "year,week,y", "%G,%V"),
        (HOURS, "Date,Time,y", "%d/%m/%Y,%H:%M"),
        (HOURS, "Date,Time,y", "%d/%m/%Y,%H.%M.%S"),
        (HOURS, "Date,Hour,y", "%Y-%m-%d,%H"),
    ],
)
def test_a_time_in_several_columns(times, head, form):
    assert list(read_text(dated(times.strftime(form), head)).series.times) == list(times)


def test_the_year_given_only_when_it_changes():
    texts = [f"{t.year if t.month == 1 or t == MONTHS[0] else ''},{t:%B}" for t in MONTHS]
    assert list(read_text(dated(texts, ",,y")).series.times) == list(MONTHS)


def test_an_undecidable_order_is_stated_and_can_be_set():
    text = dated(f"0{at}/01/2020" for at in range(1, 7))
    assert "could be month first" in told(read_text(text), prominent=True)
    assert read_text(text, date_order="mdy").series.frequency == "monthly"


def test_mixed_orders_are_refused():
    with pytest.raises(InputError, match="mix day first and month first"):
        read_text(dated(["13/01/2020", "14/01/2020", "01/15/2020", "01/16/2020"]))


LOCAL = pd.date_range("2021-10-30 22:00", periods=10, freq="h", tz="Europe/Zurich")


def test_daylight_saving_with_offsets_leaves_even_hours():
    reading = read_text(dated(time.isoformat() for time in LOCAL))
    assert values(reading) == [at + 1.5 for at in range(10)]
    assert reading.series.label(0) == "2021-10-30 21:00"


@pytest.mark.parametrize("zone", [None, "Europe/Zurich"])
def test_local_months_written_in_utc(zone):
    utc = MONTHS.tz_localize("Europe/Zurich").tz_convert("UTC")
    reading = read_text(dated(utc.strftime("%Y-%m-%dT%H:%M:%SZ")), timezone=zone)
    assert list(reading.series.times) == list(MONTHS)


def test_packed_months_above_a_block_of_years():
    text = dated(MONTHS.strftime("%Y%m"), ",y") + "\nAnnual\n,y\n1998,7\n1999,8\n"
    assert list(read_text(text).series.times) == list(MONTHS)


def test_daylight_saving_without_offsets_is_averaged_or_undone():
    text = dated(LOCAL.strftime("%Y-%m-%d %H:%M"))
    assert values(read_text(text))[3:6] == [4.5, 6, 7.5]
    assert "averaged (lines 6-7)" in told(read_text(text))
    assert values(read_text(text, timezone="Europe/Zurich")) == [at + 1.5 for at in range(10)]
    with pytest.raises(InputError, match="no time zone"):
        read_text(text, timezone="../etc")


@pytest.mark.parametrize(("rule", "value"), [("sum", 6), ("first", 2.5), ("last", 3.5)])
def test_repeated_times_on_request(rule, value):
    text = dated(["2020-01", "2020-02", "2020-02", "2020-03"])
    assert values(read_text(text, aggregate=rule)) == [1.5, value, 4.5]


def test_absent_dates_become_gaps():
    text = dated(["2020-01", "2020-02", "2020-05", "2020-06"])
    assert values(read_text(text)) == [1.5, 2.5, None, None, 3.5, 4.5]
    assert "2 times of 6 had no row" in told(read_text(text))
    assert values(read_text(text, gaps="close")) == [1.5, 2.5, 3.5, 4.5]


def test_times_near_their_steps_are_moved_to_them():
    jitter = pd.to_timedelta(np.random.default_rng(0).integers(-40, 40, len(HOURS)), "s")
    assert list(read_text(dated(HOURS + jitter)).series.times) == list(HOURS)
    last_trading_days = pd.date_range("2020-01-01", periods=14, freq="BME")
    assert read_text(dated(last_trading_days.date)).series.extent == "14 months, 2020-01 to 2021-02"


def test_irregular_times_are_aggregated_on_request():
    seconds = np.sort(np.random.default_rng(0).integers(0, 5 * 86400, 200))
    times = pd.Timestamp("2020-03-01") + pd.to_timedelta(seconds, "s")
    with pytest.raises(InputError, match="not evenly spaced") as raised:
        read_text(dated(times))
    assert raised.value.setting == "frequency"
    expected = pd.Series(np.arange(200) + 1.5, times).resample("D").sum()
    assert values(read_text(dated(times), frequency="daily", aggregate="sum")) == list(expected)


def test_a_finer_frequency_is_refused():
    with pytest.raises(InputError, match="further apart"):
        read_text(dated(MONTHS.date), frequency="daily")


def test_a_stamp_of_the_download_is_not_the_time():
    text = lines("updated,year,y", *(f"2024-05-06,{2000 + at},{at * at}" for at in range(5)))
    assert read_text(text).series.extent == "5 years, 2000 to 2004"


def test_values_that_look_like_years_are_values():
    assert values(read_text("flow\n1120\n1160\n1963\n1210\n")) == [1120, 1160, 1963, 1210]
