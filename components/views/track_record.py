"""How good the forecast has been, under its chart."""

from contextlib import suppress

from dash import html

from analytics.core.effort import metered
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.forecasting.plan import plan_of
from analytics.forecasting.track_record import TrackRecord, track_record, within_reach
from analytics.settings import Settings, stages
from components.kit import SettingsPanel, button, explained
from components.kit.jobs import JobPanel
from components.kit.layout import Children
from services.jobs.meters import Allowance, Slow
from services.workspace import Workspace

_UNASKED_SECONDS = 1.0  # The most work that is done for the sentence before it is asked for.


def _said(found: TrackRecord) -> Children:
    text = explained(found.lead, found.detail) if found.detail else found.lead
    more = button(Action("Backtest it", {"tab": "backtest"}))
    return html.Div([html.P(text), more], className="row track-record")


_ASKED = JobPanel(
    "track-record", "backtest", lambda _, result: _said(result.own), "How good has it been?"
)


def _render(settings: Settings, workspace: Workspace) -> Children:
    """Give the sentence if it is quickly found, and otherwise take it from the whole backtest."""
    analysis = within_reach(workspace.analysis(settings))
    try:
        plan_of(analysis)
    except InputError as error:
        return _said(TrackRecord.unmeasured(error))
    if settings.model.model is not None:
        with suppress(Slow), metered(Allowance(workspace, "backtest", settings, _UNASKED_SECONDS)):
            return _said(track_record(analysis))
    return _ASKED.draw(analysis.settings, workspace)


TRACK_RECORD = SettingsPanel("track-record", stages.BACKTEST, _render, patient=True)
