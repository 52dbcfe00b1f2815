"""Correlograms, stacked on one lag axis so that hovering and zooming act on all."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analytics.core.arrays import Floats
from analytics.correlation.correlograms import Correlograms
from components.figures.base import (
    BAND,
    BLUE,
    INK,
    ORANGE,
    PALE_BLUE,
    RULE,
    Figure,
    Trace,
    axis,
    figure,
)

_MOST_TICKS = 13
_GAP = 0.05


@dataclass(frozen=True, eq=False)
class Row:
    """One correlogram, from lag 1.

    `band` is the half-width about zero, one for all lags or one for each. `limits` is a second
    band, drawn as dotted lines. `overlays` are expected values by name.
    """

    name: str
    values: Floats
    band: float | Floats | None = None
    band_name: str = "95% band"
    limits: tuple[str, Floats] | None = None
    overlays: Mapping[str, Floats] | None = None
    colour: str = BLUE


def sample_rows(sample: Correlograms, **overlays: Mapping[str, Floats]) -> list[Row]:
    """The ACF, PACF and IACF, with overlays given as acf=, pacf= and iacf=."""
    white = "95% band, white noise"
    bartlett = not np.allclose(sample.acf_band, sample.band)
    rows = [
        Row("ACF", sample.acf, sample.acf_band, "95% band, Bartlett (ACF)" if bartlett else white),
        Row("PACF", sample.pacf, sample.band, white),
        Row("IACF", sample.iacf, sample.band, white, ("1.96 s.e. (IACF)", 1.96 * sample.iacf_se)),
    ]
    return [replace(row, overlays=overlays.get(row.name.lower())) for row in rows]


def correlogram_figure(
    rows: Sequence[Row],
    period: int | None = None,
    *,
    marked: Sequence[int] = (),
    lag_title: str = "Lag",
    one_scale: bool = False,
) -> Figure:
    """The rows on one lag axis, with multiples of the period ruled and `marked` lags shaded."""
    lags = max(len(row.values) for row in rows)
    ranges = [_value_range(row) for row in rows]
    if one_scale:
        least = 0.2 * max(high - low for low, high in ranges)
        ranges = [[min(low, -least), max(high, least)] for low, high in ranges]
    gap = _GAP / 2 if one_scale else _GAP
    heights = np.ptp(ranges, axis=1) if one_scale else np.ones(len(rows))
    heights *= (1 - gap * (len(rows) - 1)) / heights.sum()
    traces: list[Trace] = []
    axes = {}
    for index, row in enumerate(rows):
        suffix = str(index + 1) if index else ""
        traces += [{**trace, "yaxis": f"y{suffix}"} for trace in _traces(row)]
        top = 1 - float(heights[:index].sum()) - gap * index
        axes[f"yaxis{suffix}"] = axis(
            f"<b>{row.name}</b>",
            domain=[max(top - float(heights[index]), 0), top],
            range=ranges[index],
            fixedrange=True,
            automargin=False,
            zeroline=True,
            showgrid=False,
            nticks=4 if one_scale else 6,
        )
    _list_once(traces)
    return figure(
        traces,
        xaxis=axis(
            lag_title,
            anchor=f"y{len(rows) if len(rows) > 1 else ''}",
            range=[0.3, lags + 0.7],
            showgrid=False,
            automargin=False,
            tickangle=0,
            unifiedhovertitle={"text": f"{lag_title} %{{x}}"},
            spikemode="across",
            spikecolor=RULE,
            spikethickness=-1,
            spikedash="solid",
            **_ticks(lags, period),
        ),
        shapes=[*_seasonal_rules(lags, period), *map(_mark, marked)],
        margin={"l": 56, "r": 12, "t": 26, "b": 40},
        showlegend=any(trace["showlegend"] for trace in traces),
        hovermode="x unified",
        hoversubplots="axis",
        **axes,
    )


def _traces(row: Row) -> list[Trace]:
    lags = np.arange(1, len(row.values) + 1)
    outside = np.ones(len(lags), bool) if row.band is None else np.abs(row.values) > row.band
    bars = {
        "type": "bar",
        "name": row.name,
        "x": lags,
        "y": row.values.round(5),
        "width": 0.46 if len(lags) <= 100 else 0.8,
        "marker": {"color": np.where(outside, row.colour, PALE_BLUE).tolist()},
        "hovertext": np.where(outside & (row.band is not None), "outside the band", "").tolist(),
        "hovertemplate": "%{y:.3f} %{hovertext}",
        "showlegend": False,
        "zorder": 0,
    }
    traces: list[Trace] = []
    if row.band is not None:
        style = {"fill": "toself", "fillcolor": BAND, "line": {"width": 0}, "mode": "none"}
        traces.append(_outline(row.band_name, np.broadcast_to(row.band, lags.shape)) | style)
    traces.append(bars)
    if row.limits and np.isfinite(row.limits[1]).any():
        traces.append(_outline(*row.limits) | {"line": {"color": RULE, "width": 1, "dash": "dot"}})
    for index, (name, values) in enumerate((row.overlays or {}).items()):
        traces.append(_overlay(name, values, index))
    return traces


def _outline(name: str, widths: Floats) -> Trace:
    """A closed line about zero, reaching past both ends of the axis."""
    x = np.r_[0, np.arange(1, len(widths) + 1), len(widths) + 1]
    y = np.r_[widths[0], widths, widths[-1]].round(5)
    if np.ptp(y) == 0:
        x, y = x[[0, -1]], y[[0, -1]]
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": np.r_[x, x[::-1]],
        "y": np.r_[y, -y[::-1]],
        "hoverinfo": "skip",
        "showlegend": True,
    }


def _overlay(name: str, values: Floats, index: int) -> Trace:
    colour, symbol = [(ORANGE, "diamond"), (INK, "circle-open")][index % 2]
    return {
        "type": "scatter",
        "mode": "lines+markers" if len(values) <= 120 else "lines",
        "name": name,
        "x": np.arange(1, len(values) + 1),
        "y": values.round(5),
        "line": {"color": colour, "width": 1},
        "marker": {"color": colour, "symbol": symbol, "size": 6},
        "hovertemplate": "%{y:.3f}",
        "showlegend": True,
    }


def _list_once(traces: Sequence[Trace]) -> None:
    """Give traces of one name a single legend entry, which hides and shows them together."""
    seen = set()
    for trace in traces:
        trace["legendgroup"] = trace["name"]
        trace["showlegend"] &= trace["name"] not in seen
        seen.add(trace["name"])


def _value_range(row: Row) -> list[float]:
    drawn = np.concatenate([row.values, *(row.overlays or {}).values()])
    band = 0.15 if row.band is None else 1.35 * float(np.max(row.band))
    low, high = np.nanmin(drawn, initial=-band), np.nanmax(drawn, initial=band)
    margin = 0.07 * (high - low)
    return [float(low - margin), float(high + margin)]


def _ticks(lags: int, period: int | None) -> dict[str, Any]:
    """Ticks that land on the seasonal lags."""
    if period and period <= lags:
        divisors = [step for step in range(1, period + 1) if period % step == 0]
        step = next((step for step in divisors if lags / step <= _MOST_TICKS), None)
        return {"tick0": 0, "dtick": step or period * -(-lags // (period * _MOST_TICKS))}
    return {"tick0": 0, "dtick": 1} if lags <= _MOST_TICKS else {}


def _seasonal_rules(lags: int, period: int | None) -> list[dict[str, Any]]:
    if not period or not 1 <= lags // period <= 60:
        return []
    return [
        {
            "type": "path",
            "path": "".join(f"M{lag},0L{lag},1" for lag in range(period, lags + 1, period)),
            "yref": "paper",
            "layer": "below",
            "line": {"color": RULE, "width": 1, "dash": "dash"},
        }
    ]


def _mark(lag: int) -> dict[str, Any]:
    span = {"x0": lag - 0.5, "x1": lag + 0.5, "y0": 0, "y1": 1, "yref": "paper"}
    style = {"fillcolor": ORANGE, "opacity": 0.18, "line": {"width": 0}, "layer": "below"}
    return {"type": "rect", **span, **style}
