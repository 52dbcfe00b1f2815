"""A series taken apart by season: STL, and the strength of its seasonal part."""

from dataclasses import dataclass

import numpy as np
from statsmodels.tsa.seasonal import STL

from analytics.core.arrays import Floats, Integers, standardised
from analytics.core.errors import InputError
from analytics.core.gaps import Stretch, latest_stretch
from analytics.core.series import Series
from analytics.preparation.prepare import Prepared

NO_PERIOD = "There is no period. Give one, or take one from the periodogram."

# Only this many of the latest points are decomposed, which bounds the time taken.
MOST_POINTS = 20_000
# The span of the seasonal smoother, in seasons: the default of R's forecast::mstl.
SEASONAL_WINDOW = 11
# The same for a second season.
SECOND_WINDOW = 15


@dataclass(frozen=True, eq=False)
class Decomposition:
    """The stretch's values as trend + seasonal + remainder, plus any `second` season."""

    stretch: Stretch
    period: int
    trend: Floats
    seasonal: Floats
    remainder: Floats
    seasonal_strength: float
    trend_strength: float
    second: Floats | None = None
    second_strength: float | None = None


def has_seasons(values: Floats, period: int | None) -> bool:
    """Whether there is a period, and more than two seasons' worth of observed points."""
    return period is not None and period > 1 and np.isfinite(values).sum() > 2 * period


def decompose(values: Floats, period: int, second: int | None = None) -> Decomposition:
    """STL (Cleveland et al. 1990) of the latest points, with the settings of R's `mstl`.

    As there, two seasons are each estimated twice, from the series less the other.
    """
    longest = second or period
    stretch = latest_stretch(values, MOST_POINTS, longest)
    if not has_seasons(values[stretch.start :], longest):
        raise InputError(
            f"Separating a season of {longest} points takes at least {2 * longest + 1} values. "
            "Use a longer range or a shorter period.",
            "second_period" if second else "period",
        )
    scaled = standardised(stretch.values)
    other: Floats = np.zeros(len(scaled))
    for _ in range(2 if second else 1):
        season, trend = _stl(scaled - other, period, SEASONAL_WINDOW)
        if second:
            other, trend = _stl(scaled - season, second, SECOND_WINDOW)
    rest = scaled - other - season - trend
    unit = np.ptp(stretch.values) / np.ptp(scaled) if scaled.any() else 0.0
    # Interpolated points have no noise of their own, and would flatter the strengths.
    seen = np.isfinite(values[stretch.start :][: len(scaled)])
    return Decomposition(
        stretch,
        period,
        trend=stretch.values - (season + other) * unit - rest * unit,
        seasonal=season * unit,
        remainder=rest * unit,
        seasonal_strength=_strength(season[seen], rest[seen]),
        trend_strength=_strength(trend[seen], rest[seen]),
        second=other * unit if second else None,
        second_strength=_strength(other[seen], rest[seen]) if second else None,
    )


def decomposition_of(prepared: Prepared) -> Decomposition:
    """Decompose the prepared series, at its second period too if it is long enough for that."""
    if not prepared.period:
        raise InputError(NO_PERIOD, "period")
    values, second = prepared.series.values, prepared.second_period
    return decompose(values, prepared.period, second if has_seasons(values, second) else None)


def without_season(series: Series, parts: Decomposition) -> Floats:
    """The values less their seasons, with NaN outside the stretch. Those left out are there too."""
    seasons = np.full(len(series), np.nan)
    both = parts.seasonal if parts.second is None else parts.seasonal + parts.second
    seasons[parts.stretch.start :][: len(both)] = both
    return series.whole - seasons


def _stl(values: Floats, period: int, window: int) -> tuple[Floats, Floats]:
    """The season and the trend."""
    trend_window = _next_odd(1.5 * period / (1 - 1.5 / window))
    low_pass = _next_odd(period + 1)
    parts = STL(
        values,
        period=period,
        seasonal=window,
        trend=trend_window,
        low_pass=low_pass,
        seasonal_deg=0,
        seasonal_jump=_jump(window),
        trend_jump=_jump(trend_window),
        low_pass_jump=_jump(low_pass),
    ).fit(inner_iter=2, outer_iter=0)
    return parts.seasonal, parts.trend


def _strength(part: Floats, remainder: Floats) -> float:
    """The strength of an STL component of a standardised series, from 0 to 1.

    The measure is Wang, Smith and Hyndman's (2006).
    """
    together = np.var(part + remainder)
    return float(max(0.0, 1 - np.var(remainder) / together)) if together > 1e-20 else 0.0


def _next_odd(width: float) -> int:
    return int(np.ceil(width)) | 1


def _jump(window: int) -> int:
    return -(-window // 10)


@dataclass(frozen=True, eq=False)
class SeasonTable:
    """The latest seasons, one to a row, and the index at which each starts.

    `profile` is each position's mean distance from a centred moving average of one season.
    """

    rows: Floats
    starts: Integers
    profile: Floats


def season_table(values: Floats, period: int, phase: int, most: int) -> SeasonTable:
    """Fold a series whose first point is `phase` steps into a season. NaN pads both ends."""
    padding = (phase, -(phase + len(values)) % period)
    rows = np.pad(values, padding, constant_values=np.nan).reshape(-1, period)
    starts = np.maximum(np.arange(len(rows)) * period - phase, 0)
    rows = rows[-most:]
    weights = np.convolve(np.ones(period), np.ones(2 - period % 2))
    padded = np.pad(rows.ravel(), len(weights) // 2, constant_values=np.nan)
    bridged = latest_stretch(padded, len(padded), period)
    padded[bridged.start : bridged.start + len(bridged.values)] = bridged.values
    trend = np.convolve(padded, weights / weights.sum(), "valid").reshape(rows.shape)
    profile = np.ma.masked_invalid(rows - trend).mean(axis=0).filled(np.nan)
    return SeasonTable(rows, starts[-most:], profile)
