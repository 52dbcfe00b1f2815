"""Finds pulses, level shifts and temporary changes in a model's residuals.

Chen and Liu's (1993) statistics screen every date at once. They hold the coefficients fixed,
and a model fitted without an event bends to absorb it, so the most suspect dates are refitted
and judged by likelihood. Events that the others make redundant are then dropped.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Protocol

import numpy as np
from scipy import special

from analytics.arima.fitting import Fit, fit
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.progress import Progress, unreported
from analytics.core.series import Series
from analytics.regressors.events import PERSISTENCE, Event, event_at
from analytics.regressors.matrix import within
from analytics.regressors.traces import Traces

MOST_OUTLIERS = 10
MOST_SEARCHED = 20_000
"""Of a longer series only this many of the latest points are searched."""
SCREENING_LIMIT = 2.5
MOST_GROSS = 5
GROSS_MARGINS = {"pulse": 1.3, "temporary": 1.3, "shift": 0.6}
"""A gross event passes the critical value by this much. A shift needs less, since it lasts."""


class Refit(Protocol):
    """Fits the model under study with these regressors."""

    def __call__(self, *, regressors: Mapping[str, Floats]) -> Fit: ...


@dataclass(frozen=True)
class Outlier:
    """An event, its estimated size in the modelled units, and that size in standard errors."""

    event: Event
    size: float
    t: float

    def record(self) -> dict[str, Any]:
        """As plain values for JSON. `event` is the text that adds it to a model."""
        event = self.event
        return {
            "event": str(event),
            "description": event.description,
            "size": self.size,
            "t": self.t,
        }


def critical_value(n: int) -> float:
    """The |t| that some date of a clean series exceeds about one time in twenty.

    The three kinds of event at one date overlap, and count as about two independent tests.
    """
    return float(-special.ndtri(0.025 / (2 * n)))


def detect_outliers(
    fitted: Fit, series: Series, progress: Progress = unreported, *, gross: bool = False
) -> tuple[Outlier, ...]:
    """The events, in order of date, that a fit to the latest points leaves unexplained.

    With `gross`, only the few that no analyst would leave in.
    """
    n = len(fitted.values)
    regressors = within(fitted.regressors, max(n - MOST_SEARCHED, 0), n, fitted.fixed)
    series = series.between(len(series) - min(n, MOST_SEARCHED), len(series))
    # Any denominators stay as they were estimated.
    rates = {name for transfer in fitted.transfers for name in transfer.rates}
    refit = partial(
        fit,
        series.values,
        fitted.model,
        constant=fitted.constant,
        method=fitted.method,
        fixed={name: value for name, value in fitted.fixed.items() if name not in rates},
        start=fitted.coefficients if gross else None,
    )
    return _detect(series, regressors, refit, progress, gross)


def _detect(
    series: Series, regressors: Mapping[str, Floats], refit: Refit, progress: Progress, gross: bool
) -> tuple[Outlier, ...]:
    def with_events(events: Sequence[Event]) -> dict[str, Floats]:
        return {**regressors, **{event.name: event.values(len(series)) for event in events}}

    fitted = refit(regressors=regressors)
    critical = critical_value(series.observed)
    limits = {kind: critical + margin * gross for kind, margin in GROSS_MARGINS.items()}
    worth_a_fit = critical if gross else SCREENING_LIMIT
    found: list[Event] = []
    while len(found) < min(MOST_GROSS if gross else MOST_OUTLIERS, series.observed // 10):
        progress(len(found), MOST_OUTLIERS)
        trials = []
        for event, screened in _suspects(series, fitted, worth_a_fit):
            # An event that repeats what the regressors already say cannot be fitted.
            with suppress(InputError):
                trials.append((refit(regressors=with_events([*found, event])), event, screened))
        if not trials:
            break
        trial, event, screened = max(trials, key=lambda trial: round(trial[0].loglik, 3))
        # Other outliers inflate the variance in the likelihood, but not the screen's robust one.
        if max(2 * (trial.loglik - fitted.loglik), screened**2) < limits[event.kind] ** 2:
            break
        fitted = trial
        found.append(event)

    while found:
        weakest = min(found, key=lambda event: abs(fitted.t_ratio(event.name)) - limits[event.kind])
        if abs(fitted.t_ratio(weakest.name)) >= limits[weakest.kind]:
            break
        found.remove(weakest)
        fitted = refit(regressors=with_events(found))
    return tuple(
        Outlier(event, fitted.coefficients[event.name], fitted.t_ratio(event.name))
        for event in sorted(found, key=lambda event: event.index)
    )


def _suspects(series: Series, fitted: Fit, limit: float) -> list[tuple[Event, float]]:
    """For each kind of event the date that stands out most, with its statistic."""
    traces, suspects = Traces.of(fitted), []
    # Where most residuals are alike, as in a series of counts, the median says nothing.
    traces = replace(traces, spread=max(traces.spread, 0.3 * np.sqrt(fitted.sigma2)))
    for kind, persistence in PERSISTENCE.items():
        ratios = traces.ratios(persistence) * ~np.isnan(series.values)
        index = int(np.argmax(np.abs(ratios)))
        event = event_at(series, kind, index)
        if abs(ratios[index]) > limit and event.name not in fitted.regressors:
            suspects.append((event, float(ratios[index])))
    return suspects
