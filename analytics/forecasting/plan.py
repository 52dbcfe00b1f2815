"""Which past dates a backtest forecasts from, and how far ahead."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.analysis import Analysis
from analytics.core.arrays import Integers
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.formatting import counted
from analytics.core.series import Series
from analytics.preparation.prepare import Prepared
from analytics.preparation.spans import indices_of
from analytics.settings.backtest import BacktestOptions

FEWEST_FITTED = 10
"""The fewest points before an origin. Set by judgement."""
# Unless dates are given, the outcomes lie in the last so many years, or horizons if longer.
_RECENT = 3
_UNDATED = Action("Use recent origins", {"origins_from": None, "origins_to": None})


@dataclass(frozen=True)
class Plan:
    """The `origins`, each as the index in the reading of its first unseen point."""

    origins: tuple[int, ...]
    horizon: int

    @property
    def targets(self) -> Integers:
        """The index in the reading of each outcome: a row for each origin."""
        return np.add.outer(self.origins, np.arange(self.horizon))


def kept_for_fitting(n: int, period: int | None) -> int:
    """How many of n points come before every origin, unless the first is chosen."""
    return max(n // 2, min(2 * (period or 1) + 2, 3 * n // 4), FEWEST_FITTED)


def longest_horizon(prepared: Prepared) -> int:
    """The most steps ahead that leave two origins, and enough before them to fit."""
    n = len(prepared.series)
    return n - 1 - kept_for_fitting(n, prepared.period)


def plan_of(analysis: Analysis) -> Plan:
    """Spread the origins evenly over the dates that are chosen, or else over recent ones.

    Each has a value of its own and a whole horizon after it, at most half of which is left out.
    """
    prepared, options = analysis.prepared, analysis.settings.backtest
    series, period = prepared.original, prepared.period or 1
    horizon = _horizon(prepared, analysis.settings.forecast.horizon)
    usable = _with_outcomes(series, horizon, *_limits(prepared, options, horizon))
    if not len(usable):
        is_dated = options.origins_from or options.origins_to
        raise InputError(
            "No origin can be used: at each, the value or those after it are missing or left out. "
            f"{'Choose other dates' if is_dated else 'Shorten the horizon'}, or leave out less.",
            "origins_from" if options.origins_from else "origins_to" if is_dated else "horizon",
            [_UNDATED] if is_dated else [],
        )
    if not options.origins_from:
        earliest = min(kept_for_fitting(usable[-1] + horizon, period), usable[-1])
        # A stride that shares a factor with the period would see a step ahead in few seasons.
        stride = next(step for step in range(horizon, 0, -1) if math.gcd(step, period) == 1)
        recent = max(_recent_steps(series), _RECENT * horizon) - horizon + 1
        most = min(max(recent, options.origins), (options.origins - 1) * stride + 1)
        usable = usable[usable >= earliest][-most:]
    picked = np.linspace(0, len(usable) - 1, min(options.origins, len(usable))).round().astype(int)
    return Plan(tuple((prepared.offset + usable[picked]).tolist()), horizon)


def _horizon(prepared: Prepared, given: int | None) -> int:
    n, longest = len(prepared.series), longest_horizon(prepared)
    if longest < 1:
        raise InputError(
            f"A backtest needs at least {FEWEST_FITTED + 2} points, and the series has {n}. "
            "Use a longer range."
        )
    if given and given > longest:
        raise InputError(
            f"A backtest of this series can look {counted(longest, 'step')} ahead, not "
            f"{given:,}, because the first {n - longest - 1:,} points are kept for fitting. "
            "Shorten the horizon.",
            "horizon",
            [Action("Use the default horizon", {"horizon": None})],
        )
    return given or min(prepared.period or 10, -(-longest // 2))


def _limits(prepared: Prepared, options: BacktestOptions, horizon: int) -> tuple[int, int]:
    """The fewest and the most points of the range that an origin may have seen."""
    series, n = prepared.original, len(prepared.series)
    needed = max(2 * (prepared.period or 1), FEWEST_FITTED)
    enough = int(np.searchsorted(np.cumsum(~np.isnan(series.values)), needed)) + 1
    soonest, latest = min(enough, kept_for_fitting(n, prepared.period)), n - horizon
    since, until = options.origins_from, options.origins_to
    first = _dated(series, since, "origins_from")[0] + 1 if since else soonest
    last = _dated(series, until, "origins_to")[1] if until else latest
    if since and until and first > last:
        swap = Action("Swap them", {"origins_from": until, "origins_to": since})
        text = f"The last origin, {until}, comes before the first, {since}. Put the earlier first."
        raise InputError(text, "origins_to", [swap])
    if (seen := min(first, last)) < soonest:
        setting, date = "origins_from" if since else "origins_to", series.label(soonest - 1)
        raise InputError(
            f"An origin at {series.label(seen - 1)} has too little before it: "
            f"{counted(series.between(0, seen).observed, 'value')}, where a fit needs "
            f"{series.between(0, soonest).observed:,}. Choose {date} or later.",
            setting,
            [Action(f"Start at {date}", {setting: date}) if since else _UNDATED],
        )
    if first > latest:
        raise InputError(
            f"An origin at {series.label(first - 1)} has too little after it to check "
            f"{counted(horizon, 'step')} ahead. Choose {series.label(latest - 1)} or earlier, or "
            "shorten the horizon.",
            "origins_from",
            [_UNDATED],
        )
    return first, min(last, latest)


def _dated(series: Series, text: str, setting: str) -> tuple[int, int]:
    start, stop = indices_of(series, text, setting)
    if stop == 0 or start >= len(series):
        raise InputError(
            f"The origin '{text[:40]}' lies outside the range in use, {series.span}. Choose one "
            "within it.",
            setting,
            [Action("Clear it", {setting: None})],
        )
    return start, stop


def _with_outcomes(series: Series, horizon: int, first: int, last: int) -> Integers:
    """The origins from `first` to `last` that are worth forecasting from."""
    at, known = np.arange(first, last + 1), ~np.isnan(series.values)
    left_out = np.zeros(len(series), bool)
    for span in series.left_out:
        left_out[span.start : span.stop] = True
    totals = np.cumsum([known, left_out], axis=1)
    scored, unscored = totals[:, at + horizon - 1] - totals[:, at - 1]
    return at[known[at - 1] & (scored > 0) & (2 * unscored <= horizon)]


def _recent_steps(series: Series) -> int:
    if series.times is None:
        return len(series)
    return int((series.times > series.times[-1] - pd.DateOffset(years=_RECENT)).sum())
