"""Choosing the lab's model and its coefficients."""

from math import comb

from dash import html

from analytics.analysis import Analysis
from analytics.arima.model import Group, Model
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.lab.fitted import explain_omissions, lab_changes
from analytics.lab.presets import PRESETS
from analytics.lab.process import Process
from analytics.settings import Settings, stages
from components.figures.lab import triangle_figure
from components.kit import (
    Panel,
    SettingsPanel,
    button,
    card,
    expert,
    graph,
    note,
    row,
    shown_when,
    slider,
    text_box,
)
from components.kit.layout import Children, attributes
from services.workspace import Workspace

MOST_ORDER = 3  # The highest order that has a button. Higher ones can be typed.
MOST_TRIANGLES = 4
USUAL_PERIOD = 12


def _order_buttons(groups: list[Group], position: int, key: str, label: str) -> html.Div:
    def option(order: int) -> html.Button:
        changed = list(groups)
        changed[position] = groups[position]._replace(**{key: order})
        marks = attributes(
            data_set={"lab_model": str(Model.from_groups(changed))},
            aria_pressed=order == getattr(groups[position], key),
        )
        return html.Button(str(order), type="button", **marks)

    options = html.Div([option(order) for order in range(MOST_ORDER + 1)], className="segments")
    return html.Div(
        [html.Span(label, className="label"), options],
        className="control",
        role="group",
        **attributes(aria_label=label),
    )


def _orders(model: Model) -> Children:
    if not model.groups:
        return None
    groups = list(model.groups)
    if len(groups) == 1:
        groups.append(Group(0, 0, 0, USUAL_PERIOD))
    places = ((0, "p", "AR, p"), (0, "q", "MA, q"))
    seasonal = ((1, "p", "Seasonal AR, P"), (1, "q", "Seasonal MA, Q"))
    buttons = [_order_buttons(groups, *place) for place in (*places, *seasonal)]
    return html.Div(buttons, className="lab-orders")


def _coefficient(name: str, reach: float, unset: float) -> html.Div:
    """A slider, and a box that takes any value. Dash's own box ignores those off the track."""
    bar = slider("lab_fix", -reach, reach, 0.01, at="lab", key=name, unset=unset)
    box = text_box("lab_fix", str(unset), at="lab", key=name, unset=unset)
    return html.Div([bar, box], className="lab-coefficient")


def _coefficients(settings: Settings, workspace: Workspace) -> Children:
    """Draw the orders, and sliders that reach a little past a stable factor's coefficients."""
    process = Process.from_lab(settings.lab)
    sliders = [
        _coefficient(name, min(comb(len(factor.names), power), 3) + 0.2, process.coefficients[name])
        for factor in process.model.factors
        for power, name in enumerate(factor.names, 1)
    ]
    return [_orders(process.model), sliders or note("This model has no coefficients to set.")]


def _triangles(settings: Settings, workspace: Workspace) -> Children:
    process = Process.from_lab(settings.lab)
    graphs = []
    for factor in process.model.factors:
        if len(factor.lags) == 2 and factor.lags[1] == 2 * factor.lags[0]:
            first, second = factor.names
            figure = triangle_figure(factor, *map(process.coefficients.__getitem__, factor.names))
            click = {"lab_fix": process.entries(**{first: "{x}", second: "{y}"})}
            graphs.append(
                graph(figure, f"Triangle of {first} and {second}", height=180, on_click=click)
            )
    return graphs and [graphs[:MOST_TRIANGLES], note("Click to set both. Inside, it is stable.")]


def _fitted(analysis: Analysis) -> Children:
    try:
        fit = analysis.fit
    except InputError:
        return [note("It cannot be fitted."), button(Action("See why", {"tab": "fit"}))]
    try:
        start = Action(f"Start from {fit.model}", lab_changes(fit))
    except InputError as error:
        return note(f"The lab cannot hold it: {error}")
    return [button(start), note(omitted) if (omitted := explain_omissions(fit)) else None]


# The sliders follow lab_fix in the browser, so a drag does not redraw them.
COEFFICIENTS = SettingsPanel("lab-coefficients", ("lab_model",), _coefficients)
TRIANGLES = SettingsPanel("lab-triangles", ("lab_model", "lab_fix"), _triangles)
FITTED = Panel("lab-fitted", stages.FIT, _fitted, patient=True)
PARTS = (COEFFICIENTS, TRIANGLES, FITTED)


def layout() -> html.Div:
    model = card(
        "Model",
        text_box("lab_model", "(1,0,1)(0,0,1)[12] or ar[1,6]", at="lab", label="Notation"),
        COEFFICIENTS.layout(),
        TRIANGLES.layout(),
        expert(
            "More options",
            text_box("lab_lags", "automatic", at="lab"),
            button(Action("Reset the coefficients", {"lab_fix": None})),
        ),
    )
    presets = card("Presets", row(*(button(preset.action) for preset in PRESETS)))
    fitted = shown_when(card("Your fitted model", FITTED.layout()), data=True, model=True)
    return html.Div([model, fitted, presets], className="stack")
