"""How the compared models would have forecast the past."""

from analytics.analysis import Analysis
from analytics.core.findings import Action
from analytics.forecasting.backtest import Backtest
from analytics.settings import Settings
from components.figures.backtest import MOST_DRAWN, accuracy_figure
from components.kit import (
    SettingsPanel,
    View,
    button,
    card,
    choice,
    columns,
    draw,
    graph,
    note,
    row,
    text_box,
)
from components.kit.jobs import JobPanel
from components.kit.layout import Children
from components.views.forecast import forecast_controls, limit_controls
from services.workspace import Workspace

_INTRO = (
    "Forecast from past dates with this model, those under Compare, and the automatic and naive "
    "forecasts."
)
_MEASURES = {"mae": "MAE", "rmse": "RMSE", "mase": "MASE", "mape": "MAPE"}


def _render(analysis: Analysis, result: Backtest) -> Children:
    best, models = result.contenders[0], [one for one in result.contenders if not one.is_naive]
    measures = {key: name for key, name in _MEASURES.items() if result.has_mape or key != "mape"}
    measure = analysis.settings.backtest.measure
    measure = measure if measure in measures else "mae"
    # The legend and the hover label have a line for each forecast.
    height = 220 + 16 * max(len(result.contenders), 4)
    adopt = Action(f"Forecast with the winner: {best.label}", {**best.changes, "tab": "forecast"})
    return [
        card(None, draw(result.blocks("page")), row(button(adopt, primary=True))),
        columns(
            card(
                "Error by horizon",
                graph(accuracy_figure(result, measure), "Error by horizon", height=height),
                choice("measure", measures, at="backtest"),
                note("Click the legend to draw other models.")
                if len(models) > MOST_DRAWN
                else None,
            ),
            card(
                "Coverage by horizon",
                graph(
                    accuracy_figure(result, "coverage"),
                    "Coverage by horizon",
                    height=height,
                ),
                note(f"Intervals should hold about {result.level:g}%: the flat line."),
            ),
        ),
    ]


PANEL = JobPanel(
    "backtest", "backtest", _render, "Run the backtest", _INTRO, also_needs=["measure"]
)


def _known(settings: Settings, workspace: Workspace) -> Children:
    unknown = "Forecast" if settings.forecast.future == "forecast" else "Held at the last value"
    known = choice("known_regressors", {False: unknown, True: "Known"}, at="backtest")
    return known if settings.inputs.columns else None


KNOWN = SettingsPanel("known", ("regressor", "transfer", "future"), _known)


def _layout() -> Children:
    controls = row(
        *forecast_controls("backtest"), text_box("origins", at="backtest"), KNOWN.layout()
    )
    return [controls, PANEL.layout(), limit_controls("backtest")]


VIEW = View("backtest", "Backtest", _layout, [KNOWN, PANEL])
