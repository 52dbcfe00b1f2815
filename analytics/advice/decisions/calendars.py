"""Which of trading days, leap years and Easter pay for themselves.

As in X-13ARIMA-SEATS, each is tested by likelihood under a first model. BIC judges, since with
six kinds to try AICc would often find one by chance.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from analytics.arima.fitting import Fit, fit
from analytics.core.errors import InputError
from analytics.preparation.prepare import Prepared
from analytics.regressors.calendars import WEEKEND_WEIGHT, calendar_inputs, days_in_a_step
from analytics.regressors.matrix import regressors_of

# Of each group, at most one is taken.
_GROUPS = (("weekday", "trading-day"), ("leap-year",), ("easter:1", "easter:8", "easter:15"))
# The BIC that the first effect must gain. With 2, about one series in thirty that has no calendar
# effect is given one.
_FIRST_EFFECT_GAIN = 2.0
# The shortest series that is tested: three years of months. Set by judgement.
FEWEST_POINTS = 36
# The most that one day can bring in, in average days: that of a shop which opens on two of seven.
_MOST_DAYS = 3.5


@dataclass(frozen=True)
class CalendarDecision:
    """The `kinds` of calendar effect that pay, and by how much they lower BIC together."""

    kinds: tuple[str, ...] = ()
    gain: float = 0.0


def decide_calendar(prepared: Prepared, first: Fit) -> CalendarDecision:
    """Add the best remaining kind of calendar effect while that lowers BIC.

    `first` is the first model, fitted to the latest points of the series.
    """
    series = prepared.series
    start = len(series) - len(first.values)

    def bic(kinds: Sequence[str]) -> float:
        terms = regressors_of(calendar_inputs(kinds, series))
        regressors = first.regressors | {name: x[start:] for name, x in terms.items()}
        with suppress(InputError):
            fitted = fit(
                first.values,
                first.model,
                constant=first.constant,
                regressors=regressors,
                start=first.coefficients,
            )
            if all(_is_possible(name, fitted, prepared) for name in terms):
                return fitted.bic
        return float("inf")

    kinds: list[str] = []
    lowest = plain = bic(kinds)
    groups = list(_GROUPS)
    while groups:
        trials = [(bic([*kinds, kind]), kind, group) for group in groups for kind in group]
        value, kind, group = min(trials)
        # Once one is there, the others are likely, and need no margin.
        margin = 0.0 if kinds else _FIRST_EFFECT_GAIN
        if not value < lowest - margin:
            break
        lowest, kinds = value, [*kinds, kind]
        groups.remove(group)
    # Easter's best length, for one, may change once trading days are in.
    for at, kind in enumerate(kinds[:-1]):
        others = [*kinds[:at], *kinds[at + 1 :]]
        group = next(group for group in _GROUPS if kind in group)
        rivals = ((bic([*others, form]), form) for form in group if form != kind)
        lowest, kinds[at] = min([(lowest, kind), *rivals])
    in_order = tuple(kind for group in _GROUPS for kind in group if kind in kinds)
    return CalendarDecision(in_order, plain - lowest if kinds else 0.0)


def _is_possible(name: str, fitted: Fit, prepared: Prepared) -> bool:
    """Whether one day could have this effect. An extra day cannot lower a flow.

    Easter can be worth any amount, in either direction.
    """
    if name.startswith("easter"):
        return True
    typical = np.nanmedian(np.abs(prepared.original.values), keepdims=True)
    effect = fitted.coefficients[name]
    if name == "weekday":
        effect *= 1 + WEEKEND_WEIGHT
    moved = prepared.transform.invert(prepared.transform.apply(typical) + effect) - typical
    if not abs(moved[0]) < _MOST_DAYS * typical[0] / days_in_a_step(prepared.series):
        return False
    return name != "leap_year" or bool(moved[0] * np.nanmedian(prepared.original.values) > 0)
