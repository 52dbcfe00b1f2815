"""The models that have been fitted or pinned, side by side."""

import math

from dash import html

from analytics.analysis import Analysis
from analytics.arima.presentation import residual_mark
from analytics.comparison import entry_of, pin_action
from analytics.comparison.entries import changes_for, link_holds
from analytics.comparison.names import as_subject
from analytics.comparison.table import Comparable, Compared, ComparisonTable
from analytics.core.findings import Action, Finding
from analytics.core.formatting import decimal, number
from analytics.core.significance import bic_evidence
from analytics.settings import Settings, stages
from analytics.settings.comparison import MAX_PINNED, MAX_TRIED
from components.kit import (
    Panel,
    View,
    button,
    card,
    empty,
    findings,
    maths,
    note,
    row,
    table,
    term,
)
from components.kit.jobs import JobPanel
from components.kit.layout import Children, flattened
from components.views.fit import model_controls

_APART = Finding(
    "These tables cannot be ranked against each other: BIC compares only models with the same "
    "range, transform, differences and method. A backtest's forecast errors compare them all.",
    "caution",
    Action("Backtest", {"tab": "backtest"}),
)
_TOO_LONG = Finding(
    "This model is not listed: a link has no room for its inputs twice. Use fewer named dates, "
    "or set it against the others in a backtest.",
    "caution",
)


def _removal(entry: str) -> Action:
    return Action("Remove", {"-compare": entry, "-tried": entry})


def _line(fit: Compared, best: Compared, settings: Settings, current: str | None) -> list[Children]:
    entry, model, name = fit.entry, fit.model, fit.name
    beside = name.removeprefix(model).strip()
    remarks = ", ".join(filter(None, [beside, "open now" if entry == current else ""]))
    pin = pin_action(settings, entry)
    actions = [Action("Open", {**changes_for(entry), "tab": "fit"}), pin]
    if entry != current:
        actions.append(_removal(entry))
    return [
        flattened([model, html.Small(remarks) if remarks else None]),
        decimal(fit.bic),
        "best" if fit is best else decimal(fit.bic - best.bic, 1),
        decimal(fit.aicc),
        decimal(fit.loglik),
        str(fit.parameters),
        number(fit.sigma2),
        residual_mark(fit.passes),
        html.Div(
            [button(action, label=f"{action.label} {name}") for action in actions if action],
            className="row-buttons",
        ),
    ]


def _verdict(fits: list[Compared]) -> list[Finding]:
    best = fits[0]
    said = []
    if len(fits) > 1 and math.isfinite(fits[1].bic - best.bic):
        text = f"{as_subject(best.name)} has the lowest BIC"
        if bic_evidence(fits[1].bic - best.bic) == "slight":
            text += f", but {as_subject(fits[1].name)} is too close to tell apart"
        if best.passes:
            said.append(Finding(f"{text}.", "good"))
        else:
            said.append(Finding(f"{text}. Its residuals are still correlated.", "caution"))
    return said + [
        Finding(f"{fit.name}: {fit.warnings[0]}", "caution") for fit in fits if fit.warnings
    ]


def _group(group: Comparable, settings: Settings, current: str | None) -> Children:
    fits = group.fits
    head = ["Model", term("BIC"), "Behind by", term("AICc"), term("Log-likelihood"), "Parameters"]
    head += [term("Variance", "residual variance"), term("Residuals"), "Actions"]
    rows = [_line(fit, fits[0], settings, current) for fit in fits]
    return card(
        [maths(group.operator), " ", group.series],
        note(f"Fitted to {group.basis}."),
        table(
            f"Models of {group.basis}", head, rows, highlight=[0] if fits[1:] else [], stacks=True
        ),
        findings(_verdict(fits)),
    )


def _render(analysis: Analysis, result: ComparisonTable) -> Children:
    settings, groups = analysis.settings, result.groups
    if not groups and not result.failures:
        return card(
            None,
            empty(
                "No model has been fitted yet. Type one above: each that you fit is listed here.",
                button(Action("Suggest models", {"tab": "suggest"}), primary=True),
            ),
        )
    current = entry_of(analysis) if settings.model.model else None
    failures = [Finding(why, "bad", _removal(entry)) for entry, why in result.failures.items()]
    return [
        findings([*failures, _APART] if groups[1:] else failures),
        [_group(group, settings, current) for group in groups],
        note(
            f"The link keeps the last {MAX_TRIED} models fitted, and up to {MAX_PINNED} that are "
            "pinned. Residuals pass if the Ljung-Box test finds no correlation left."
        ),
        row(button(Action("Clear all but the pinned", {"tried": None}))),
    ]


def _unlisted(analysis: Analysis) -> Children:
    """Say why the open model is not in the table. Its fit brings any error, or a job's progress."""
    if analysis.settings.model.model is None:
        return None
    _ = analysis.fit
    return None if link_holds([entry_of(analysis)]) else findings([_TOO_LONG])


UNLISTED = Panel("unlisted", stages.FIT, _unlisted)
TABLE = JobPanel(
    "compare", "compare", _render, "Fit them all", automatic=True, also_needs=stages.FIT
)


def _layout() -> Children:
    return [card(None, model_controls("compare"), UNLISTED.layout()), TABLE.layout()]


VIEW = View("compare", "Compare", _layout, [UNLISTED, TABLE])
