"""Forecasts made as if at past dates, and their outcomes."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from analytics.analysis import Analysis, stage
from analytics.arima.fitting import fit, regression_names
from analytics.arima.transfers import among
from analytics.core.errors import InputError
from analytics.core.findings import Changes
from analytics.core.series import Series
from analytics.forecasting.accuracy import Outcomes, mase_scale, score
from analytics.forecasting.automatic import choose
from analytics.forecasting.distribution import Distribution
from analytics.forecasting.ensemble import Ensemble
from analytics.forecasting.forecaster import distribution_of
from analytics.forecasting.future_regressors import future_regressors_at_origin
from analytics.forecasting.members import Member
from analytics.forecasting.plan import FEWEST_FITTED, Plan
from analytics.preparation.prepare import prepare_series
from analytics.preparation.spans import span_text
from analytics.regressors.events import Event, parse_events
from analytics.regressors.matrix import regressors_of, transfers_of, within
from analytics.settings import stages

MOST_FITTED = 20_000
"""At each origin a model is fitted to at most this many of the latest points."""
# Choosing is most of a backtest's cost. So the automatic forecast's models are chosen at about
# four of the origins, but at no fewer than one in five, and only refitted at the others.
_CHOICES, _MOST_SERVED = 4, 5


def choosing_every(plan: Plan) -> int:
    """How many origins in a row are served by one choice of the automatic forecast's models."""
    return min(math.ceil(len(plan.origins) / _CHOICES), _MOST_SERVED)


def forecasts_from(analysis: Analysis, plan: Plan) -> Iterator[Distribution]:
    """Forecast from each of a plan's origins."""
    for at, origin in enumerate(plan.origins):
        chosen_at = plan.origins[at - at % choosing_every(plan)]
        yield forecast_from(analysis, origin, plan.horizon, chosen_at)


def forecast_from(
    analysis: Analysis, origin: int, horizon: int, chosen_at: int | None = None
) -> Distribution:
    """Prepare, fit and forecast with only the points before `origin`.

    Lambda, the trend and the coefficients are estimated afresh. So is any automatic choice, unless
    that of an earlier origin, `chosen_at`, will serve.
    """
    settings, whole = analysis.settings, analysis.prepared
    n = origin - whole.offset
    if n < FEWEST_FITTED or not (past := whole.original.between(0, n)).observed:
        raise InputError("Its range starts too late to leave points to fit.")
    prepared = prepare_series(past, settings.preparation, whole.period, whole.offset)
    prepared = replace(prepared, shut=whole.shut)
    continued = future_regressors_at_origin(analysis, prepared, horizon)
    if settings.model.model is None:
        past_only, ensemble = _choice(analysis, origin, chosen_at or origin)
        # Gaps just before the origin are no part of its range, and are forecast too.
        chosen, extra = ensemble.analysis, n - len(past_only.prepared.series)
        inputs = continued.inputs(chosen.prepared, chosen.settings.inputs, extra)
        future = continued.future(inputs, extra)
        ahead = distribution_of(past_only, ensemble.members, extra + horizon, future)
        return replace(ahead.at(np.arange(extra, extra + horizon)), parts=(), kept=None)
    inputs = continued.inputs(prepared, _so_far(analysis, past).settings.inputs)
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


def outcomes_at(analysis: Analysis, plan: Plan, forecasts: Iterable[Distribution]) -> Outcomes:
    """Score one contender's forecasts from every origin. Values left out are not scored."""
    prepared, options = analysis.prepared, analysis.settings.forecast
    values, targets = prepared.original.values, plan.targets - prepared.offset
    bands = np.array([(x.line(options.point), *x.interval(options.level)) for x in forecasts])
    scales = np.array([mase_scale(values[:at], prepared.period) for at in targets[:, 0]])
    return score(values[targets], bands[:, 0], bands[:, 1], bands[:, 2], scales)


@stage(stages.ENSEMBLE)
def _chosen(analysis: Analysis, origin: int) -> tuple[Analysis, Ensemble]:
    past_only = _as_at(analysis, origin)
    return past_only, choose(past_only)


def _choice(analysis: Analysis, origin: int, chosen_at: int) -> tuple[Analysis, Ensemble]:
    """The analysis at an origin, and its ensemble. A new span, event or column is a new choice."""
    if chosen_at < origin:
        (then, ensemble), now = _chosen(analysis, chosen_at), _as_at(analysis, origin)
        if then.settings == now.settings and all(one.is_estimated for one in ensemble.members):
            with suppress(InputError):
                later = now.under(ensemble.analysis.settings)
                members = tuple(_refitted(one, later) for one in ensemble.members)
                return now, replace(ensemble, analysis=later, members=members)
    return _chosen(analysis, origin)


def _refitted(member: Member, later: Analysis) -> Member:
    """The member with the points that have come since, from the same first point."""
    old, prepared = member.fit, later.prepared
    start = len(member.prepared.series) - len(old.values)
    regressors = within(regressors_of(later.inputs), start, len(prepared.series))
    refitted = fit(
        prepared.series.values[start:],
        old.model,
        constant=old.constant,
        method=old.method,
        regressors=regressors,
        transfers=among(transfers_of(later.inputs), regressors),
        start=old.coefficients,
    )
    return replace(member, prepared=prepared, fit=refitted)


def _so_far(analysis: Analysis, past: Series) -> Analysis:
    """The analysis without the events and recurring days that are yet to show in the past."""
    events = parse_events(analysis.settings.inputs.event, analysis.prepared.original)
    earlier = tuple(text for text, event in events.items() if _shows(event, past))
    return analysis.changed({"event": earlier, "-recurring": _yet_to_occur(analysis, past)})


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


def _as_at(analysis: Analysis, origin: int) -> Analysis:
    """The analysis as it stood at an origin, less the columns yet to vary."""
    so_far = analysis.prepared.original.between(0, origin - analysis.prepared.offset)
    # Dates give the same period at every origin, and leave the adviser free to improve on it.
    undated = analysis.reading.series.frequency == "none"
    changes: Changes = {"period": analysis.prepared.period or 1} if undated else {}
    reading = replace(analysis.reading, series=analysis.reading.series.between(0, origin))
    last = np.flatnonzero(~np.isnan(so_far.whole))[-1]
    spans = [span_text(so_far, span) for span in so_far.left_out if span.start <= last]
    settings = _so_far(analysis, so_far).settings
    past = Analysis(reading, settings.changed({**changes, "end": None, "leave_out": spans}))
    while True:
        n = len(past.prepared.series)
        flat = (one for one in past.inputs if one.column and not within(one.regressors, 0, n))
        if (first := next(flat, None)) is None:
            return past
        past = past.changed(first.removal)
