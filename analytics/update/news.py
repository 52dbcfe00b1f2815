"""What is new since the analysis that was kept: in the data, against its forecast, in its fit."""

from dataclasses import dataclass

import numpy as np

from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.core.findings import Action, Finding
from analytics.core.formatting import counted, exact, listed
from analytics.forecasting import Forecast
from analytics.heading import series_name
from analytics.reading.cells.words import fold
from analytics.update.outturn import judged, outturn
from analytics.update.refit import Move, leader, moves, of_the_coefficients, of_the_residuals
from analytics.update.revisions import Revisions, are_comparable, revisions, time_in_words

# How many of the latest values show whether a revision moved the level: a year of months.
_LATEST = 12


@dataclass(frozen=True, eq=False)
class News:
    """What has changed since an earlier analysis: in the data, the forecast and the fit.

    `outturn` is the old forecast, with the new values as its steps ahead.
    """

    findings: tuple[Finding, ...]
    changes: Revisions | None = None
    outturn: Forecast | None = None
    moves: tuple[Move, ...] = ()


def news(old: Analysis, new: Analysis) -> News:
    """Compare two analyses. A part that cannot be worked out says why, and the others stand."""
    before, after = old.reading.series, new.reading.series
    rows, later_rows = (set(map(fold, one.settings.reading.where)) for one in (old, new))
    if not are_comparable(before, after) or rows != later_rows:
        name = series_name(old.settings, before)
        text = f"The earlier analysis was of another series: {name}, {before.extent}."
        return News((Finding(text),))
    changes = revisions(before, after)
    said, forecast, moved = [_of_the_data(changes), _of_the_range(new, changes)], None, []
    if len(changes.added) and not _is_mostly_revised(changes):
        try:
            forecast = outturn(old, changes)
            said.append(_with_its_assumptions(judged(forecast, len(changes.added)), old))
        except InputError as error:
            said.append(Finding(f"The earlier analysis has no forecast. {error}"))
    automatic = new.settings.model.model is None
    try:
        fits = leader(old), leader(new)
        # Fits to the same values have nothing new to say.
        if not np.array_equal(old.prepared.original.values, new.prepared.original.values, True):
            moved = moves(*fits)
            said.append(of_the_coefficients(*fits, automatic=automatic))
            said.append(of_the_residuals(*fits, automatic=automatic))
    except InputError as error:
        remedy = error.actions[0] if error.actions else None
        said.append(Finding(f"The fits cannot be compared. {error}", "caution", remedy))
    return News(tuple(filter(None, said)), changes, forecast, tuple(moved))


def _is_mostly_revised(changes: Revisions) -> bool:
    """Whether revisions gave another series or other units, so that the old forecast is moot."""
    if 2 * len(changes.revised) <= len(changes.shared):
        return False
    at = changes.shared
    shift = (changes.new.values[at] - changes.was[at])[-_LATEST:].mean()
    steps = abs(changes.was[at][1:] - changes.was[at][:-1])
    return not changes.is_the_same_series or abs(shift) > steps[-_LATEST:].mean()


def _of_the_data(changes: Revisions) -> Finding:
    if changes.is_unchanged:
        return Finding("The values are the same as before.")
    new, added, revised = changes.new, changes.added, changes.revised
    words = ["No point is added."]
    if len(added):
        ends = " to ".join(dict.fromkeys(new.label(at) for at in added[[0, -1]]))
        if new.times is None:
            ends = f"numbers {ends}" if len(added) > 1 else f"number {ends}"
        words = [f"{_counted(len(added), 'point')} added: {ends}."]
    if len(revised):
        at = int(revised[0])
        most = ", most of all" if len(revised) > 1 else ":"
        words.append(
            f"{_counted(len(revised), 'earlier value')} revised{most} {time_in_words(new, at)}, "
            f"from {exact(changes.was[at])} to {exact(new.values[at])}."
        )
    elif len(changes.shared):
        words.append("No earlier value is revised.")
    if changes.filled:
        words.append(f"{_counted(changes.filled, 'earlier value')} there for the first time.")
    if changes.lost:
        words.append(f"{_counted(changes.lost, 'earlier value')} no longer in the file.")
    if _is_mostly_revised(changes):
        cause = "the units or the base have changed"
        if not changes.is_the_same_series:
            cause = "this is another series"
            if new.times is None:
                cause += ", or it starts elsewhere"
        words.append(f"It looks as if {cause}, so the old forecast is not judged.")
    calm = not (len(revised) or changes.lost)
    return Finding(" ".join(words), "info" if calm else "caution")


def _of_the_range(new: Analysis, changes: Revisions) -> Finding | None:
    try:
        stop = new.prepared.offset + len(new.prepared.series)
    except InputError:
        return None
    if not len(changes.added) or stop > changes.added[-1]:
        return None
    end = time_in_words(changes.new, stop - 1)
    text = f"The range ends at {end}, so the fit leaves out the latest values."
    return Finding(text, "caution", Action("Use them", {"end": None}))


def _with_its_assumptions(finding: Finding, old: Analysis) -> Finding:
    if not (columns := old.settings.inputs.columns):
        return finding
    text = f"{finding.text} It rests on what was then assumed for {listed(list(columns))}."
    return Finding(text, finding.tone)


def _counted(count: int, noun: str) -> str:
    return f"{counted(count, noun)} {'is' if count == 1 else 'are'}"
