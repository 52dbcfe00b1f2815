"""The regressors' values over the forecast."""

from analytics.settings import Settings
from components.kit import SettingsPanel, dropdown, row, text_box
from components.kit.layout import Children
from services.workspace import Workspace

_FUTURE = {
    "": "The file's, then the last value",
    "file": "The file's only",
    "last": "The last value",
    "forecast": "The file's, then its own forecast",
}


def _future(settings: Settings, workspace: Workspace) -> Children:
    boxes = [
        text_box("future_values", "type or paste", at="forecast", key=x, label=f"Future {x}")
        for x in dict.fromkeys(settings.inputs.columns)
    ]
    return row(dropdown("future", _FUTURE, at="forecast"), *boxes) if boxes else None


ASSUMPTIONS = SettingsPanel("future", ("regressor", "transfer"), _future)
