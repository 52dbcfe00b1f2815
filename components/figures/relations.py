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
    Figure,
    axis,
    figure,
    heading,
    plain,
)
from components.figures.effects import band_traces
from components.figures.inputs import correlation_bars

# The pixels for each pair's row, and the most rows, which bound the figure's height.
ROW_HEIGHT = 140
_MOST_ROWS = 10
# The most letters of a pair's names that fit on one line of a phone.
_LONGEST_PAIR = 24
# The most nodes whose names fit above or below them on a phone. With more, names go beside them.
_MOST_CENTRED = 5
_SIDES = {"Cross": 0.0, "Inverse": 0.56}
_VERDICTS = {
    "direct": "direct",
    "indirect": "indirect",
    "joint": "joint causes",
    "unclear": "route unclear",
    "none": "no clear link",
}


def shown_links(study: Study) -> list[Link]:
    """The links to draw: the series' own, then other linked pairs, or all if there are few."""
    others = [x for x in study.links if x.first and (x.kind != "none" or len(study.links) <= 3)]
    return [*study.ranked, *sorted(others, key=lambda link: link.p)][:_MOST_ROWS]


def pairs_figure(study: Study, found: Multivariate, links: Sequence[Link]) -> Figure:
    """Draw a row for each pair: cross-correlations at the left, and inverse ones at the right."""
    names = [plain(shortened(name, 24)) for name in study.columns.names]
    lags, height = list(range(1 - len(found.inverse), len(found.inverse))), 1 / len(links)
    traces, layout = [], {}
    titles = list(map(heading, ("Cross-correlations", "Inverse correlations"), _SIDES.values()))
    for row, link in enumerate(links):
        pair, is_last = f"{names[link.second]} and {names[link.first]}", link is links[-1]
        top, bottom = 1 - (row + 0.26) * height, 1 - (row + (1.0 if is_last else 0.85)) * height
        space = "<br>" if len(pair) > _LONGEST_PAIR else " "
        both = f"{names[link.second]} and{space}{names[link.first]}"
        titles.append(heading(f"<b>{both}:</b> {_VERDICTS[link.kind]}", 0, top))
        sides = zip(_SIDES.items(), found.pair(link.first, link.second), strict=True)
        for count, ((kind, left), (values, errors)) in enumerate(sides, 2 * row + 1):
            at = str(count) if count > 1 else ""
            band = Z95 * errors
            axes = {"xaxis": f"x{at}", "yaxis": f"y{at}"}
            bars = correlation_bars(f"{kind}: {pair}", lags, values, band)
            traces += [bars | axes, *band_traces(lags, -band, band, **axes)]
            limit = 1.1 * max(np.abs(values).max(), band.max(), 0.3)
            still: dict[str, Any] = {"showgrid": False, "fixedrange": True}
            layout[f"xaxis{at}"] = axis(
                "Lead of the first" if is_last else "",
                domain=[left, left + 0.44],
                anchor=f"y{at}",
                **still,
            )
            layout[f"yaxis{at}"] = axis(
                domain=[max(bottom, 0), top],
                anchor=f"x{at}",
                range=[-limit, limit],
                zeroline=True,
                **still,
            )
    margin = {"l": 40, "r": 8, "t": 20, "b": 40}
    return figure(traces, annotations=titles, hovermode="x", margin=margin, **layout)


def map_figure(study: Study) -> Figure:
    """Draw the columns on a circle. A direct link is solid, and points at the one that follows."""
    names = study.columns.names
    turns = np.pi / 2 + 2 * np.pi * np.arange(len(names)) / len(names)
    x, y = np.cos(turns), np.sin(turns)
    places, reach = np.where(y > -0.01, "top center", "bottom center"), 1.5
    if len(names) > _MOST_CENTRED:
        sides = np.where(x > 0, "middle right", "middle left")
        places, reach = np.where(np.abs(x) > 0.01, sides, places), 3.8
    nodes = {
        "type": "scatter",
        "mode": "markers+text",
        "x": x,
        "y": y,
        "text": [plain(shortened(name, 14)) for name in names],
        "textposition": places.tolist(),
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
        if ends:
            lines.append({"name": name, "line": style | {"width": 1.5}, **plainly, **path})
    for link in (one for one in study.links if one.kind == "direct"):
        ways = [(link.second, link.first)] if link.leads else []
        if link.follows:
            ways.append((link.first, link.second))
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
        xaxis=hidden | {"range": [-reach, reach]},
        yaxis=hidden | {"range": [y.min() - 0.3, 1.3]},
        annotations=arrows,
        showlegend=True,
        margin={"l": 4, "r": 4, "t": 22, "b": 4},
    )
