"""The models that have been fitted or pinned, side by side."""

import math
from collections.abc import Iterator
from functools import partial

from dash import html

from analytics.analysis import Analysis
from analytics.arima.presentation import residual_mark
from analytics.comparison import entry_of, pin_action
from analytics.comparison.entries import changes_for, link_holds
from analytics.comparison.names import Names, as_subject, entry_names
from analytics.comparison.table import Comparable, Compared, ComparisonTable
from analytics.core.findings import Action, Finding
from analytics.core.formatting import decimal, number
from analytics.core.significance import bic_evidence
from analytics.heading import label_for
from analytics.settings import Settings, stages
from analytics.settings.comparison import MAX_PINNED, MAX_TRIED
from components.kit import (
    Panel,
    View,
    button,
    card,
    empty,
    expert,
    findings,
    maths,
    note,
    row,
    table,
    term,
)
from components.kit.jobs import JobPanel
from components.kit.layout import Children, attributes, flattened
from components.views.fit import model_controls

_APART = Finding(
    "BIC cannot rank across these tables: their range, transform, differences or method differ.",
    "caution",
    Action("Backtest them all", {"tab": "backtest"}),
)
_TOO_LONG = Finding(
    "This model is not listed: a link has no room for its inputs twice. Use fewer named dates, "
    "or set it against the others in a backtest.",
    "caution",
)


def _removal(entry: str) -> Action:
    return Action("Remove", {"-compare": entry, "-tried": entry})


def _caution_mark(fit: Compared, name: str) -> html.Button:
    changes = {**changes_for(fit.entry), "tab": "check"}
    return html.Button(
        "⚠",
        type="button",
        className="caution-mark",
        title="See its caution under Residual checks",
        **attributes(data_set=changes, aria_label=f"See the caution on {name}"),
    )


def _line(
    fit: Compared, best: Compared, name: str, settings: Settings, current: str | None
) -> list[Children]:
    entry, model = fit.entry, fit.model
    beside = name.removeprefix(model).strip()
    remarks = ", ".join(filter(None, [beside, "open now" if entry == current else ""]))
    mark = _caution_mark(fit, name) if fit.warnings else None
    actions = [Action("Open", {**changes_for(entry), "tab": "fit"}), pin_action(settings, entry)]
    if entry != current:
        actions.append(_removal(entry))
    return [
        flattened([model, mark, html.Small(remarks) if remarks else None]),
        decimal(fit.bic),
        "best" if fit is best else decimal(fit.bic - best.bic, 1),
        decimal(fit.aicc),
        str(fit.parameters),
        residual_mark(fit.passes),
        html.Div(
            [button(action, label=f"{action.label} {name}") for action in actions if action],
            className="row-buttons",
        ),
    ]


def _verdict(fits: list[Compared], names: Names) -> Iterator[Finding]:
    best = fits[0]
    if len(fits) > 1 and math.isfinite(gap := fits[1].bic - best.bic):
        text = f"{as_subject(names.of[best.entry])} has the lowest BIC"
        if bic_evidence(gap) == "slight":
            text += ", but the next is too close to tell apart"
        if best.passes:
            yield Finding(f"{text}.", "good")
        else:
            yield Finding(f"{text}. Its residuals fail.", "caution")


def _group(group: Comparable, names: Names, settings: Settings, current: str | None) -> Children:
    fits = group.fits
    head = ["Model", term("BIC"), "Behind by", term("AICc"), "Parameters", term("Residuals")]
    rows = [_line(fit, fits[0], names.of[fit.entry], settings, current) for fit in fits]
    title, best = f"Models of {group.basis}", [0] if fits[1:] else []
    return card(
        [maths(group.operator), " ", group.series],
        table(title, [*head, "Actions"], rows, highlight=best, stacks=True),
        findings(_verdict(fits, names)),
    )


def _details(groups: list[Comparable], names: Names) -> Children:
    head = ["Model", "Fitted to", term("Log-likelihood"), term("Variance", "residual variance")]
    rows = [
        [names.of[fit.entry], group.basis, decimal(fit.loglik), number(fit.sigma2)]
        for group in groups
        for fit in group.fits
    ]
    return expert(
        "Likelihoods and details",
        table("Likelihoods", head, rows, text_columns=(0, 1), stacks=True) if rows else None,
        note(
            f"The link keeps up to {MAX_TRIED} recent models and {MAX_PINNED} that are pinned. "
            "Residuals pass if the Ljung-Box test finds no correlation left."
        ),
    )


def _render(analysis: Analysis, result: ComparisonTable) -> Children:
    settings, groups = analysis.settings, result.groups
    if not groups and not result.failures:
        suggest = button(Action("Suggest models", {"tab": "suggest"}), primary=True)
        return card(None, empty("Each model that you fit is listed here.", suggest))
    # They are named here and not in the job, so that a label causes no fit.
    names = entry_names(
        settings.comparison.compare + settings.comparison.tried,
        partial(label_for, settings, series=analysis.reading.series),
    )
    current = entry_of(analysis) if settings.model.model else None
    failures = [
        Finding(f"{as_subject(names.of[x])} cannot be fitted here. {why}", "bad", _removal(x))
        for x, why in result.failures.items()
    ]
    clear = button(Action("Clear all but the pinned", {"tried": None}))
    return [
        findings([*failures, _APART] if groups[1:] else failures),
        note(f"Common to all: {names.common}.") if names.common else None,
        [_group(group, names, settings, current) for group in groups],
        _details(groups, names),
        row(clear) if set(settings.comparison.tried) - {current} else None,
    ]


def _unlisted(analysis: Analysis) -> Children:
    """Say why the open model is not in the table. Its fit brings any error, or a job's progress."""
    if analysis.settings.model.model is None:
        return None
    _ = analysis.fit
    return None if link_holds([entry_of(analysis)]) else findings([_TOO_LONG])


UNLISTED = Panel("unlisted", stages.FIT, _unlisted)
TABLE = JobPanel(
    "compare", "compare", _render, "Fit them all", automatic=True, also_needs=(*stages.FIT, "label")
)


def _layout() -> Children:
    return [card(None, model_controls("compare"), UNLISTED.layout()), TABLE.layout()]


VIEW = View("compare", "Compare", _layout, [UNLISTED, TABLE])
