"""Every series of a file: its forecast, and any reason to look at it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import mode

from dash import html

from analytics.core.blocks import Field
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.formatting import number
from analytics.forecasting.batch import check_model
from analytics.forecasting.batch_row import BatchRow, FailedRow
from analytics.forecasting.triage import Common, Flagged, Triage, losses_among, triage
from analytics.reading.notes import alternatives
from analytics.settings import Params, Settings
from analytics.settings.for_all import (
    aimed_at_all,
    batch_settings,
    for_all,
    set_for_all,
    setting_for_all,
)
from components.downloads import download_link
from components.figures.sketch import HEIGHT, WIDTH, sketch
from components.kit import SettingsPanel, View, button, card, choice, note, row, table
from components.kit.blocks import cell, heading
from components.kit.job_status import job_status
from components.kit.layout import Children, attributes
from components.views.batch_settings import CONTROLS, IN_FORCE, NEEDS, OPEN_THE_BATCH
from services.batch import has_rows, rows_of, was_searched
from services.jobs.failures import describe, error_from
from services.links import link_path
from services.web import current_owner
from services.workspace import Workspace

PAGE = 100  # Series on one page of the ranking.
_OWN = "#own"  # Tells assets/received.js that this link was sent by nobody.
_ENDS = {"first": 0, "last": -1}
_RANKS = {"attention": "Needs a look", "accuracy": "Most predictable", "file": "File order"}
_INTRO = "Forecasts each column of numbers, or each named group of rows."


def _ranked(found: Triage, rank: str) -> list[Flagged]:
    def mase(one: Flagged) -> float:
        value = one.series.mase if isinstance(one.series, BatchRow) else math.nan
        return math.inf if math.isnan(value) else value

    if rank == "attention":
        return found.gravest_first
    return sorted(found.rows, key=mase) if rank == "accuracy" else list(found.rows)


def _step(series: BatchRow, end: str, usual: str) -> Children:
    line, lower, upper = (number(values[_ENDS[end]]) for values in series.bands)
    time = getattr(series.dates, end)
    when = [] if time == usual else [html.Small(f"at {time}")]
    return [line, html.Small(f"{lower} to {upper}"), *when]


def _plot(series: BatchRow) -> html.Img:
    line, lower, upper = series.bands
    words = (
        f"From {number(series.recent[-1])} at {series.dates.ended}, "
        f"the forecast goes to {number(line[-1])} at {series.dates.last}."
    )
    drawing = sketch(series.recent.tolist(), line, lower, upper)
    return html.Img(src=drawing, alt=words, width=WIDTH, height=HEIGHT)


def _table(ranked: Sequence[Flagged], page: int, batch: Params, prefix: str) -> Children:
    """Draw a page of the ranking. A link has its series' settings and the `batch`'s parameters."""
    forecast = [one.series for one in ranked if isinstance(one.series, BatchRow)]
    # The times of most series' first and last steps stand in the headings.
    times = {end: mode([getattr(one.dates, end) for one in forecast] or [""]) for end in _ENDS}
    steps = (f"{end.capitalize()}: {time}".rstrip(": ") for end, time in times.items())
    fields = forecast[0].fields("page") if forecast else [Field("Model", "")]

    def line(one: Flagged) -> list[Children]:
        series = one.series
        link = link_path({**batch, **series.opens, "tab": "forecast"}, prefix) + _OWN
        reasons = [html.P(why.text, className=f"concern {why.kind}") for why in one.concerns]
        name = [html.A(series.name or "(no name)", href=link), *reasons]
        if isinstance(series, FailedRow):
            return [name, "", "", "", "No forecast", *("" for _ in fields[1:])]
        ends = (_step(series, end, usual) for end, usual in times.items())
        return [name, _plot(series), *ends, *map(cell, series.fields("page"))]

    head = ["Series", "Forecast", *steps, *map(heading, fields)]
    lines = map(line, ranked[(page - 1) * PAGE :][:PAGE])
    return table("Series", head, lines, text_columns=(0, 1, 4), stacks=True)


def _is_a_doubt(common: Common) -> bool:
    """Whether a shared concern is more than the mention of the file's other columns."""
    remedies = common.first.cautions.get(common.concern.text, ())
    return not any("column" in one.changes for one in remedies)


def _once(common: Common, settings: Settings) -> Children:
    remedies = common.first.cautions.get(common.concern.text, ())
    # To confirm a guess would only have every series modelled again.
    offered = alternatives(remedies)[:3]
    buttons = [button(for_all(one, settings)) for one in offered]
    tone = "caution" if _is_a_doubt(common) else "info"
    return html.Div([html.P(common.text), row(buttons)], className=f"finding {tone} notice")


def _results(found: Triage, again: Children, settings: Settings, prefix: str) -> Children:
    ranked, batch = _ranked(found, settings.batch.rank), batch_settings(settings)
    pages = math.ceil(len(ranked) / PAGE)
    page = min(settings.batch.page, pages)
    way_back = Settings(source=settings.source, batch=settings.batch)
    way_back = way_back.changed(setting_for_all(set_for_all(settings)))
    neighbours = (("Previous", page - 1), ("Next", page + 1))
    turns = [(label, to) for label, to in neighbours if 1 <= to <= pages]
    place = f"Page {page} of {pages}. " if pages > 1 else ""
    headline = replace(found, common=tuple(filter(_is_a_doubt, found.common))).headline
    return card(
        html.Span(headline, **attributes(data_reveal=f"page {page}")),
        choice("rank", _RANKS, at="batch"),
        again,
        [_once(common, settings) for common in found.common],
        _table(ranked, page, way_back.to_params(), prefix),
        row(*(button(Action(f"{label} {PAGE}", {"page": to})) for label, to in turns)),
        note(f"{place}Ranges are {batch.forecast.level:g}% intervals. MASE is within the sample."),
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
    if has_rows(job):
        rows, again = rows_of(workspace, job), None
        if losses := losses_among(rows):
            failure = replace(job, state="failed", outcome=describe(InputError(losses)))
            again = job_status("batch", batch, failure, "Model the lost series", "")
        return _results(triage(rows), again, settings, workspace.config.prefix)
    if job is not None and job.state == "failed":
        job = replace(job, outcome=describe(aimed_at_all(error_from(job.outcome), settings)))
    quick = was_searched(workspace, batch)
    status = job_status("batch", batch, job, "Model every series", _INTRO, automatic=quick)
    return card(None, status)


TABLE = SettingsPanel("batch", (*NEEDS, "rank", "page"), _render)
PANELS = (CONTROLS, IN_FORCE, TABLE)
VIEW = View(
    "batch",
    "All its series",
    lambda: [panel.layout() for panel in PANELS],
    PANELS,
    changes=OPEN_THE_BATCH,
)
