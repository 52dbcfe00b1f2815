"""Where a forecast's regressors came from, in words."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analytics.analysis import Analysis
from analytics.core.days import days_of
from analytics.core.findings import Action, Finding, Tone
from analytics.core.formatting import counted, exact
from analytics.core.series import Span
from analytics.forecasting.future_regressors import (
    FORECAST_THEM,
    FutureRegressors,
    steps_known,
    varies,
)
from analytics.forecasting.steps import stop_of, timeline
from analytics.forecasting.typed_numbers import Past
from analytics.forecasting.typed_values import series_key, typed_values
from analytics.preparation.spans import name_span
from analytics.reading.notes import quoted
from analytics.settings.forecast import MAX_HORIZON


def notes_on(analysis: Analysis, regressors: FutureRegressors) -> Iterator[Finding]:
    """Say where each column's future values came from, and which holidays were skipped."""
    known, held = steps_known(analysis, regressors.kept), []
    yield from typed_values(analysis).doubt.values()
    yield from _far_out(analysis, regressors)
    for column, steps in known.items():
        count = int(steps.sum())
        some = f"'{column}' is known for {count} of the {len(steps)} steps ahead. "
        some += "After that it" if steps[:count].all() else "At the others it"
        subject = some if count else f"'{column}'"
        if steps.all():
            yield Finding(_source(analysis, column, len(regressors.ahead)))
        elif own := regressors.forecasts.get(column):
            allowance = " The intervals allow for its errors." if own.errors.any() else ""
            yield Finding(f"{subject} is forecast from its own past, by {own.model}.{allowance}")
        elif not steps[:count].all():
            yield Finding(
                f"'{column}' has no value at {len(steps) - count} of the {len(steps)} steps ahead, "
                "and is held there at the value before.",
                "caution",
            )
        else:
            end = stop_of(analysis.prepared) + len(regressors.ahead)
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
    yield from not_in_use(analysis, regressors)
    if len(regressors.ahead) > len(regressors.kept):
        days = len(np.unique(np.delete(days_of(regressors.ahead), regressors.kept)))
        skipped = counted(days, "holiday")
        yield Finding(f"The series has no values on holidays, so the forecast skips {skipped}.")


def held_columns(analysis: Analysis, regressors: FutureRegressors) -> tuple[str, ...]:
    """The columns that lack a value at some step ahead, and are not forecast."""
    known = steps_known(analysis, regressors.kept)
    return tuple(x for x, steps in known.items() if not (steps.all() or x in regressors.forecasts))


def _source(analysis: Analysis, column: str, steps: int) -> str:
    stop = stop_of(analysis.prepared)
    in_file = analysis.reading.regressors[column][stop:][:steps]
    if analysis.settings.forecast.future == "last":
        in_file = in_file[:0]
    filed = set((stop + np.flatnonzero(~np.isnan(in_file))).tolist())
    if (
        typed := set(range(stop, stop + steps))
        & typed_values(analysis).values.get(column, {}).keys()
    ):
        text = f"The future values of '{column}' are as given"
        if replaced := len(typed & filed):
            text += f", in place of the file's at {counted(replaced, 'step')}"
        return f"{text}, and otherwise from the file." if filed - typed else f"{text}."
    if not filed:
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


def _far_out(analysis: Analysis, regressors: FutureRegressors) -> Iterator[Finding]:
    stop, ahead = stop_of(analysis.prepared), regressors.ahead
    for column, typed in typed_values(analysis).values.items():
        past = Past.of(analysis, column)
        values = np.array([typed.get(stop + step, np.nan) for step in range(len(ahead))])
        if far := np.flatnonzero(past.is_far(values)).tolist():
            more = f", and so it is at {counted(len(far) - 1, 'more step')}" if far[1:] else ""
            yield Finding(
                f"'{column}' is given as {exact(values[far[0]])} for "
                f"{name_span(ahead, Span(far[0], far[0] + 1))}, far outside its past range of "
                f"{exact(past.values.min())} to {exact(past.values.max())}{more}. Check it: the "
                "model has seen nothing like it.",
                "caution",
            )


def not_in_use(analysis: Analysis, regressors: FutureRegressors) -> Iterator[Finding]:
    """Say which typed values this forecast passes over. They are kept for when they apply."""
    typed, stop = typed_values(analysis), stop_of(analysis.prepared)
    end = stop + len(regressors.ahead)
    for column, values in typed.values.items():
        early, late = [x for x in values if x < stop], [x for x in values if x >= end]
        for steps in filter(None, (early, late)):
            span = Span(min(steps), max(steps) + 1)
            dates = name_span(timeline(analysis, span.stop), span)
            text = f"What is given for '{column}' at {dates} is not used, since it lies"
            if steps is early:
                tone: Tone = "caution" if len(early) == len(values) else "info"
                yield Finding(f"{text} before the forecast starts.", tone)
            else:
                reach = min(len(regressors.kept) + span.stop - end, MAX_HORIZON)
                longer = Action(f"Forecast {counted(reach, 'step')}", {"horizon": reach})
                yield Finding(f"{text} beyond the horizon.", action=longer)
    key = series_key(analysis) if typed.others else ""
    elsewhere = [entry for entry in typed.others.values() if not entry.is_for(key)]
    if names := list(dict.fromkeys(entry.series for entry in elsewhere)):
        copies = [str(replace(entry, series=key)) for entry in elsewhere]
        copy = Action("Use them here too", {"+future_values": copies})
        which = f"{len(names)} other series" if names[1:] else quoted(names[0], 100)
        yield Finding(
            f"The future values given for {which} are not used for this series.",
            action=None if names[1:] or typed.values else copy,
        )
    for text, entry in typed.others.items():
        if entry not in elsewhere:
            yield Finding(
                f"Future values are given for '{entry.column[:60]}', which is not a regressor. "
                "They are not used.",
                "caution",
                Action("Clear them", {"-future_values": text}),
            )
