"""How a named model and the settings for periods and differences are kept in step.

The rule is that a model carries its own differences and seasons. assets/notation.js applies it on
the page, without a request, and tests/browser/test_notation.py holds that to this module.
"""

from collections.abc import Collection, Sequence
from typing import Protocol

from analytics.settings import Params, names_in
from analytics.settings.preparation import MAX_PERIOD, Differencing

DIFFERENCES = names_in(Differencing)
"""The settings that count the differences at lag 1, at the period and at the second period."""
_OF_ONE_MODEL = ("constant", "fix", *DIFFERENCES)
_MOST_REGULAR, _MOST_SEASONAL = 3, 2  # The bounds of those settings.


class Structure(Protocol):
    """What matters here of a model: the lag of each difference, and its seasonal periods."""

    @property
    def differences(self) -> Sequence[int]: ...

    @property
    def periods(self) -> Sequence[int]: ...


def difference_settings_at(periods: Sequence[int]) -> dict[str, int]:
    """Map each differencing setting to the lag that it stands for under these periods."""
    return dict(zip(DIFFERENCES, (1, *periods), strict=False))


def implied_by(
    model: Structure, period: int | None, second: int | None, held: Collection[str] = ()
) -> dict[str, int]:
    """Give the periods and the numbers of differences that go with a model.

    The periods in force stay if they cover the model's seasons. Otherwise they become its two
    shortest, except any of "period" and "second_period" that is `held`. A period is in the result
    only if it moves.
    """
    seasons = sorted(one for one in model.periods if one <= MAX_PERIOD)
    first, later = period, second
    if not set(seasons) <= {period, second}:
        if "period" not in held and period not in seasons[:-1]:
            first = seasons[0]
        longer = [one for one in seasons if first and one > first]
        stays = second and first and second > first and (second in seasons or not longer)
        if "second_period" not in held and not stays:
            later = min(longer, default=None)
    lags = model.differences
    implied = {
        "diff": min(lags.count(1), _MOST_REGULAR),
        "seasonal_diff": min(lags.count(first), _MOST_SEASONAL),
    }
    if first and first != period:
        implied["period"] = first
    if later:
        implied["second_seasonal_diff"] = min(lags.count(later), _MOST_SEASONAL)
    if later != second:
        implied["second_period"] = later or 1
    return implied


def outdated_by(given: Collection[str]) -> tuple[str, ...]:
    """Name the settings that belonged to the last model, if those `given` bring another."""
    return _OF_ONE_MODEL if "model" in given else ()


def unless_implied(params: Params) -> Params:
    """Leave out the differences of settings that name a model."""
    implied = DIFFERENCES if "model" in params else ()
    return {name: value for name, value in params.items() if name not in implied}
