"""Trading days, leap years and Easter in months and quarters, as X-13ARIMA-SEATS defines them."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.series import Series
from analytics.regressors.terms import Input
from analytics.settings.inputs import NO_CALENDAR

# The most days before Easter that an effect may cover, as in X-13.
LONGEST_EASTER = 25
# Five weekdays to two weekend days, so that the contrast is zero over a whole week, as in X-13.
WEEKEND_WEIGHT = 2.5
_MONTHS = {"MS": 1, "ME": 1, "3MS": 3, "3ME": 3}
_DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_NAMES = {
    "trading-day": "trading days",
    "weekday": "weekdays against weekends",
    "leap-year": "leap years",
}
# X-13 centres Easter on its mean over these years.
_LONG_RUN = range(1600, 2100)


def has_calendar(series: Series) -> bool:
    """Whether a series' steps are months or quarters."""
    return series.times is not None and series.step in _MONTHS


def days_in_a_step(series: Series) -> float:
    """The average number of days in a step of a monthly or quarterly series."""
    return _MONTHS[series.step or ""] * 365.25 / 12


def calendar_name(text: str, *, capital: bool = False) -> str:
    """A kind of calendar effect for people, such as "Easter (8 days)"."""
    kind, _, days = text.strip().lower().partition(":")
    if kind == "easter":
        return "Easter (1 day)" if days.strip() == "1" else f"Easter ({days.strip()} days)"
    name = _NAMES.get(kind, text)
    return name.capitalize() if capital else name


def calendar_inputs(texts: Sequence[str], series: Series) -> Iterator[Input]:
    """Build the calendar inputs over the times of `series`, which includes any steps ahead."""
    kinds = {_parse(text): text for text in texts if text != NO_CALENDAR}
    if not kinds:
        return
    if not has_calendar(series):
        has = "no dates" if series.times is None else "other steps"
        raise InputError(
            f"Trading days, leap years and Easter need monthly or quarterly dates, and this series "
            f"has {has}. For daily or finer data, use holidays.",
            "calendar",
            [Action("Remove them", {"calendar": None})],
        )
    if kinds.keys() >= {"trading-day", "weekday"}:
        raise InputError(
            "The weekday term is the sum of the six trading-day terms, each with a fixed weight, "
            "so their effects cannot be told apart. Keep one of the two.",
            "calendar",
            [
                Action("Keep the six terms", {"-calendar": kinds["weekday"]}),
                Action("Keep the one", {"-calendar": kinds["trading-day"]}),
            ],
        )
    first, after = _spans(series)
    for kind, text in kinds.items():
        terms = _terms(kind, first, after)
        regressors = {name: values for name, _, values in terms}
        labels = {name: label for name, label, _ in terms}
        removal = {"-calendar": text}
        name = calendar_name(kind, capital=True)
        yield Input(kind, name, "calendar", regressors, "calendar", removal, labels)


def _parse(text: str) -> str:
    kind = re.sub(r"\s", "", text.lower())
    easter = re.fullmatch(r"easter:([0-9]{1,2})", kind)
    if easter and 1 <= int(easter[1]) <= LONGEST_EASTER:
        return f"easter:{int(easter[1])}"
    if kind in _NAMES:
        return kind
    raise InputError(
        f"There is no calendar effect '{text[:40]}'. Write trading-day, weekday, leap-year, or "
        f"easter and 1 to {LONGEST_EASTER} days, as in easter:8.",
        "calendar",
        [Action("Remove it", {"-calendar": text})],
    )


def _spans(series: Series) -> tuple[np.ndarray, np.ndarray]:
    """Each step's first day, and the day after its last."""
    assert series.times is not None and series.step is not None
    months, length = series.times.to_numpy().astype("M8[M]"), _MONTHS[series.step]
    # A quarter dated in March is the calendar's first, and so is one dated on 1 January.
    place = (series.times[0].month - 1) % length
    is_last = place == 2 or series.step.endswith("E")
    first = months - (length - 1 if is_last else 0)
    return first.astype("M8[D]"), (first + length).astype("M8[D]")


def _terms(kind: str, first: np.ndarray, after: np.ndarray) -> list[tuple[str, str, Floats]]:
    """The name, the label and the values of each regressor."""
    if kind == "leap-year":
        return [("leap_year", "A leap day", _leap_years(first, after))]
    if kind.startswith("easter"):
        days = int(kind.partition(":")[2])
        label = f"The {f'{days} days' if days > 1 else 'day'} before Easter"
        return [(f"easter{days}", label, _easter(first, after, days))]
    counts = np.array([np.busday_count(first, after, day[:3]) for day in _DAYS], float)
    if kind == "weekday":
        contrast = counts[:5].sum(axis=0) - WEEKEND_WEIGHT * counts[5:].sum(axis=0)
        return [("weekday", "A weekday in place of a weekend day", contrast)]
    return [
        (f"trading_{day[:3].lower()}", f"A {day} in place of a Sunday", count - counts[-1])
        for day, count in zip(_DAYS[:-1], counts, strict=False)
    ]


def _leap_years(first: np.ndarray, after: np.ndarray) -> Floats:
    """February's length less its mean of 28.25 days."""
    february = (after - 1).astype("M8[Y]").astype("M8[M]") + 1
    start, stop = february.astype("M8[D]"), (february + 1).astype("M8[D]")
    return np.where((first <= start) & (start < after), (stop - start).astype(float) - 28.25, 0.0)


def _easter(first: np.ndarray, after: np.ndarray, days: int) -> Floats:
    """The share of the days before Easter Sunday that fall in the step, less its long-run mean."""
    months = first.astype("M8[M]")
    length = int((after[0].astype("M8[M]") - months[0]).astype(int))
    means = [_mean_share(place, length, days) for place in (months.astype(int) % 12).tolist()]
    return _shares(first, after, days) - np.array(means)


def _shares(first: np.ndarray, after: np.ndarray, days: int) -> Floats:
    years = (after - 1).astype("M8[Y]").astype(int) + 1970
    sunday = np.array([_easter_sunday(year) for year in years.tolist()])
    overlap = np.minimum(after, sunday) - np.maximum(first, sunday - days)
    return np.maximum(overlap.astype(float), 0) / days


@cache
def _mean_share(place: int, length: int, days: int) -> float:
    """Easter's long-run mean share in a step of `length` months, `place` months into the year."""
    starts = np.array(12 * (np.array(_LONG_RUN) - 1970) + place, "M8[M]")
    return float(_shares(starts.astype("M8[D]"), (starts + length).astype("M8[D]"), days).mean())


@cache
def _easter_sunday(year: int) -> np.datetime64:
    new_year = pd.Timestamp(np.datetime64(f"{min(year, 9998):04}-01-01", "s"))
    return np.datetime64((new_year + pd.offsets.Easter()).date(), "D")
