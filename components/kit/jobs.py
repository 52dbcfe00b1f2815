"""A panel whose content is computed by a job."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from dash import Dash, html

from analytics.analysis import Analysis
from analytics.core.effort import metered
from analytics.settings import Settings
from components.kit.job_status import job_status
from components.kit.layout import Children
from components.kit.panel import SettingsPanel
from services.jobs.meters import Allowance
from services.tasks import TASKS
from services.web import current_owner
from services.workspace import Workspace


@dataclass(frozen=True)
class JobPanel:
    """A panel that offers a task, shows its progress, and then draws `render(analysis, result)`.

    `label` is on the start button and `intro` above it. With `automatic`, the job starts when the
    panel comes into view. `also_needs` are the settings that change the drawing but not the job.
    `meanwhile(analysis, status)` draws what is known before the result, around the job's status.
    If that raises Slow, the status stands alone.
    """

    name: str
    task: str
    render: Callable[[Analysis, Any], Children]
    label: str = "Run"
    intro: str = ""
    automatic: bool = False
    also_needs: Sequence[str] = ()
    meanwhile: Callable[[Analysis, Children], Children] | None = None
    patient: bool = False

    def layout(self) -> html.Div:
        return self._panel.layout()

    def register(self, app: Dash, workspace: Workspace) -> None:
        self._panel.register(app, workspace)

    @property
    def _panel(self) -> SettingsPanel:
        needs = (*TASKS[self.task].needs, *self.also_needs)
        return SettingsPanel(self.name, needs, self.draw, self.patient)

    def draw(self, settings: Settings, workspace: Workspace) -> Children:
        analysis = workspace.analysis(settings)
        job = workspace.jobs.watch(self.task, settings, current_owner())
        if job is not None and job.state == "done":
            return self.render(analysis, TASKS[self.task].decode(job.outcome, analysis))
        status = job_status(self.task, settings, job, self.label, self.intro, self.automatic)
        if self.meanwhile is None:
            return status
        with metered(Allowance(workspace, self.task, settings)):
            return self.meanwhile(analysis, status)
