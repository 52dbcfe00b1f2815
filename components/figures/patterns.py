"""The partial pattern, and the overlay taken apart."""

from dataclasses import replace

import numpy as np

from analytics.core.arrays import Floats
from analytics.correlation.correlograms import Correlograms
from analytics.patterns import PatternFit
from components.figures.base import BLUE, GREEN, ORANGE, PURPLE, Figure, axis, figure
from components.figures.correlograms import Row, correlogram_figure
from components.figures.lag_axis import LagAxis

# The most seasonal copies of the pattern with a row each. Later ones share a row, to save height.
MOST_COPIES = 3
# The furthest offset from a seasonal lag that is drawn, to keep the bars legible.
_MOST_OFFSET = 8


def shape_figure(pattern: PatternFit) -> Figure:
    """The pattern by itself, in three parts."""
    reach = min(max(pattern.period - 1, 4), _MOST_OFFSET, pattern.shape.reach)
    offsets = np.arange(-reach, reach + 1)
    parts = (("Left", offsets < 0, GREEN), ("Centre", offsets == 0, ORANGE))
    bars = [
        {
            "type": "bar",
            "name": name,
            "x": offsets[own].tolist(),
            "y": pattern.shape.at(offsets[own]).round(5).tolist(),
            "width": 0.5,
            "marker": {"color": colour},
            "hovertemplate": "%{y:.3f} at offset %{x}<extra></extra>",
        }
        for name, own, colour in (*parts, ("Right", offsets > 0, PURPLE))
    ]
    return figure(
        bars,
        xaxis=axis("Offset from a seasonal lag", showgrid=False, dtick=2 if reach > 5 else 1),
        yaxis=axis(zeroline=True, showgrid=False, fixedrange=True),
        annotations=[
            {"x": x, "y": 1, "yref": "paper", "yanchor": "bottom", "text": name, "showarrow": False}
            for name, x in (("Left half", -reach / 2 - 0.5), ("Right half", reach / 2 + 0.5))
        ],
        margin={"l": 40, "r": 12, "t": 26, "b": 40},
    )


def seasonal_partials_figure(partials: Floats, band: Floats) -> Figure:
    seasons = LagAxis.whole(len(partials))
    return correlogram_figure([Row("Partial", partials, band)], seasons, lag_title="Season")


def anatomy_figure(sample: Correlograms, pattern: PatternFit) -> Figure:
    """The PACF, then the parts of its overlay, then what they leave, all on one scale."""
    parts = (Row("Regular", pattern.regular_pacf), *_copy_rows(sample, pattern))
    rows = [
        Row("PACF", sample.pacf, sample.band, overlays={"Overlay": pattern.values}),
        *(replace(row, colour=ORANGE) for row in parts),
        Row("Rest", pattern.unexplained, sample.band, colour=BLUE),
    ]
    return correlogram_figure(rows, LagAxis.of(sample), one_scale=True)


def _copy_rows(sample: Correlograms, pattern: PatternFit) -> list[Row]:
    """A row for each of the first copies or, with two seasons, for each season."""
    if len(pattern.second_copies):
        seasons = zip(sample.periods, (pattern.copies, pattern.second_copies), strict=True)
        return [Row(f"Season {period}", copies.sum(axis=0)) for period, copies in seasons]
    rows = [
        Row(f"Lag {season * pattern.period}", copy)
        for season, copy in enumerate(pattern.copies[:MOST_COPIES], 1)
        if (season - 1) * pattern.period < sample.lags
    ]
    if len(pattern.copies) > len(rows) == MOST_COPIES:
        rows.append(Row("Later", pattern.copies[MOST_COPIES:].sum(axis=0)))
    return rows
