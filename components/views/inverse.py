"""Cleveland's inverse autocorrelations, and how far they can be trusted."""

from analytics.advice.interpretation.iacf import read_inverse, read_stability
from analytics.advice.interpretation.readiness import read_readiness
from analytics.analysis import Analysis
from analytics.correlation.correlograms import explain_iacf_end
from analytics.correlation.iacf_stability import inverted_spectra, study_inverse
from analytics.settings import stages
from components.figures.correlograms import correlogram_figure, sample_rows
from components.figures.inverse import spectra_figure, stability_figure, variance_figure
from components.figures.lag_axis import LagAxis
from components.kit import (
    Panel,
    View,
    card,
    choice,
    columns,
    findings,
    graph,
    note,
    row,
    term,
    text_box,
)
from components.kit.layout import Children

ESTIMATORS = {"ar": "AR fit", "periodogram": "Periodogram"}


def _render(analysis: Analysis) -> Children:
    sample, values = analysis.correlograms, analysis.working.values
    study, order = study_inverse(values, sample), sample.iacf_order
    spectra = inverted_spectra(values, sample)
    said = read_inverse(sample)
    if sample.iacf_method == "ar":
        source = f"an autoregression of order a = {order}"
        said.append(read_stability(sample, study))
    else:
        source = f"the periodogram, smoothed over {spectra.span} frequencies"
    estimate = card(
        ["The ", term("IACF"), f", from {source}"],
        graph(correlogram_figure(sample_rows(sample)[2:], LagAxis.of(sample)), "IACF", height=250),
        note(
            "An AR term shows at its own lag alone. The shaded band is that of white noise; the "
            "dotted lines are 1.96 of Cleveland's standard errors, which fit this series."
        ),
        note(explain_iacf_end(sample)) if sample.iacf_end else None,
    )
    evidence = columns(
        card(
            "Choosing the order a",
            graph(
                variance_figure(study, order),
                "Residual variance by order",
                height=220,
                on_click={"iacf_order": "{x}"},
            ),
            note("Take an order past the point where the variance stops falling. Click to set it."),
        ),
        card(
            "Several orders together",
            graph(stability_figure(study, sample), "IACF at several orders", height=220),
            note("An estimate that can be trusted moves little when the order grows."),
        ),
        card(
            ["The ", term("spectrum"), " that is inverted"],
            graph(spectra_figure(spectra, order), "Inverted spectra", height=220),
            note("The IACF is the ACF of this curve upside down, so its dips weigh most."),
        ),
    )
    interpretation = card("Interpretation", findings(said), READINESS.layout())
    return [columns(estimate, interpretation, split="aside"), evidence]


def _readiness(analysis: Analysis) -> Children:
    return findings(filter(None, [read_readiness(analysis).finding]))


PANEL = Panel("inverse", stages.CORRELOGRAMS, _render)
READINESS = Panel("readiness", stages.INTERPRETATION, _readiness, patient=True)


def _layout() -> Children:
    controls = row(
        text_box("iacf_order", "automatic", at="inverse"),
        choice("iacf_method", ESTIMATORS, at="inverse"),
    )
    return [controls, PANEL.layout()]


VIEW = View("inverse", "Inverse ACF", _layout, [PANEL, READINESS])
