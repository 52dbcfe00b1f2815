"""A model's one-step predictions over the series that they predict."""

from analytics.core.series import Series
from components.figures.base import ORANGE, Figure
from components.figures.series import series_figure, series_trace


def fitted_figure(observed: Series, fitted: Series) -> Figure:
    """The fitted line is dotted, so that colour alone does not tell the two apart."""
    hover = "%{y:,.6~g}"
    over = series_trace(fitted, ORANGE, name="Fitted", hovertemplate=hover)
    over["line"]["dash"] = "2px,2px"
    over["marker"]["symbol"] = "x"
    drawn = series_figure(observed, over, showlegend=True, hovermode="x unified")
    drawn["data"][0].update(name="Observed", hovertemplate=hover)
    return drawn
