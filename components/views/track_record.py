"""How good the forecast has been, under its chart."""

from analytics.analysis import Analysis
from analytics.core.findings import Action
from analytics.settings import stages
from components.kit import Panel, button, row
from components.kit.layout import Children


def _render(analysis: Analysis) -> Children:
    return row(button(Action("Backtest it", {"tab": "backtest"})))


TRACK_RECORD = Panel("track-record", stages.TRACK_RECORD, _render, patient=True)
