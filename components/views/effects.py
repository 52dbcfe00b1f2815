"""What the inputs did: in words, as the series without one, and as a response over time."""

from contextlib import suppress

from dash import html

from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.core.formatting import number
from analytics.core.series import Series
from analytics.effects.counterfactual import counterfactual, drawable
from analytics.effects.responses import is_checkable, left_in_residuals, responses, unfolds
from analytics.effects.sizes import event_name
from analytics.fit_result import FitResult
from analytics.regressors.terms import Input
from analytics.settings import stages
from components.figures.effects import counterfactual_figure, impulse_figure, step_figure
from components.figures.inputs import residual_cross_figure
from components.figures.names import with_names
from components.kit import (
    Panel,
    card,
    draw,
    dropdown,
    empty,
    findings,
    graph,
    note,
)
from components.kit.layout import Children
from components.kit.marks import cautions_mark


def _effects(analysis: Analysis) -> Children:
    if not analysis.inputs:
        return empty("The model has no regressors or events yet.")
    return [draw(FitResult(analysis).effects("page")), cautions_mark(analysis.fit.warnings)]


def _drawn(analysis: Analysis) -> Input | None:
    """The input that is chosen or, if it has gone, the first."""
    inputs, chosen = drawable(analysis), analysis.settings.input_tools.effect
    return next((one for one in inputs if one.name == chosen), inputs[0] if inputs else None)


def _with_and_without(analysis: Analysis) -> tuple[Series, ...]:
    one = _drawn(analysis)
    return analysis.prepared.original, *([counterfactual(analysis, one).without] if one else [])


def _without(analysis: Analysis) -> Children:
    try:
        one = _drawn(analysis)
        found = one and counterfactual(analysis, one)
    except InputError:  # The panel above gives the cause.
        return None
    if not one or not found:
        return None
    names = {x.name: event_name(x, analysis) or x.label for x in drawable(analysis)}
    first = next(iter(names))
    figure = with_names(counterfactual_figure(analysis.prepared.original, found), analysis)
    return card(
        "What would have been",
        dropdown("effect", names, at="effects", label="Without", unset=first)
        if len(names) > 1
        else None,
        graph(figure, "The series without an input", height=210, zoom=True),
        html.P(found.text),
    )


def _response(analysis: Analysis) -> Children:
    parts: list[Children] = []
    with suppress(InputError):
        if (one := _drawn(analysis)) and one.transfer and unfolds(one):
            found, units = responses(analysis.fit, one.transfer), analysis.prepared.name
            pair = (
                graph(impulse_figure(found), "Impulse response", height=170),
                graph(step_figure(found), "Step response", height=170),
            )
            parts += [
                html.Div(pair, className="pair"),
                note(
                    f"The impulse response is what a rise of 1 for one step does to {units}, and "
                    "the step response is what a lasting one does. The bands are 95% intervals. "
                    + (
                        "It never settles."
                        if found.gain is None
                        else f"The gain is {number(found.gain, 3)}."
                    )
                ),
            ]
        if one and one.column and is_checkable(one):
            cross, verdict = left_in_residuals(analysis, one)
            figure = residual_cross_figure(cross, one.column)
            parts += [graph(figure, "Residual cross-correlogram", height=160), findings([verdict])]
    return card(f"Response to {one.label}", *parts) if parts and one else None


EFFECTS = Panel("effects", (*stages.FIT, "label"), _effects)
WITHOUT = Panel("without", (*stages.FIT, "effect", "label"), _without, zoom=_with_and_without)
RESPONSE = Panel("response", (*stages.FIT, "effect"), _response)
PARTS = (EFFECTS, WITHOUT, RESPONSE)


def layout() -> Children:
    return [card("Effects", EFFECTS.layout()), WITHOUT.layout(), RESPONSE.layout()]
