"""A rolling-origin backtest (Tashman 2000) of the compared models, beside the naive forecasts."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from string import ascii_uppercase

import numpy as np

from analytics.analysis import Analysis
from analytics.arima.model import Model
from analytics.comparison import entry_of, settings_for
from analytics.comparison.entries import changes_for
from analytics.comparison.names import as_subject, entry_names
from analytics.core.blocks import Block, Field, Findings, Sentence, Surface, Table, Term
from analytics.core.effort import meter
from analytics.core.errors import InputError
from analytics.core.findings import Action, Changes, Finding
from analytics.core.formatting import MISSING, counted, decimal
from analytics.forecasting.accuracy import Accuracy, naive
from analytics.forecasting.automatic import CHOOSE_AFRESH, UNAIDED
from analytics.forecasting.distribution import Distribution
from analytics.forecasting.origins import MOST_FITTED, forecast_from, outcomes_at, plan
from analytics.reading import Reading
from analytics.settings import Settings

AUTOMATIC, NAIVE, SEASONAL_NAIVE = "Automatic", "Naive", "Seasonal naive"
MOST_STEPS = 60  # Accuracies reported along the horizon. A longer one is cut into stretches.
MOST_LABEL = 32  # Characters of a name that fit a legend.
_AFRESH = Finding("The transform, trend and coefficients were estimated afresh at each origin.")

Forecaster = Callable[[int, int], Distribution]
"""A function that forecasts from an origin, over a horizon."""


@dataclass(frozen=True)
class Contender:
    """One way of forecasting, with its accuracy overall and at each of the backtest's `steps`.

    `changes` are the settings that adopt it. `label` stands for a model's long `name` in sentences
    and legends.
    """

    name: str
    changes: Changes
    overall: Accuracy
    by_step: tuple[Accuracy, ...]
    label: str = ""

    @property
    def is_naive(self) -> bool:
        return self.name in (NAIVE, SEASONAL_NAIVE)

    def fields(self, has_mape: bool) -> list[Field]:
        """Give the contender's row of the table of accuracy."""
        name, overall = self.name, self.overall
        return [
            Field(
                "Forecast", name, "name", name if self.label == name else f"{self.label}: {name}"
            ),
            Field(Term("MAE"), overall.mae, "mae"),
            Field(Term("RMSE"), overall.rmse, "rmse"),
            Field(Term("MASE"), overall.mase, "mase", decimal(overall.mase, 3)),
            Field(
                Term("MAPE") if has_mape else "", overall.mape, "mape", _percent(overall.mape, 1)
            ),
            Field(Term("Coverage"), overall.coverage, "coverage", _percent(overall.coverage, 0)),
        ]


@dataclass(frozen=True)
class Backtest:
    """A backtest's result, with the contenders in order of MAE, lowest first.

    `origins` names the last point that each forecast saw. A long horizon is cut into stretches, and
    `steps` holds the last step of each. `common` is what the named models' names leave out.
    """

    origins: tuple[str, ...]
    steps: tuple[int, ...]
    level: float
    contenders: tuple[Contender, ...]
    notes: tuple[Finding, ...]
    common: str = ""

    @property
    def has_mape(self) -> bool:
        return bool(np.isfinite(self.contenders[0].overall.mape))

    def blocks(self, surface: Surface) -> Iterator[Block]:
        rows = [one.fields(self.has_mape) for one in self.contenders]
        yield Table("Accuracy", rows, "models", highlight=[0])
        span = " to ".join(dict.fromkeys((self.origins[0], self.origins[-1])))
        steps, origins = counted(self.steps[-1], "step"), counted(len(self.origins), "origin")
        common = f" Common to the named models: {self.common}." if self.common else ""
        yield Sentence(f"Up to {steps} ahead from {origins}, {span}.{common}", quiet=True)
        pressing = tuple(one for one in self.notes if one.tone != "info")
        lesser = tuple(one for one in self.notes if one.tone == "info")
        yield Findings(pressing, (_AFRESH, *lesser), "How it was done")


def backtest(
    analysis: Analysis,
    reading_for: Callable[[Settings], Reading] | None = None,
) -> Backtest:
    """Forecast from past origins with every contender, and set the forecasts against the outcomes.

    `reading_for` supplies the regressors of a compared model that the analysis itself lacks.
    """
    settings = analysis.settings
    origins, horizon = plan(analysis.prepared, settings.forecast.horizon, settings.backtest.origins)
    ends = np.unique(np.ceil(np.linspace(0, horizon, MOST_STEPS + 1)).astype(int)).tolist()
    in_hand = [] if settings.model.model is None else [entry_of(analysis)]
    names = entry_names([*in_hand, *settings.comparison.compare, *settings.comparison.tried])
    forecasters = _forecasters(analysis, names.of, reading_for or (lambda _: analysis.reading))
    contenders, notes = [], []
    with meter().counting(len(forecasters) * len(origins)) as step:
        for name, (forecaster, changes) in forecasters.items():
            forecasts = []
            try:
                for origin in origins:
                    forecasts.append(forecaster(origin, horizon))
                    step()
            except InputError as error:
                at = analysis.reading.series.label(origin - 1)
                text = f"{as_subject(name)} is left out, because it cannot forecast from {at}."
                notes.append(Finding(f"{text} {error}", "caution"))
                continue
            outcomes = outcomes_at(analysis, origins, forecasts)
            by_step = map(outcomes.accuracy, map(slice, ends, ends[1:]))
            contenders.append(Contender(name, changes, outcomes.accuracy(), tuple(by_step)))
    contenders.sort(key=lambda contender: np.nan_to_num(contender.overall.mae, nan=np.inf))
    contenders = list(_labelled(contenders))
    return Backtest(
        tuple(analysis.reading.series.label(origin - 1) for origin in origins),
        tuple(ends[1:]),
        settings.forecast.level,
        tuple(contenders),
        (*_verdict(contenders, settings.forecast.level), *notes, *_caveats(analysis, origins)),
        names.common,
    )


def _labelled(contenders: Sequence[Contender]) -> Iterator[Contender]:
    """Call the named models "Model A", "Model B" and so on, unless all their names are short."""
    all_short = all(len(one.name) <= MOST_LABEL for one in contenders)
    letters = iter(ascii_uppercase)
    for one in contenders:
        is_short = all_short or one.is_naive or one.name == AUTOMATIC
        yield replace(one, label=one.name if is_short else f"Model {next(letters)}")


def _percent(share: float, places: int) -> str:
    return f"{share:.{places}%}" if np.isfinite(share) else MISSING


def _forecasters(
    analysis: Analysis, names: dict[str, str], reading_for: Callable[[Settings], Reading]
) -> dict[str, tuple[Forecaster, Changes]]:
    settings, prepared = analysis.settings, analysis.prepared
    same_end = {"end": settings.preparation.end}

    def compared(entry: str, origin: int, horizon: int) -> Distribution:
        # Whatever range a model was fitted to, all are judged on the same outcomes.
        own = settings_for(entry, settings).changed(same_end)
        own = own.changed({"model": str(Analysis(reading_for(own), own).model)})
        return forecast_from(Analysis(reading_for(own), own), origin, horizon)

    def benchmark(lag: int, origin: int, horizon: int) -> Distribution:
        return naive(prepared.original.values[: origin - prepared.offset], horizon, lag)

    forecasters: dict[str, tuple[Forecaster, Changes]] = {}
    for entry, name in names.items():
        forecasters[name] = partial(compared, entry), {**changes_for(entry), **same_end}
    if in_hand := settings.model.model is not None:
        forecasters[names[entry_of(analysis)]] = partial(forecast_from, analysis), {}
    afresh = CHOOSE_AFRESH if in_hand else {}
    forecasters[AUTOMATIC] = partial(forecast_from, analysis.changed(afresh)), afresh
    for name, lag in ((NAIVE, 1), (SEASONAL_NAIVE, prepared.period)):
        if lag:
            walk = {**UNAIDED, "model": str(Model.from_differences([lag]))}
            forecasters[name] = partial(benchmark, lag), walk
    return forecasters


def _verdict(contenders: Sequence[Contender], level: float) -> Iterator[Finding]:
    models = [one for one in contenders if not one.is_naive]
    simple = next(one for one in contenders if one.is_naive)
    if not models:
        return
    best, rival = models[0], f"the {simple.name.lower()} forecast"
    name = "The automatic forecast" if best.name == AUTOMATIC else as_subject(best.label)
    # A gain of 1% or less is too small to call a win.
    if best.overall.mae < 0.99 * simple.overall.mae:
        gain = 1 - best.overall.mae / simple.overall.mae
        yield Finding(f"{name} has the lowest MAE, {gain:.0%} below that of {rival}.", "good")
    else:
        yield Finding(f"No model clearly beats {rival} in this backtest.", "caution")
    # Forecasts from nearby origins miss together, so only a wide shortfall is evidence.
    if best.overall.coverage < level / 100 - 0.1:
        yield Finding(
            f"{name} caught only {best.overall.coverage:.0%} of the actual values in its "
            f"{level:g}% intervals, so they may be too narrow.",
            "caution",
        )


def _caveats(analysis: Analysis, origins: range) -> Iterator[Finding]:
    settings = analysis.settings
    if settings.inputs.columns and settings.backtest.known_regressors:
        yield Finding(
            "The regressors' actual values after each origin were used, as if known in advance."
        )
    elif settings.inputs.columns and settings.forecast.future == "forecast":
        yield Finding("After each origin the regressors were forecast from their own past.")
    elif settings.inputs.columns:
        yield Finding(
            "After each origin the regressors were held at their last value, which hides whatever "
            "their ups and downs do. If they are known in advance, as a calendar is, say so.",
            "caution",
            Action("They are known", {"known_regressors": True}),
        )
    if settings.preparation.leave_out:
        yield Finding("What is left out is neither fitted nor counted as an outcome.")
    if settings.inputs.event:
        yield Finding("An event is used only by the forecasts that were made after it began.")
    if origins[-1] - analysis.prepared.offset > MOST_FITTED:
        yield Finding(f"Each fit used at most the last {MOST_FITTED:,} points before its origin.")
