"""The ways of forecasting that enter a backtest, and what each knows at an origin."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Literal

from analytics.analysis import Analysis
from analytics.arima.model import Model
from analytics.comparison import entry_for, settings_for
from analytics.comparison.entries import changes_for
from analytics.comparison.names import entry_names
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.findings import Action, Changes
from analytics.core.formatting import listed
from analytics.forecasting.accuracy import naive
from analytics.forecasting.automatic import CHOOSE_AFRESH, UNAIDED
from analytics.forecasting.bounds import check_ceiling
from analytics.forecasting.distribution import Distribution
from analytics.forecasting.origins import forecasts_from
from analytics.forecasting.plan import Plan
from analytics.forecasting.rivals import RIVALS, rival_forecast
from analytics.preparation.prepare import proposed_period

AUTOMATIC, NAIVE, SEASONAL_NAIVE = "Automatic", "Naive", "Seasonal naive"
THE_PAST = "The past"

Regressors = Literal["actual", "held", "forecast", "none"]
"""Where the regressors' values after an origin come from."""
_KNEW = {"actual": "the actual {} ahead", "held": "{} held", "forecast": "{} forecast"}


@dataclass(frozen=True)
class Entrant:
    """A way of forecasting. `changes` adopt it, and a rival has none.

    `complexity` is a named model's number of coefficients, and puts the others before or after.
    """

    name: str
    forecasts: Callable[[Plan], Iterator[Distribution]]
    changes: Changes | None = None
    complexity: float = math.inf
    regressors: Regressors = "none"
    knew: str = THE_PAST


@dataclass(frozen=True)
class Lineup:
    """The entrants, with the analysis's own forecast first.

    `common` is what the named models' names leave out. `removals` take the compared models out, by
    name, and `refused` says of those that cannot enter why not.
    """

    entrants: tuple[Entrant, ...]
    common: str
    removals: dict[str, Action]
    refused: dict[str, InputError]


def lineup(analysis: Analysis) -> Lineup:
    """Enter the open model, those that are compared, the automatic forecast and the benchmarks."""
    settings, in_hand = analysis.settings, analysis.settings.model.model is not None
    # A fault in the analysis's own settings is an error, and not a note on one entrant.
    _ = analysis.model, analysis.inputs
    check_ceiling(analysis)
    own = {_entry(analysis): analysis} if in_hand else {}
    models: dict[str, Analysis | InputError] = {**own}
    spellings: dict[str, list[str]] = {}
    for given in (*settings.comparison.compare, *settings.comparison.tried):
        try:
            entry = _entry(model := _compared(analysis, given))
            models.setdefault(entry, model)
        except InputError as error:
            models[entry := given] = error
        spellings.setdefault(entry, []).append(given)
    names, end = entry_names(models), {"end": settings.preparation.end}
    named = [
        _entrant(names.of[entry], model, {} if entry in own else {**changes_for(entry), **end})
        for entry, model in models.items()
        if isinstance(model, Analysis)
    ]
    afresh = CHOOSE_AFRESH if in_hand else {}
    named.insert(len(own), _entrant(AUTOMATIC, analysis.changed(afresh), afresh))
    removals = {
        names.of[entry]: Action("Remove it", {"-compare": given, "-tried": given})
        for entry, given in spellings.items()
        if entry not in own
    }
    refused = {names.of[x]: why for x, why in models.items() if isinstance(why, InputError)}
    return Lineup((*named, *_benchmarks(analysis)), names.common, removals, refused)


def check_compared(analysis: Analysis) -> None:
    """Refuse a pinned model that cannot enter, where there is no page on which to remove it."""
    for entry in analysis.settings.comparison.compare:
        try:
            _compared(analysis, entry)
        except InputError as error:
            raise InputError(
                f"'{entry[:60]}' cannot be compared. {error} An entry is a model and then any "
                "settings, as in '(0,1,1)(0,1,1)[12];transform=log'.",
                "compare",
            ) from None


def _compared(analysis: Analysis, entry: str) -> Analysis:
    """An entry's model, to the same end and, unless it has its own, without the same spans."""
    shared = analysis.settings.preparation
    own = analysis.under(settings_for(entry, analysis.settings).changed({"end": shared.end}))
    own = own.changed({"model": str(own.model)})
    _ = own.inputs
    if shared.leave_out and not own.settings.preparation.leave_out:
        with suppress(InputError):
            without = own.changed({"leave_out": shared.leave_out})
            _ = without.inputs
            return without
    return own


def _entry(analysis: Analysis) -> str:
    return entry_for(analysis.settings.changed({"end": None}), proposed_period(analysis.reading)[0])


def _entrant(name: str, analysis: Analysis, changes: Changes) -> Entrant:
    settings, complexity = analysis.settings, math.inf
    if settings.model.model is not None:
        model, constant = analysis.model, settings.model.constant
        complexity = len(model.names) + (not model.differences if constant is None else constant)
        complexity += sum(len(one.names) for one in analysis.inputs)
    forecasts = partial(forecasts_from, analysis)
    return Entrant(name, forecasts, changes, complexity, *knowledge(analysis))


def knowledge(analysis: Analysis) -> tuple[Regressors, str]:
    """What a forecast of this analysis knows at an origin: of its regressors, and in words."""
    settings, more = analysis.settings, []
    regressors: Regressors = "none"
    if columns := settings.inputs.columns:
        unknown: Regressors = "forecast" if settings.forecast.future == "forecast" else "held"
        regressors = "actual" if settings.backtest.known_regressors else unknown
        names = listed([f"'{x}'" for x in columns]) if len(columns) < 3 else "regressors"
        more.append(_KNEW[regressors].format(names))
    if any(one.setting == "event" for one in analysis.inputs):
        more.append("events once begun")
    return regressors, f"{THE_PAST}, with {' and '.join(more)}" if more else THE_PAST


def naive_forecasts(analysis: Analysis, lag: int, plan: Plan) -> Iterator[Distribution]:
    return (naive(history, plan.horizon, lag) for history in _histories(analysis, plan))


def _benchmarks(analysis: Analysis) -> Iterator[Entrant]:
    prepared = analysis.prepared
    for name, lag, complexity in ((NAIVE, 1, -2), (SEASONAL_NAIVE, prepared.period, -1)):
        if lag:
            walk = {**UNAIDED, "model": str(Model.from_differences([lag]))}
            yield Entrant(name, partial(naive_forecasts, analysis, lag), walk, complexity)

    def by_rival(name: str, plan: Plan) -> Iterator[Distribution]:
        for history in _histories(analysis, plan):
            yield rival_forecast(RIVALS[name], history, prepared.periods, plan.horizon)

    yield from (Entrant(name, partial(by_rival, name)) for name in RIVALS)


def _histories(analysis: Analysis, plan: Plan) -> Iterator[Floats]:
    prepared = analysis.prepared
    return (prepared.original.values[: origin - prepared.offset] for origin in plan.origins)
