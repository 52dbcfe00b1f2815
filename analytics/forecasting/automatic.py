"""Chooses the transform, the differences and the models when none is given.

The search's best model is averaged with a few standard ones that disagree about the trend. A short
series cannot settle that question, and the average forecasts better than any one answer. The
rules were tuned on the monthly series of the M1 competition alone.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from analytics.advice.logs import take_logs_if_likelier
from analytics.arima.fitting import Fit
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.findings import Action, Finding
from analytics.core.progress import Progress, unreported
from analytics.forecasting.members import Member
from analytics.preparation.differences import choose_beside_regressors
from analytics.preparation.prepare import Prepared
from analytics.search import suggest
from analytics.search.standard import Orders
from analytics.search.window import Window
from analytics.settings import Settings

CHOOSE_AFRESH = dict.fromkeys(
    ("model", "constant", "fix", "diff", "seasonal_diff", "transform", "boxcox_lambda", "detrend")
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


def choose(
    prepared: Prepared,
    regressors: Mapping[str, Floats],
    settings: Settings,
    progress: Progress = unreported,
) -> Choice:
    """What the settings leave open is chosen; a transform or differences that they give hold."""
    if settings.model.fix:
        raise InputError(
            "Coefficients can be held fixed only in a model that is named.",
            "model",
            [Action("Free them all", {"fix": None})],
        )
    prepared, standard, season, notes = take_logs_if_likelier(
        prepared, regressors, settings.preparation
    )
    given, window = settings.differencing, standard.window
    tests = choose_beside_regressors(
        window.values, window.regressors, prepared.period, given.seasonal_diff
    )
    seasonal_diff = tests.seasonal_diff if given.seasonal_diff is None else given.seasonal_diff
    diff = min(tests.diff, 2 - seasonal_diff) if given.diff is None else given.diff
    stationary = not diff + seasonal_diff and prepared.series.observed >= _LONG_ENOUGH_TO_TRUST
    found = suggest(
        window.values,
        prepared.period,
        diff,
        seasonal_diff,
        regressors=window.regressors,
        count=3 if stationary else 1,
        progress=progress,
    )
    fits = {(one.fit.model, one.fit.constant): one.fit for one in found.candidates}
    best = found.candidates[0].fit
    for seasonal in [season, *[_LASTING_SEASON] * bool(seasonal_diff)]:
        for regular, constant in _TRENDS:
            taken = (regular[1], seasonal[1])
            ruled_out = (
                given.diff not in (None, taken[0])
                or given.seasonal_diff not in (None, taken[1])
                or (stationary and any(taken))
                or (constant and sum(taken) > 1)
            )
            rival = None if ruled_out else standard.fit(regular, seasonal, constant)
            if rival and not _is_far_worse(rival, best):
                fits.setdefault((rival.model, rival.constant), rival)
    if settings.model.constant is not None or settings.model.method != "ml":
        notes.append(
            Finding("The method and the constant that were set apply only to a named model.")
        )
    members = tuple(Member(prepared, one, 1 / len(fits)) for one in fits.values())
    return Choice(members, (*notes, _account(members, found.tried), *_extent(window)))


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
