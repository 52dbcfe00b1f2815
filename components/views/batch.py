"""Every series of a file: its forecast, and any reason to look at it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import mode

from dash import html

from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.formatting import counted, decimal, number
from analytics.forecasting.batch import check_model
from analytics.forecasting.triage import Common, Record, Row, Triage, triage
from analytics.settings import Params, Settings
from analytics.settings.for_all import (
    OPEN_THE_BATCH,
    aimed_at_all,
    batch_settings,
    for_all,
    set_for_all,
    setting_for_all,
)
from components.downloads import download_link
from components.figures.sketch import HEIGHT, WIDTH, sketch
from components.kit import SettingsPanel, View, button, card, note, row, table, term
from components.kit.job_status import job_status
from components.kit.layout import Children, attributes
from components.views.batch_settings import CONTROLS, IN_FORCE, NEEDS
from services.batch import records_of, was_searched
from services.jobs.failures import describe, error_from
from services.links import link_path
from services.web import current_owner
from services.workspace import Workspace

PAGE = 100
_ENDS = {"first": 0, "last": -1}
_INTRO = (
    "Forecasts every series in the file: each column of numbers, or each group of rows that share "
    "a name. To give them all a transform or the like, set it in the sidebar and apply it to all."
)
_TRANSFORMS = {
    "log": "logs",
    "sqrt": "square roots",
    "reciprocal": "reciprocals",
    "boxcox": "Box-Cox",
}


def _ranked(found: Triage, rank: str) -> list[Row]:
    def mase(one: Row) -> float:
        return math.inf if one.record.get("mase") is None else one.record["mase"]

    if rank == "attention":
        return found.gravest_first
    return sorted(found.rows, key=mase) if rank == "accuracy" else list(found.rows)


def _usual_times(rows: Sequence[Row]) -> dict[str, str]:
    """The times of most series' first and last steps, which stand in the headings."""
    own = [one.record["row"] for one in rows if "error" not in one.record]
    return {end: mode([one[end] for one in own] or [""]) for end in _ENDS}


def _step(record: Record, end: str, usual: str) -> Children:
    line, lower, upper = (number(record[key][_ENDS[end]]) for key in ("mean", "lower", "upper"))
    time = record["row"][end]
    return [line, html.Small(f"{lower} to {upper}"), *[html.Small(f"at {time}")] * (time != usual)]


def _plot(record: Record) -> html.Img:
    own, line = record["row"], record["mean"]
    words = (
        f"From {number(own['recent'][-1])} at {own['ended']}, "
        f"the forecast goes to {number(line[-1])} at {own['last']}."
    )
    drawing = sketch(own["recent"], line, record["lower"], record["upper"])
    return html.Img(src=drawing, alt=words, width=WIDTH, height=HEIGHT)


def _model(record: Record) -> Children:
    facts = (
        counted(record["n"], "value"),
        _TRANSFORMS.get(record["transform"]),
        None if record["residuals_pass"] else "residuals fail",
    )
    return [record["title"], html.Small(" · ".join(filter(None, facts)))]


def _line(one: Row, times: dict[str, str], batch: Params, prefix: str) -> list[Children]:
    """The link has the series' settings, beside the `batch`'s data and its own."""
    record = one.record
    link = link_path({**batch, **record["row"]["opens"], "tab": "forecast"}, prefix)
    reasons = [html.P(why.text, className=f"concern {why.kind}") for why in one.concerns]
    name = [html.A(record["name"] or "(no name)", href=link), *reasons]
    if "error" in record:
        return [name, "", "", "", "No forecast", ""]
    steps = (_step(record, end, usual) for end, usual in times.items())
    return [name, _plot(record), *steps, _model(record), decimal(record["mase"])]


def _once(common: Common, settings: Settings) -> Children:
    remedies = (
        Action(**one) for one in common.first["row"]["remedies"].get(common.concern.text, ())
    )
    # To confirm a guess would only have every series modelled again.
    offered = [one for one in remedies if one.label != "That is right"][:3]
    buttons = [button(for_all(one, settings)) for one in offered]
    return html.Div([html.P(common.text), row(buttons)], className="finding caution notice")


def _results(found: Triage, settings: Settings, prefix: str) -> Children:
    ranked, batch = _ranked(found, settings.batch.rank), batch_settings(settings)
    pages = math.ceil(len(ranked) / PAGE)
    page = min(settings.batch.page, pages)
    way_back = Settings(source=settings.source, batch=settings.batch)
    way_back = way_back.changed(setting_for_all(set_for_all(settings)))
    times, shown = _usual_times(ranked), ranked[(page - 1) * PAGE :][:PAGE]
    lines = [_line(one, times, way_back.to_params(), prefix) for one in shown]
    steps = (f"{end.capitalize()}: {time}".rstrip(": ") for end, time in times.items())
    head = ["Series", "Forecast", *steps, "Model", term("MASE")]
    turns = [("Previous", page - 1)] * (page > 1) + [("Next", page + 1)] * (page < pages)
    place = f"Page {page} of {pages}. " if pages > 1 else ""
    return card(
        html.Span(found.headline, **attributes(data_reveal=f"page {page}")),
        [_once(common, settings) for common in found.common],
        table("Series", head, lines, text_columns=(0, 1, 4), stacks=True),
        row(*(button(Action(f"{label} {PAGE}", {"page": to})) for label, to in turns)),
        note(
            f"{place}The bands and ranges are {batch.forecast.level:g}% intervals. MASE scores the "
            "first model one step ahead, within the sample. A name opens its forecast."
        ),
        tools=download_link("Save every forecast as CSV", "batch", batch),
    )


def _render(settings: Settings, workspace: Workspace) -> Children:
    workspace.dataset(settings.source.data)
    batch = batch_settings(settings)
    try:
        check_model(batch)
    except InputError as error:
        raise aimed_at_all(error, settings) from None
    job = workspace.jobs.watch("batch", batch, current_owner())
    if job is not None and job.state == "done":
        return _results(triage(records_of(workspace, job)), settings, workspace.config.prefix)
    if job is not None and job.state == "failed":
        job = replace(job, outcome=describe(aimed_at_all(error_from(job.outcome), settings)))
    quick = was_searched(workspace, batch)
    status = job_status("batch", batch, job, "Model every series", _INTRO, automatic=quick)
    return card("Every series in the file", status)


TABLE = SettingsPanel("batch", (*NEEDS, "rank", "page"), _render)
PANELS = (CONTROLS, IN_FORCE, TABLE)
VIEW = View(
    "batch",
    "All its series",
    lambda: [panel.layout() for panel in PANELS],
    PANELS,
    changes=OPEN_THE_BATCH,
)
