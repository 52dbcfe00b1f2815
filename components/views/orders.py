"""Two tables that point to the regular orders p and q."""

import math

from dash import html

from analytics.advice.interpretation.first_model import fit_action
from analytics.advice.models import model_for_order_tables
from analytics.analysis import Analysis
from analytics.arima.model import Model
from analytics.core.findings import Finding
from analytics.core.formatting import decimal
from analytics.core.significance import bic_evidence
from analytics.correlation.eacf import extended_acf
from analytics.search.grid import OrderGrid, with_regular_orders
from analytics.settings import stages
from components.kit import Panel, View, card, findings, note, table, term
from components.kit.jobs import JobPanel
from components.kit.layout import Children, attributes

_STYLES = {"slight": "close", "positive": "near", "strong": ""}


def _cell(
    text: str, model: Model, said: str, style: str, constant: bool | None = None
) -> html.Button:
    changes = {"model": str(model), "constant": constant, "tab": "fit"}
    marks = attributes(data_set=changes, aria_label=f"{text}: {said}. Fit {model}")
    return html.Button(text, type="button", title=f"{said}. Fit {model}", className=style, **marks)


def _grid(title: str, cells: list[list[Children]]) -> html.Div:
    head = ["Order", *(f"q = {q}" for q in range(len(cells[0])))]
    rows = [[f"p = {p}", *line] for p, line in enumerate(cells)]
    return html.Div(table(title, head, rows), className="order-grid")


def _extended(analysis: Analysis) -> Children:
    eacf, model = extended_acf(analysis.working.values), model_for_order_tables(analysis)
    vertex, large = eacf.vertex, eacf.significant
    inside = eacf.triangle(*vertex) if vertex else large & False
    cells = [
        [
            _cell(
                "×" if large[p, q] else "o",
                with_regular_orders(model, p, q),
                f"{decimal(value)}, {'' if large[p, q] else 'not '}significant",
                "best" if (p, q) == vertex else "near" if inside[p, q] else "",
            )
            for q, value in enumerate(line)
        ]
        for p, line in enumerate(eacf.values)
    ]
    interpretation = Finding(
        "No clean triangle appears. Seasonal terms blur this table, so difference for the season "
        "first, or rely on the BIC.",
        "caution",
    )
    if vertex:
        text = f"The simplest clean triangle has its tip at p = {vertex[0]}, q = {vertex[1]}."
        interpretation = Finding(text, action=fit_action(with_regular_orders(model, *vertex)))
    return [
        _grid("Extended autocorrelations", cells),
        findings([interpretation]),
        note(f"× is significant. Click a cell to fit it. {eacf.note}".strip()),
    ]


def _bic(analysis: Analysis, grid: OrderGrid) -> Children:
    (p, q), constant = grid.best, analysis.settings.model.constant
    lowest, best = grid.bic[p, q], grid.models[p][q]

    def cell(model: Model, bic: float) -> Children:
        if not math.isfinite(bic):
            return ""
        style = "best" if bic == lowest else _STYLES[bic_evidence(bic - lowest)]
        text = "best" if style == "best" else f"+{decimal(bic - lowest, 1)}"
        return _cell(text, model, f"BIC {decimal(bic)}", style, constant)

    cells = [list(map(cell, *line)) for line in zip(grid.models, grid.bic, strict=True)]
    text = f"In this table, {best} has the lowest BIC, {decimal(lowest)}."
    said = [Finding(text, action=fit_action(best, constant)), *grid.notes]
    return [
        _grid("BIC by order", cells),
        findings(said),
    ]


EXTENDED = Panel("eacf", (*stages.WORKING, "model"), _extended)
GRID = JobPanel("grid", "grid", _bic, "Fit the grid", automatic=True)


def _layout() -> Children:
    return [
        card(["Extended autocorrelations (", term("EACF"), ")"], EXTENDED.layout()),
        card(term("BIC above the best"), GRID.layout()),
    ]


VIEW = View("orders", "Order tables", _layout, [EXTENDED, GRID])
