"""Which of trading days, leap years and Easter pay for themselves.

As in X-13ARIMA-SEATS, each is tested by likelihood under a first model. BIC judges, since with
six kinds to try AICc would often find one by chance.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from analytics.arima.fitting import Fit, fit
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.series import Series
from analytics.regressors.calendars import calendar_inputs
from analytics.regressors.matrix import regressors_of

# Of each group, at most one is taken.
_GROUPS = (("weekday", "trading-day"), ("leap-year",), ("easter:1", "easter:8", "easter:15"))
# With a margin of 2, about one series in thirty that has no calendar effect is given one.
_MARGIN = 2.0
FEWEST_POINTS = 36


@dataclass(frozen=True)
class CalendarDecision:
    """The `kinds` that pay, and by how much they lower BIC together."""

    kinds: tuple[str, ...] = ()
    gain: float = 0.0


def decide_calendar(
    series: Series, first: Fit, set_aside: Mapping[str, Floats]
) -> CalendarDecision:
    """`first` is fitted to the latest points of the series. `set_aside` are its gross outliers."""
    start = len(series) - len(first.values)

    def bic(kinds: Sequence[str]) -> float:
        terms = {**set_aside, **regressors_of(calendar_inputs(kinds, series))}
        regressors = first.regressors | {name: x[start:] for name, x in terms.items()}
        with suppress(InputError):
            return fit(
                first.values,
                first.model,
                constant=first.constant,
                regressors=regressors,
                start=first.coefficients,
            ).bic
        return float("inf")

    kinds: list[str] = []
    lowest = plain = bic(kinds)
    groups = list(_GROUPS)
    while groups:
        trials = [(bic([*kinds, kind]), kind, group) for group in groups for kind in group]
        value, kind, group = min(trials)
        # Once one is there, the others are likely, and need no margin.
        if not value < lowest - _MARGIN * (not kinds):
            break
        lowest, kinds = value, [*kinds, kind]
        groups.remove(group)
    in_order = tuple(kind for group in _GROUPS for kind in group if kind in kinds)
    return CalendarDecision(in_order, plain - lowest if kinds else 0.0)
