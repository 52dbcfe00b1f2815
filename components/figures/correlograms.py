"""Correlograms, stacked on one lag axis so that hovering and zooming act on all."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analytics.core.arrays import Floats
from analytics.correlation.correlograms import Correlograms
from analytics.correlation.windows import MOST_WHOLE
from analytics.patterns import PatternFit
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
    heading,
)
from components.figures.lag_axis import LagAxis, Shape

# The space between rows, as a share of the figure's height.
_GAP = 0.05
# The lags in the small plot without disruptions: enough to pass a monthly season.
_PREVIEW_LAGS = 14


@dataclass(frozen=True, eq=False)
class Row:
    """One correlogram, from lag 1.

    `band` is the half-width about zero, one for all lags or one for each. `limits` is a second
    band, drawn as dotted lines. `overlays` are expected values by name. Past `order` the
    values are zero by construction.
    """

    name: str
    values: Floats
    band: float | Floats | None = None
    band_name: str = "95% band"
    limits: tuple[str, Floats] | None = None
    overlays: Mapping[str, Floats] | None = None
    colour: str = BLUE
    order: int | None = None


def sample_rows(sample: Correlograms, **overlays: Mapping[str, Floats]) -> list[Row]:
    """The ACF, PACF and IACF, with overlays given as acf=, pacf= and iacf=."""
    white = "95% band, white noise"
    bartlett = not np.allclose(sample.acf_band, sample.band)
    errors = ("95% band, Cleveland's (IACF)", 1.96 * sample.iacf_se)
    rows = [
        Row("ACF", sample.acf, sample.acf_band, "95% band, Bartlett (ACF)" if bartlett else white),
        Row("PACF", sample.pacf, sample.band, white),
        Row("IACF", sample.iacf, sample.band, white, errors, order=sample.iacf_end),
    ]
    return [replace(row, overlays=overlays.get(row.name.lower())) for row in rows]


def correlogram_figure(
    rows: Sequence[Row],
    lags: LagAxis,
    *,
    marked: Sequence[int] = (),
    lag_title: str = "Lag",
    one_scale: bool = False,
) -> Figure:
    """Draw correlograms in rows on one lag axis, with the `marked` lags shaded."""
    ranges = [_value_range(row, lags) for row in rows]
    if one_scale:
        least = 0.2 * max(high - low for low, high in ranges)
        ranges = [[min(low, -least), max(high, least)] for low, high in ranges]
    gap = _GAP / 2 if one_scale else _GAP
    heights = np.ptp(ranges, axis=1) if one_scale else np.ones(len(rows))
    heights *= (1 - gap * (len(rows) - 1)) / heights.sum()
    traces: list[Trace] = []
    shapes = [*lags.rules(), *lags.tears()]
    shapes += [_mark(lags.position(lag)) for lag in marked if lag in lags.lags]
    axes, labels = {}, []
    for index, row in enumerate(rows):
        suffix = str(index + 1) if index else ""
        traces += [{**trace, "yaxis": f"y{suffix}"} for trace in _traces(row, lags)]
        if row.order:
            shading, label = _zero_stretch(row.order, lags, f"y{suffix}")
            shapes.append(shading)
            labels.append(label)
        top = 1 - float(heights[:index].sum()) - gap * index
        axes[f"yaxis{suffix}"] = axis(
            f"<b>{row.name}</b>",
            domain=[max(top - float(heights[index]), 0), top],
            range=ranges[index],
            fixedrange=True,
            automargin=False,
            zeroline=True,
            showgrid=False,
            nticks=4 if one_scale else 5,
        )
    _list_once(traces)
    return figure(
        traces,
        xaxis=lags.layout(
            lag_title,
            anchor=f"y{len(rows) if len(rows) > 1 else ''}",
            automargin=False,
            tickangle=0,
            spikemode="across",
            spikecolor=RULE,
            spikethickness=-1,
            spikedash="solid",
        ),
        shapes=shapes,
        annotations=labels,
        margin={"l": 56, "r": 12, "t": 26, "b": 40},
        showlegend=any(trace["showlegend"] for trace in traces),
        hovermode="x unified",
        hoversubplots="axis",
        **axes,
    )


def identification_figure(sample: Correlograms, pattern: PatternFit | None) -> Figure:
    """The three correlograms, with the partial pattern over the PACF."""
    overlay = {} if pattern is None else {"Partial pattern": pattern.values}
    return correlogram_figure(sample_rows(sample, pacf=overlay), LagAxis.of(sample))


def sway_figure(without: Correlograms) -> Figure:
    """The first lags of the ACF and PACF as they would be without the disruptions."""
    lags = min(without.lags, _PREVIEW_LAGS)
    rows = [Row(row.name, row.values[:lags], without.band) for row in sample_rows(without)[:2]]
    drawn = correlogram_figure(rows, LagAxis.whole(lags))
    title = heading("The first bars, as they would be")
    return drawn | {"layout": drawn["layout"] | {"showlegend": False, "annotations": [title]}}


def _traces(row: Row, lags: LagAxis) -> list[Trace]:
    x = lags.within(row.values)
    outside = np.ones(len(x), bool) if row.band is None else (np.abs(row.values) > row.band)[x - 1]
    bars = {
        "type": "bar",
        "name": row.name,
        "x": x,
        "y": row.values[x - 1].round(5),
        "width": 0.46 if len(x) <= 100 else 0.8,
        "marker": {"color": np.where(outside, row.colour, PALE_BLUE).tolist()},
        "hovertext": np.where(outside & (row.band is not None), "outside the band", "").tolist(),
        "hovertemplate": "%{y:.3f} %{hovertext}",
        "showlegend": False,
        "zorder": 0,
    }
    traces: list[Trace] = []
    if row.band is not None:
        style = {"fill": "toself", "fillcolor": BAND, "line": {"width": 0}, "mode": "none"}
        widths = np.broadcast_to(row.band, row.values.shape)
        traces.append(_outline(row.band_name, widths, lags) | style)
    traces.append(bars)
    if row.limits and np.isfinite(row.limits[1]).any():
        dotted = {"line": {"color": RULE, "width": 1, "dash": "dot"}}
        traces.append(_outline(*row.limits, lags) | dotted)
    for index, (name, values) in enumerate((row.overlays or {}).items()):
        traces.append(_overlay(name, values, index, lags))
    return traces


def _outline(name: str, widths: Floats, lags: LagAxis) -> Trace:
    """A band's outline: a closed line about zero, reaching past both ends of the axis."""
    x = lags.slots[lags.slots <= len(widths) + 1]
    y = np.r_[widths[0], widths, widths[-1]][x].round(5)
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


def _overlay(name: str, values: Floats, index: int, lags: LagAxis) -> Trace:
    colour, symbol = [(ORANGE, "diamond"), (INK, "circle-open")][index % 2]
    return {
        "type": "scatter",
        "mode": "lines+markers" if len(lags.lags) <= MOST_WHOLE else "lines",
        "name": name,
        **lags.line(values),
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


def _value_range(row: Row, lags: LagAxis) -> list[float]:
    drawn = np.array([row.values, *(row.overlays or {}).values()])[:, lags.within(row.values) - 1]
    band = 0.15 if row.band is None else 1.35 * float(np.max(row.band))
    low, high = np.nanmin(drawn, initial=-band), np.nanmax(drawn, initial=band)
    margin = 0.07 * (high - low)
    return [float(low - margin), float(high + margin)]


def _mark(x: int) -> Shape:
    span = {"x0": x - 0.5, "x1": x + 0.5, "y0": 0, "y1": 1, "yref": "paper"}
    style = {"fillcolor": ORANGE, "opacity": 0.18, "line": {"width": 0}, "layer": "below"}
    return {"type": "rect", **span, **style}


def _zero_stretch(order: int, lags: LagAxis, y: str) -> tuple[Shape, dict[str, Any]]:
    """A shading of the lags past the IACF's order, and its label."""
    span = {"x0": lags.position(order) + 0.5, "x1": len(lags.slots), "y0": 0, "y1": 1}
    style = {"fillcolor": BAND, "opacity": 0.6, "line": {"width": 0}, "layer": "below"}
    side = "top" if y == "y" else "bottom"  # The legend is above the first row.
    place = {"x": 1, "y": 1, "xref": "paper", "xanchor": "right", "yanchor": side}
    label = {"text": f"zero beyond a = {order}", "showarrow": False, "borderpad": 0}
    row = {"yref": f"{y} domain"}
    return {"type": "rect", **span, **style, **row}, {**place, **label, **row}
