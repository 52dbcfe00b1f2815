"""How far off an analysis's own forecasts were in its backtest, in a sentence."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Self

import numpy as np

from analytics.analysis import Analysis, stage
from analytics.core.errors import InputError
from analytics.core.findings import Action, Finding
from analytics.core.formatting import counted, listed, number
from analytics.core.series import Series
from analytics.forecasting.accuracy import Outcomes, mean_of_known
from analytics.forecasting.contenders import knowledge, naive_forecasts
from analytics.forecasting.forecaster import ensemble_of
from analytics.forecasting.origins import forecasts_from, outcomes_at
from analytics.forecasting.plan import Plan, longest_horizon, plan_of
from analytics.preparation.spans import name_span
from analytics.settings import stages

# A MAPE of so many times the MAE's share of the mean comes from values near zero, and says little.
_MOST_INFLATED = 1.5
_NUMBERS = dict(enumerate(("two", "three", "four", "five", "six", "seven", "eight", "nine"), 2))
_GIVEN = {
    "actual": " They were given the regressors' actual values.",
    "held": " They held the regressors at their last value.",
    "forecast": " They forecast the regressors too.",
    "none": "",
}


@dataclass(frozen=True)
class TrackRecord:
    """The `sentence`, the `detail` of what its figure is, and any `cautions` against it."""

    sentence: str
    detail: str = ""
    cautions: tuple[Finding, ...] = ()

    @classmethod
    def of(cls, analysis: Analysis, plan: Plan, own: Outcomes) -> Self:
        """Word the MAPE over every origin and step ahead or, where that says little, the MAE."""
        scored, lag = own.accuracy(), analysis.prepared.period or 1
        if not np.isfinite(scored.mae):
            return cls.unmeasured("Some of its past forecasts do not exist.")
        simple = outcomes_at(analysis, plan, naive_forecasts(analysis, lag, plan)).accuracy()
        in_percent = scored.mape * mean_of_known(own.actual) <= _MOST_INFLATED * scored.mae
        off, simply = (
            f"{number(100 * x.mape, 2)}%" if in_percent else number(x.mae, 3)
            for x in (scored, simple)
        )
        series, (regressors, _) = analysis.prepared.original, knowledge(analysis)
        ahead = f"{'up to ' if plan.horizon > 1 else ''}{_length(series, plan.horizon, 0.02)} ahead"
        return cls(
            f"{_when(analysis, plan)}, forecasts {ahead} were off by {off} on average.",
            f"The {off} is the {'MAPE' if in_percent else 'MAE, in the units of the series,'} of "
            f"forecasts from {counted(len(plan.origins), 'past date')}.{_GIVEN[regressors]} "
            f"Repeating the last {'season' if lag > 1 else 'value'} was off by {simply}.",
            tuple(_unlike_the_automatic(analysis, plan)),
        )

    @classmethod
    def unmeasured(cls, why: object) -> Self:
        return cls(f"Its past accuracy could not be measured. {why}")

    @property
    def lead(self) -> str:
        """The sentence with its cautions."""
        return " ".join([self.sentence, *(one.text for one in self.cautions)])


def within_reach(analysis: Analysis) -> Analysis:
    """The analysis, at a backtest's default horizon if its own is too long to be tested."""
    too_long = (analysis.settings.forecast.horizon or 0) > longest_horizon(analysis.prepared)
    return analysis.changed({"horizon": None}) if too_long else analysis


@stage(stages.TRACK_RECORD)
def track_record(analysis: Analysis) -> TrackRecord:
    """The track record that a backtest would give, without running the other contenders."""
    try:
        plan = plan_of(analysis)
        own = outcomes_at(analysis, plan, forecasts_from(analysis, plan))
    except InputError as error:
        return TrackRecord.unmeasured(error)
    return TrackRecord.of(analysis, plan, own)


def _when(analysis: Analysis, plan: Plan) -> str:
    series, offset = analysis.prepared.original, analysis.prepared.offset
    start, stop = plan.origins[0] - offset, plan.origins[-1] + plan.horizon - offset
    if stop == len(series) and analysis.settings.preparation.end is None:
        when = f"Over the last {_length(series, stop - start, 0.1).removeprefix('a ')}"
    else:
        when = f"From {series.label(start)} to {series.label(stop - 1)}"
    return f"{when}, outside what is left out" if series.between(start, stop).left_out else when


def _length(series: Series, steps: int, slack: float) -> str:
    """So many steps in whole years, if they are within a share `slack` of that."""
    if series.times is not None:
        days = (series.times[-1] - series.times[0]).days * steps / (len(series) - 1)
        if (years := round(days / 365.25)) and abs(days / 365.25 - years) <= slack * years:
            return f"{_NUMBERS.get(years, years)} years" if years > 1 else "a year"
    return series.length_of(steps)


def _unlike_the_automatic(analysis: Analysis, plan: Plan) -> Iterator[Finding]:
    """Say where the automatic forecast does by itself what its backtest does not."""
    if analysis.settings.model.model is not None:
        return
    with suppress(InputError):
        ensemble = ensemble_of(analysis)
        prepared, aside = ensemble.analysis.prepared, ensemble.set_aside
        scored = plan.targets - prepared.offset
        if spans := [x for x in aside.spans if ((scored >= x.start) & (scored < x.stop)).any()]:
            dates = [name_span(prepared.original, span) for span in spans]
            what = listed(dates) if len(dates) < 3 else counted(len(dates), "disruption")
            text = f"The errors in {what} are counted, though the forecast sets those dates aside."
            yield Finding(text, "caution", Action("Leave that out", aside.changes))
        taken = ensemble.analysis.settings.inputs.columns
        if taken and not analysis.settings.inputs.columns:
            names = listed([f"'{column}'" for column in taken])
            yield Finding(f"Those forecasts did without {names}, which this one uses.", "caution")
