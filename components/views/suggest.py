"""The short list from a search."""

from typing import Any

from dash import html

from analytics.analysis import Analysis
from analytics.comparison import entry_for
from analytics.core.findings import Action, Finding, action_from
from analytics.core.formatting import counted, decimal
from analytics.settings.comparison import MAX_TRIED
from components.kit import View, button, card, findings, note, prose, row, table, term
from components.kit.jobs import JobPanel
from components.kit.layout import Children
from components.views.compare import residual_check


def _line(candidate: dict[str, Any]) -> list[Children]:
    model = candidate["model"]
    constant = candidate["description"].removeprefix(model).strip()
    action = Action("Fit", {**candidate["changes"], "tab": "fit"})
    return [
        [html.Span(model, className="whole"), html.Br(), html.Small(constant)],
        html.Div(prose(candidate["reason"]), className="reason"),
        decimal(candidate["bic"]),
        decimal(candidate["aicc"]),
        residual_check(candidate["residuals_pass"]),
        button(action, primary=candidate["chosen"], label=f"Fit {model}"),
    ]


def _finding(item: dict[str, Any]) -> Finding:
    return Finding(item["text"], item["tone"], item["action"] and action_from(item["action"]))


def _render(analysis: Analysis, result: dict[str, Any]) -> Children:
    candidates = result["candidates"]
    head = ["Model", "Why", term("BIC"), term("AICc"), term("Residuals"), "Action"]
    rows = [_line(candidate) for candidate in candidates]
    chosen = [at for at, candidate in enumerate(candidates) if candidate["chosen"]]
    entries = [entry_for(analysis.settings.changed(one["changes"])) for one in candidates]
    tried = list(dict.fromkeys([*analysis.settings.comparison.tried, *entries]))[-MAX_TRIED:]
    return [
        findings(map(_finding, result["notes"])),
        table("Suggested models", head, rows, text_columns=(0, 1), highlight=chosen, stacks=True),
        note(
            f"The best of {counted(result['tried'], 'model')} for {analysis.prepared.name}. They "
            "are ranked by BIC, with a further charge for many terms and for lags that were "
            "picked out. A picked lag must also hold up outside the sample."
        ),
        row(
            button(Action("Compare these", {"tried": tried, "tab": "compare"})),
            button(Action("Backtest these", {"tried": tried, "tab": "backtest"})),
        ),
    ]


SEARCH = JobPanel("suggest", "suggest", _render, "Search", automatic=True, also_needs=("tried",))
VIEW = View("suggest", "Suggestions", lambda: card("Suggested models", SEARCH.layout()), [SEARCH])
