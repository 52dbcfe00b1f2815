"""What stands in a panel while its job has no result. assets/jobs.js works it."""

from dash import html

from analytics.settings import Settings
from components.kit.layout import Children, attributes, flattened, row
from components.kit.text import note, problem
from services.jobs import Job
from services.jobs.failures import error_from
from services.tasks import task_named


def job_status(
    task: str, settings: Settings, job: Job | None, label: str, intro: str, automatic: bool = False
) -> html.Div:
    """Draw a job's start button, and its progress or failure.

    An `automatic` job starts unasked, and is dropped when its settings or its page go.
    """
    work = task_named(task)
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
    superseding = work.needs if automatic or work.fleeting else ()
    return html.Div(
        [
            html.Div(flattened(offer), className="job-offer stack"),
            html.Div(under_way, className="job-progress"),
            html.Div(className="job-problem", role="alert"),
        ],
        className="job",
        **attributes(data_job={"task": task, "params": work.params(settings)}),
        **attributes(data_phase=phase, data_automatic=automatic),
        **attributes(data_job_needs=" ".join(superseding), data_doing=work.doing or None),
    )


def _command(command: str, label: str, style: str) -> html.Button:
    return html.Button(label, className=style, type="button", **attributes(data_command=command))
