"""What the reader of a forecast should be told before relying on it."""

from collections.abc import Iterator

import numpy as np

from analytics.analysis import Analysis
from analytics.arima.diagnostics import fails_slightly, residuals_pass
from analytics.core.days import days_of
from analytics.core.findings import Action, Finding
from analytics.core.formatting import counted
from analytics.core.series import Series
from analytics.forecasting.account import new_level
from analytics.forecasting.bounds import of_the_bounds
from analytics.forecasting.distribution import Distribution
from analytics.forecasting.members import Future, Member, average
from analytics.recurring import among_the_left_out, disruptions_beside, left_by_the_fit
from analytics.regressors.set_aside import SetAside, set_aside

# These are judgements, with no tuning on record.

# Plain intervals get a caution if allowing for estimation would make them so many times as wide.
_NOTABLY_WIDER = 1.1
# That is not worked out for a series of over so many points,
_AMPLE = 500
# if it also has over so many for each step ahead.
_AMPLE_PER_STEP = 10

_TAKE_LOGS = Action("Take logs instead", {"transform": "log", "boxcox_lambda": None})


def of_a_named_model(analysis: Analysis, plain: Distribution, future: Future) -> Iterator[Finding]:
    """Caution against a named model's outliers, failing residuals and narrow intervals.

    The model is left as it is, and each remedy is offered.
    """
    missed = left_by_the_fit(analysis) or among_the_left_out(analysis)
    if missed and not analysis.settings.inputs.declines_days:
        text = f"{missed.summary} This forecast does not allow for that."
        yield Finding(text, "caution" if missed.adds_days else "info", missed.action)
    if not analysis.settings.advice.keep_outliers and (aside := left_in(analysis)):
        text = f"Outliers were left in, and may bend this forecast: {aside.name}."
        yield Finding(text, "caution", Action("Set aside", aside.changes))
        yield from new_level(analysis, aside)
    if fails_slightly(analysis.fit, *analysis.prepared.periods):
        yield Finding(
            "The model's residuals fail their check, but by too little to change this forecast "
            "much."
        )
    elif not residuals_pass(analysis.fit, *analysis.prepared.periods):
        yield Finding(
            "The model's residuals fail their check, so it misses something in the series, and "
            "its intervals may be wrong.",
            "caution",
        )
    if analysis.settings.forecast.interval is None:
        yield from _narrowness(analysis, plain, future)


def left_in(analysis: Analysis) -> SetAside:
    """The disruptions that a named model does not allow for."""
    found = disruptions_beside(left_by_the_fit(analysis), analysis)
    return set_aside(analysis.prepared.original, analysis.settings, found)


def of_the_limits(
    analysis: Analysis, distribution: Distribution, ahead: Series
) -> Iterator[Finding]:
    """Say where the forecast or its limits meet a bound, or the end of the transform's range."""
    options = analysis.settings.forecast
    _, upper = distribution.interval(options.level)
    missing = np.flatnonzero(~np.isfinite(distribution.line(options.point)))
    if len(missing) and not distribution.has_mean:
        yield Finding(
            f"At {len(missing)} of the steps, from {ahead.label(missing[0])}, the forecast does "
            "not exist. This transform squeezes every value, however large, into a bounded range. "
            "The model's forecast leaves that range, so it cannot be turned back into a value.",
            "bad",
            _TAKE_LOGS,
        )
    elif len(missing):
        other = "the median" if options.point == "mean" else "fewer differences"
        yield Finding(
            f"At {len(missing)} of the steps, from {ahead.label(missing[0])}, the forecast does "
            f"not exist: it is too large for any number to hold. Use a shorter horizon or {other}.",
            "bad",
        )
    elif not np.isfinite(upper).all():
        other = "fewer differences" if distribution.has_mean else "the log"
        yield Finding(
            "Undoing the transform leaves some of the intervals with no upper limit. "
            f"A shorter horizon or {other} would give them one.",
            "caution",
        )
    if distribution.shut is not None and distribution.shut.any():
        days = counted(len(np.unique(days_of(ahead)[distribution.shut])), "day")
        yield Finding(f"The forecast is zero on {days} on which the series has always been shut.")
    yield from of_the_bounds(analysis, distribution)


def _narrowness(analysis: Analysis, plain: Distribution, future: Future) -> Iterator[Finding]:
    fit, horizon, level = analysis.fit, len(plain.centre), analysis.settings.forecast.level
    if fit.n > max(_AMPLE, _AMPLE_PER_STEP * horizon):
        return
    fuller = average([Member(analysis.prepared, fit)], horizon, future, estimated=True)
    ratio = np.max(fuller.reach(level) / plain.reach(level))
    if ratio > _NOTABLY_WIDER:
        yield Finding(
            f"These intervals take the estimates as exact, as R's do. With only {fit.n} points "
            f"that matters: allowing for it makes them up to {ratio - 1:.0%} wider.",
            "caution",
            Action("Allow for the estimation", {"interval": "estimated"}),
        )
