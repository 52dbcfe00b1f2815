"""Every series of a file, ranked."""

import math
from collections.abc import Callable

from dash import html

from analytics.core.findings import Action
from analytics.core.formatting import decimal, number
from analytics.settings import Settings, stages
from components.kit import (
    SettingsPanel,
    View,
    button,
    card,
    choice,
    dropdown,
    note,
    row,
    table,
    term,
)
from components.kit.job_status import job_status
from components.kit.layout import Children
from components.views.compare import residual_check
from services.jobs import Job
from services.links import link_path
from services.tasks import TASKS
from services.web import current_owner
from services.workspace import Workspace

PAGE = 100
_INTRO = (
    "Finds a model for every series in the file: each column of numbers, or each group of rows "
    "that share a name. A transform, differences or a model that you have set apply to them all."
)
_RANKS = {"attention": "Needs attention", "accuracy": "Most predictable", "file": "File order"}


def _mase(part: Job) -> float:
    return (part.outcome["mase"] if part.state == "done" else None) or math.inf


_ORDERS: dict[str, Callable[[Job], object]] = {
    "attention": lambda part: (
        part.state == "done",
        part.state == "done" and not part.outcome["fallback"],
        part.state == "done" and part.outcome["residuals_pass"],
        -_mase(part),
    ),
    "accuracy": _mase,
    "file": lambda part: 0,
}


def _line(part: Job, prefix: str) -> list[Children]:
    done, result = part.state == "done", part.outcome
    changes = {"tab": "data"}
    if done:
        changes = {
            **result["settings"],
            "tab": "fit" if result["settings"].get("model") else "forecast",
        }
    params = Settings.from_params(part.params).changed(changes).to_params()
    name = html.A(part.label or "(no name)", href=link_path(params, prefix))
    if not done:
        return [name, f"✕ {result['message']}", "", "", "", ""]
    figures = [f"{result['n']:,}", decimal(result["mase"]), number(result["mean"][0])]
    remarks = filter(None, [result["fallback"], *result.get("cautions", ())])
    why = [part for text in remarks for part in (html.Br(), html.Small(text))]
    return [name, [result["model"], *why], residual_check(result["residuals_pass"]), *figures]


def _render(settings: Settings, workspace: Workspace) -> Children:
    workspace.dataset(settings.source.data)
    job = workspace.jobs.watch("batch", settings, current_owner())
    if job is None or job.state != "done":
        return job_status("batch", settings, job, "Model every series", _INTRO)
    parts = sorted(workspace.jobs.parts(job), key=_ORDERS[settings.batch.rank])  # type: ignore[arg-type]
    page = min(settings.batch.page, math.ceil(len(parts) / PAGE))
    rows = [_line(part, workspace.config.prefix) for part in parts[(page - 1) * PAGE :][:PAGE]]
    head = ["Series", "Suggested model", term("Residuals"), "Values", term("MASE"), "Next value"]
    turns = [("Previous", page - 1)] * (page > 1) + [("Next", page + 1)] * (
        page * PAGE < len(parts)
    )
    failed = sum(part.state != "done" for part in parts)
    failures = f", of which {failed:,} could not be modelled" if failed else ""
    return [
        table("Series", head, rows, text_columns=(0, 1), stacks=True),
        row(*(button(Action(f"{label} {PAGE}", {"page": to})) for label, to in turns)),
        note(
            f"{len(parts):,} series{failures}. "
            "MASE here scores the one-step predictions of the data that were fitted. Click a name "
            "to open its analysis."
        ),
    ]


def _grouping(settings: Settings, workspace: Workspace) -> Children:
    names = {name: name for name in workspace.survey(settings).columns[:200]}
    return row(
        dropdown("by", {"": "Automatic", **names}, at="batch"), choice("rank", _RANKS, at="batch")
    )


GROUPING = SettingsPanel("grouping", stages.READING, _grouping)
TABLE = SettingsPanel("batch", (*TASKS["batch"].needs, "rank", "page"), _render)


def _layout() -> Children:
    return [GROUPING.layout(), card("Every series in the file", TABLE.layout())]


VIEW = View("batch", "All its series", _layout, [GROUPING, TABLE])
