"""A ranked short list of models for a series."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from analytics.arima.diagnostics import residuals_pass
from analytics.arima.fitting import Fit, Method, fit
from analytics.core.arrays import Floats
from analytics.core.effort import meter
from analytics.core.errors import InputError
from analytics.core.findings import Changes, Finding
from analytics.search.holdout import earns_its_lags
from analytics.search.lags import search_lags
from analytics.search.orders import search_orders, with_orders
from analytics.search.penalties import AIRLINE_CREDIT, FIT_CAUTION, caution_count, penalty
from analytics.search.reasons import reason
from analytics.search.screening import RoughFit, Screening
from analytics.search.tentative import identify_tentatively


@dataclass(frozen=True, eq=False)
class Candidate:
    """A model fitted to the whole series. `passes` is the verdict on its residuals."""

    fit: Fit
    reason: str
    passes: bool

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


@dataclass(frozen=True, eq=False)
class Suggestions:
    """The candidates, best first, which all have the same differences."""

    candidates: tuple[Candidate, ...]
    tried: int
    notes: tuple[Finding, ...]

    @property
    def chosen(self) -> Candidate:
        """The best, whether or not it passes: a true model fails one time in twenty."""
        return self.candidates[0]


def suggest(
    values: Floats,
    periods: Sequence[int],
    differences: Sequence[int],
    *,
    regressors: Mapping[str, Floats] | None = None,
    constant: bool | None = None,
    count: int = 5,
    airline_in_a_tie: bool = False,
) -> Suggestions:
    """Find up to `count` models for undifferenced values, ranked by BIC and its penalties.

    A model by lags leads only if they earn their place outside the sample that picked them.
    """
    values = np.asarray(values, dtype=float)
    # Three ways of screening models, and then a full fit of each finalist.
    with meter().counting(3 + count + 1) as step:
        tentative = identify_tentatively(
            values, periods, differences, regressors or {}, constant=constant
        )
        screening = tentative.screening
        step()
        with np.errstate(all="ignore"):  # A trial step may overflow; BFGS then rejects it.
            # The airline model suits more differenced series than any other.
            airline = with_orders(screening.bare, dict.fromkeys((1, *periods), (0, 1)))
            screening.try_model(airline, screening.usual_constant, {})
            search_orders(screening)
            step()
            by_orders = next(rough for rough in screening.ranked() if rough.model.groups)
            search_lags(screening, filter(None, (by_orders, tentative.subset)))
            step()
        ranked = screening.ranked()
        by_orders = next(rough for rough in ranked if rough.model.groups)
        finalists = list(dict.fromkeys([*ranked[:count], by_orders]))
        fits = _fit_in_full(finalists, values, regressors, step)

    def score(one: Fit) -> float:
        # It is the usual model only until the data refute it.
        usual = airline_in_a_tie and one.model == airline and residuals_pass(one, *periods)
        credit = AIRLINE_CREDIT if usual else 0.0
        return one.bic + penalty(one.model, periods) + FIT_CAUTION * caution_count(one) - credit

    fits.sort(key=score)
    unproven = list(takewhile(lambda x: not earns_its_lags(x, screening.window, periods), fits))
    fits = sorted(fits, key=unproven.__contains__)[:count]
    candidates = tuple(
        Candidate(one, reason(one, fits, unproven, tentative), residuals_pass(one, *periods))
        for one in fits
    )
    return Suggestions(candidates, len(screening.fits), tuple(_limits(screening, candidates)))


def _fit_in_full(
    rough_fits: Sequence[RoughFit],
    values: Floats,
    regressors: Mapping[str, Floats] | None,
    step: Callable[[], None],
    method: Method = "ml",
) -> list[Fit]:
    """Fit each model afresh, so that its figures are those that the analyst gets on choosing it."""
    fits = []
    for rough in rough_fits:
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
            return _fit_in_full(rough_fits, values, regressors, step, "css")
        step()
    return fits


def _limits(screening: Screening, candidates: Sequence[Candidate]) -> list[Finding]:
    notes, window = [], screening.window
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
        text = "None of the models listed passes the check of its residuals."
        notes.append(Finding(text, "caution"))
    return notes
