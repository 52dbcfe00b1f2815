"""The first screen: a place to drop a file, and the examples."""

from dash import html

from analytics.core.findings import Action
from components import guides, recent
from components.kit import button, row
from components.kit.layout import attributes
from services.examples import EXAMPLES, Example


def layout() -> html.Section:
    choose = html.Button(
        "Choose a file", className="button primary", **attributes(data_choose_file="")
    )
    drop_zone = html.Div(
        [
            html.P("Drop a file here", className="invitation"),
            html.P(
                "CSV, text, Excel, ODS, JSON or Parquet, as it was downloaded or saved",
                className="note",
            ),
            row(
                choose,
                html.Button(
                    "Paste data or a link", className="button", **attributes(data_paste="")
                ),
                button(Action("Explore a model without data", {"tab": "lab"})),
            ),
        ],
        id="drop-zone",
    )
    return html.Section(
        [
            html.H2("Which model describes your series?"),
            html.P(
                "See how it depends on its own past, fit a seasonal ARIMA model, check the "
                "residuals, and send a colleague the link.",
                className="lead",
            ),
            drop_zone,
            html.H3("Or open an example"),
            html.Div([_example(example) for example in EXAMPLES.values()], className="examples"),
            recent.LATEST.layout(),
        ],
        id="welcome",
    )


def _example(example: Example) -> html.Div:
    opens = {"data": example.name, **example.settings}
    return html.Div(
        [
            html.Button(
                [
                    html.Strong(example.title),
                    html.Span(example.summary),
                    html.Small(example.credit),
                ],
                type="button",
                **attributes(data_set=opens, data_example=example.name),
            ),
            guides.start_button(example.name),
        ],
        className="example",
    )
