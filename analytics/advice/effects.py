"""The sizes of a drift and of disruptions, in the words of the data."""

import numpy as np

from analytics.analysis import Analysis
from analytics.arima.fitting import MEAN, Fit
from analytics.core.formatting import capitalised, exact, number
from analytics.core.gaps import latest_stretch
from analytics.preparation.prepare import Prepared
from analytics.preparation.spans import leave_out
from analytics.recurring import steps_under, what_recurs
from analytics.regressors.set_aside import SetAside

_UNITS = {"D": "day", "B": "trading day", "h": "hour", "7D": "week"} | {
    f"{count}M{edge}": name
    for count, name in (("", "month"), (3, "quarter"), (12, "year"))
    for edge in "SE"
}


def describe_drift(fit: Fit, prepared: Prepared, has_columns: bool) -> str:
    """Describe the drift of a fit with one difference and a constant."""
    drift, (lag,) = fit.coefficients[MEAN], fit.model.differences
    unit = _UNITS.get(prepared.series.step or "", "step")
    pace = f"every {lag} {unit}s" if lag > 1 else f"each {unit}"
    amount, error = _amount(drift, prepared, "by"), fit.std_errors[MEAN]
    move = _direction(drift, prepared, "rises", "falls") + (f"{amount} {pace}" if amount else "")
    size = f"is {abs(drift) / error:.1f} standard errors from zero, and " if error > 0 else ""
    lead = "Apart from what its regressors do," if has_columns else "On average"
    return f"{lead} the series {move}. That drift {size}belongs in the model."


def describe_disruptions(found: SetAside, analysis: Analysis) -> str:
    """Describe the disruptions: how far out they are, and what becomes of the level afterwards."""
    series, subject = analysis.prepared.original, capitalised(found.name)
    if found.shifts and not found.spans:
        verb = "last" if found.shifts[1:] else "lasts"
        return f"{subject} {verb}: the series stays at its new level. A model must allow for that."
    if not found.spans or not series.whole[: found.spans[-1].stop].any():
        return f"{subject} are zeros from before the series began, and say nothing of it."
    several = sum(map(len, found.spans)) > 1 or any(
        shift.index != found.spans[0].stop for shift in found.shifts
    )
    text = f"{subject} {'are' if several else 'is'} far off the series' course"
    text += f"{_worst(found, analysis.prepared)}, and would distort the model."
    if any(shift.index == span.stop for shift in found.shifts for span in found.spans):
        text += " The series resumes at another level, which a shift allows for."
    return f"{text} {describe_repeats(found, analysis)}".strip()


def describe_repeats(found: SetAside, analysis: Analysis) -> str:
    """Say if some of what is set aside recurs, and why it is not allowed for as such."""
    if not found.spans or not (proposal := what_recurs(analysis)):
        return ""
    due = steps_under(proposal, analysis)
    if not any(due[span.start : span.stop].any() for span in found.spans):
        return ""
    why = "would have hurt past forecasts" if proposal.hurts else "was declined"
    return f"Some are not one-off. {proposal.summary} Allowing for that {why}."


def _worst(found: SetAside, prepared: Prepared) -> str:
    """Quote the value furthest from a seasonal line across its gap, or nothing if none is off."""
    series = leave_out(prepared.original, found.spans)
    line = latest_stretch(series.values, len(series), max(prepared.periods, default=None))
    values = prepared.original.values[line.start :][: len(line.values)]
    if not (gaps := np.nan_to_num(np.abs(values - line.values))).any():
        return ""
    at = int(gaps.argmax())
    when = f" at {series.label(line.start + at)}" if sum(map(len, found.spans)) > 1 else ""
    due = exact(float(f"{line.values[at]:.2g}"))
    return f" ({exact(values[at])}{when}, where about {due} was due)"


def _direction(size: float, prepared: Prepared, up: str, down: str) -> str:
    return up if (size > 0) != (prepared.transform.name == "reciprocal") else down


def _amount(size: float, prepared: Prepared, word: str) -> str:
    """Put a size in the data's units, or as a percentage for logs. Other scales get no words."""
    if prepared.transform.name == "log":
        return f" {word} {number(100 * abs(float(np.expm1(size))), 2)}%"
    return f" {word} {number(abs(size), 3)}" if prepared.transform.name == "none" else ""
