"""From the series as read to the one that is modelled: range, transform, trend, differences."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial import Polynomial

from analytics.core.arrays import Floats
from analytics.core.cache import remember
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.formatting import counted
from analytics.core.polynomials import difference
from analytics.core.rules import Rule
from analytics.core.series import Series
from analytics.preparation.periods import propose_period
from analytics.preparation.shut_days import without_shut_days
from analytics.preparation.spans import check_what_is_left, indices_of, leave_out, parse_spans
from analytics.preparation.transforms import Transform, make_transform
from analytics.reading import Reading
from analytics.settings.preparation import Differencing, Preparation

# Variation this far below the data's own size is rounding error: about 500 machine epsilons.
_ROUNDING = 1e-13


@dataclass(frozen=True, eq=False)
class Prepared:
    """The series before differencing, and the way back to its original units.

    `original` is the chosen range, which starts `offset` points into the reading, with gaps for
    what is left out. `series` is that transformed, less `trend`, a polynomial in the index from 0.
    `period` is None where there is no season, and `second_period` where there is no longer one.
    The series was zero on all the days of the rules in `shut`, which are gaps too.
    """

    original: Series
    transform: Transform
    trend: Polynomial | None
    series: Series
    period: int | None
    offset: int = 0
    second_period: int | None = None
    shut: tuple[Rule, ...] = ()

    @property
    def periods(self) -> tuple[int, ...]:
        """The seasons in force, shortest first."""
        return tuple(filter(None, (self.period, self.second_period)))

    @property
    def name(self) -> str:
        """The name of `series` with what was done to it, such as "log(sales), less a line"."""
        name = self.transform.describe(self.original.name)
        if self.trend is None:
            return name
        degree = self.trend.degree()
        trends = ("its mean", "a line", "a quadratic", "a cubic")
        return f"{name}, less {trends[degree] if degree < 4 else f'a trend of degree {degree}'}"

    def with_trend(self, values: Floats, start: int = 0) -> Floats:
        """Add the trend back to values of `series` from index `start` on, perhaps future."""
        if self.trend is None:
            return values
        return values + self.trend(np.arange(start, start + len(values)))

    def restore(self, values: Floats, start: int = 0) -> Floats:
        """Convert values of `series`, from index `start` on, back to the original units."""
        return self.transform.invert(self.with_trend(values, start))


def prepare(reading: Reading, options: Preparation, recurring: Sequence[str] = ()) -> Prepared:
    """Cut the reading to the range, leave spans out, settle the period, transform and detrend."""
    start, stop = _range(reading.series, options)
    period = options.period or proposed_period(reading)[0]
    in_range = reading.series.between(start, stop)
    original = leave_out(in_range, parse_spans(options.leave_out, in_range).values())
    check_what_is_left(original, period)
    original, shut = without_shut_days(original, list(map(Rule.parse, recurring)))
    return replace(prepare_series(original, options, period, start), shut=shut)


def prepare_series(
    original: Series, options: Preparation, period: int | None, offset: int = 0
) -> Prepared:
    """Transform and detrend a series whose range is settled, using nothing outside it."""
    period = None if period == 1 else period
    transform = make_transform(original, options.transform, options.boxcox_lambda, period)
    # What is left out may be beyond the transform, as a closed shop's zeros are beyond the log.
    with np.errstate(all="ignore"):
        values, whole = transform.apply(original.values), transform.apply(original.whole)
    if np.isinf(values).any():
        raise InputError(
            "The transformed values are too large to hold. Choose a milder transform.", "transform"
        )
    trend = None if options.detrend is None else _fit_trend(values, options.detrend)
    if trend is not None:
        line = trend(np.arange(len(values)))
        values, whole = _without_rounding(values - line, values), whole - line
    series = original.with_values(values, np.where(np.isinf(whole), np.nan, whole))
    second = _second_period(options, period)
    return Prepared(original, transform, trend, series, period, offset, second)


def _second_period(options: Preparation, period: int | None) -> int | None:
    second = options.second_period
    if second is None or second == 1:
        return None
    if period is None or second <= period:
        first = f"the first, {period}" if period else "a first period, and there is none"
        raise InputError(
            f"The second period, {second}, must be longer than {first}. "
            "Give the shorter season as the period, and the longer as the second.",
            "second_period",
            [Action("Use no second period", {"second_period": None, "second_seasonal_diff": None})],
        )
    return second


@remember
def proposed_period(reading: Reading) -> tuple[int | None, str]:
    """The period that the dates imply or, without dates, that the data show, and the reason."""
    if reading.series.frequency != "none":
        return reading.period, reading.period_reason
    return propose_period(reading.series.values)


def difference_lags(options: Differencing, prepared: Prepared) -> list[int]:
    """The lag of each difference, such as [1, 12]."""
    lags = [1] * (options.diff or 0)
    for name, period, which in (
        ("seasonal_diff", prepared.period, "period"),
        ("second_seasonal_diff", prepared.second_period, "second period"),
    ):
        if not (count := getattr(options, name)):
            continue
        if period is None:
            raise InputError(
                f"That seasonal difference needs a {which}, and this series has none. "
                f"Give the {which}, or do without the difference.",
                which.replace(" ", "_"),
                [Action("Take no seasonal difference", {name: None})],
            )
        lags += [period] * count
    return lags


def differenced(series: Series, lags: Sequence[int]) -> Series:
    """The series differenced at each lag, without the start-up points that this uses up."""
    lost = sum(lags)
    if not lost:
        return series
    if lost >= len(series) - 1:
        raise InputError(
            f"These differences use up {counted(lost, 'point')}, and the series has {len(series)}. "
            "Take fewer differences, a shorter period or a longer range.",
            "seasonal_diff" if max(lags) > 1 else "diff",
        )
    values = _without_rounding(difference(series.values, lags), series.values)
    whole = difference(series.whole, lags) if series.left_out else None
    return series.between(lost, len(series)).with_values(values, whole)


def _without_rounding(result: Floats, source: Floats) -> Floats:
    """Make a result exactly constant if only rounding varies, lest that show correlations."""
    observed = result[~np.isnan(result)]
    if len(observed) and np.ptp(observed) <= _ROUNDING * np.nanmax(np.abs(source)):
        return np.where(np.isnan(result), np.nan, np.median(observed))
    return result


def _fit_trend(values: Floats, degree: int) -> Polynomial:
    observed = np.flatnonzero(~np.isnan(values))
    if len(observed) < degree + 3:
        raise InputError(
            f"A trend of degree {degree} needs at least {degree + 3} points, and there are "
            f"{len(observed)}. Choose a lower degree or a longer range.",
            "detrend",
        )
    return Polynomial.fit(observed, values[observed], degree)


def _range(series: Series, options: Preparation) -> tuple[int, int]:
    """The indices of the range, without gaps at either end."""
    start = 0 if options.start is None else indices_of(series, options.start, "start")[0]
    stop = len(series) if options.end is None else indices_of(series, options.end, "end")[1]
    observed = np.flatnonzero(~np.isnan(series.values[start:stop]))
    if not len(observed):
        raise InputError(
            f"No value lies in that range. The series runs from {series.label(0)} to "
            f"{series.label(len(series) - 1)}: choose a range within it, earlier end first.",
            "end" if options.start is None else "start",
            [Action("Use the whole series", {"start": None, "end": None})],
        )
    return start + int(observed[0]), start + int(observed[-1]) + 1
