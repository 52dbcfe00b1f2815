"""How the new points fell against the forecast that was made without them."""

from dataclasses import replace

import numpy as np
from scipy import special

from analytics.analysis import Analysis
from analytics.core.arrays import Integers
from analytics.core.errors import InputError
from analytics.core.findings import Finding
from analytics.core.formatting import MOST_LISTED, exact, listed, number
from analytics.core.significance import LEVEL
from analytics.forecasting import Forecast, forecast_of
from analytics.settings.forecast import MAX_HORIZON
from analytics.update.revisions import Revisions, on_the_clock_of, time_in_words, values_at

# The fewest errors, all of one sign, that are remarked on. Six independent ones agree 3% of the
# time.
_A_RUN = 6


def outturn(old: Analysis, changes: Revisions) -> Forecast:
    """The old forecast, made longer if need be, whose steps ahead hold the new values."""
    forecast, prepared = forecast_of(old), old.prepared
    held_out = len(changes.old) - prepared.offset - len(prepared.series)
    steps = min(held_out + len(changes.new) - changes.known, MAX_HORIZON)
    if steps > len(forecast.ahead):
        try:
            forecast = forecast_of(old.changed({"horizon": steps}))
        except InputError as error:
            if error.setting != "future":
                raise
    fresh = changes.new.between(changes.known, len(changes.new))
    history, ahead = (on_the_clock_of(one, fresh) for one in (forecast.history, forecast.ahead))
    return replace(forecast, history=history, ahead=ahead.with_values(values_at(fresh, ahead)))


def sides(forecast: Forecast) -> Integers:
    """For each step, 1 if its value is above the interval, -1 if below, and otherwise 0."""
    actual, (lower, upper) = forecast.ahead.values, forecast.interval()
    # An exact pattern's interval has no width, and its forecast has rounding errors.
    slack = 1e-9 * np.abs(actual)
    return (actual > upper + slack).astype(int) - (actual < lower - slack)


def judged(forecast: Forecast, added: int) -> Finding:
    """Judge the old forecast: a caution if more points miss its interval than chance explains."""
    at = np.flatnonzero(~np.isnan(forecast.ahead.values))
    if not len(at):
        return Finding("The old forecast does not reach the new points.")
    outside = int(np.count_nonzero(sides(forecast)))
    share = 1 - forecast.level / 100
    # The steps' errors go together, which the binomial ignores, so the excess must be large too.
    chance = special.bdtrc(outside - 1, len(at), share)
    too_many = chance < LEVEL * 1.001 and outside >= min(2 * share, (1 + share) / 2) * len(at)
    text = _of_one(forecast, int(at[0])) if len(at) == 1 else _of_several(forecast, at)
    if len(at) < added:
        text += f" The forecast does not reach the other {added - len(at):,}."
    return Finding(text, "caution" if too_many else "info" if outside else "good")


def _of_one(forecast: Forecast, at: int) -> str:
    ahead, (lower, upper) = forecast.ahead, forecast.interval()
    where = ("inside", "above", "below")[sides(forecast)[at]]
    limits = f"{number(lower[at])} to {number(upper[at]) if upper[at] < np.inf else 'no limit'}"
    return (
        f"The value at {time_in_words(ahead, at)}, {exact(ahead.values[at])}, is {where} the old "
        f"forecast's {forecast.level:g}% interval, {limits}. The forecast was "
        f"{number(forecast.line.values[at])}."
    )


def _of_several(forecast: Forecast, at: Integers) -> str:
    ahead, count, outside = forecast.ahead, len(at), np.flatnonzero(sides(forecast))
    interval = f"the old forecast's {forecast.level:g}% interval"
    if len(outside) in (0, count):
        every = "Both" if count == 2 else f"All {count:,}"
        text = f"{every} new points are {'outside' if len(outside) else 'inside'} {interval}"
    else:
        verb = "is" if len(outside) == 1 else "are"
        text = f"{len(outside):,} of the {count:,} new points {verb} outside {interval}"
        if len(outside) <= MOST_LISTED:
            text += f": {listed([ahead.label(one) for one in outside.tolist()])}"
        elif expected := round(count * (1 - forecast.level / 100)):
            text += f", where about {expected:,} should be"
    actual = ahead.values[at]
    errors = actual - forecast.line.values[at]
    share = f" ({np.mean(np.abs(errors) / actual):.1%})" if (actual > 0).all() else ""
    text += f". The forecast was off by {number(np.abs(errors).mean())}{share} on average"
    if count >= _A_RUN and abs(np.sign(errors).sum()) == count:
        text += f", and too {'low' if errors[0] > 0 else 'high'} every time"
    return f"{text}."
