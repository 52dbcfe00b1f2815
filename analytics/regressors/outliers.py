"""Milder events than disruptions, which are listed on request for a model that is named.

The same signatures screen every date at once. They hold the coefficients fixed, and a model fitted
without an event bends to absorb it, so the most suspect dates are refitted and judged by
likelihood. Events that the others make redundant are then dropped. The adviser uses none of this.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Protocol

import numpy as np
from scipy import special

from analytics.arima.fitting import Fit, fit
from analytics.core.arrays import Floats
from analytics.core.effort import in_steps
from analytics.core.errors import InputError
from analytics.core.series import Series
from analytics.regressors.disruptions import MOST_SEARCHED
from analytics.regressors.events import PERSISTENCE, Event, event_at
from analytics.regressors.matrix import within
from analytics.regressors.signatures import Signatures

# The most events that are listed. Each costs several refits.
MOST_OUTLIERS = 10
# The |t| from which a date is refitted. It is lenient, since `critical_value` then decides.
SCREENING_LIMIT = 2.5


class Refit(Protocol):
    """Fits the model under study with these regressors."""

    def __call__(self, *, regressors: Mapping[str, Floats]) -> Fit: ...


@dataclass(frozen=True)
class Outlier:
    """An event, its estimated size in the modelled units, and that size in standard errors."""

    event: Event
    size: float
    t: float


def critical_value(n: int) -> float:
    """The |t| that some date of a clean series exceeds about one time in twenty.

    The three kinds of event at one date overlap, and count as about two independent tests.
    """
    return float(-special.ndtri(0.025 / (2 * n)))


def detect_outliers(fitted: Fit, series: Series) -> tuple[Outlier, ...]:
    """The events, in order of date, that a fit to the latest points leaves unexplained."""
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
    )
    return _detect(series, regressors, refit)


def _detect(series: Series, regressors: Mapping[str, Floats], refit: Refit) -> tuple[Outlier, ...]:
    def with_events(events: Sequence[Event]) -> dict[str, Floats]:
        return {**regressors, **{event.name: event.values(len(series)) for event in events}}

    fitted = refit(regressors=regressors)
    critical = critical_value(series.observed)
    found: list[Event] = []
    for _ in in_steps(range(min(MOST_OUTLIERS, series.observed // 10))):
        trials = []
        for event, screened in _suspects(series, fitted):
            # An event that repeats what the regressors already say cannot be fitted.
            with suppress(InputError):
                trials.append((refit(regressors=with_events([*found, event])), event, screened))
        if not trials:
            break
        trial, event, screened = max(trials, key=lambda trial: round(trial[0].loglik, 3))
        # Other outliers inflate the variance in the likelihood, but not the screen's robust one.
        if max(2 * (trial.loglik - fitted.loglik), screened**2) < critical**2:
            break
        fitted = trial
        found.append(event)

    while found:
        weakest = min(found, key=lambda event: abs(fitted.t_ratio(event.name)))
        if abs(fitted.t_ratio(weakest.name)) >= critical:
            break
        found.remove(weakest)
        fitted = refit(regressors=with_events(found))
    return tuple(
        Outlier(event, fitted.coefficients[event.name], fitted.t_ratio(event.name))
        for event in sorted(found, key=lambda event: event.index)
    )


def _suspects(series: Series, fitted: Fit) -> list[tuple[Event, float]]:
    """For each kind of event the date that stands out most, with its statistic."""
    model, (ar, ma) = fitted.model, fitted.polynomials
    # A constant is a level, or with differences a trend of their degree.
    trend = [np.arange(float(len(series))) ** len(model.differences)] if fitted.constant else []
    columns = [*fitted.regressors.values(), *trend]
    values = sum((0 * column for column in columns), series.values)
    first, *_, last = np.flatnonzero(~np.isnan(values)).tolist()
    signatures = Signatures.of(
        values[first : last + 1],
        np.convolve(ar, model.difference_polynomial),
        ma,
        [column[first : last + 1] for column in columns],
        max(model.periods, default=None),
    )
    # Where most residuals are alike, as in a series of counts, their robust spread says nothing.
    spread = max(
        signatures.spread, 0.3 * float(np.linalg.norm(signatures.errors)) / signatures.df**0.5
    )
    suspects = []
    for kind, persistence in PERSISTENCE.items():
        ratios = signatures.ratios(persistence) * signatures.spread / spread
        # At the first point a shift is no change, and at the last every kind is a pulse.
        ratios[[0, -1]] *= not persistence
        index = int(np.argmax(np.abs(ratios)))
        event = event_at(series, kind, first + index)
        if abs(ratios[index]) > SCREENING_LIMIT and event.name not in fitted.regressors:
            suspects.append((event, float(ratios[index])))
    return suspects
