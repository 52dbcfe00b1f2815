"""A ranked short list of models for a series."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from analytics.arima.diagnostics import residuals_pass
from analytics.arima.fitting import Fit, Method
from analytics.arima.long_series import is_long, shared_fit
from analytics.arima.model import Model
from analytics.core.arrays import Floats
from analytics.core.cache import remember
from analytics.core.effort import meter
from analytics.core.errors import InputError
from analytics.core.findings import Changes, Finding
from analytics.search.holdout import earns_its_lags
from analytics.search.lags import search_lags
from analytics.search.orders import CONTENDING, ranked_by_orders, search_orders, with_orders
from analytics.search.penalties import AIRLINE_CREDIT, FIT_CAUTION, caution_count, penalty
from analytics.search.reasons import reason
from analytics.search.screening import RoughFit, Screening
from analytics.search.tentative import Tentative, identify_tentatively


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
    only_the_best: bool = False,
) -> Suggestions:
    """Find up to `count` models for undifferenced values, ranked by BIC and its penalties.

    A model by lags leads only if they earn their place outside the sample that picked them. Each
    is fitted afresh, so that its figures are those that the analyst gets on choosing it. A long
    series' best is picked before that, by quicker fits, and `only_the_best` then spares the others.
    """
    values, regressors = np.asarray(values, dtype=float), regressors or {}
    # Two stages of screening, and then a fit of each finalist.
    with meter().counting(2 + count + 1) as step:
        tentative = identify_tentatively(
            values, periods, differences, regressors, constant=constant
        )
        step()
        # A long series has the same `tentative` each time, which can key what follows from it.
        screening = (remember(_screened) if is_long(values) else _screened)(tentative)
        step()
        by_orders = ranked_by_orders(screening)[0]
        finalists = list(dict.fromkeys([*screening.ranked()[:count], by_orders]))
        best = by_orders.model if is_long(values) else None
        close = [rough for rough in finalists if rough.score < by_orders.score + CONTENDING]
        if best and close[1:]:
            fits = _fitted(close, values, regressors, afresh=False)
            best = _ranked(fits, screening, airline_in_a_tie)[0][0].model
        if best and only_the_best:
            finalists = [screening.fits[best]]
        fits = _fitted(finalists, values, regressors, step)
    fits, unproven = _ranked(fits, screening, airline_in_a_tie)
    fits = sorted(fits, key=lambda one: one.model != best)[:count]
    candidates = tuple(
        Candidate(one, reason(one, fits, unproven, tentative), residuals_pass(one, *periods))
        for one in fits
    )
    return Suggestions(candidates, len(screening.fits), tuple(_limits(screening, candidates)))


def _screened(tentative: Tentative) -> Screening:
    """Go on from the models that the correlograms point to: by orders, and then by lags."""
    screening = tentative.screening.copy()
    with np.errstate(all="ignore"):  # A trial step may overflow; BFGS then rejects it.
        screening.try_model(_airline(screening), screening.usual_constant, {})
        search_orders(screening)
        search_lags(screening, filter(None, (ranked_by_orders(screening)[0], tentative.subset)))
    return screening


def _airline(screening: Screening) -> Model:
    """The model that suits more differenced series than any other."""
    return with_orders(screening.bare, dict.fromkeys((1, *screening.periods), (0, 1)))


def _ranked(
    fits: Sequence[Fit], screening: Screening, airline_in_a_tie: bool
) -> tuple[list[Fit], list[Fit]]:
    """The fits, best first, and those that would have led if their picked lags had held up."""
    periods, airline = screening.periods, _airline(screening)

    def score(one: Fit) -> float:
        # It is the usual model only until the data refute it.
        usual = airline_in_a_tie and one.model == airline and residuals_pass(one, *periods)
        credit = AIRLINE_CREDIT if usual else 0.0
        return one.bic + penalty(one.model, periods) + FIT_CAUTION * caution_count(one) - credit

    fits = sorted(fits, key=score)
    unproven = list(takewhile(lambda x: not earns_its_lags(x, screening.window, periods), fits))
    return sorted(fits, key=unproven.__contains__), unproven


def _fitted(
    rough_fits: Sequence[RoughFit],
    values: Floats,
    regressors: Mapping[str, Floats],
    step: Callable[[], None] = lambda: None,
    *,
    afresh: bool = True,
    method: Method = "ml",
) -> list[Fit]:
    """Fit each model to the whole series: `afresh`, or else from its rough estimates."""
    fits = []
    for rough in rough_fits:
        try:
            fits.append(
                shared_fit(
                    values,
                    rough.model,
                    constant=rough.constant,
                    method=method,
                    regressors=regressors,
                    start=None if afresh else rough.coefficients,
                )
            )
        except InputError as error:
            if fits:
                continue
            if method == "css" or error.setting != "method":
                raise
            return _fitted(rough_fits, values, regressors, step, afresh=afresh, method="css")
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
