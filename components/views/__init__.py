"""The views, in the groups and the order of their tabs."""

from components.kit import View
from components.views import (
    backtest,
    batch,
    build,
    check,
    compare,
    data,
    explore,
    export,
    fit,
    forecast,
    identify,
    inputs,
    inverse,
    lab,
    orders,
    pattern,
    relations,
    suggest,
)

GROUPS: dict[str, list[View]] = {
    "Data": [data.VIEW, batch.VIEW],
    "Identify": [
        identify.VIEW,
        pattern.VIEW,
        inverse.VIEW,
        explore.VIEW,
        orders.VIEW,
        suggest.VIEW,
    ],
    "Fit": [fit.VIEW, check.VIEW, build.VIEW, inputs.VIEW, relations.VIEW, compare.VIEW],
    "Forecast": [forecast.VIEW, backtest.VIEW],
    "Export": [export.VIEW],
    "Model lab": [lab.VIEW],
}
VIEWS = [view for views in GROUPS.values() for view in views]
OPENING_VIEW = identify.VIEW
