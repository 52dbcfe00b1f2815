"""Where a forecast's regressors came from, in words."""

from collections.abc import Iterator

import numpy as np

from analytics.analysis import Analysis
from analytics.core.days import days_of
from analytics.core.findings import Action, Finding
from analytics.core.formatting import counted, exact
from analytics.forecasting.future_regressors import (
    FORECAST_THEM,
    FutureRegressors,
    steps_known,
    varies,
)


def notes_on(analysis: Analysis, regressors: FutureRegressors) -> Iterator[Finding]:
    """Say where each column's future values came from, and which holidays were skipped."""
    known, held = steps_known(analysis, regressors.kept), []
    for column, steps in known.items():
        count = int(steps.sum())
        some = f"'{column}' is known for {count} of the {len(steps)} steps ahead. After that it"
        subject = some if count else f"'{column}'"
        if steps.all():
            yield Finding(_source(analysis, column))
        elif steps[-1]:
            yield Finding(
                f"'{column}' has no value at {len(steps) - count} of the {len(steps)} steps ahead, "
                "and is held there at the value before.",
                "caution",
            )
        elif own := regressors.forecasts.get(column):
            allowance = " The intervals allow for its errors." if own.errors.any() else ""
            yield Finding(f"{subject} is forecast from its own past, by {own.model}.{allowance}")
        else:
            end = analysis.prepared.offset + len(analysis.prepared.series) + len(regressors.ahead)
            values = regressors.reading.regressors[column][:end]
            last, levels = values[~np.isnan(values)][-1], analysis.reading.levels.get(column)
            shown = f"'{levels[int(last)]}'" if levels else exact(last)
            text = f"{subject} is held at its last value, {shown}."
            if varies(values):
                held.append(text)
            else:
                yield Finding(text)
    yield from _held(held, tried=analysis.settings.forecast.future == "forecast")
    if known.keys() - regressors.forecasts.keys():
        which = "other " if regressors.forecasts else ""
        yield Finding(f"The intervals take the {which}regressors' future values as certain.")
    yield from _unused(analysis)
    if len(regressors.ahead) > len(regressors.kept):
        days = len(np.unique(np.delete(days_of(regressors.ahead), regressors.kept)))
        skipped = counted(days, "holiday")
        yield Finding(f"The series has no values on holidays, so the forecast skips {skipped}.")


def held_columns(analysis: Analysis, regressors: FutureRegressors) -> tuple[str, ...]:
    """The columns that lack a value at some step ahead, and are not forecast."""
    known = steps_known(analysis, regressors.kept)
    return tuple(x for x, steps in known.items() if not (steps.all() or x in regressors.forecasts))


def _source(analysis: Analysis, column: str) -> str:
    stop = analysis.prepared.offset + len(analysis.prepared.series)
    options = analysis.settings.forecast
    if any(entry.startswith(f"{column}=") for entry in options.future_values):
        return f"The future values of '{column}' are as given."
    if options.future == "last" or np.isnan(analysis.reading.regressors[column][stop:]).all():
        return f"'{column}' acts so late that its past values cover the horizon."
    return f"The future values of '{column}' come from the file."


def _held(sentences: list[str], *, tried: bool) -> Iterator[Finding]:
    if sentences:
        remedy = ", since the past gives no forecast of them" if tried else ", or forecast them"
        yield Finding(
            f"{' '.join(sentences)} The ups and downs that this leaves out vanish from the "
            f"forecast, and its intervals do not allow for them. Give the future values{remedy}.",
            "caution",
            None if tried else FORECAST_THEM,
        )


def _unused(analysis: Analysis) -> Iterator[Finding]:
    used = tuple(f"{column}=" for column in analysis.settings.inputs.columns)
    for entry in analysis.settings.forecast.future_values:
        if not entry.startswith(used):
            yield Finding(
                f"Future values are given for '{entry.partition('=')[0][:60]}', which is not a "
                "regressor. They are not used.",
                "caution",
                Action("Clear them", {"-future_values": entry}),
            )
