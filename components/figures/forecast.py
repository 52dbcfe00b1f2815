"""The fan chart."""

from dataclasses import replace
from typing import Any

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.series import Series
from analytics.forecasting import Forecast
from analytics.reading.notes import shortened
from components.figures.base import (
    CLEAR,
    GREEN,
    ORANGE,
    PURPLE,
    RULE,
    Figure,
    Trace,
    axis,
    plain,
)
from components.figures.series import figure_in_time, series_trace, time_values

_FILLS = ("rgba(221, 116, 19, 0.26)", "rgba(221, 116, 19, 0.16)")
# These limits were chosen for legibility. The fan chart shows at least this many past points,
_FEWEST_SHOWN = 150
# and at least this many for each step ahead.
_HISTORY_PER_STEP = 6
# The fewest past points that are shown before an old forecast.
_FEWEST_BEFORE = 30
# The fewest steps of an old forecast that are shown past the latest new value.
_FEWEST_BEYOND = 5
# The history shown may grow to this many times its length, to take in a disruption.
_MOST_STRETCH = 3
# The points that are then shown before that disruption.
_BEFORE_A_DISRUPTION = 10
# The most times the data's range that the axis extends for an interval. A wider interval would
# flatten the rest of the chart.
_MOST_REACH = 4


def fan_figure(forecast: Forecast) -> Figure:
    """Draw the fan chart: the latest history, then the forecast line within its intervals."""
    return _fan(forecast, _first_shown(forecast), forecast.point.capitalize(), "Held out")


def outturn_figure(forecast: Forecast) -> Figure:
    """Draw an old forecast close up, as far as a little past the values that have come since."""
    came = int(np.flatnonzero(~np.isnan(forecast.ahead.values))[-1]) + 1
    at = np.arange(min(came + max(came // 4, _FEWEST_BEYOND), len(forecast.ahead)))
    near = replace(forecast, ahead=forecast.ahead.at(at), distribution=forecast.distribution.at(at))
    start = max(len(forecast.history) - max(_FEWEST_BEFORE, 2 * len(at)), 0)
    marker = {"size": 10 if came <= _FEWEST_BEFORE else 4, "symbol": "diamond"}
    return _fan(near, start, "Old forecast", "New", marker=marker)


def _fan(forecast: Forecast, start: int, name: str, actual: str, **style: Any) -> Figure:
    line = forecast.line
    history = forecast.history.between(start, len(forecast.history))
    shifts = np.array([one.index - start for one in forecast.set_aside.shifts], int)
    intervals = [forecast.interval(level) for level in forecast.levels]
    # Neither a wild value nor a line on its way to infinity may set the scale.
    central = [history.values, forecast.ahead.values]
    if np.isfinite(line.values).all():
        central.append(line.values)
    low, high = _vertical_range(np.concatenate(central), np.r_[np.ravel(intervals), history.whole])
    # The bands open from the last value, unless the forecast ignores it.
    last = line.values[0] if np.isnan(history.values[-1]) else history.values[-1]
    origin, times = time_values(history)[-1], time_values(line)

    traces = [series_trace(history, name="Observed", hovertemplate=_hover("Observed"))]
    bands = zip(forecast.levels, intervals, _FILLS, strict=True)
    for level, (lower, upper), fill in bands if forecast.distribution.se.any() else ():
        drawn = np.clip(np.r_[last, upper, lower[::-1]], 2 * low - high, 2 * high - low)
        traces.append(_band(f"{level:g}% interval", [origin, *times, *times[::-1]], drawn, fill))
        traces.append(_limit(f"Lower {level:g}%", times, lower))
        traces.append(_limit(f"Upper {level:g}%", times, upper))
    traces.append(_link([origin, times[0]], [last, line.values[0]]))
    traces.append(
        series_trace(line, ORANGE, name=name, hovertemplate=_hover(name), legendrank=1001)
    )
    if len(shifts := shifts[shifts >= 0]):
        traces.append(_shift_marks(history, shifts))
    if forecast.ahead.observed:
        style |= {"name": actual, "hovertemplate": _hover(actual)}
        traces.append(series_trace(forecast.ahead, GREEN, **style))
    divide = {"type": "line", "x0": origin, "x1": origin, "yref": "paper", "y0": 0, "y1": 1}
    return figure_in_time(
        history,
        traces,
        yaxis=axis(plain(shortened(history.name, 30)), range=[low, high], fixedrange=True),
        shapes=[{**divide, "line": {"color": RULE, "width": 1, "dash": "dot"}}],
        hovermode="x",
        showlegend=True,
    )


def _first_shown(forecast: Forecast) -> int:
    """The first index to draw: back to what was set aside, unless the forecast becomes a sliver."""
    n = len(forecast.history)
    shown = max(_FEWEST_SHOWN, _HISTORY_PER_STEP * len(forecast.ahead))
    starts = [span.start for span in forecast.history.left_out]
    starts += [shift.index for shift in forecast.set_aside.shifts]
    ages = (n + _BEFORE_A_DISRUPTION - start for start in starts)
    return max(n - max([shown, *(age for age in ages if age <= _MOST_STRETCH * shown)]), 0)


def _shift_marks(history: Series, at: Integers) -> Trace:
    return {
        "type": "scatter",
        "mode": "markers",
        "name": "Level shift",
        "x": time_values(history, at),
        "y": history.values[at],
        "marker": {"symbol": "diamond-open", "size": 10, "color": PURPLE, "line": {"width": 2}},
        "cliponaxis": False,
        "hoverinfo": "skip",
    }


def _vertical_range(central: Floats, limits: Floats) -> tuple[float, float]:
    central = central[np.isfinite(central)]
    low, high = central.min(), central.max()
    reach = _MOST_REACH * ((high - low) or abs(high) or 1.0)
    low = max(np.nanmin(limits, initial=low), low - reach)
    high = min(np.nanmax(limits, initial=high), high + reach)
    margin = 0.04 * ((high - low) or reach)
    return float(low - margin), float(high + margin)


def _hover(name: str) -> str:
    return name + " %{y:,.6~g}<extra></extra>"


def _band(name: str, times: list[Any], outline: Floats, fill: str) -> Trace:
    return {
        "type": "scatter",
        "mode": "none",
        "name": name,
        "x": times,
        "y": outline,
        "fill": "toself",
        "fillcolor": fill,
        "hoverinfo": "skip",
        "legendrank": 1002,
    }


def _limit(name: str, times: list[Any], values: Floats) -> Trace:
    """An invisible trace that carries a band's edge into the hover labels and the table view."""
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": times,
        "y": np.where(np.isfinite(values), values, np.nan),
        "line": {"color": CLEAR, "width": 0},
        "showlegend": False,
        "hovertemplate": _hover(name),
    }


def _link(times: list[Any], values: list[float]) -> Trace:
    return {
        "type": "scatter",
        "mode": "lines",
        "x": times,
        "y": values,
        "line": {"color": ORANGE, "width": 1, "dash": "dot"},
        "showlegend": False,
        "hoverinfo": "skip",
    }
