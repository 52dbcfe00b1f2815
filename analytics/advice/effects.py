"""The sizes of a drift and of events, in the words of the data."""

from collections.abc import Sequence

import numpy as np

from analytics.arima.fitting import MEAN, Fit
from analytics.core.formatting import listed, number
from analytics.preparation.prepare import Prepared
from analytics.regressors.events import Event

_UNITS = {"D": "day", "B": "trading day", "h": "hour", "7D": "week"} | {
    f"{count}M{edge}": name
    for count, name in (("", "month"), (3, "quarter"), (12, "year"))
    for edge in "SE"
}


def describe_drift(fit: Fit, prepared: Prepared, has_columns: bool) -> str:
    """For a fit with one difference and a constant."""
    drift, (lag,) = fit.coefficients[MEAN], fit.model.differences
    unit = _UNITS.get(prepared.series.step or "", "step")
    pace = f"every {lag} {unit}s" if lag > 1 else f"each {unit}"
    amount, error = _amount(drift, prepared, "by"), fit.std_errors[MEAN]
    move = _direction(drift, prepared, "rises", "falls") + (f"{amount} {pace}" if amount else "")
    size = f"is {abs(drift) / error:.1f} standard errors from zero, and " if error > 0 else ""
    lead = "Apart from what its regressors do," if has_columns else "On average"
    return f"{lead} the series {move}. That drift {size}belongs in the model."


def describe_events(events: Sequence[Event], fit: Fit, prepared: Prepared) -> str:
    """For a fit that includes them."""
    sizes = {event: fit.coefficients.get(event.name, 0.0) for event in events}
    largest = _event(*max(sizes.items(), key=lambda item: abs(item[1])), prepared)
    if len(events) == 1:
        return f"There is {largest}. That is far beyond chance, and would distort the model."
    dates = listed(list(dict.fromkeys(event.date for event in events)))
    return (
        f"Events far beyond chance would distort the model, at {'points ' * _undated(prepared)}"
        f"{dates}. The largest is {largest}."
    )


def _event(event: Event, size: float, prepared: Prepared) -> str:
    kind = {"pulse": "one-off", "shift": "lasting", "temporary": "fading"}[event.kind]
    move = _direction(size, prepared, "rise", "drop")
    when = "point " * _undated(prepared) + event.date
    return f"a {kind} {move}{_amount(size, prepared, 'of')} at {when}"


def _undated(prepared: Prepared) -> bool:
    return prepared.series.times is None


def _direction(size: float, prepared: Prepared, up: str, down: str) -> str:
    return up if (size > 0) != (prepared.transform.name == "reciprocal") else down


def _amount(size: float, prepared: Prepared, word: str) -> str:
    """Other transforms have no units that a reader would know."""
    if prepared.transform.name == "log":
        return f" {word} {number(100 * abs(float(np.expm1(size))), 2)}%"
    return f" {word} {number(abs(size), 3)}" if prepared.transform.name == "none" else ""
