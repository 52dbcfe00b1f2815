"""A rolling-origin backtest (Tashman 2000) of the compared models, beside benchmarks and rivals."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from string import ascii_uppercase
from typing import Any

import numpy as np

from analytics.analysis import Analysis
from analytics.comparison.names import as_subject
from analytics.core.blocks import Block, Findings, Sentence, Surface, Table, recorded
from analytics.core.effort import meter
from analytics.core.errors import InputError
from analytics.core.findings import Action, Finding
from analytics.core.formatting import counted
from analytics.forecasting.accuracy import Outcomes
from analytics.forecasting.contenders import AUTOMATIC, THE_PAST, Entrant, lineup
from analytics.forecasting.equal_accuracy import losses_by_stretch, p_of_a_difference
from analytics.forecasting.origins import MOST_FITTED, choosing_every, outcomes_at
from analytics.forecasting.plan import Plan, kept_for_fitting, plan_of
from analytics.forecasting.standings import BUILT_IN, Contender, offered, percent, verdict
from analytics.forecasting.track_record import TrackRecord

MOST_STEPS = 60  # Accuracies reported along the horizon. A longer one is cut into stretches.
MOST_LABEL = 32  # Characters of a name that fit a legend.


@dataclass(frozen=True)
class Backtest:
    """A backtest's result, with the contenders in order of MAE, lowest first.

    `origins` names the last point that each forecast saw. A long horizon is cut into stretches, and
    `steps` holds the last step of each. `common` is what the named models' names leave out. `own`
    is the track record of the analysis's own forecast. The `notes` begin with the verdict, and
    `method` says how it was all done.
    """

    origins: tuple[str, ...]
    steps: tuple[int, ...]
    level: float
    contenders: tuple[Contender, ...]
    notes: tuple[Finding, ...]
    common: str
    own: TrackRecord
    method: tuple[Finding, ...]

    @property
    def has_mape(self) -> bool:
        return bool(np.isfinite(self.contenders[0].overall.mape))

    def blocks(self, surface: Surface) -> Iterator[Block]:
        own = next((f"{one.label}:" for one in self.contenders if one.is_own), "")
        yield Sentence(self.own.sentence, lead=own)
        differ = any(one.knew != THE_PAST for one in self.contenders)
        rows = [one.fields(self.has_mape, differ) for one in self.contenders]
        last = len([field for field in rows[0] if field.label]) - 1
        yield Table("Accuracy", rows, "models", text_columns=(0, last) if differ else (0,))
        span = " to ".join(dict.fromkeys((self.origins[0], self.origins[-1])))
        steps, origins = counted(self.steps[-1], "step"), counted(len(self.origins), "origin")
        knew = "" if differ else " Each forecast knew only the past."
        common = f" Common to the named models: {self.common}." if self.common else ""
        yield Sentence(f"Up to {steps} ahead from {origins}, {span}.{knew}{common}", quiet=True)
        if surface == "terminal":
            yield self._coverage()
        yield Findings(self.notes, self.method, "How it was done")

    def _coverage(self) -> Table:
        """Tabulate the coverage at a few of the steps ahead. The page plots it at all of them."""
        shown = np.unique(np.linspace(0, len(self.steps) - 1, 4).round().astype(int))
        head = ["Coverage", *(f"At step {self.steps[at]}" for at in shown)]
        rows = [
            [one.label, *(percent(one.by_step[at].coverage) for at in shown)]
            for one in self.contenders
        ]
        return Table.of_text("Coverage by steps ahead", head, rows)

    def record(self) -> dict[str, Any]:
        """The backtest as plain values for JSON."""
        return recorded(self.blocks("json")) | {
            "summary": self.own.sentence,
            "offered": offered(self.contenders).name,
            "origins": list(self.origins),
            "horizon": self.steps[-1],
            "steps": list(self.steps),
            "level": self.level,
            "common": self.common,
            "notes": [one.text for one in (*self.notes, *self.method)],
        }


def backtest(analysis: Analysis) -> Backtest:
    """Forecast from past origins with every contender, and score the forecasts."""
    plan, entered, series = plan_of(analysis), lineup(analysis), analysis.reading.series
    ends = np.unique(np.ceil(np.linspace(0, plan.horizon, MOST_STEPS + 1)).astype(int)).tolist()
    contenders, absent = [], {x: f"cannot be used. {why}" for x, why in entered.refused.items()}
    with meter().counting(len(entered.entrants) * len(plan.origins)) as step:
        for entrant in entered.entrants:
            forecasts, is_own = [], entrant is entered.entrants[0]
            try:
                for forecast in entrant.forecasts(plan):
                    forecasts.append(forecast)
                    step()
            except InputError as error:
                at = series.label(plan.origins[len(forecasts)] - 1)
                absent[entrant.name] = f"cannot forecast from {at}. {error}"
                if is_own:
                    own = TrackRecord.unmeasured(error)
                continue
            outcomes = outcomes_at(analysis, plan, forecasts)
            if is_own:
                own = TrackRecord.of(analysis, plan, outcomes)
            contenders.append(_scored(entrant, plan, outcomes, ends, is_own))
    ranked = tuple(_ranked(contenders, plan.horizon))
    left_out = (
        Finding(
            f"{as_subject(x)} is left out, because it {why}", "caution", entered.removals.get(x)
        )
        for x, why in absent.items()
    )
    level = analysis.settings.forecast.level
    judged = verdict(ranked, level, _further_back(analysis, plan))
    return Backtest(
        tuple(series.label(origin - 1) for origin in plan.origins),
        tuple(ends[1:]),
        level,
        ranked,
        (*judged, *own.cautions, *left_out, *_held(ranked)),
        entered.common,
        own,
        tuple(map(Finding, filter(None, (own.detail, *_method(analysis, plan, ranked))))),
    )


def _scored(
    entrant: Entrant, plan: Plan, outcomes: Outcomes, ends: list[int], is_own: bool
) -> Contender:
    dates = np.unique(plan.targets[~np.isnan(outcomes.actual)])
    return Contender(
        entrant.name,
        entrant.changes,
        outcomes.accuracy(),
        tuple(map(outcomes.accuracy, map(slice, ends, ends[1:]))),
        losses=tuple(losses_by_stretch(outcomes.errors, plan.targets, dates).tolist()),
        complexity=entrant.complexity,
        regressors=entrant.regressors,
        knew=entrant.knew,
        is_own=is_own,
    )


def _ranked(contenders: Sequence[Contender], horizon: int) -> Iterator[Contender]:
    """Sort the contenders, test each against the first, and letter the models if names are long."""
    all_short = all(len(one.name) <= MOST_LABEL and ", " not in one.name for one in contenders)
    letters = iter(ascii_uppercase)
    ranked = sorted(contenders, key=lambda one: np.nan_to_num(one.overall.mae, nan=math.inf))
    for one in ranked:
        label = one.name if all_short or one.name in BUILT_IN else f"Model {next(letters)}"
        p = p_of_a_difference(np.array(one.losses), np.array(ranked[0].losses), horizon)
        yield replace(one, label=label, p=None if one is ranked[0] else p)


def _further_back(analysis: Analysis, plan: Plan) -> Action | None:
    """The action that spreads the origins over the later half, if that is much more evidence."""
    prepared = analysis.prepared
    first = prepared.offset + kept_for_fitting(len(prepared.series), prepared.period)
    if plan.origins[0] - first < plan.horizon or len(plan.origins) < 4:
        return None
    date = analysis.reading.series.label(first - 1)
    return Action(f"Test from {date}", {"origins_from": date})


def _held(contenders: Sequence[Contender]) -> Iterator[Finding]:
    if any(one.regressors == "held" for one in contenders):
        yield Finding(
            "After each origin the regressors were held at their last value, which hides whatever "
            "their ups and downs do. If they are known in advance, as a calendar is, say so.",
            "caution",
            Action("They are known", {"known_regressors": True}),
        )


def _method(analysis: Analysis, plan: Plan, contenders: Sequence[Contender]) -> Iterator[str]:
    every = choosing_every(plan) if any(one.name == AUTOMATIC for one in contenders) else 1
    yield (
        "The transform, trend and coefficients were estimated afresh at each origin"
        + (f". The automatic forecast chose its models at one in {every}." if every > 1 else ".")
    )
    if any(one.name not in BUILT_IN for one in contenders):
        yield "A model that was picked with all the data in view does somewhat better than it will."
    yield (
        "p is from the Diebold-Mariano test, with Harvey's correction, of the MAE in "
        f"{len(contenders[0].losses)} stretches of the dates. Under 0.05, a forecast is worse than "
        "the first by more than chance."
    )
    yield "ETS and Theta are rivals from statsmodels. They have no inputs, and cannot be adopted."
    if analysis.settings.preparation.leave_out:
        yield "No origin lies in what is left out, and no error is counted there."
    yield from (one.text for one in analysis.passed_over)
    if plan.origins[-1] - analysis.prepared.offset > MOST_FITTED:
        yield f"Each fit used at most the last {MOST_FITTED:,} points before its origin."
