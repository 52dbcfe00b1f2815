"""Why one series of a batch needs a look."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.core.arrays import Booleans, Floats
from analytics.core.formatting import counted, exact, listed, number
from analytics.forecasting.accuracy import mase_scale
from analytics.forecasting.result import Forecast
from analytics.reading import Note
from analytics.reading.notes import quoted
from analytics.regressors.set_aside import SetAside

Kind = Literal[
    "error",
    "fallback",
    "character",
    "latest",
    "shift",
    "held",
    "ended",
    "wide",
    "short",
    "regular",
    "reading",
    "residuals",
]
"""The kinds of concern, the gravest first."""

# A series is short with fewer values than _FEWEST, or fewer full seasons than _FEWEST_SEASONS.
# Nobody expects two years of daily values before a forecast, so longer seasons are not asked for.
_FEWEST, _FEWEST_SEASONS, _LONGEST_SEASON = 12, 2, 52
# The forecast's move over the series' largest, and the interval's width over its largest value.
# Set on samples of the M3 and Tourism series, so that steady growth passes and a runaway does not.
_MOST_MOVE, _MOST_WIDTH = 2, 10
# A shift is large past this share of the level, or so many of the usual changes on a season before.
# Without a season, so many values on each side are compared. These are judgements.
_LARGE_SHARE, _LARGE_CHANGES, _COMPARED = 0.25, 8, 6
_FEW_CHANGES = 2  # A series whose value changes no more often than this looks like a switch.


@dataclass(frozen=True)
class Concern:
    kind: Kind
    text: str


def concerns_about(
    forecast: Forecast,
    cautions: Sequence[Note],
    residuals_will_do: bool,
    disruptions: SetAside,
) -> list[Concern]:
    """List the concerns that a series raises by itself, the gravest first.

    The `disruptions` are those that were found, beyond any in its settings.
    """
    found: list[tuple[Kind, str | None]] = [
        ("character", _out_of_character(forecast)),
        ("latest", _odd_ending(forecast)),
        ("shift", _shift(forecast, disruptions)),
        ("held", _held(forecast)),
        ("wide", _width(forecast)),
        ("short", _shortness(forecast)),
        ("regular", _regularity(forecast)),
    ]
    found += [("reading", str(note)) for note in cautions]
    if not residuals_will_do:
        found.append(
            ("residuals", "The residuals fail their check, so the model misses something.")
        )
    return [Concern(kind, text) for kind, text in found if text]


def _out_of_character(forecast: Forecast) -> str | None:
    past, ahead = _observed(forecast), forecast.line.values
    shut = (
        np.zeros(len(ahead), bool)
        if forecast.distribution.shut is None
        else forecast.distribution.shut
    )
    if when := _first(forecast, ~np.isfinite(ahead)):
        return f"The forecast runs off to infinity by {when}."
    if past.min() >= 0 and (when := _first(forecast, ahead < 0)):
        return f"The forecast is negative by {when}, and the series never is."
    if past.min() > 0 and (when := _first(forecast, (ahead == 0) & ~shut)):
        return f"The forecast is zero by {when}, and the series never is."
    far = ~shut & (np.abs(ahead - past[-1]) > _MOST_MOVE * _largest_moves(past, len(ahead)))
    if forecast.distribution.se.any() and (when := _first(forecast, far)):
        return (
            f"The forecast goes from {number(past[-1])} to {number(ahead[far][0])} by {when}: "
            "over twice the series' fastest pace."
        )
    return None


def _width(forecast: Forecast) -> str | None:
    lower, upper = forecast.interval()
    when = _first(forecast, upper > lower + _MOST_WIDTH * np.abs(_observed(forecast)).max())
    return when and f"By {when} the interval is over ten times the series' largest value."


def _observed(forecast: Forecast) -> Floats:
    return forecast.history.values[~np.isnan(forecast.history.values)]


def _first(forecast: Forecast, steps: Booleans) -> str | None:
    """Name the first marked step ahead, by its time or else its number. None if none is marked."""
    if not steps.any():
        return None
    at = int(np.argmax(steps))
    return f"step {at + 1}" if forecast.ahead.times is None else forecast.ahead.label(at)


def _largest_moves(past: Floats, steps: int) -> Floats:
    """The most that the series has changed within 1, 2, ... steps.

    Beyond half its length too few changes were seen, so the pace up to there is carried on.
    """
    seen = max(min(steps, len(past) // 2), 1)
    moves = [np.max(np.abs(past[lag:] - past[:-lag]), initial=0) for lag in range(1, seen + 1)]
    largest = np.maximum.accumulate(moves)
    return np.r_[largest, largest[-1] * np.arange(seen + 1, steps + 1) / seen]


def _odd_ending(forecast: Forecast) -> str | None:
    if not (run := forecast.set_aside.at_the_end(forecast.history)):
        return None
    subject = "The last value was" if len(run) == 1 else f"The last {len(run)} values were"
    return f"{subject} set aside as odd. If that is a new level, the forecast misses it."


def _shift(forecast: Forecast, aside: SetAside) -> str | None:
    """Describe the latest shift that is large, beside the level or beside the usual change."""
    values, period = forecast.history.values, forecast.members[0].prepared.period
    size = period or _COMPARED
    usual = mase_scale(values, period)
    for at in sorted((one.index for one in aside.shifts), reverse=True):
        # Each value after it is paired with the last like it before the disruption began.
        start = next((span.start for span in aside.spans if span.stop == at), at)
        later = np.arange(at, min(at + size, len(values)))
        earlier = later - size * ((later - start) // size + 1)
        pairs = values[np.c_[earlier, later][earlier >= 0]]
        if not len(pairs := pairs[~np.isnan(pairs).any(axis=1)]):
            continue
        before, after = pairs.mean(axis=0)
        if abs(after - before) > min(_LARGE_SHARE * abs(before), _LARGE_CHANGES * usual):
            then = "" if forecast.automatic else ", which the model does not allow for"
            return (
                f"Its level shifts from about {number(before, 3)} to {number(after, 3)} at "
                f"{forecast.history.label(at)}{then}."
            )
    return None


def _held(forecast: Forecast) -> str | None:
    if not forecast.held:
        return None
    names = listed([quoted(name) for name in forecast.held])
    return f"For want of future values, the forecast holds {names} at the last one."


def _shortness(forecast: Forecast) -> str | None:
    n, period = forecast.history.observed, forecast.members[0].prepared.period or 1
    if n < _FEWEST:
        return f"It has only {counted(n, 'value')}."
    if n < _FEWEST_SEASONS * period and period <= _LONGEST_SEASON:
        return f"It has only {n} values, too few to show a season of {period}."
    return None


def _regularity(forecast: Forecast) -> str | None:
    """Flag a series so regular that it is more likely a constant, a counter or a switch."""
    values = _observed(forecast)
    changes = np.count_nonzero(np.diff(values))
    if not changes and len(values) > 1:
        return f"Every value is {exact(values[0])}, so the forecast has no interval."
    if not forecast.distribution.se.any() and changes:
        return "It follows an exact pattern, so the forecast has no interval."
    if 0 < changes <= _FEW_CHANGES and len(values) >= _FEWEST:
        return f"It changes only {'once' if changes == 1 else 'twice'} in {len(values):,} values."
    return None
