"""What one lag's correlation and partial correlation are made of."""

from dash import html

from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.formatting import counted, decimal, number
from analytics.correlation.lag_detail import LagDetail, lag_detail
from analytics.settings import stages
from components.figures.scatter import scatter_figure
from components.kit import Panel, button, card, columns, facts, graph, note, table
from components.kit.layout import Children, attributes


def _autoregression(detail: LagDetail) -> Children:
    lag, (before, after) = detail.lag, detail.sums_of_squares
    rows = [[str(at), decimal(value, 3)] for at, value in enumerate(detail.coefficients, 1)]
    coefficients = table(f"AR({lag})", ["Lag", "Coefficient"], rows, highlight=[lag - 1])
    return [
        html.H3(f"The AR({lag}) fit"),
        facts(
            (f"Squared errors of AR({lag - 1})", number(before)),
            (f"Of AR({lag})", number(after)),
            ("Drop", f"{detail.drop:.1%}"),
        ),
        html.Div(coefficients, className="short"),
        note("The last coefficient is the PACF at this lag, and its square is the drop."),
    ]


def _render(analysis: Analysis) -> Children:
    lag = analysis.settings.selection.lag
    if lag is None:
        return None
    sample, values = analysis.correlograms, analysis.working.values
    try:
        detail = lag_detail(values, sample, lag)
    except InputError as error:
        remedy = "Click another, or show more lags." if lag > sample.lags else "Click another."
        raise InputError(f"{error} {remedy}", actions=[Action("Close", {"lag": None})]) from None
    drawn = len(detail.later)
    thinned = f" {drawn:,} of the {detail.pairs:,} are drawn." if drawn < detail.pairs else ""
    earlier = f"{counted(lag, 'step')} earlier"
    plain = scatter_figure(detail.earlier, detail.later, f"Value {earlier}", "Value")
    partial = scatter_figure(
        detail.backward,
        detail.forward,
        "Earlier value, unexplained part",
        "Value, unexplained part",
    )
    between = (
        "The same pairs, less what the values between them predict."
        if lag > 1
        else "No value lies between these pairs, so the PACF equals the ACF."
    )
    steps = [("Previous", lag - 1)] if lag > 1 else []
    if lag < sample.lags:
        steps.append(("Next", lag + 1))
    content = card(
        f"Lag {lag}",
        columns(
            [
                html.H3(f"ACF {decimal(detail.acf, 3)}"),
                graph(plain, "Series against the lag", height=220),
                note(f"Every pair of values {counted(lag, 'step')} apart.{thinned}"),
            ],
            [
                html.H3(f"PACF {decimal(detail.pacf, 3)}"),
                graph(partial, "Forward against backward errors", height=220),
                note(between),
            ],
            _autoregression(detail),
        ),
        tools=[button(Action(label, {"lag": to})) for label, to in (*steps, ("Close", None))],
    )
    return html.Div(content, **attributes(data_reveal=str(lag)))


PANEL = Panel("lag", (*stages.CORRELOGRAMS, "lag"), _render)
