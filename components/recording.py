"""Adds each model that has been fitted to those under Compare, whatever tab is open."""

from dash import html

from analytics.analysis import Analysis
from analytics.comparison import recorded
from analytics.settings import names_in, stages
from analytics.settings.comparison import MAX_PINNED, MAX_TRIED, Comparison
from components.kit import Panel, quietly
from components.kit.layout import Children, attributes
from components.views import GROUPS, backtest

# The tabs that fit the model as they open. On the others it waits for a change.
_FITTING = [view.name for view in GROUPS["Fit"] + GROUPS["Forecast"] if view is not backtest.VIEW]


def _record(analysis: Analysis) -> Children:
    if not (changes := recorded(analysis)):
        return None
    _ = analysis.fit  # A model that cannot be fitted is not recorded.
    return quietly(changes)


PANEL = Panel("record", stages.FIT + names_in(Comparison), _record, patient=True)


def layout() -> html.Div:
    """Place the panel out of sight. assets/compare.js says when it is asked for."""
    rules = {
        "tabs": _FITTING,
        "fit": stages.FIT,
        "most": {"compare": MAX_PINNED, "tried": MAX_TRIED},
    }
    return html.Div(PANEL.layout(), id="recorder", hidden=True, **attributes(data_rules=rules))
