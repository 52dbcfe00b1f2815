"""Holidays, and the days about them, as regressors for daily and finer data.

A day has at most one term, so none can repeat another: a holiday's own, or else that of the nearest
holiday. A date that falls now in the week and now at a weekend has a term for each, since a day off
does little on a day that is off anyway.
"""

import re
from typing import NamedTuple

import numpy as np

from analytics.core.arrays import Booleans
from analytics.core.days import (
    Days,
    days_of,
    follows_the_calendar,
    has_days,
    open_weekdays,
    steps_in_words,
    weekdays_of,
    years_about,
)
from analytics.core.errors import InputError
from analytics.core.findings import Action, Finding
from analytics.core.formatting import MOST_LISTED, capitalised, listed
from analytics.core.rules import BRIDGE_DAYS
from analytics.core.series import Series
from analytics.preparation.shut_days import is_always_zero
from analytics.regressors.holiday_lists import HolidayList, holiday_list
from analytics.regressors.terms import Input
from analytics.settings.inputs import HOLIDAY_FORM, InputOptions

# The fewest holidays, all without values, that show a series to be shut on them. One or two might
# be ordinary gaps.
_FEWEST_TO_TELL = 3
NO_HOLIDAYS = Action(
    "Use no holidays", {**dict.fromkeys(("holidays", *HOLIDAY_FORM)), "-recurring": BRIDGE_DAYS}
)
_SHARE = Action("Share one effect", {"holiday_effects": "shared"})
_IN_LIEU = "a day off in lieu"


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
        stem = "holiday_in_lieu" if self.holiday == _IN_LIEU else coefficient_name(self.holiday)
        weekend = "weekend" if self.weekend else ""
        return "_".join(filter(None, (stem, side or "", weekend)))

    @property
    def label(self) -> str:
        days = "The day" if abs(self.offset) == 1 else f"{abs(self.offset)} days"
        text = self.holiday or "a holiday"
        text = f"{days} {'before' if self.offset < 0 else 'after'} {text}" if self.offset else text
        text = capitalised(text)
        return f"{text} at a weekend" if self.weekend else text


def coefficient_name(holiday: str) -> str:
    """The name of a holiday's coefficient, such as holiday_new_years_day."""
    return "_".join(["holiday", *re.findall(r"\w+", holiday.lower().replace("'", ""))])


def holidays_over(code: str, series: Series) -> HolidayList:
    """The holidays of the series' years, and of the year on either side."""
    if not follows_the_calendar(series):
        raise InputError(
            "Holidays need dates by the quarter, month, week, day or less, and this series has "
            f"{steps_in_words(series)}. Use no holidays, or finer data.",
            "holidays",
            [NO_HOLIDAYS],
        )
    return holiday_list(code, years_about(series))


def falling_in(found: HolidayList, series: Series) -> Days:
    """The holidays within the series' span, on weekdays that it has."""
    days = days_of(series)
    due = found.days[(found.days >= days[0]) & (found.days <= days[-1])]
    return due[np.is_busday(due, open_weekdays(series))]


def is_shut(found: HolidayList, series: Series) -> bool:
    """Whether the series has no values on these holidays, as an exchange's trading has none."""
    if not has_days(series):
        return False
    due = falling_in(found, series)
    traded = np.isin(due, days_of(series)[~np.isnan(series.values)])
    if not found.is_exchange:
        return len(due) >= _FEWEST_TO_TELL and not traded.any()
    return bool(traded.mean() < 0.5 if len(due) else not open_weekdays(series).all())


def holiday_input(
    found: HolidayList,
    options: InputOptions,
    past: Series,
    whole: Series,
    usable: Booleans,
    shut_days: Days,
) -> Input:
    """Build the input that has a regressor for each holiday term that the fit can see.

    `whole` is the series `past`, run on over any steps ahead. A fit sees the `usable` points. The
    `shut_days` are dealt with by rules.
    """
    days, step_days = np.unique(days_of(whole), return_inverse=True)
    shut, week = is_shut(found, past), open_weekdays(whole)
    observed = np.unique(step_days[: len(past)][usable]).tolist()
    # Days in lieu have an effect of their own only if the range has one to estimate it from.
    apart = (
        options.days_in_lieu == "own" and np.isin(found.days[found.in_lieu], days[observed]).any()
    )
    terms = _terms(found, days, week, options, shut=shut, in_lieu_apart=bool(apart))
    seen = dict.fromkeys(terms[day] for day in observed if day in terms)
    if not seen and not shut and not np.isin(found.days, shut_days).any():
        raise nothing_to_estimate(found, past)

    def fitted(term: _Term) -> _Term:
        both = all(term._replace(weekend=side) in seen for side in (False, True))
        return term if both else term._replace(weekend=False)

    in_order = sorted(map(fitted, seen), key=lambda t: (_place(found, t), t.offset, t.weekend))
    labels = {term.name: term.label for term in in_order}
    names = np.array([fitted(terms[at]).name if at in terms else "" for at in range(len(days))])
    regressors = {name: (names == name)[step_days].astype(float) for name in labels}
    zero = _days_at_zero(found, past)
    settled = np.isin(days, np.r_[zero, shut_days])
    unknown = {
        fitted(term).label.replace("The day", "the day"): None
        for day, term in sorted(terms.items())
        if day > step_days[len(past) - 1] and fitted(term).name not in labels and not settled[day]
    }
    return Input(
        "holidays",
        f"{found.code} holidays",
        "holidays",
        regressors,
        "holidays",
        NO_HOLIDAYS.changes,
        labels,
        cautions=_unknown(list(unknown), options),
        shut=np.isin(days, zero)[step_days] if len(zero) else None,
    )


def nothing_to_estimate(found: HolidayList, past: Series) -> InputError:
    """Make the error for a list of which no holiday can show in the series."""
    reach = "" if len(found.days) else " Its list does not reach those years."
    return InputError(
        f"No holiday of {found.code} falls on a value from {past.span}, so there is no effect "
        f"to estimate.{reach} Use a longer range, or no holidays.",
        "holidays",
        [NO_HOLIDAYS],
    )


def _days_at_zero(found: HolidayList, past: Series) -> Days:
    """The days, past and future, of the list or of each holiday on which it has been zero."""
    if not (past.values == 0).any():
        return found.days[:0]
    if is_always_zero(found.days, past):
        return found.days
    groups = np.where(found.in_lieu, _IN_LIEU, found.names)
    zero = [name for name in set(groups) if is_always_zero(found.days[groups == name], past)]
    return found.days[np.isin(groups, zero)]


def _terms(
    found: HolidayList,
    days: Days,
    week: Booleans,
    options: InputOptions,
    *,
    shut: bool,
    in_lieu_apart: bool,
) -> dict[int, _Term]:
    """The term of each of the `days` that has one, by its index."""
    terms: dict[int, _Term] = {}
    offsets = range(-(options.holiday_before or 0), (options.holiday_after or 0) + 1)
    falls = np.is_busday(found.days, week)
    names = np.array(found.names, object)
    if options.holiday_effects == "shared":
        names[:] = ""
    if in_lieu_apart:
        names[found.in_lieu] = _IN_LIEU
    holidays, names = found.days[falls], names[falls]
    weekends = np.isin(weekdays_of(days), found.weekend).tolist()
    for offset in sorted(offsets, key=abs)[1 if shut else 0 :]:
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
            if not offset or name != _IN_LIEU:
                terms.setdefault(day, _Term(name, offset, weekends[day]))
    return terms


def _place(found: HolidayList, term: _Term) -> tuple[str, str]:
    """A key that sorts terms by where in the year their holiday falls."""
    day = found.days[found.names.index(term.holiday)] if term.holiday in found.names else ""
    return str(day)[-5:], term.holiday


def _unknown(labels: list[str], options: InputOptions) -> tuple[Finding, ...]:
    if not labels:
        return ()
    each = options.holiday_effects != "shared"
    if len(labels) > MOST_LISTED:
        labels[MOST_LISTED:] = ["others"]
    alternative = ", or one effect for all" if each else ""
    text = (
        f"The forecast reaches {listed(labels)}, for which the range has no value. No effect is "
        f"known, so none is forecast. Use a longer range{alternative}."
    )
    return (Finding(text, "caution", _SHARE if each else None),)
