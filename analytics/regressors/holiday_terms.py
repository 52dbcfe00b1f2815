"""Holidays, and the days about them, as regressors for daily and finer data.

A day has at most one term, so none can repeat another: a holiday's own, or else that of the nearest
holiday. A date that falls now in the week and now at a weekend has a term for each, since a day off
does little on a day that is off anyway.
"""

import re
from typing import NamedTuple

import numpy as np

from analytics.core.arrays import Booleans
from analytics.core.calendars import DAY, Timetable, calendar_of
from analytics.core.errors import InputError
from analytics.core.findings import Action, Finding
from analytics.core.formatting import MOST_LISTED, listed
from analytics.core.series import Series
from analytics.regressors.holiday_lists import HolidayList, holiday_list
from analytics.regressors.terms import Input
from analytics.settings.inputs import InputOptions

_FREQUENCIES = ("daily", "business-daily", "hourly", "subhourly")
# The fewest holidays, all without values, that show a series to be shut on them. One or two might
# be ordinary gaps.
_FEWEST_TO_TELL = 3
_REMOVAL = dict.fromkeys(("holidays", "holiday_before", "holiday_after", "holiday_effects"))
_SHARE = Action("Share one effect", {"holiday_effects": "shared"})


class _Term(NamedTuple):
    """A regressor for a holiday, or for a day near it.

    `offset` counts the series' days from the `holiday`, which is "" for any.
    """

    holiday: str
    offset: int
    weekend: bool = False

    @property
    def name(self) -> str:
        side = self.offset and f"{'before' if self.offset < 0 else 'after'}{abs(self.offset)}"
        words = re.findall(r"\w+", self.holiday.lower().replace("'", ""))
        weekend = "weekend" if self.weekend else ""
        return "_".join(filter(None, ("holiday", *words, side or "", weekend)))

    @property
    def label(self) -> str:
        days = "The day" if abs(self.offset) == 1 else f"{abs(self.offset)} days"
        text = self.holiday or "a holiday"
        text = f"{days} {'before' if self.offset < 0 else 'after'} {text}" if self.offset else text
        text = text[0].upper() + text[1:]
        return f"{text} at a weekend" if self.weekend else text


def has_days(series: Series) -> bool:
    """Whether a series' steps are days, or shorter."""
    return series.times is not None and series.frequency in _FREQUENCIES


def holidays_over(code: str, series: Series) -> HolidayList:
    """The holidays of the series' years, and of the year on either side."""
    if series.times is None or not has_days(series):
        has = "no dates" if series.times is None else f"{series.frequency} steps"
        raise InputError(
            f"Holidays need daily or finer dates, and this series has {has}. For months and "
            "quarters, use the calendar effects.",
            "holidays",
            [Action("Use no holidays", _REMOVAL)],
        )
    return holiday_list(code, series.times[0].year - 1, series.times[-1].year + 1)


def days_of(series: Series) -> np.ndarray:
    assert series.times is not None
    return series.times.to_numpy().astype("M8[D]")


def open_weekdays(series: Series) -> Booleans:
    """For each day from Monday, whether the series has steps on it."""
    timetable = calendar_of(series.step)
    if isinstance(timetable, Timetable):
        starts = np.array(timetable.open) * timetable.size + timetable.origin
        return np.isin(np.arange(7), starts // DAY % 7)
    return np.arange(7) < (5 if series.step == "B" else 7)


def falling_in(found: HolidayList, series: Series) -> np.ndarray:
    """The holidays within the series' span, on weekdays that it has."""
    days = days_of(series)
    due = found.days[(found.days >= days[0]) & (found.days <= days[-1])]
    return due[np.is_busday(due, open_weekdays(series))]


def is_shut(found: HolidayList, series: Series) -> bool:
    """Whether the series has no values on these holidays, as an exchange's trading has none."""
    due = falling_in(found, series)
    traded = np.isin(due, days_of(series)[~np.isnan(series.values)])
    if not found.is_exchange:
        return len(due) >= _FEWEST_TO_TELL and not traded.any()
    return bool(traded.mean() < 0.5 if len(due) else not open_weekdays(series).all())


def holiday_input(options: InputOptions, past: Series, whole: Series, usable: Booleans) -> Input:
    """Build the input that has a regressor for each holiday term that the fit can see.

    `whole` is the series `past`, run on over any steps ahead. A fit sees the `usable` points.
    """
    assert options.holidays is not None
    found = holidays_over(options.holidays, whole)
    days, step_days = np.unique(days_of(whole), return_inverse=True)
    shut = is_shut(found, past)
    terms = _terms(found, days, open_weekdays(whole), options, shut)
    observed = np.unique(step_days[: len(past)][usable]).tolist()
    seen = dict.fromkeys(terms[day] for day in observed if day in terms)
    if not seen and not shut:
        raise InputError(
            f"No holiday of {found.code} falls on a value from {past.span}, so there is no effect "
            "to estimate. Use a longer range, or no holidays.",
            "holidays",
            [Action("Use no holidays", _REMOVAL)],
        )

    def fitted(term: _Term) -> _Term:
        both = all(term._replace(weekend=side) in seen for side in (False, True))
        return term if both else term._replace(weekend=False)

    in_order = sorted(map(fitted, seen), key=lambda t: (_place(found, t), t.offset, t.weekend))
    labels = {term.name: term.label for term in in_order}
    names = np.array([fitted(terms[at]).name if at in terms else "" for at in range(len(days))])
    regressors = {name: (names == name)[step_days].astype(float) for name in labels}
    unknown = {
        fitted(term).label.replace("The day", "the day"): None
        for day, term in sorted(terms.items())
        if day > step_days[len(past) - 1] and fitted(term).name not in labels
    }
    label, cautions = f"{found.code} holidays", _unknown(list(unknown), options)
    if found.region:
        text = (
            f"These are national holidays. A region may have more: name one, as in {found.region}."
        )
        cautions += (Finding(text),)
    return Input(
        "holidays", label, "holidays", regressors, "holidays", _REMOVAL, labels, cautions=cautions
    )


def _terms(
    found: HolidayList, days: np.ndarray, week: Booleans, options: InputOptions, shut: bool
) -> dict[int, _Term]:
    """The term of each of the `days` that has one, by its index."""
    shared = options.holiday_effects == "shared"
    terms: dict[int, _Term] = {}
    offsets = sorted(range(-options.holiday_before, options.holiday_after + 1), key=abs)
    falls = np.is_busday(found.days, week)
    holidays, names = found.days[falls], np.array(found.names, object)[falls]
    weekends = np.isin((days.astype(int) + 3) % 7, found.weekend).tolist()
    for offset in offsets[1:] if shut else offsets:
        # Where there is no trading on a holiday, the days about it are trading days.
        skipped = holidays if shut else holidays[:0]
        moved = np.busday_offset(
            holidays,
            offset - np.sign(offset) if shut else offset,
            "forward" if offset > 0 else "backward",
            week,
            skipped,
        )
        at = np.minimum(np.searchsorted(days, moved), len(days) - 1)
        for day, name in zip(at[days[at] == moved].tolist(), names[days[at] == moved], strict=True):
            terms.setdefault(day, _Term("" if shared else name, offset, weekends[day]))
    return terms


def _place(found: HolidayList, term: _Term) -> tuple[str, str]:
    """A key that sorts terms by where in the year their holiday falls."""
    day = found.days[found.names.index(term.holiday)] if term.holiday else ""
    return str(day)[-5:], term.holiday


def _unknown(labels: list[str], options: InputOptions) -> tuple[Finding, ...]:
    if not labels:
        return ()
    each = options.holiday_effects == "each"
    if len(labels) > MOST_LISTED:
        labels[MOST_LISTED:] = ["others"]
    alternative = ", or one effect for all" if each else ""
    text = (
        f"The forecast reaches {listed(labels)}, for which the range has no value. No effect is "
        f"known, so none is forecast. Use a longer range{alternative}."
    )
    return (Finding(text, "caution", _SHARE if each else None),)
