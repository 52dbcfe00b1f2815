"""Series that leave nothing to estimate: a constant, an exact pattern, or too few values."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from analytics.advice.preparation import ROUNDING
from analytics.analysis import Analysis
from analytics.arima.fitting import MEAN, Fit
from analytics.arima.model import Model
from analytics.core.arrays import Floats
from analytics.core.findings import Finding
from analytics.core.formatting import number
from analytics.core.gaps import interpolate
from analytics.core.polynomials import difference
from analytics.forecasting.account import of_what_is_set_aside
from analytics.forecasting.ensemble import Ensemble
from analytics.forecasting.members import Member
from analytics.preparation.spans import runs_of
from analytics.regressors.disruptions import Disruption
from analytics.regressors.set_aside import SetAside, set_aside
from analytics.settings.preparation import MAX_PERIOD

# These are judgements, with no tuning on record.

# The fewest values that a model is fitted to: one more than a mean and a variance use up.
FEWEST_TO_FIT = 3
# How often a change, or a cycle of unknown length, must be seen before it is called exact.
_FEWEST_REPEATS = 3
# The latest differences that are looked at first, to rule a cycle's length out quickly.
_GLANCE = 20
# The most stray values that a constant may have.
_MOST_STRAYS = 3
# The points that it must have for each of them.
_POINTS_PER_STRAY = 10

_PLAIN = ("none", "log")
_NO_INTERVAL = "The forecast carries that on, and has no interval because the past shows no error."


def exact_pattern(analysis: Analysis) -> Ensemble | None:
    """The model that reproduces the series without error, if some differences leave a constant."""
    prepared = analysis.prepared
    scales = [analysis]
    if analysis.settings.preparation.transform is None and np.nanmin(prepared.original.values) > 0:
        scales.append(analysis.changed({"transform": "log"}))
    for scale in scales:
        values = scale.prepared.series.values
        noise = ROUNDING * np.nanmax(np.abs(values))
        for lags in _patterns(values, prepared.period, noise):
            left = difference(values, lags)
            left = left[~np.isnan(left)]
            enough = not lags or len(left) >= max(_FEWEST_REPEATS, *lags)
            if enough and np.ptp(left) <= noise:
                step = float(np.median(left))
                fit = _stated(values, lags, step if abs(step) > noise or not lags else None)
                note = Finding(
                    f"{_in_words(scale, fit)}. {_NO_INTERVAL}",
                    "caution" if fit.n < FEWEST_TO_FIT else "info",
                )
                return Ensemble.of(analysis, scale, (Member(scale.prepared, fit),), note)
    return None


def level_but_for_events(analysis: Analysis) -> Ensemble | None:
    """Carry on a constant that only the events given, or a few lone values, depart from."""
    series = analysis.prepared.series
    level = np.nanmedian(series.values)
    odd = np.flatnonzero(np.abs(series.values - level) > 0)
    # Rare sales are no mistakes, and a value that is repeated may be a new price.
    lone = bool(level) and 1 not in np.diff(odd) and not analysis.settings.advice.keep_outliers
    lone = lone and len(odd) <= min(_MOST_STRAYS, series.observed // _POINTS_PER_STRAY)
    strays = [Disruption(span) for span in runs_of(odd)] if lone else []
    only_events = all(one.setting == "event" and not one.transfer for one in analysis.inputs)
    for aside in (SetAside(), set_aside(series, analysis.settings, strays)) if only_events else ():
        rest = analysis.changed(aside.changes)
        if fit := _exact_regression(rest.prepared.series.values, rest.regressors):
            text = f"The series is otherwise constant. {_NO_INTERVAL}"
            notes = (*of_what_is_set_aside(analysis, aside), Finding(text))
            return Ensemble.of(analysis, rest, (Member(rest.prepared, fit),), *notes)
    return None


def last_value(analysis: Analysis) -> Ensemble:
    """The naive forecast, which any series can be given."""
    prepared = analysis.prepared
    fit = _stated(interpolate(prepared.series.values), (1,), None)
    text = "No model could be fitted, so the last value is carried on, with a random walk's errors."
    return Ensemble.of(analysis, analysis, (Member(prepared, fit),), Finding(text, "caution"))


def _patterns(values: Floats, period: int | None, noise: float) -> Iterator[tuple[int, ...]]:
    """The differences to try: for a level, a line, each length of season, and a parabola.

    The period needs two cycles. Any other length needs three, and is first tried at a glance.
    """
    yield from ((), (1,))
    longest = min(len(values) // _FEWEST_REPEATS, MAX_PERIOD)
    for lag in range(2, longest + 1):
        glance = difference(values[-lag - _GLANCE :], [lag])
        if not np.fmax.reduce(glance) - np.fmin.reduce(glance) > noise:
            yield (lag,)
    yield from [(period,)] if period and period < len(values) else ()
    yield 1, 1


def _exact_regression(values: Floats, regressors: dict[str, Floats]) -> Fit | None:
    seen = ~np.isnan(values)
    if np.count_nonzero(seen) <= len(regressors) + _FEWEST_REPEATS:
        return None
    matrix = np.column_stack([np.ones(len(values)), *regressors.values()])
    sizes = np.linalg.lstsq(matrix[seen], values[seen])[0]
    if np.nanmax(np.abs(values - matrix @ sizes)) > ROUNDING * np.nanmax(np.abs(values)):
        return None
    known = dict(zip((MEAN, *regressors), sizes.tolist(), strict=True))
    bare = _stated(values * 0, (), 0.0)
    return replace(bare, coefficients=known, values=values, fitted=values, regressors=regressors)


def _stated(values: Floats, lags: Sequence[int], mean: float | None) -> Fit:
    """A fit that has only these differences, with their mean taken as known."""
    errors = np.r_[np.full(sum(lags), np.nan), difference(values, lags) - (mean or 0.0)]
    errors[np.abs(errors) <= ROUNDING * np.nanmax(np.abs(values))] = 0
    known = {} if mean is None else {MEAN: mean}
    return Fit(
        model=Model.from_differences(lags),
        constant=bool(known),
        method="ml",
        coefficients=known,
        std_errors=dict.fromkeys(known, math.nan),
        spread=np.zeros((len(known), 0)),
        fixed=known,
        sigma2=float(np.nanmean(errors**2)),
        loglik=math.nan,
        n=int(np.count_nonzero(~np.isnan(errors))),
        converged=True,
        warnings=(),
        residuals=errors,
        fitted=values - errors,
        values=values,
        regressors={},
    )


def _in_words(analysis: Analysis, fit: Fit) -> str:
    prepared, lags, step = analysis.prepared, fit.model.differences, fit.coefficients.get(MEAN)
    original, in_logs = prepared.original, prepared.transform.name == "log"
    if np.nanmin(original.values) == np.nanmax(original.values):
        subject = "The only value" if original.observed == 1 else "Every value"
        return f"{subject} is {np.nanmax(original.values):,.10g}"
    if prepared.trend is not None or len(lags) != 1 or prepared.transform.name not in _PLAIN:
        return "The series follows an exact curve"
    every = "at every step" if lags == (1,) else f"every {lags[0]} steps"
    if step is None:
        return f"The series repeats itself exactly {every}"
    change = f"{number(100 * abs(math.expm1(step)))}%" if in_logs else f"{abs(step):,.6g}"
    return f"The series {'rises' if step > 0 else 'falls'} by exactly {change} {every}"
