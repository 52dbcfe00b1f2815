"""The overlay on the PACF, taken apart."""

import numpy as np

from analytics.advice.interpretation import interpret
from analytics.advice.interpretation.seasonal_part import too_short
from analytics.analysis import Analysis
from analytics.core.findings import Action, Finding
from analytics.core.formatting import name_lags
from analytics.correlation.correlograms import Correlograms
from analytics.patterns import PatternFit
from analytics.patterns.cepstrum import Component
from analytics.patterns.structure import REGULAR_ORDERS
from analytics.settings import stages
from components.figures.patterns import anatomy_figure, seasonal_partials_figure, shape_figure
from components.kit import (
    Panel,
    View,
    button,
    card,
    choice,
    columns,
    dropdown,
    empty,
    findings,
    graph,
    note,
    row,
    term,
)
from components.kit.layout import Children

PATTERNS = {"refined": "Refined", "paper": "Paper's"}
_REGULAR = {"": "Choose it for me"} | {
    f"({p},0,{q})": str(Component((p, q), np.zeros(4))).replace("white noise", "None")
    for p, q in REGULAR_ORDERS
}


def _left_over(sample: Correlograms, pattern: PatternFit) -> Finding:
    lags = (np.flatnonzero(np.abs(pattern.unexplained) > sample.band) + 1).tolist()
    if not lags:
        return Finding("The rest stays within the band.", "good")
    chance = len(lags) <= max(1, sample.lags / 12)
    text = f"The rest leaves the band at {name_lags(lags)}"
    if chance:
        return Finding(f"{text}, which can be chance.")
    return Finding(f"{text}, more than chance would give.", "caution")


def _second_partials(sample: Correlograms, pattern: PatternFit) -> Children:
    if not len(pattern.second_partials):
        return None
    figure = seasonal_partials_figure(pattern.second_partials, pattern.second_band)
    return card(
        term(f"Partials at multiples of {sample.second_period}", "nested pattern"),
        graph(figure, "Second season's partials", height=170),
    )


def _render(analysis: Analysis) -> Children:
    sample, pattern = analysis.correlograms, analysis.pattern
    if pattern is None:
        why = (
            too_short(sample, sample.period)
            if sample.period
            else "The partial pattern repeats about the seasonal lags, so it needs a period. "
            "Give one under Prepare."
        )
        return card(None, empty(why, button(Action("Look for a period", {"tab": "explore"}))))
    anatomy = card(
        term("The overlay, taken apart"),
        graph(
            anatomy_figure(sample, pattern),
            "Parts of the overlay",
            height="clamp(680px, var(--room) - 100px, 900px)",
        ),
        note(f"The regular part is drawn as {pattern.structure.regular}."),
    )
    side = [
        card("Interpretation", findings([_left_over(sample, pattern)]), INTERPRETATION.layout()),
        card(
            ["The ", term("partial pattern", "pattern's shape")],
            graph(shape_figure(pattern), "Partial pattern", height=200),
        ),
        card(
            term("Seasonal partials"),
            graph(
                seasonal_partials_figure(pattern.seasonal_partials, pattern.seasonal_band),
                "Seasonal partials",
                height=200,
            ),
        ),
        _second_partials(sample, pattern),
    ]
    return columns(anatomy, side, split="aside")


def _interpretation(analysis: Analysis) -> Children:
    said = interpret(analysis)
    proposal = said.proposal
    if proposal and proposal.action and proposal.tone != "caution":
        # The reasons for it are beside the correlograms.
        return [findings(filter(None, [said.season])), button(proposal.action)]
    return findings(filter(None, (said.season, proposal or said.readiness)))


PANEL = Panel("pattern", stages.PATTERN, _render)
INTERPRETATION = Panel(
    "pattern-interpretation", stages.INTERPRETATION, _interpretation, patient=True
)


def _layout() -> Children:
    controls = row(
        dropdown("regular", _REGULAR, at="pattern"), choice("pattern", PATTERNS, at="pattern")
    )
    return [controls, PANEL.layout()]


VIEW = View("pattern", "Partial pattern", _layout, [PANEL, INTERPRETATION])
