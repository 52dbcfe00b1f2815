"""Pairs of columns: their correlations side by side, and a map of the links."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from analytics.correlation.acf import Z95
from analytics.correlation.multivariate import Multivariate
from analytics.reading.notes import shortened
from analytics.relations.links import Link
from analytics.relations.study import Study
from components.figures.base import (
    BLUE,
    GREY,
    ORANGE,
    PALE_BLUE,
    Figure,
    axis,
    figure,
    heading,
    plain,
)
from components.figures.effects import band_traces

ROW_HEIGHT = 125
_MOST_ROWS = 10
_VERDICTS = {
    "direct": "direct",
    "indirect": "indirect",
    "joint": "joint causes",
    "unclear": "route unclear",
    "none": "no link",
}


def shown_links(study: Study) -> list[Link]:
    """Those with the series, and then the others that are linked, or all if there are few."""
    others = [x for x in study.links if x.first and (x.kind != "none" or len(study.links) <= 3)]
    return [*study.ranked, *sorted(others, key=lambda link: link.p)][:_MOST_ROWS]


def pairs_figure(study: Study, found: Multivariate, links: Sequence[Link]) -> Figure:
    """A row for each pair, with its cross-correlations at the left."""
    names = [plain(shortened(name, 24)) for name in study.columns.names]
    reach, rows = len(found.inverse) - 1, len(links)
    lags, traces, titles = list(range(-reach, reach + 1)), [], []
    layout: dict[str, Any] = {}
    for row, link in enumerate(links):
        pair, top = f"{names[link.second]} and {names[link.first]}", 1 - row / rows
        for side, (values, errors) in enumerate(found.pair(link.first, link.second)):
            at, kind = (
                str(2 * row + side + 1).removeprefix("1" * (row + side == 0)),
                ("Cross", "Inverse")[side],
            )
            axes, outside = {"xaxis": f"x{at}", "yaxis": f"y{at}"}, np.abs(values) > Z95 * errors
            traces += [
                {
                    "type": "bar",
                    "name": f"{kind}: {pair}",
                    "x": lags,
                    "y": values.round(5),
                    "width": 0.5,
                    "marker": {"color": np.where(outside, BLUE, PALE_BLUE).tolist()},
                    "hovertext": np.where(outside, "outside the band", "").tolist(),
                    "hovertemplate": "%{y:.3f} at %{x} %{hovertext}<extra></extra>",
                    **axes,
                },
                *band_traces(lags, -Z95 * errors, Z95 * errors, **axes),
            ]
            left, limit = 0.54 * side, 1.1 * max(np.abs(values).max(), Z95 * errors.max(), 0.3)
            lead = "Steps by which the first column leads" if row == rows - 1 else None
            layout[f"xaxis{at}"] = axis(
                lead, domain=[left, left + 0.46], anchor=f"y{at}", showgrid=False, fixedrange=True
            )
            layout[f"yaxis{at}"] = axis(
                domain=[top - 1 / rows + 0.16 / rows * (row < rows - 1), top - 0.2 / rows],
                anchor=f"x{at}",
                range=[-limit, limit],
                zeroline=True,
                showgrid=False,
                fixedrange=True,
            )
            text = f"Inverse: <b>{_VERDICTS[link.kind]}</b>" if side else f"Cross: <b>{pair}</b>"
            titles.append(heading(text, left, top - 0.2 / rows))
    margin = {"l": 40, "r": 8, "t": 4, "b": 40}
    return figure(traces, annotations=titles, hovermode="x", margin=margin, **layout)


def map_figure(study: Study) -> Figure:
    """The columns on a circle. A direct link is solid, and points at the column that follows."""
    names = study.columns.names
    turns = np.pi / 2 + 2 * np.pi * np.arange(len(names)) / len(names)
    x, y = np.cos(turns), np.sin(turns)
    nodes = {
        "type": "scatter",
        "mode": "markers+text",
        "x": x,
        "y": y,
        "text": [plain(shortened(name, 16)) for name in names],
        "textposition": np.where(y > -0.01, "top center", "bottom center").tolist(),
        "marker": {"size": 11, "color": [ORANGE] + [BLUE] * (len(names) - 1)},
        "cliponaxis": False,
        "showlegend": False,
        "hoverinfo": "skip",
    }
    lines, arrows = [], []
    for kind, style in (("direct", {"color": BLUE}), ("indirect", {"color": GREY, "dash": "dot"})):
        ends = [(link.first, link.second) for link in study.links if link.kind == kind]
        path = {
            name: [point for a, b in ends for point in (at[a], at[b], None)]
            for name, at in (("x", x), ("y", y))
        }
        name, plainly = kind.capitalize(), {"type": "scatter", "mode": "lines", "hoverinfo": "skip"}
        lines += [{"name": name, "line": style | {"width": 1.5}, **plainly, **path}] * bool(ends)
    for link in study.links:
        ways = [(link.second, link.first)] * link.leads + [(link.first, link.second)] * link.follows
        arrows += [
            {"ax": x[a], "ay": y[a], "x": x[b], "y": y[b], "axref": "x", "ayref": "y", "text": ""}
            | {
                "arrowhead": 2,
                "arrowwidth": 1.5,
                "arrowcolor": BLUE,
                "standoff": 7,
                "startstandoff": 7,
            }
            for a, b in ways
        ]
    hidden = {"visible": False, "fixedrange": True}
    return figure(
        [*lines, nodes],
        xaxis=hidden | {"range": [-1.5, 1.5]},
        yaxis=hidden | {"range": [y.min() - 0.3, 1.3]},
        annotations=arrows,
        showlegend=True,
        margin={"l": 4, "r": 4, "t": 22, "b": 4},
    )
