"""Trading days, leap years and Easter in months and quarters, as X-13ARIMA-SEATS defines them."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.days import (
    Days,
    days_covered,
    has_days,
    has_months,
    has_weeks,
    months_in_a_step,
    steps_in_words,
    years_of,
)
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.rules import WEEKDAYS, Rule, shares_in
from analytics.core.series import Series
from analytics.regressors.terms import Input
from analytics.settings.inputs import DECLINED

# The most days before Easter that an effect may cover, as in X-13.
LONGEST_EASTER = 25
# Five weekdays to two weekend days, so that the contrast is zero over a whole week, as in X-13.
WEEKEND_WEIGHT = 2.5
_NAMES = {
    "trading-day": "trading days",
    "weekday": "weekdays against weekends",
    "leap-year": "leap years",
}
# X-13 centres Easter on its mean over these years.
_LONG_RUN = range(1600, 2100)


def days_in_a_step(series: Series) -> float:
    """The average number of days in a step of a monthly or quarterly series."""
    return months_in_a_step(series) * 365.25 / 12


def calendar_name(text: str, *, capital: bool = False) -> str:
    """A kind of calendar effect for people, such as "Easter (8 days)"."""
    kind, _, days = text.strip().lower().partition(":")
    if kind == "easter":
        return "Easter (1 day)" if days.strip() == "1" else f"Easter ({days.strip()} days)"
    name = _NAMES.get(kind, text)
    return name.capitalize() if capital else name


def calendar_inputs(
    texts: Sequence[str], series: Series, week_ends: bool | None = None
) -> Iterator[Input]:
    """Build the calendar inputs over the times of `series`, which includes any steps ahead."""
    kinds = {_parse(text): text for text in texts if text != DECLINED}
    if not kinds:
        return
    for kind, text in kinds.items():
        if not has_months(series) and not (has_weeks(series) and kind.startswith("easter")):
            raise _unsuited(kind, text, series)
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
    first, after = days_covered(series, week_ends)
    for kind, text in kinds.items():
        terms = _terms(kind, first, after)
        regressors = {name: values for name, _, values in terms}
        labels = {name: label for name, label, _ in terms}
        removal = {"-calendar": text}
        name = calendar_name(kind, capital=True)
        yield Input(kind, name, "calendar", regressors, "calendar", removal, labels)


def _unsuited(kind: str, text: str, series: Series) -> InputError:
    """Refuse a calendar effect that the series' steps cannot show, and offer its counterpart."""
    remedy, actions = "Remove them.", [Action("Remove them", {"calendar": None})]
    if has_days(series) and kind.startswith("easter"):
        rule = str(Rule("feast", "easter", -int(kind.partition(":")[2]), -1))
        remedy = f"For Easter in daily or finer data, use the recurring days {rule}."
        actions.insert(0, Action(f"Use {rule}", {"-calendar": text, "+recurring": rule}))
    elif has_days(series) or has_weeks(series):
        remedy = "Every week has the same weekdays. For the days that are off, use holidays."
    return InputError(
        "Trading days and leap years need monthly or quarterly dates, and Easter those or weeks. "
        f"This series has {steps_in_words(series)}. {remedy}",
        "calendar",
        actions,
    )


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


def _terms(kind: str, first: Days, after: Days) -> list[tuple[str, str, Floats]]:
    """The name, the label and the values of each regressor."""
    if kind == "leap-year":
        return [("leap_year", "A leap day", _leap_years(first, after))]
    if kind.startswith("easter"):
        days = int(kind.partition(":")[2])
        label = f"The {f'{days} days' if days > 1 else 'day'} before Easter"
        return [(f"easter{days}", label, _easter(first, after, days))]
    counts = np.array([np.busday_count(first, after, day[:3]) for day in WEEKDAYS], float)
    if kind == "weekday":
        contrast = counts[:5].sum(axis=0) - WEEKEND_WEIGHT * counts[5:].sum(axis=0)
        return [("weekday", "A weekday in place of a weekend day", contrast)]
    return [
        (f"trading_{day[:3].lower()}", f"A {day} in place of a Sunday", count - counts[-1])
        for day, count in zip(WEEKDAYS[:-1], counts, strict=False)
    ]


def _leap_years(first: Days, after: Days) -> Floats:
    """February's length less its mean of 28.25 days."""
    february = (after - 1).astype("M8[Y]").astype("M8[M]") + 1
    start, stop = february.astype("M8[D]"), (february + 1).astype("M8[D]")
    return np.where((first <= start) & (start < after), (stop - start).astype(float) - 28.25, 0.0)


def _easter(first: Days, after: Days, days: int) -> Floats:
    """The share of the days before Easter Sunday that fall in the step, less its long-run mean.

    A week has no place in the year, and so no such mean.
    """
    if after[0] - first[0] == np.timedelta64(7, "D"):
        return _shares(first, after, days)
    months = first.astype("M8[M]")
    length = int((after[0].astype("M8[M]") - months[0]).astype(int))
    means = [_mean_share(place, length, days) for place in (months.astype(int) % 12).tolist()]
    return _shares(first, after, days) - np.array(means)


def _shares(first: Days, after: Days, days: int) -> Floats:
    years = range(max(years_of(first)[0], 1), min(years_of(after)[-1], 9998) + 1)
    return shares_in(*Rule("feast", "easter", -days, -1).occurrences(years), first, after)


@cache
def _mean_share(place: int, length: int, days: int) -> float:
    """Easter's long-run mean share in a step of `length` months, `place` months into the year."""
    starts = np.array(12 * (np.array(_LONG_RUN) - 1970) + place, "M8[M]")
    return float(_shares(starts.astype("M8[D]"), (starts + length).astype("M8[D]"), days).mean())
