"""Seasons that the period leaves out: a second whole one, and long or fractional ones."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from math import ceil

import numpy as np
from scipy import signal

from analytics.arima.fitting import Fit, fit
from analytics.arima.model import Model
from analytics.core.arrays import Floats, standardised
from analytics.core.errors import InputError
from analytics.core.findings import Changes
from analytics.core.formatting import listed
from analytics.core.gaps import latest_stretch
from analytics.core.series import Series
from analytics.correlation.acf import ar_polynomial, autocorrelations, partial_autocorrelations
from analytics.preparation.periods import calendar_cycles
from analytics.regressors.fourier import Fourier
from analytics.regressors.past_origins import past_errors
from analytics.settings.preparation import MAX_PERIOD

# These are judgements, with no tuning on record.

# Only so many of the latest points are looked at, which bounds the time.
MOST_POINTS = 20_000
# The most Fourier pairs that one season is given.
MOST_PAIRS = 10
# The cycles that must be seen before a season is given Fourier terms.
_CYCLES_FOR_WAVES = 2
# Fewer will do if the terms would have helped to forecast what has been seen of the second cycle.
_CYCLES_FOR_A_TRIAL = 1.15
# Where BIC wants none, those that would pay at this cost for each coefficient get that trial too.
_LENIENT_COST = 5.0
# They help if they leave this share of the error.
_HELPS = 0.9
# The trial's origins are so many to a cycle, and at most so many in all.
_ORIGINS_A_CYCLE, _MOST_ORIGINS = 6, 8
# The same for a second period, which loses one cycle to its difference.
_CYCLES_FOR_A_PERIOD = 3
# The least correlation at a second period that the calendar explains: its size, and its standard
# errors.
_CALENDAR_ECHO = (0.1, 4.0)
# The same at any other multiple of the period. More is asked, since it is the best of many.
_OTHER_ECHO = (0.25, 5.0)
# Values are clipped at so many times their median size, about three standard deviations. A few
# spikes would otherwise drown a season.
_CLIP = 4.5

_NOISE = Model.from_orders((1, 1, 1))


@dataclass(frozen=True)
class Season:
    """A season of `length` steps: so many Fourier `pairs` or, with none, a second period.

    `name` is such as "weekly", or empty if the calendar does not explain it.
    """

    name: str
    length: float
    pairs: int = 0
    replaces_period: bool = False

    def __str__(self) -> str:
        return " ".join(filter(None, ("a", self.name, f"season of {self.length:g} steps")))


def further_seasons(series: Series, period: int | None) -> tuple[Season, ...]:
    """Find seasons beside the period, among the calendar's cycles and the period's multiples."""
    values = standardised(latest_stretch(series.values, MOST_POINTS, period).values)
    cycles = calendar_cycles(series, period)
    second = _second_period(values, period, cycles) if period else None
    shorter = int(second.length) if second else period or 1
    return tuple(filter(None, [second, *_waves(values, shorter, cycles)]))


def changes_for(seasons: tuple[Season, ...]) -> Changes:
    """The settings that allow for these seasons."""
    changes: dict[str, int | list[str]] = {}
    if any(season.replaces_period for season in seasons):
        changes["period"] = 1
    if whole := [int(season.length) for season in seasons if not season.pairs]:
        changes["second_period"] = whole[0]
    if waves := [str(Fourier(season.length, season.pairs)) for season in seasons if season.pairs]:
        changes["fourier"] = waves
    return changes


def describe_seasons(seasons: tuple[Season, ...], period: int | None) -> str:
    """Describe the seasons that were found, and how they are best allowed for."""
    first = seasons[0]
    if first.replaces_period:
        return (
            f"The series has {first}, so period {period} slowly slips against it. "
            "Fourier terms, which are smooth waves, keep in step."
        )
    found = listed([str(season) for season in seasons])
    opening = f"Beside its period of {period}, the" if period else "The"
    text = f"{opening} series has {found}."
    if not first.pairs:
        text += f" Take {first.length:g} as the second period."
    if seasons[-1].pairs:
        text += " Fourier terms, which are smooth waves, describe a season too long for a period."
    return text


def _second_period(values: Floats, period: int, cycles: dict[str, float]) -> Season | None:
    """A multiple of the period at which something is left once the shorter lags are allowed for."""
    longest = min(MAX_PERIOD, len(values) // _CYCLES_FOR_A_PERIOD)
    if not (multiples := range(4 * period, longest + 1, period)):
        return None
    rest = _less_means(values, period)
    ar = ar_polynomial(partial_autocorrelations(autocorrelations(rest, 2 * period + 2)))
    rest = signal.lfilter(ar, 1, rest)[len(ar) :]
    reach = _CLIP * np.median(np.abs(rest))
    rest = standardised(np.clip(rest, -reach, reach))
    sizes = np.abs(np.append(0, autocorrelations(rest, longest)))

    def echoes(lag: int, least: tuple[float, float]) -> bool:
        return bool(sizes[lag] > max(least[0], least[1] / np.sqrt(len(rest))))

    for name, length in cycles.items():
        if length in multiples and (
            echoes(int(length), _CALENDAR_ECHO) or _pairs_that_pay(values, period, length)[0]
        ):
            return Season(name, length)
    lag = max(multiples, key=sizes.__getitem__)
    stands_alone = sizes[lag] > 2 * np.median(sizes[period:lag:period])
    # The echo of a year at 52 weeks is the year's, which Fourier terms keep in step with.
    explained = any(abs(lag - length) < period for length in cycles.values())
    return Season("", lag) if echoes(lag, _OTHER_ECHO) and stands_alone and not explained else None


def _waves(values: Floats, period: int, cycles: dict[str, float]) -> Iterator[Season]:
    """Fourier terms for each cycle that no period can match, where BIC wants them."""
    for name, length in cycles.items():
        whole = period > 1 and length % period == 0 and length <= MAX_PERIOD
        if whole or length <= period or len(values) < _CYCLES_FOR_A_TRIAL * length:
            continue
        rounded = round(length) == period
        shorter = 1 if rounded else period
        pairs, leniently = _pairs_that_pay(values, shorter, length)
        if (not pairs and not rounded) or len(values) < _CYCLES_FOR_WAVES * length:
            pairs = _pairs_that_help(values, shorter, length, {pairs, leniently})
        if pairs:
            # A shape that takes every pair has sharp peaks, which the period's terms can add.
            yield Season(name, length, pairs, rounded and pairs < MOST_PAIRS)


def _pairs_that_pay(values: Floats, period: int, length: float) -> tuple[int, int]:
    """How many harmonics longer than the period BIC wants, and how many a lenient cost would."""
    values, most = _less_means(values, period), min(MOST_PAIRS, ceil(length / max(period, 2)) - 1)

    @cache
    def fitted(pairs: int) -> Fit:
        waves = Fourier(length, pairs).columns(np.arange(1.0, len(values) + 1))
        return fit(values, _NOISE, regressors=waves)

    try:
        full = fitted(most)
        ratios = np.array([full.coefficients[x] / full.std_errors[x] for x in full.regressors])
        gains = (np.nan_to_num(ratios) ** 2).reshape(-1, 2).sum(axis=1)
        found = []
        for cost in (np.log(full.n), _LENIENT_COST):
            pairs = int(np.argmax(np.append(0, (gains - 2 * cost).cumsum())))
            pays = pairs and fitted(pairs).loglik - fitted(0).loglik > cost * pairs
            found.append(pairs if pays else 0)
        return found[0], found[1]
    except InputError:
        return 0, 0


def _pairs_that_help(values: Floats, period: int, length: float, tried: set[int]) -> int:
    """The number of pairs that would have forecast the later cycles best, or 0 if none helps.

    BIC cannot tell one cycle of a season from a level that wanders. Nor, at one step ahead, does it
    see much of a season that is slow beside the noise.
    """
    n, horizon = len(values), round(length / _ORIGINS_A_CYCLE)
    count = min(max(int((n - length) // horizon), 1), _MOST_ORIGINS)
    origins = range(max(n - count * horizon, ceil(length)), n, horizon)
    errors = {}
    with suppress(InputError):
        for pairs in sorted({0, *tried}) if any(tried) else ():
            waves = Fourier(length, pairs).columns(np.arange(1.0, n + 1))
            errors[pairs] = past_errors(_less_means(values, period), None, waves, origins)
    if len(errors) < 2:
        return 0
    best = min(errors, key=lambda pairs: errors[pairs].sum())
    mostly = np.mean(errors[best] < errors[0]) > 0.5
    return best if mostly and errors[best].sum() < _HELPS * errors[0].sum() else 0


def _less_means(values: Floats, period: int) -> Floats:
    season = np.arange(len(values)) % period
    return values - (np.bincount(season, values) / np.bincount(season))[season]
