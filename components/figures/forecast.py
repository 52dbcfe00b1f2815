"""The fan chart."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analytics.core.arrays import Floats, Integers
from analytics.core.series import Series
from analytics.forecasting import Forecast
from analytics.reading.notes import shortened
from components.figures.base import (
    CLEAR,
    GREEN,
    INK,
    ORANGE,
    PURPLE,
    RULE,
    Figure,
    Trace,
    axis,
    plain,
)
from components.figures.series import (
    figure_in_time,
    series_trace,
    time_axis,
    time_values,
    zoomed_points,
)

_FILLS = ("rgba(221, 116, 19, 0.26)", "rgba(221, 116, 19, 0.16)")
# These limits were chosen for legibility. The fan chart opens on at least this many past points,
_FEWEST_SHOWN = 60
# and on this many for each step ahead,
_HISTORY_PER_STEP = 5
# until it has this many points in all. More would run together, and hide a single day's dip.
_MOST_LEGIBLE = 300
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
# In a forecast of this many seasons a holiday is lost among the weekends, so a dot marks each step
_MANY_SEASONS = 12
# that differs from its place in the seasons about it by this share of the forecast's range.
_OUT_OF_PATTERN = 0.1


def fan_figure(forecast: Forecast) -> Figure:
    """Draw the history and the forecast within its intervals, opened on the latest history."""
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
    """Draw the whole past, and open on the part from `start`."""
    line, history = forecast.line, forecast.history
    recent = history.between(start, len(history))
    shifts = np.array([one.index for one in forecast.set_aside.shifts], int)
    intervals = [forecast.interval(level) for level in forecast.levels]
    # The bands open from the last value, unless the forecast ignores it.
    last = line.values[0] if np.isnan(history.values[-1]) else history.values[-1]
    past, times = time_values(recent), time_values(line)
    origin = past[-1]
    low, high = _vertical_range(forecast, recent, intervals)

    observed = series_trace(history, name="Observed", hovertemplate=_hover("Observed"))
    traces = [observed | zoomed_points(history, [past[0], origin])]
    bands = zip(forecast.levels, intervals, _FILLS, strict=True)
    for level, (lower, upper), fill in bands if forecast.distribution.se.any() else ():
        outline = np.clip(np.r_[last, upper, lower[::-1]], 2 * low - high, 2 * high - low)
        traces.append(_band(f"{level:g}% interval", [origin, *times, *times[::-1]], outline, fill))
        traces.append(_limit(f"Lower {level:g}%", times, lower))
        traces.append(_limit(f"Upper {level:g}%", times, upper))
    traces.append(_link([origin, times[0]], [last, line.values[0]]))
    traces.append(
        series_trace(line, ORANGE, name=name, hovertemplate=_hover(name), legendrank=1001)
    )
    if len(odd := _out_of_pattern(line.values, _season(forecast))):
        traces[-1]["line"]["width"] = 1
        dots = _marks("Out of pattern", line, odd, {"size": 5, "color": INK})
        traces.append(dots | {"legendrank": 1003})
    if len(shifts):
        diamond = {"symbol": "diamond-open", "size": 10, "color": PURPLE, "line": {"width": 2}}
        traces.append(_marks("Level shift", history, shifts, diamond))
    if forecast.ahead.observed:
        style |= {"name": actual, "hovertemplate": _hover(actual)}
        traces.append(series_trace(forecast.ahead, GREEN, **style))
    divide = {"type": "line", "x0": origin, "x1": origin, "yref": "paper", "y0": 0, "y1": 1}
    drawn = figure_in_time(
        history,
        traces,
        xaxis=time_axis(history, range=_time_range(recent, line)),
        yaxis=axis(plain(shortened(history.name, 30)), range=[low, high], fixedrange=True),
        shapes=[{**divide, "line": {"color": RULE, "width": 1, "dash": "dot"}}],
        hovermode="x",
        showlegend=True,
    )
    if start:
        drawn["layout"]["meta"]["whole"] = {
            "xaxis": _time_range(history, line),
            "yaxis": _vertical_range(forecast, history, intervals),
        }
    return drawn


def _time_range(past: Series, line: Series) -> list[Any]:
    """From the first past point to a little beyond the last step, so that its dot is whole."""
    if past.times is None or line.times is None:
        first, last = past.first_position, line.first_position + len(line) - 1
        return [first, last + (last - first) / 100]
    since, until = past.times[0], line.times[-1]
    return [str(since), str((until + (until - since) / 100).floor("ms"))]


def _first_shown(forecast: Forecast) -> int:
    """The first index in view: two seasons back or more, and back to a recent disruption.

    A long forecast gets less of the past, down to a quarter of its own length.
    """
    n, steps = len(forecast.history), len(forecast.ahead)
    most = max(_MOST_LEGIBLE - steps, steps // 4)
    shown = min(max(_FEWEST_SHOWN, _HISTORY_PER_STEP * steps, 2 * _season(forecast)), most)
    starts = [span.start for span in forecast.history.left_out]
    starts += [shift.index for shift in forecast.set_aside.shifts]
    ages = (n + _BEFORE_A_DISRUPTION - start for start in starts)
    reach = min(_MOST_STRETCH * shown, most)
    return max(n - max([shown, *(age for age in ages if age <= reach)]), 0)


def _season(forecast: Forecast) -> int:
    return max(forecast.members[0].prepared.periods, default=1)


def _out_of_pattern(line: Floats, season: int) -> Integers:
    """The steps of a long forecast that stand out from the median of five seasons about them."""
    if season == 1 or len(line) < _MANY_SEASONS * season or not np.isfinite(line).all():
        return np.array([], int)
    usual = np.empty(len(line))
    for place in range(season):
        usual[place::season] = _running_median(line[place::season], 2)
    apart = line - usual
    apart -= _running_median(apart, season)  # A trend shifts whole seasons at either end.
    return np.flatnonzero(np.abs(apart) > _OUT_OF_PATTERN * np.ptp(line))


def _running_median(values: Floats, reach: int) -> Floats:
    return np.pad(np.median(sliding_window_view(values, 2 * reach + 1), axis=1), reach, "edge")


def _marks(name: str, series: Series, at: Integers, marker: dict[str, Any]) -> Trace:
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": time_values(series, at),
        "y": series.values[at],
        "marker": marker,
        "cliponaxis": False,
        "hoverinfo": "skip",
    }


def _vertical_range(
    forecast: Forecast, past: Series, intervals: Sequence[tuple[Floats, Floats]]
) -> tuple[float, float]:
    """Neither a wild value nor a line on its way to infinity may set the scale."""
    line = forecast.line.values
    central = np.r_[past.values, forecast.ahead.values, line if np.isfinite(line).all() else []]
    limits = np.r_[np.ravel(intervals), past.whole]
    central = central[np.isfinite(central)]
    low, high = central.min(), central.max()
    reach = _MOST_REACH * ((high - low) or abs(high) or 1.0)
    low = max(np.nanmin(limits, initial=low), low - reach)
    high = min(np.nanmax(limits, initial=high), high + reach)
    margin = 0.04 * ((high - low) or reach)
    return float(low - margin), float(high + margin)


def _hover(name: str) -> str:
    return name + " %{y:,.7~r}<extra></extra>"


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
