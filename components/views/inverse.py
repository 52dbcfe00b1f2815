"""Cleveland's inverse autocorrelations, and how far they can be trusted."""

from dataclasses import replace

from analytics.advice.interpretation.iacf import read_inverse, read_stability
from analytics.advice.interpretation.readiness import read_readiness
from analytics.analysis import Analysis
from analytics.core.findings import FollowUp
from analytics.core.formatting import name_lags
from analytics.correlation.correlograms import explain_iacf_end
from analytics.correlation.iacf_stability import inverted_spectra, study_inverse
from analytics.correlation.subsets import firm_iacf_lags, iacf_interactions
from analytics.settings import stages
from components.figures.correlograms import sample_rows
from components.figures.inverse import spectra_figure, stability_figure, variance_figure
from components.kit import (
    Panel,
    View,
    card,
    choice,
    columns,
    expert,
    findings,
    graph,
    note,
    row,
    term,
    text_box,
)
from components.kit.layout import Children
from components.views.picking import picking_graph, picks, picks_box

ESTIMATORS = {"ar": "AR fit", "periodogram": "Periodogram"}


def _reading(analysis: Analysis) -> Children:
    """What stands out, with a button that takes the picks to Build, or else those lags."""
    sample, picked = analysis.correlograms, analysis.settings.selection.picked
    (said,) = read_inverse(sample)
    terms = {*firm_iacf_lags(sample)} - {one.lag for one in iacf_interactions(sample)}
    lags = picked or (sorted(terms) if said.action else [])
    build = (
        FollowUp(f"Build from {name_lags(lags)}", picks(lags), "lag selection") if lags else None
    )
    found = [replace(said, action=build)]
    if sample.iacf_method == "ar":
        found.append(read_stability(sample, study_inverse(analysis.working.values, sample)))
    return findings(found)


def _estimate(analysis: Analysis) -> Children:
    sample, picked = analysis.correlograms, analysis.settings.selection.picked
    source = f"at order a = {sample.iacf_order}"
    if sample.iacf_method != "ar":
        span = inverted_spectra(analysis.working.values, sample).span
        source = f"from the periodogram, smoothed over {span} frequencies"
    height = "clamp(250px, var(--room) - 440px, 520px)"
    return card(
        ["The ", term("IACF", "iacf plot"), f" {source}"],
        picking_graph(sample_rows(sample)[2:], sample, picked, "IACF", height),
        expert("Why it ends", note(explain_iacf_end(sample))) if sample.iacf_end else None,
    )


def _evidence(analysis: Analysis) -> Children:
    sample, values = analysis.correlograms, analysis.working.values
    study, order = study_inverse(values, sample), sample.iacf_order
    spectra = spectra_figure(inverted_spectra(values, sample), order)
    return columns(
        card(
            term("Choosing the order a"),
            graph(
                variance_figure(study, order),
                "Residual variance by order",
                height=220,
                on_click={"iacf_order": "{x}"},
            ),
        ),
        card(
            term("Several orders together"),
            graph(stability_figure(study, sample), "IACF at several orders", height=220),
        ),
        card(term("Inverted spectrum"), graph(spectra, "Inverted spectra", height=220)),
    )


def _readiness(analysis: Analysis) -> Children:
    """Speak only of what spoils the reading of the IACF: a difference too few or too many."""
    state = read_readiness(analysis)
    return findings(
        [state.finding] if state.finding and (state.holds_back or state.surplus) else []
    )


PANEL = Panel("inverse", (*stages.CORRELOGRAMS, "pick"), _estimate)
READING = Panel("inverse-reading", PANEL.needs, _reading)
EVIDENCE = Panel("inverse-evidence", stages.CORRELOGRAMS, _evidence)
READINESS = Panel("readiness", stages.INTERPRETATION, _readiness, patient=True)


def _layout() -> Children:
    controls = row(
        text_box("iacf_order", "automatic", at="inverse"),
        choice("iacf_method", ESTIMATORS, at="inverse"),
        picks_box("inverse"),
    )
    interpretation = card("Interpretation", READING.layout(), READINESS.layout())
    return [controls, columns(PANEL.layout(), interpretation, split="aside"), EVIDENCE.layout()]


VIEW = View("inverse", "Inverse ACF", _layout, [PANEL, READING, EVIDENCE, READINESS])
