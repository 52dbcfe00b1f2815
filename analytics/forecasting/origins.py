"""The past dates that a backtest forecasts from, and a forecast made as if at one of them."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analytics.analysis import Analysis
from analytics.arima.fitting import fit, regression_names
from analytics.arima.transfers import among
from analytics.core.errors import InputError
from analytics.core.findings import Action, Changes
from analytics.core.formatting import counted
from analytics.core.series import Series
from analytics.forecasting.accuracy import Outcomes, mase_scale, score
from analytics.forecasting.automatic import choose
from analytics.forecasting.distribution import Distribution
from analytics.forecasting.forecaster import distribution_of
from analytics.forecasting.future_regressors import future_regressors_at_origin
from analytics.forecasting.members import Member
from analytics.preparation.prepare import Prepared, prepare_series
from analytics.preparation.spans import span_text
from analytics.regressors.events import Event, parse_events
from analytics.regressors.matrix import regressors_of, transfers_of, within

MOST_FITTED = 20_000
"""At each origin a model is fitted to at most this many of the latest points."""
# The fewest points before an origin. Set by judgement.
_FEWEST_FITTED = 10


def longest_horizon(prepared: Prepared) -> int:
    """The most steps ahead that leave two origins, and enough before them to fit."""
    n, period = len(prepared.series), prepared.period or 1
    return n - 1 - max(n // 2, min(2 * period + 2, 3 * n // 4), _FEWEST_FITTED)


def plan(prepared: Prepared, horizon: int | None, most: int) -> tuple[range, int]:
    """The origins, each as the index in the reading of its first unseen point, and the horizon.

    At least half of the series comes before every origin, and a whole horizon after it. The
    stride shares no factor with the period, lest a step ahead always fall in the same season.
    """
    n, period = len(prepared.series), prepared.period or 1
    longest = longest_horizon(prepared)
    earliest = n - longest - 1
    if longest < 1:
        raise InputError(
            f"A backtest needs at least {_FEWEST_FITTED + 2} points, and the series has {n}. "
            "Use a longer range."
        )
    horizon = horizon or min(prepared.period or 10, -(-longest // 2))
    if horizon > longest:
        raise InputError(
            f"A backtest of this series can look {counted(longest, 'step')} ahead, not "
            f"{horizon:,}, because the first {earliest:,} points are kept for fitting. "
            "Shorten the horizon.",
            "horizon",
            [Action("Use the default horizon", {"horizon": None})],
        )
    room = n - horizon - earliest
    count = min(most, room + 1)
    widest = min(horizon, room // (count - 1))
    stride = next(step for step in range(widest, 0, -1) if math.gcd(step, period) == 1)
    last = prepared.offset + n - horizon
    return range(last - (count - 1) * stride, last + 1, stride), horizon


def forecast_from(analysis: Analysis, origin: int, horizon: int) -> Distribution:
    """Prepare, fit and forecast with only the points before `origin`.

    Lambda, the trend, the coefficients and any automatic choice are all estimated afresh.
    """
    settings, whole = analysis.settings, analysis.prepared
    n = origin - whole.offset
    if n < _FEWEST_FITTED or not (past := whole.original.between(0, n)).observed:
        raise InputError("Its range starts too late to leave points to fit.")
    prepared = prepare_series(past, settings.preparation, whole.period, whole.offset)
    prepared = replace(prepared, shut=whole.shut)
    events = parse_events(settings.inputs.event, whole.original)
    earlier = tuple(text for text, event in events.items() if _shows(event, past))
    continued = future_regressors_at_origin(analysis, prepared, horizon)
    so_far = analysis.changed({"event": earlier, "-recurring": _yet_to_occur(analysis, past)})
    if settings.model.model is None:
        past_only = _as_at(so_far, past)
        ensemble = choose(past_only)
        # Gaps just before the origin are no part of its range, and are forecast too.
        chosen, extra = ensemble.analysis, n - len(past_only.prepared.series)
        inputs = continued.inputs(chosen.prepared, chosen.settings.inputs, extra)
        future = continued.future(inputs, extra)
        ahead = distribution_of(past_only, ensemble.members, extra + horizon, future)
        return replace(ahead.at(np.arange(extra, extra + horizon)), parts=(), kept=None)
    inputs = continued.inputs(prepared, so_far.settings.inputs)
    start, given = max(n - MOST_FITTED, 0), analysis.fixed[0]
    regressors = within(regressors_of(inputs), start, n, given)
    transfers = among(transfers_of(inputs), regressors)
    absent = {name for one in analysis.inputs for name in one.names}
    absent -= set(regression_names(list(regressors), transfers))
    fitted = fit(
        prepared.series.values[start:],
        analysis.model,
        constant=settings.model.constant,
        method=settings.model.method,
        fixed={name: value for name, value in given.items() if name not in absent},
        regressors=regressors,
        transfers=transfers,
    )
    return distribution_of(analysis, [Member(prepared, fitted)], horizon, continued.future(inputs))


def outcomes_at(
    analysis: Analysis, origins: Sequence[int], forecasts: Sequence[Distribution]
) -> Outcomes:
    """Score one contender's forecasts from every origin. Values left out are not scored."""
    prepared = analysis.prepared
    values, starts = prepared.original.values, [origin - prepared.offset for origin in origins]
    options, horizon = analysis.settings.forecast, len(forecasts[0].centre)
    intervals = np.array([forecast.interval(options.level) for forecast in forecasts])
    return score(
        np.array([values[at : at + horizon] for at in starts]),
        np.array([forecast.line(options.point) for forecast in forecasts]),
        intervals[:, 0],
        intervals[:, 1],
        np.array([mase_scale(values[:at], prepared.period) for at in starts]),
    )


def _shows(event: Event, past: Series) -> bool:
    """Whether the event has had an effect on some value so far."""
    return bool(event.values(len(past))[~np.isnan(past.values)].any())


def _yet_to_occur(analysis: Analysis, past: Series) -> list[str]:
    """The rules for recurring days that have had no effect on a value so far."""
    seen = ~np.isnan(past.values)
    return [
        str(one.removal["-recurring"])
        for one in analysis.inputs
        if one.kind == "recurring" and one.regressors
        if not any(values[: len(past)][seen].any() for values in one.regressors.values())
    ]


def _as_at(analysis: Analysis, so_far: Series) -> Analysis:
    """The analysis as it stood with only `so_far` seen, less the columns yet to vary."""
    # Dates give the same period at every origin, and leave the adviser free to improve on it.
    undated = analysis.reading.series.frequency == "none"
    changes: Changes = {"period": analysis.prepared.period or 1} if undated else {}
    origin = analysis.prepared.offset + len(so_far)
    reading = replace(analysis.reading, series=analysis.reading.series.between(0, origin))
    last = np.flatnonzero(~np.isnan(so_far.whole))[-1]
    spans = [span_text(so_far, span) for span in so_far.left_out if span.start <= last]
    past = Analysis(
        reading, analysis.settings.changed({**changes, "end": None, "leave_out": spans})
    )
    while True:
        n = len(past.prepared.series)
        flat = (one for one in past.inputs if one.column and not within(one.regressors, 0, n))
        if (first := next(flat, None)) is None:
            return past
        past = past.changed(first.removal)
