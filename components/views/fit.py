"""Choosing a model, and its estimates."""

from collections.abc import Sequence

from dash import html

from analytics.analysis import Analysis
from analytics.arima.equation import equation, regressor_names, summed_regressors
from analytics.arima.fitting import MEAN, Fit
from analytics.arima.presentation import coefficient_label, coefficient_table, describe, method_name
from analytics.comparison import pin_action, recorded
from analytics.core.errors import InputError
from analytics.core.findings import Action, Finding
from analytics.core.formatting import decimal, number
from analytics.core.series import Series
from analytics.forecasting.span_costs import span_costs
from analytics.lab.fitted import lab_changes
from analytics.settings import names_in, stages
from analytics.settings.comparison import Comparison
from components.figures.correlograms import correlogram_figure, sample_rows
from components.figures.fitted import fitted_figure
from components.figures.lag_axis import LagAxis
from components.kit import (
    Panel,
    View,
    button,
    card,
    choice,
    columns,
    expert,
    facts,
    findings,
    graph,
    maths,
    note,
    quietly,
    row,
    stepper,
    table,
    term,
    text_box,
)
from components.kit.layout import Children, flattened

METHODS = {"ml": "Exact likelihood", "css": "Least squares"}
_NO_MODEL = Finding(
    "No model is named yet, so no AR or MA term is fitted. Raise an order, or type one."
)


def _written_out(analysis: Analysis) -> Children:
    fit = analysis.fit
    symbols: list[Children] = [maths("y_t"), f" is {analysis.prepared.name}, "]
    for index, name in enumerate(regressor_names(fit), 1):
        symbols += [maths(f"x_{{{index},t}}"), f" is {name}, "]
    if summed := summed_regressors(fit):
        symbols.append(f"the sum is over {len(summed)} regressors in the table, ")
    symbols += [maths("e_t"), " is ", term("white noise"), " and ", maths("B"), " is the "]
    return [
        html.P(maths(equation(fit)), className="equation"),
        html.P(flattened([symbols, term("backshift"), "."]), className="note"),
    ]


def coefficients(title: str, fit: Fit, names: Sequence[str] | None = None) -> Children:
    """The table of the named coefficients, by default all."""
    head, rows, caption = coefficient_table(fit, names)
    if not rows:
        return None
    listed = table(title, [*head[:2], *map(term, head[2:])], rows, stacks=True)
    return [html.Div(listed, className="coefficients"), caption and note(caption)]


def _estimates(analysis: Analysis) -> Children:
    fit = analysis.fit
    return card(
        describe(fit.model, fit.constant),
        _written_out(analysis),
        findings([*fit.warnings, *([] if analysis.settings.model.model else [_NO_MODEL])]),
        coefficients("Coefficients", fit),
        facts(
            (term("Residual variance"), number(fit.sigma2)),
            (term("Log-likelihood"), decimal(fit.loglik)),
            (term("AIC"), decimal(fit.aic)),
            (term("AICc"), decimal(fit.aicc)),
            (term("BIC"), decimal(fit.bic)),
        ),
        note(f"Fitted by {method_name(fit)} to {fit.n:,} points."),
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
    """A panel of its own, so that recording a fit does not draw it again."""
    if analysis.settings.model.model is None:
        return None
    _ = analysis.fit  # A model that cannot be fitted is not recorded.
    pin = pin_action(analysis.settings)
    return [pin and button(pin), quietly(recorded(analysis.settings))]


def _observed_and_fitted(analysis: Analysis) -> tuple[Series, Series]:
    prepared = analysis.prepared
    return prepared.original, prepared.original.with_values(prepared.restore(analysis.fit.fitted))


def _fitted(analysis: Analysis) -> Children:
    costs = list(span_costs(analysis))
    figure = fitted_figure(*_observed_and_fitted(analysis), [cost.line for cost in costs])
    return card(
        "Fitted against observed",
        graph(figure, "Fitted against observed", height=190, zoom=True),
        note("Each fitted value is the model's prediction from the values before it."),
        findings(Finding(cost.text) for cost in costs) if costs else None,
    )


def _against_sample(analysis: Analysis) -> Children:
    implied = analysis.implied
    overlays = {kind: {"Model": getattr(implied.model, kind)} for kind in ("acf", "pacf", "iacf")}
    figure = correlogram_figure(sample_rows(implied.sample, **overlays), LagAxis.of(implied.sample))
    return card(
        "The model against the data",
        graph(
            figure,
            "Model and sample correlograms",
            height="clamp(400px, var(--room) - 200px, 700px)",
        ),
        note(
            "Bars are the data's correlations, and the marks are what the same estimators would "
            "give under the model. Residual checks say whether the misses matter."
        ),
    )


def _held(analysis: Analysis) -> Children:
    model, constant = analysis.model, analysis.settings.model.constant
    has_mean = not model.differences if constant is None else constant
    names = [*model.names, *[MEAN] * has_mean, *(x for one in analysis.inputs for x in one.names)]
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
FITTED = Panel("fitted", stages.FIT, _fitted, zoom=_observed_and_fitted)
AGAINST_SAMPLE = Panel("against-sample", stages.DIAGNOSTICS, _against_sample)
HELD = Panel("held", [name for name in stages.FIT if name != "fix"], _held)


def constant_control(at: str) -> html.Div:
    options = {"": "Automatic", True: "Yes", False: "No"}
    return choice("constant", options, at=at, label="Constant: mean or drift")


def model_controls(at: str) -> html.Div:
    """The model as text and as orders, which the browser keeps in step, and its constant."""

    def order(key: str, label: str) -> html.Div:
        return stepper("model", at=at, key=key, label=label)

    return row(
        text_box("model", "(0,1,1)(0,1,1)[12] or ar[1,6]", at=at),
        order("p", "AR, p"),
        order("q", "MA, q"),
        html.Div(
            row(order("P", "Seasonal AR, P"), order("Q", "Seasonal MA, Q")), className="seasonal"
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
