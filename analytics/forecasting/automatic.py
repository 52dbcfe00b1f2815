"""The models behind a forecast when none is given.

Every step of the adviser's that comes before a model is taken. The search's best model is then
averaged with standard models, each with the weight that it has earned.
"""

import math
from contextlib import suppress
from dataclasses import replace

from analytics.advice.first_fits import first_fit
from analytics.advice.preparation import (
    given_differences,
    missing_transform,
    open_periods,
    with_seasons,
)
from analytics.advice.steps import Step, preparing, take_steps
from analytics.analysis import Analysis
from analytics.arima.fitting import Fit, fit
from analytics.arima.model import Model
from analytics.core.days import is_daily
from analytics.core.effort import meter
from analytics.core.errors import InputError
from analytics.core.findings import Action, Changes
from analytics.forecasting.account import SearchSummary, account_of
from analytics.forecasting.ensemble import Ensemble
from analytics.forecasting.members import Member
from analytics.forecasting.obvious import (
    FEWEST_TO_FIT,
    exact_pattern,
    last_value,
    level_but_for_events,
)
from analytics.forecasting.sparse import sparse_demand
from analytics.forecasting.standard_members import standard_members
from analytics.forecasting.weights import weighed
from analytics.preparation.shares import whole_of
from analytics.regressors.matrix import regressors_of, transfers_of, within
from analytics.relations.drivers import may_have_future_values
from analytics.search import suggest
from analytics.search.standard import StandardModels
from analytics.settings import names_in
from analytics.settings.inputs import InputOptions
from analytics.settings.preparation import Differencing

CHOOSE_AFRESH = dict.fromkeys(
    names_in("model", "constant", "fix", Differencing, "transform", "boxcox_lambda", "detrend")
)
"""The change of settings that leaves everything to the automatic choice."""
UNAIDED = CHOOSE_AFRESH | dict.fromkeys(names_in(InputOptions, "method", "second_period"))
"""The change that does so, and also clears the inputs."""
_OF_THE_MEMBERS = names_in(Differencing, "constant", "keep_outliers")

# A trend that few points show often fails to last, which no model's own errors allow for. Up to so
# many points the variance is doubled, and the addition then falls with the square of their number.
# Tuned for the intervals' coverage on M3 and Tourism.
_SHORT_SERIES = 18
# From so many points, Fourier terms make a search take seconds, and it adds little. Set by
# judgement.
_SLOW_WITH_WAVES = 1000
# The nominal seconds that choosing an ensemble usually costs for each point.
_SECONDS_A_POINT = 8e-4
# That cost hardly grows past so many points, since the search has its window.
_MOST_COSTLY_POINTS = 10_000


def choose(analysis: Analysis) -> Ensemble:
    """Choose the ensemble. A transform or differences that the settings give are kept."""
    if analysis.settings.model.fix:
        raise InputError(
            "Coefficients can be held fixed only in a model that is named.",
            "model",
            [Action("Free them all", {"fix": None})],
        )
    points = len(analysis.prepared.series)
    meter().expect(_SECONDS_A_POINT * min(points, _MOST_COSTLY_POINTS))
    if exact := exact_pattern(analysis) or level_but_for_events(analysis):
        return exact
    if analysis.prepared.series.observed < FEWEST_TO_FIT:
        return last_value(analysis)
    ensemble = sparse_demand(analysis) or _estimated(analysis)
    members = tuple(_with_its_denominators(ensemble.analysis, one) for one in ensemble.members)
    return replace(ensemble, members=members)


def _with_its_denominators(analysis: Analysis, member: Member) -> Member:
    """Refit a member with its own denominators, in place of the provisional ones that chose it."""
    if not (transfers := transfers_of(analysis.inputs)):
        return member
    rough, n = member.fit, len(member.prepared.series)
    regressors = within(regressors_of(analysis.inputs), n - len(rough.values), n)
    refitted = fit(
        rough.values,
        rough.model,
        constant=rough.constant,
        method=rough.method,
        regressors=regressors,
        transfers=transfers,
    )
    return replace(member, fit=refitted)


def _estimated(analysis: Analysis) -> Ensemble:
    """Fit the ensemble after the adviser's steps, or failing that with the disruptions kept.

    The adviser sets nothing aside that would leave an exact line or season. But what is left may
    still be too regular for some model, as a parabola after a launch is.
    """
    try:
        return _average(analysis, *_taken(analysis))
    except InputError:
        if analysis.settings.advice.keep_outliers:
            raise
    kept = analysis.changed({"keep_outliers": True})
    return _average(analysis, *_taken(kept))


def columns_taken(analysis: Analysis) -> tuple[str, ...]:
    """The columns that an automatic forecast of this analysis would take by itself."""
    with suppress(InputError):
        if (
            not analysis.settings.model.model
            and analysis.has_other_columns
            and may_have_future_values(analysis)
        ):
            return _taken(analysis)[0].settings.inputs.columns
    return ()


def _taken(analysis: Analysis) -> tuple[Analysis, list[Step]]:
    """The analysis after the adviser's steps, and those steps."""
    # With two periods each trial fit is slow, and the members try both regular differences anyway.
    if with_seasons(analysis).prepared.second_period and 1 not in given_differences(analysis):
        analysis = analysis.changed({"diff": 0})
    if _is_free_to_pass_the_whole(analysis):
        analysis = analysis.changed({"transform": "none"})
    taken = list(take_steps(analysis, preparing(known_ahead=True)))
    return taken[-1][1] if taken else analysis, [step for step, _ in taken]


def _is_free_to_pass_the_whole(analysis: Analysis) -> bool:
    """Whether the ceiling that is set lies above where the adviser's logits would stop."""
    ceiling, whole = analysis.settings.forecast.ceiling, whole_of(analysis.prepared.original.values)
    if ceiling is None or (ceiling != "none" and ceiling <= whole):
        return False
    decision = missing_transform(with_seasons(analysis))
    return decision is not None and decision.name == "logit"


def _average(analysis: Analysis, taken: Analysis, steps: list[Step]) -> Ensemble:
    prepared, lags = taken.prepared, taken.model.differences
    standard = StandardModels.of(prepared, taken.regressors)
    first = None if prepared.second_period else first_fit(taken, lags)
    best, tried = _leader(standard, taken, first)
    fits: dict[tuple[Model, bool], Fit] = {}
    others = standard_members(standard, taken, first, given_differences(analysis))
    for one in filter(None, (best, *others)):
        fits.setdefault((one.model, one.constant), one)
    if not fits:
        best, tried = _searched(standard, taken)
        fits[best.model, best.constant] = best
    shares = weighed(
        list(fits.values()), max(prepared.periods, default=None), daily=is_daily(prepared.series)
    )
    shortness = _SHORT_SERIES / max(min(fit.n for fit in fits.values()), _SHORT_SERIES)
    se_inflation = math.hypot(1, shortness)
    members = tuple(
        Member(prepared, fit, weight, se_inflation if fit.model.differences else 1.0)
        for fit, weight in shares.items()
    )
    # Each member has differences of its own.
    own: Changes = {name: analysis.settings.value(name) for name in _OF_THE_MEMBERS}
    ensemble = Ensemble.of(analysis, taken.changed(own), members)
    notes = account_of(analysis, ensemble, steps, SearchSummary(best, tried, len(fits)))
    return replace(ensemble, notes=tuple(notes))


def _leader(standard: StandardModels, taken: Analysis, first: Fit | None) -> tuple[Fit | None, int]:
    """The model that leads the ensemble, and how many were searched for it.

    Where a search would be slow, that is the first model, if there is one, and 0.
    """
    if first is None:
        return None, 0
    if taken.settings.inputs.fourier and len(taken.prepared.series) >= _SLOW_WITH_WAVES:
        return standard.fit_model(first.model, first.constant, first.coefficients), 0
    return _searched(standard, taken)


def _searched(standard: StandardModels, taken: Analysis) -> tuple[Fit, int]:
    lags = taken.model.differences
    calendar = any(one.kind == "calendar" for one in taken.inputs)
    found = suggest(
        standard.window.values,
        open_periods(taken),
        lags,
        regressors=standard.window.regressors,
        count=1 if lags and not calendar else 3,
        airline_in_a_tie=calendar,
        only_the_best=True,
    )
    return found.chosen.fit, found.tried
