"""A model's one-step predictions over the series that they predict."""

from collections.abc import Sequence

from analytics.core.series import Series
from components.figures.base import GREEN, ORANGE, Figure
from components.figures.series import series_figure, series_trace


def fitted_figure(observed: Series, fitted: Series, expected: Sequence[Series] = ()) -> Figure:
    """Draw the fitted values over the series, dotted so that not only colour tells them apart.

    Each of the `expected` is the forecast over a span that is left out.
    """
    hover = "%{y:,.7~r}"
    over = series_trace(fitted, ORANGE, name="Fitted", hovertemplate=hover)
    over["line"]["dash"] = "2px,2px"
    over["marker"]["symbol"] = "x"
    style = {"name": "Expected", "legendgroup": "expected", "hovertemplate": hover}
    ahead = [series_trace(x, GREEN, **style, showlegend=x is expected[0]) for x in expected]
    drawn = series_figure(observed, over, *ahead, showlegend=True, hovermode="x unified")
    drawn["data"][0].update(name="Observed", hovertemplate=hover)
    return drawn
