"""A panel whose content is computed by a job."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from dash import Dash, html

from analytics.analysis import Analysis
from analytics.settings import Settings
from components.kit.layout import Children, attributes, flattened, row
from components.kit.panel import SettingsPanel
from components.kit.text import note, problem
from services.jobs import Job
from services.jobs.failures import error_from
from services.tasks import TASKS
from services.web import current_owner
from services.workspace import Workspace


@dataclass(frozen=True)
class JobPanel:
    """Offers a task, shows its progress, and then draws `render(analysis, result)`.

    `label` is on the start button and `intro` above it. With `automatic`, the job starts when the
    panel comes into view. `also_needs` are the settings that change the drawing but not the job.
    `meanwhile(analysis, status)` draws what is known before the result, around the job's status.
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
        return SettingsPanel(self.name, needs, self._draw, self.patient)

    def _draw(self, settings: Settings, workspace: Workspace) -> Children:
        analysis = workspace.analysis(settings)
        job = workspace.jobs.watch(self.task, settings, current_owner())
        if job is not None and job.state == "done":
            return self.render(analysis, job.outcome)
        status = job_status(self.task, settings, job, self.label, self.intro, self.automatic)
        return self.meanwhile(analysis, status) if self.meanwhile else status


def job_status(
    task: str, settings: Settings, job: Job | None, label: str, intro: str, automatic: bool = False
) -> html.Div:
    """A job that has no result yet. assets/jobs.js works its buttons and moves its bar."""
    if job is None:
        why: Children = note(intro) if intro else None
    elif job.state == "failed":
        why = problem(error_from(job.outcome))
    else:
        why = note("Cancelled before it finished.")
    offer = [why, row(_command("start", label, "button primary"))]
    under_way = [
        html.Progress(**attributes(aria_label=label)),
        html.Span(className="job-words", role="status"),
        _command("cancel", "Cancel", "button"),
    ]
    phase = "active" if job and job.active else "due" if automatic and not job else "idle"
    return html.Div(
        [
            html.Div(flattened(offer), className="job-offer stack"),
            html.Div(under_way, className="job-progress"),
            html.Div(className="job-problem", role="alert"),
        ],
        className="job",
        **attributes(data_job={"task": task, "params": TASKS[task].params(settings)}),
        **attributes(data_phase=phase, data_automatic=automatic),
    )


def _command(command: str, label: str, style: str) -> html.Button:
    return html.Button(label, className=style, type="button", **attributes(data_command=command))
