"""The models behind a forecast when none is given, on the adviser's transform and differences.

The search's best model is averaged with a few standard ones that disagree about the trend. A short
series cannot settle that question, and the average forecasts better than any one answer. The
rules were tuned on the monthly series of the M1 competition alone.
"""

from dataclasses import dataclass

import numpy as np

from analytics.advice.decisions.transform import NOUNS
from analytics.advice.groundwork import (
    differences_for,
    given_differences,
    transform_for,
    with_transform,
)
from analytics.analysis import Analysis
from analytics.arima.fitting import Fit
from analytics.core.errors import InputError
from analytics.core.findings import Action, Finding
from analytics.core.progress import Progress, unreported
from analytics.forecasting.members import Member
from analytics.search import suggest
from analytics.search.standard import Orders, StandardModels
from analytics.search.window import Window
from analytics.settings import names_in
from analytics.settings.preparation import Differencing

CHOOSE_AFRESH = dict.fromkeys(
    names_in("model", "constant", "fix", Differencing, "transform", "boxcox_lambda", "detrend")
)
"""The change of settings that leaves everything to the automatic choice."""


# A level that wanders, one that also drifts, and one that returns to a mean.
_TRENDS: tuple[tuple[Orders, bool], ...] = (
    ((0, 1, 1), False),
    ((0, 1, 1), True),
    ((1, 0, 1), True),
)
_LASTING_SEASON = (0, 1, 1)
_LONG_ENOUGH_TO_TRUST = 100
# A standard model is left out if its variance is this much above the best's, beyond all doubt.
_FAR_WORSE, _BEYOND_DOUBT = 1.5, 150.0


@dataclass(frozen=True, eq=False)
class Choice:
    """The models to average, the search's best first, and what was chosen in words."""

    members: tuple[Member, ...]
    notes: tuple[Finding, ...]


def choose(analysis: Analysis, progress: Progress = unreported) -> Choice:
    """What the settings leave open is chosen; a transform or differences that they give hold."""
    settings = analysis.settings
    if settings.model.fix:
        raise InputError(
            "Coefficients can be held fixed only in a model that is named.",
            "model",
            [Action("Free them all", {"fix": None})],
        )
    given = given_differences(analysis)
    decision, notes = differences_for(analysis, given), _transform_notes(analysis)
    settled, events = with_transform(analysis), tuple(filter(None, [decision.shift]))
    for shift in events:
        settled = settled.changed({"event": [str(shift)]})
        notes.append(Finding(f"The level shifts at {shift.date}, and the models allow for that."))
    prepared = settled.prepared
    standard = StandardModels.of(prepared, settled.regressors)
    window, season = standard.window, standard.wandering_level()[1]
    stationary = not decision.lags and prepared.series.observed >= _LONG_ENOUGH_TO_TRUST
    found = suggest(
        window.values,
        prepared.periods,
        decision.lags,
        regressors=window.regressors,
        count=3 if stationary else 1,
        progress=progress,
    )
    best = found.chosen.fit
    fits = {(one.model, one.constant): one for one in (best, *(c.fit for c in found.candidates))}
    for seasonal in [season, *[_LASTING_SEASON] * (prepared.period in decision.lags)]:
        for regular, constant in _TRENDS:
            taken = {1: regular[1], prepared.period: seasonal[1]}
            ruled_out = (
                any(taken.get(lag, 0) != count for lag, count in given.items())
                or (stationary and any(taken.values()))
                or (constant and sum(taken.values()) > 1)
            )
            rival = None if ruled_out else standard.fit(regular, seasonal, constant)
            if rival and not _is_far_worse(rival, best):
                fits.setdefault((rival.model, rival.constant), rival)
    if settings.model.constant is not None or settings.model.method != "ml":
        notes.append(
            Finding("The method and the constant that were set apply only to a named model.")
        )
    members = tuple(Member(prepared, one, 1 / len(fits), events) for one in fits.values())
    return Choice(members, (*notes, _account(members, found.tried), *_extent(window)))


def _transform_notes(analysis: Analysis) -> list[Finding]:
    if analysis.settings.preparation.transform is not None:
        return []
    decision = transform_for(analysis)
    if decision.name == "none":
        return [Finding("The values were left untransformed.")]
    return [Finding(f"{NOUNS[decision.name].capitalize()} were taken. {decision.reason}")]


def _is_far_worse(rival: Fit, best: Fit) -> bool:
    ratio = rival.sigma2 / best.sigma2 if best.sigma2 else np.inf
    return bool(ratio > _FAR_WORSE and rival.n * np.log(ratio) > _BEYOND_DOUBT)


def _account(members: tuple[Member, ...], tried: int) -> Finding:
    text = f"A search of {tried} models chose {members[0].description}."
    if len(members) > 1:
        others = "one other" if len(members) == 2 else f"{len(members) - 1} others"
        text += f" It is averaged with {others}, since one model alone is often too sure."
    return Finding(text)


def _extent(window: Window) -> list[Finding]:
    text = f"The models were fitted to the last {len(window.values):,} points."
    return [Finding(text)] * window.shortened
