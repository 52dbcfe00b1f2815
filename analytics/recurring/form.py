"""How a list of holidays is best turned into regressors, by BIC."""

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.days import has_weeks
from analytics.core.errors import InputError
from analytics.core.rules import NO_DAYS
from analytics.recurring.departures import Departures
from analytics.regressors.holiday_lists import HolidayList
from analytics.regressors.holiday_shares import holiday_shares
from analytics.regressors.holiday_terms import holiday_input
from analytics.settings.inputs import InputOptions

# The values that each setting is tried at. The first stands unless another is better.
_SIDE = (0, 1, 2, 3)
_FOR_DAYS = {
    "days_in_lieu": ("own",),
    "holiday_effects": ("each", "shared"),
    "holiday_after": _SIDE,
    "holiday_before": _SIDE,
}
_FOR_WEEKS = {"holiday_effects": ("each", "shared")}


def choose_form(departures: Departures, found: HolidayList, given: InputOptions) -> InputOptions:
    """Settle the days before and after, the sharing of effects and days in lieu, unless given."""
    choices = _FOR_WEEKS if has_weeks(departures.series) else _FOR_DAYS
    free = {name: values for name, values in choices.items() if getattr(given, name) is None}
    best = given.model_copy(update={name: values[0] for name, values in free.items()})
    scores = {best: _bic(departures, found, best)} if free else {}
    for name, values in 2 * list(free.items()):  # One choice may change with a later one.
        for value in values:
            if (trial := best.model_copy(update={name: value})) not in scores:
                scores[trial] = _bic(departures, found, trial)
        best = min(scores, key=scores.__getitem__)
    return best


def holiday_regressors(
    departures: Departures, found: HolidayList, options: InputOptions
) -> dict[str, Floats]:
    """The holidays' regressors over the days or weeks. There are none if no holiday falls there."""
    series = departures.series
    usable = departures.usable & ~np.isnan(departures.scaled)
    try:
        if has_weeks(series):
            return holiday_shares(found, options, series, series, usable).regressors
        return holiday_input(found, options, series, series, usable, NO_DAYS).regressors
    except InputError:
        return {}


def _bic(departures: Departures, found: HolidayList, options: InputOptions) -> float:
    """The BIC of the departures' regression on the holidays, with AR(1) errors."""
    regressors = holiday_regressors(departures, found, options)
    seen = departures.usable & ~np.isnan(departures.sizes)
    table = np.column_stack([departures.sizes, np.ones(len(seen)), *regressors.values()])[seen]
    table[1:] -= departures.persistence * table[:-1]
    errors = table[:, 0] - table[:, 1:] @ np.linalg.lstsq(table[:, 1:], table[:, 0])[0]
    n = len(errors)
    return float(n * np.log(errors @ errors + np.finfo(float).tiny) + len(regressors) * np.log(n))
