"""A ranked short list of models for a series."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from analytics.arima.diagnostics import residuals_pass
from analytics.arima.fitting import Fit, Method, fit
from analytics.arima.model import Model
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.findings import Changes, Finding
from analytics.core.progress import Progress, unreported
from analytics.preparation.differences import choose_beside_regressors
from analytics.search.lags import search_lags
from analytics.search.orders import search_orders
from analytics.search.penalties import penalty
from analytics.search.reasons import reason
from analytics.search.screening import MOST_MODELS, RoughFit, Screening
from analytics.search.tentative import Tentative, identify_tentatively, with_orders
from analytics.search.window import Window, affordable_window

_STEPS_PER_FIT = 10


@dataclass(frozen=True, eq=False)
class Candidate:
    """A model fitted to the whole series. `passes` is the Ljung-Box verdict on its residuals.

    `score` is what is ranked: the BIC, plus a penalty for many terms and for picked lags.
    """

    fit: Fit
    reason: str
    passes: bool
    score: float

    @property
    def changes(self) -> Changes:
        """The settings that give this fit."""
        usual = self.fit.constant == (not self.fit.model.differences)
        return {
            "model": str(self.fit.model),
            "constant": None if usual else self.fit.constant,
            "method": None if self.fit.method == "ml" else self.fit.method,
            "fix": None,
        }

    def record(self) -> dict[str, Any]:
        """As plain values for JSON."""
        fit = self.fit
        return {
            "model": str(fit.model),
            "order": fit.model.order,
            "seasonal_order": fit.model.seasonal_order,
            "constant": fit.constant,
            "method": fit.method,
            "aicc": fit.aicc,
            "bic": fit.bic,
            "residuals_pass": self.passes,
            "reason": self.reason,
            "warnings": [warning.text for warning in fit.warnings],
        }


@dataclass(frozen=True, eq=False)
class Suggestions:
    """The candidates, best first, which all have the same differences."""

    candidates: tuple[Candidate, ...]
    diff: int
    seasonal_diff: int
    tried: int
    notes: tuple[Finding, ...]


def suggest(
    values: Floats,
    period: int | None,
    diff: int | None = None,
    seasonal_diff: int | None = None,
    *,
    regressors: Mapping[str, Floats] | None = None,
    count: int = 5,
    progress: Progress = unreported,
) -> Suggestions:
    """Up to `count` models for undifferenced values. Differences not given are chosen by tests."""
    values = np.asarray(values, dtype=float)
    period = period if period and period > 1 else None
    total = MOST_MODELS + _STEPS_PER_FIT * count
    progress(0, total)
    diff, seasonal_diff, notes = _differences(values, regressors or {}, period, diff, seasonal_diff)
    bare = Model.from_orders((0, diff, 0), (0, seasonal_diff, 0), period)
    window = affordable_window(
        values, regressors or {}, with_orders(bare, (1, 1, 0, 0), period), period
    )
    screening = Screening(window, period, lambda done, _: progress(done, total))
    with np.errstate(all="ignore"):  # A trial step may overflow; BFGS then rejects it.
        tentative = _search(screening, bare)

    fits = _fit_in_full(
        screening.ranked()[:count],
        values,
        regressors,
        lambda done, _: progress(MOST_MODELS + _STEPS_PER_FIT * done, total),
    )
    scores = {fit: fit.bic + penalty(fit.model, period) for fit in fits}
    fits.sort(key=scores.__getitem__)
    candidates = tuple(
        Candidate(
            fit, reason(fit, fits, tentative, period), residuals_pass(fit, period), scores[fit]
        )
        for fit in fits
    )
    progress(total, total)
    notes += _limits(window, screening, candidates)
    return Suggestions(candidates, diff, seasonal_diff, len(screening.fits), tuple(notes))


def _differences(
    values: Floats,
    regressors: Mapping[str, Floats],
    period: int | None,
    diff: int | None,
    seasonal_diff: int | None,
) -> tuple[int, int, list[Finding]]:
    if period is None:
        if seasonal_diff:
            raise InputError(
                "A seasonal difference needs a period. Give one, such as 12 for monthly data.",
                "period",
            )
        seasonal_diff = 0
    if diff is not None and seasonal_diff is not None:
        return diff, seasonal_diff, []
    choice = choose_beside_regressors(values, regressors, period, seasonal_diff)
    chosen = [f"d = {choice.diff} by the ADF and KPSS tests"] if diff is None else []
    if seasonal_diff is None:
        chosen.append(f"D = {choice.seasonal_diff} by the season's strength")
    note = Finding(f"Differences chosen: {', and '.join(chosen)}.")
    return choice.diff if diff is None else diff, choice.seasonal_diff, [note]


def _search(screening: Screening, bare: Model) -> Tentative | None:
    constant = not bare.differences
    tentative = identify_tentatively(screening.sample(bare, constant), bare, screening.period)
    screening.try_model(bare, constant, {})
    if not screening.fits:
        raise InputError(
            "The observed values do not determine any model with these differences. "
            "Try fewer differences, or a range with fewer gaps.",
            "diff",
        )
    if tentative:
        screening.try_model(tentative.matched, constant, tentative.estimates)
    # The airline model, which suits more differenced series than any other.
    screening.try_model(with_orders(bare, (0, 1, 0, 1), screening.period), constant, {})
    search_orders(screening)
    if tentative:
        search_lags(screening, tentative)
    return tentative


def _fit_in_full(
    rough_fits: Sequence[RoughFit],
    values: Floats,
    regressors: Mapping[str, Floats] | None,
    progress: Progress,
    method: Method = "ml",
) -> list[Fit]:
    """Fit each afresh, so that its figures are those that the analyst gets on choosing it."""
    fits = []
    for done, rough in enumerate(rough_fits):
        progress(done, len(rough_fits))
        try:
            fits.append(
                fit(
                    values,
                    rough.model,
                    constant=rough.constant,
                    method=method,
                    regressors=regressors,
                )
            )
        except InputError as error:
            if fits:
                continue
            if method == "css" or error.setting != "method":
                raise
            return _fit_in_full(rough_fits, values, regressors, progress, "css")
    return fits


def _limits(window: Window, screening: Screening, candidates: Sequence[Candidate]) -> list[Finding]:
    notes = []
    if window.shortened:
        text = (
            f"The search used the last {len(window.values):,} points; "
            "the models listed are fitted to them all."
        )
        notes.append(Finding(text))
    if candidates[0].fit.method == "css":
        text = "The series is too large for exact likelihood, so these are least-squares fits."
        notes.append(Finding(text))
    if screening.out_of_time:
        text = (
            f"Models of this size are slow to fit, so the search stopped after "
            f"{len(screening.fits)}. A better one may exist."
        )
        notes.append(Finding(text, "caution"))
    if not any(candidate.passes for candidate in candidates):
        text = (
            "Every model listed leaves correlation in its residuals. Look again at the "
            "transform, the differences and the period, and for outliers or breaks."
        )
        notes.append(Finding(text, "caution"))
    return notes
