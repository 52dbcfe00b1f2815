"""Cleveland's way of working: pick lags, fit them as a factor, and read what is left."""

from dash import html

from analytics.advice.interpretation.iacf import read_inverse
from analytics.advice.interpretation.wording import describe_interactions
from analytics.analysis import Analysis
from analytics.arima.building import Steps
from analytics.arima.equation import equation
from analytics.core.findings import Action, Finding
from analytics.core.formatting import decimal, name_lags, number
from analytics.correlation.subsets import interactions, subset_autoregression
from analytics.settings import stages
from components.figures.correlograms import sample_rows
from components.kit import (
    Panel,
    View,
    button,
    card,
    columns,
    expert,
    facts,
    findings,
    maths,
    note,
    row,
    term,
    text_box,
)
from components.kit.layout import Children
from components.kit.marks import cautions_mark
from components.views.fit import KEEP_BUILT
from components.views.picking import picking_graph, picks, picks_box


def _next_factor(analysis: Analysis, steps: Steps, picked: list[int]) -> Children:
    sample = analysis.diagnostics.correlograms
    correlated = analysis.diagnostics.verdict[0].tone != "good"
    said = [Finding(item.text, item.tone) for item in read_inverse(sample, correlated=correlated)]
    if not picked:
        if lags := subset_autoregression(sample).lags:
            text = f"An autoregression on {name_lags(lags)} would account for most of this."
            said.append(Finding(text, action=Action("Pick these", picks(lags))))
        return findings(said)
    shown = [lag for lag in picked if lag <= sample.lags]
    if found := interactions(sample.iacf, shown, sample.band, subset_autoregression(sample).lags):
        drop = Action("Unpick", picks(sorted({*picked} - {one.lag for one in found})))
        said = [Finding(describe_interactions(found, "IACF"), "caution", drop)]
    return [
        findings(said),
        row(
            button(Action("Add as an AR factor", steps.adding("ar", picked)), primary=True),
            button(Action("Add as an MA factor", steps.adding("ma", picked))),
            button(Action("Clear the picks", {"pick": None})),
        ),
    ]


def _so_far(analysis: Analysis, steps: Steps) -> Children:
    fit = analysis.fit
    if not steps.factors:
        return card(
            "The model so far",
            note("No factor yet. Start with the tallest bars."),
        )
    headline = analysis.diagnostics.verdict[0]
    return card(
        "The model so far",
        html.P(maths(equation(fit)), className="equation"),
        facts(("Variance", number(fit.sigma2)), (term("BIC"), decimal(fit.bic))),
        findings([headline]) if headline.tone != "good" else None,
        expert("The residuals pass", findings([headline])) if headline.tone == "good" else None,
        cautions_mark(fit.warnings),
        row(
            button(Action(f"Undo {steps.factors[-1]}", steps.undoing())),
            button(Action("Start again", steps.clearing())),
            KEEP_BUILT.layout(),
        ),
    )


def _render(analysis: Analysis) -> Children:
    steps = Steps.of(analysis.model, analysis.settings.model.model)
    picked = analysis.settings.selection.picked
    sample = analysis.diagnostics.correlograms
    title: Children = "The working series"
    if steps.factors:
        title = ["The ", term("residuals"), f" of {analysis.model}"]
    height = "clamp(340px, var(--room) - 140px, 800px)"
    plots = picking_graph(sample_rows(sample), sample, picked, "Correlograms to pick from", height)
    heading = f"Next factor: {name_lags(picked)}" if picked else "Next factor"
    side = [card(heading, _next_factor(analysis, steps, picked)), _so_far(analysis, steps)]
    return columns(card(title, plots), side, split="aside")


PANEL = Panel("build", (*stages.DIAGNOSTICS, "pick"), _render)


def _layout() -> Children:
    controls = row(text_box("model", "none yet", at="build"), picks_box("build"))
    return [controls, PANEL.layout()]


VIEW = View("build", "Build by lags", _layout, [PANEL, KEEP_BUILT])
