"""Choosing a model, and its estimates."""

from dash import html

from analytics.analysis import Analysis
from analytics.arima.fitting import MEAN, Fit
from analytics.arima.presentation import coefficient_label
from analytics.comparison import entry_of, pin_action
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.series import Series
from analytics.fit_result import FitResult
from analytics.lab.fitted import lab_changes
from analytics.settings import names_in, stages
from analytics.settings.comparison import Comparison
from components.figures.correlograms import correlogram_figure, sample_rows
from components.figures.fitted import fitted_figure
from components.figures.lag_axis import LagAxis
from components.figures.names import with_names
from components.kit import (
    Panel,
    View,
    button,
    card,
    choice,
    columns,
    draw,
    expert,
    explained,
    graph,
    note,
    row,
    stepper,
    text_box,
)
from components.kit.layout import Children
from components.kit.marks import cautions_mark

METHODS = {"ml": "Exact likelihood", "css": "Least squares"}


def _estimates(analysis: Analysis) -> Children:
    fit = analysis.fit
    result = FitResult(analysis)
    return card(
        result.title,
        draw(result.estimates("page")),
        cautions_mark(fit.warnings),
        row(
            button(Action("Check the residuals", {"tab": "check"}), primary=True),
            KEEP.layout(),
            _to_the_lab(fit) if fit.model.names else None,
        ),
    )


def _to_the_lab(fit: Fit) -> Children:
    try:
        return button(Action("Try it in the lab", {**lab_changes(fit), "tab": "lab"}))
    except InputError:  # The lab's own tab says why.
        return None


def _keep(analysis: Analysis) -> Children:
    """Offer to pin the fit, in a panel apart, so that the fit is not drawn again."""
    if analysis.settings.model.model is None:
        return None
    pin = pin_action(analysis.settings, entry_of(analysis))
    return pin and button(pin)


def _observed_and_fitted(analysis: Analysis) -> tuple[Series, Series]:
    prepared = analysis.prepared
    return prepared.original, prepared.original.with_values(prepared.restore(analysis.fit.fitted))


def _fitted(analysis: Analysis) -> Children:
    result = FitResult(analysis)
    figure = fitted_figure(*_observed_and_fitted(analysis), [cost.line for cost in result.costs])
    return card(
        explained(
            "Fitted against observed",
            "Each fitted value is the model's prediction from the values before it.",
        ),
        graph(with_names(figure, analysis), "Fitted against observed", height=250, zoom=True),
        draw(result.left_out("page")),
    )


def _against_sample(analysis: Analysis) -> Children:
    implied = analysis.implied
    overlays = {kind: {"Model": getattr(implied.model, kind)} for kind in ("acf", "pacf", "iacf")}
    figure = correlogram_figure(sample_rows(implied.sample, **overlays), LagAxis.of(implied.sample))
    return card(
        explained(
            "The model against the data",
            "Bars are the data's correlations, and the marks are what the same estimators would "
            "give under the model. Residual checks say whether the misses matter.",
        ),
        graph(
            figure,
            "Model and sample correlograms",
            height="clamp(400px, var(--room) - 200px, 700px)",
        ),
    )


def _held(analysis: Analysis) -> Children:
    model, constant = analysis.model, analysis.settings.model.constant
    has_mean = not model.differences if constant is None else constant
    names = [*model.names, *([MEAN] if has_mean else [])]
    names += [name for one in analysis.inputs for name in one.names]
    if not names:
        return note("This model has no coefficients.")
    boxes = [
        text_box("fix", "free", at="fit", key=name, label=coefficient_label(model, name))
        for name in names
    ]
    return row(*boxes, button(Action("Free them all", {"fix": None})))


ESTIMATES = Panel("estimates", stages.FIT, _estimates)
KEEP = Panel("keep", stages.FIT + names_in(Comparison), _keep)
KEEP_BUILT = Panel("keep-built", KEEP.needs, _keep)
FITTED = Panel("fitted", (*stages.FIT, "label"), _fitted, zoom=_observed_and_fitted)
AGAINST_SAMPLE = Panel("against-sample", stages.DIAGNOSTICS, _against_sample)
HELD = Panel("held", [name for name in stages.FIT if name != "fix"], _held)


def constant_control(at: str) -> html.Div:
    options = {"": "Automatic", True: "Yes", False: "No"}
    return choice("constant", options, at=at)


def model_controls(at: str) -> html.Div:
    """Controls for a model's constant, and its text and orders, which the browser keeps in step."""

    def order(key: str, label: str) -> html.Div:
        return stepper("model", at=at, key=key, label=label)

    return row(
        text_box("model", "(0,1,1)(0,1,1)[12] or ar[1,6]", at=at),
        order("p", "AR, p"),
        order("q", "MA, q"),
        html.Div(
            row(order("P", "Seasonal AR, P"), order("Q", "Seasonal MA, Q")), className="seasonal"
        ),
        html.Div(
            row(order("P2", "Second AR, P₂"), order("Q2", "Second MA, Q₂")),
            className="two-seasons",
        ),
        constant_control(at),
    )


def _layout() -> Children:
    options = expert(
        "Method and fixed coefficients",
        row(choice("method", METHODS, at="fit")),
        HELD.layout(),
    )
    return [
        card(None, model_controls("fit"), options),
        columns([ESTIMATES.layout(), FITTED.layout()], AGAINST_SAMPLE.layout(), split="wide"),
    ]


VIEW = View("fit", "Estimates", _layout, [ESTIMATES, KEEP, FITTED, AGAINST_SAMPLE, HELD])
