"""The periodogram, the season plot, STL, and the spread against the level."""

import calendar
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from analytics.core.calendars import DAY, calendar_of
from analytics.core.series import Series
from analytics.preparation.periodogram import Periodogram
from analytics.preparation.spread import SpreadByLevel
from analytics.preparation.stl import Decomposition, season_table, without_season
from components.figures.base import BLUE, GREY, ORANGE, RULE, Figure, Trace, axis, figure
from components.figures.series import drawn_indices, figure_in_time, series_trace, time_axis

# The most lines in the season plot, and the most points in all, to keep it legible and quick.
MOST_SEASONS = 40
_MOST_SEASON_POINTS = 6000
_MARGIN = {"l": 56, "r": 12, "t": 26, "b": 40}
_DAYS = list(calendar.day_abbr)
# For a frequency and period: the names of the positions, and a date's position among them.
_CALENDARS = {
    ("monthly", 12): (calendar.month_abbr[1:], lambda time: time.month - 1),
    ("quarterly", 4): (["Q1", "Q2", "Q3", "Q4"], lambda time: time.quarter - 1),
    ("daily", 7): (_DAYS, lambda time: time.day_of_week),
    ("hourly", 24): ([f"{hour:02}:00" for hour in range(24)], lambda time: time.hour),
    ("hourly", 168): (
        [f"{day} {hour:02}:00" for day in _DAYS for hour in range(24)],
        lambda time: 24 * time.day_of_week + time.hour,
    ),
}
# How a calendar's steps are named, by its season and by whether they are shorter than a day.
_POSITIONS = {
    ("day", True): "%H:%M",
    ("week", True): "%a %H:%M",
    ("week", False): "%a",
    ("year", False): "%d %b",
}


def frequency_axis() -> dict[str, Any]:
    return axis("Cycles per step", range=[0, 0.505], showgrid=False, dtick=0.1)


def periodogram_figure(estimate: Periodogram) -> Figure:
    """Power against the length of the cycle."""
    lengths = 1 / estimate.frequencies
    # On a log axis the long cycles are sparse and the short ones crowd, so only those are thinned.
    at = np.union1d(np.arange(min(600, len(lengths))), drawn_indices(estimate.power, 2000))
    line: Trace = {"type": "scatter", "mode": "lines", "x": lengths[at].round(4)}
    cycles = estimate.cycles
    traces: list[Trace] = [
        line
        | {"name": "Power", "y": estimate.power[at], "line": {"color": BLUE, "width": 1.2}}
        | {"hovertemplate": "%{y:.3~g} at %{x:.4~g} steps<extra></extra>", "showlegend": False},
        line
        | {"name": "5% threshold", "y": estimate.threshold[at], "hoverinfo": "skip"}
        | {"line": {"color": RULE, "width": 1, "dash": "dot"}},
        {
            "type": "scatter",
            "mode": "markers",
            "name": "Peak",
            "x": [round(cycle.length, 4) for cycle in cycles],
            "y": [cycle.power for cycle in cycles],
            "marker": {"color": ORANGE, "symbol": "diamond", "size": 9},
            "hovertemplate": "Peak at %{x:.4~g} steps<extra></extra>",
        },
    ]
    ticks = [size * 10**power for power in range(6) for size in (2, 5, 10)]
    return figure(
        traces,
        xaxis=axis(
            "Length of the cycle, in steps",
            type="log",
            showgrid=False,
            tickangle=0,
            tickvals=ticks if lengths[0] < 2000 else [2, *ticks[2::3]],
        ),
        yaxis=axis("Power", type="log", fixedrange=True, nticks=5, minexponent=3),
        showlegend=True,
        margin=_MARGIN,
    )


def _positions(series: Series, period: int) -> tuple[list[str] | None, int]:
    """The names of the places in a season, if the dates give any, and the first point's place."""
    own = calendar_of(series.step)
    if series.times is not None and own and own.season and own.season[0] == period:
        starts = pd.DatetimeIndex(own.stamps(np.arange(period)).view("M8[us]"))
        first = own.slots(series.times[:1].as_unit("us").asi8)[0]
        return list(starts.strftime(_POSITIONS[own.season[1], own.size < DAY])), int(first % period)
    if series.times is not None and (series.frequency, period) in _CALENDARS:
        names, position = _CALENDARS[series.frequency, period]
        first = series.times[0]
        fiscal = series.frequency == "quarterly" and series.year_end != 12
        return list(names), position(first.to_period(series.period_code("Q")) if fiscal else first)
    return None, (series.first_position - 1) % period


def season_figure(series: Series, period: int) -> Figure:
    """One line for each of the latest seasons, paler for the older ones."""
    names, phase = _positions(series, period)
    most = min(MOST_SEASONS, _MOST_SEASON_POINTS // period)
    table = season_table(series.values, period, phase, most)
    count = len(table.rows)
    traces: list[Trace] = []
    for index, (values, start) in enumerate(zip(table.rows, table.starts, strict=True)):
        latest, strength = index == count - 1, 0.25 + 0.6 * index / count
        colour = ORANGE if latest else f"rgba(43, 123, 196, {strength:.2f})"
        traces.append(
            {
                "type": "scatter",
                "mode": "lines+markers" if latest and period <= 60 else "lines",
                "name": f"From {series.label(int(start))}",
                "x": list(names or range(1, period + 1)),
                "y": values,
                "line": {"color": colour, "width": 2 if latest else 1},
                "marker": {"size": 5},
                "hovertemplate": "%{x}: %{y:,.7~r}",
                "showlegend": latest or index == 0,
            }
        )
    usual: Trace = {"type": "bar", "name": "Mean distance from the trend", "yaxis": "y2"}
    usual |= {"marker": {"color": BLUE}, "hovertemplate": "%{x}: %{y:,.4~r}<extra></extra>"}
    traces.append({**usual, "x": traces[0]["x"], "y": table.profile, "showlegend": False})
    steps = {"dtick": 1} if period <= 12 and not names else {"nticks": 13}
    if names and period % 7 == 0 and period > 24:
        steps = {"dtick": period // 7}  # A week is marked by its days.
    return figure(
        traces,
        xaxis=axis("Place in the season", showgrid=False, anchor="y2", **steps),
        yaxis=axis(domain=[0.32, 1], fixedrange=True),
        yaxis2=axis("Usual", domain=[0, 0.26], fixedrange=True, zeroline=True, nticks=4),
        showlegend=True,
        margin=_MARGIN,
    )


def decomposition_figure(series: Series, parts: Decomposition, periods: Sequence[int]) -> Figure:
    """The series, also less its season; below it, the trend, each season and the remainder."""
    start = parts.stretch.start
    shown = series.between(start, start + len(parts.trend))
    gaps = np.isnan(shown.values)

    def trace(name: str, values: Any, colour: str, row: str) -> Trace:
        part = replace(shown, name=name, values=values)
        return series_trace(part, colour, yaxis=row, hovertemplate="%{y:,.5~r}")

    below = {"Season": parts.seasonal}
    if parts.second is not None:
        below = {f"Season {periods[0]}": parts.seasonal, f"Season {periods[1]}": parts.second}
    below = {"Trend": parts.trend, **below, "Remainder": np.where(gaps, np.nan, parts.remainder)}
    adjusted = np.where(gaps, np.nan, without_season(series, parts)[start:][: len(shown)])
    traces = [
        trace("Series", shown.values, GREY, "y"),
        trace("Less its season", adjusted, ORANGE, "y"),
    ]
    share = 0.62 / len(below)
    rows = {"yaxis": ("Series", 0.62, 1.0)}
    for row, (name, values) in enumerate(below.items(), 2):
        traces.append(trace(name, values, BLUE, f"y{row}") | {"showlegend": False})
        foot = share * (len(below) + 1 - row)
        rows[f"yaxis{row}"] = (name, foot, foot + share - 0.04)
    return figure_in_time(
        shown,
        traces,
        xaxis=time_axis(shown, anchor=f"y{len(rows)}"),
        hovermode="x unified",
        hoversubplots="axis",
        showlegend=True,
        margin={"l": 64, "r": 12, "t": 26, "b": 28},
        **{
            name: axis(f"<b>{title}</b>", domain=domain, fixedrange=True, nticks=4)
            for name, (title, *domain) in rows.items()
        },
    )


def spread_figure(spread: SpreadByLevel) -> Figure:
    """Each block's spread against its level, with the fitted power curve if there is one."""
    traces: list[Trace] = [
        {
            "type": "scatter",
            "mode": "markers",
            "name": "Spread",
            "x": spread.levels,
            "y": spread.spreads,
            "marker": {"color": BLUE, "size": 7 if len(spread.levels) < 60 else 4},
            "hovertemplate": "Level %{x:,.4~r}, spread %{y:,.3~r}<extra></extra>",
        }
    ]
    if spread.test is not None:
        levels = np.linspace(spread.levels.min(), spread.levels.max(), 40)
        curve = np.exp(spread.intercept + spread.slope * np.log(levels))
        line = {"color": ORANGE, "width": 1.5}
        traces.append(
            {"type": "scatter", "mode": "lines", "x": levels, "y": curve, "line": line}
            | {"hoverinfo": "skip"}
        )
    return figure(
        traces,
        xaxis=axis("Level", showgrid=False),
        yaxis=axis("Spread", rangemode="tozero"),
        margin={**_MARGIN, "t": 8},
    )
