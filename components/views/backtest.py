"""How the compared models would have forecast the past."""

from string import ascii_uppercase
from typing import Any

from analytics.analysis import Analysis
from analytics.comparison.names import as_subject
from analytics.core.findings import Action, Finding
from analytics.core.formatting import MISSING, counted, decimal, number
from analytics.forecasting.backtest import AUTOMATIC, NAIVE, SEASONAL_NAIVE
from analytics.settings import Settings
from components.figures.backtest import MOST_DRAWN, accuracy_figure
from components.kit import (
    SettingsPanel,
    View,
    button,
    card,
    choice,
    columns,
    findings,
    graph,
    note,
    row,
    table,
    term,
    text_box,
)
from components.kit.jobs import JobPanel
from components.kit.layout import Children
from components.views.forecast import forecast_controls, limit_controls
from services.workspace import Workspace

_INTRO = (
    "A backtest forecasts from past dates, using only what was known then. It tries the current "
    "model, those under Compare and the automatic forecast, beside the naive and seasonal naive "
    "forecasts."
)
_MEASURES = {"mae": "MAE", "rmse": "RMSE", "mase": "MASE", "mape": "MAPE"}


def _percent(share: float | None, places: int) -> str:
    return MISSING if share is None else f"{share:.{places}%}"


def _shortened(text: str, labels: dict[str, str]) -> str:
    """A sentence that begins with a model's long name, under the label of its row and line."""
    for name in sorted(labels, key=len, reverse=True):
        if text.startswith(subject := f"{as_subject(name)} "):
            return f"{labels[name]} {text.removeprefix(subject)}"
    return text


def _render(analysis: Analysis, result: dict[str, Any]) -> Children:
    letters, origins = iter(ascii_uppercase), result["origins"]
    labels = {
        name: name if name in (AUTOMATIC, NAIVE, SEASONAL_NAIVE) else f"Model {next(letters)}"
        for name in (one["name"] for one in result["contenders"])
    }
    best = result["contenders"][0]
    has_mape = best["overall"]["mape"] is not None
    measures = {key: name for key, name in _MEASURES.items() if has_mape or key != "mape"}
    rows = [
        [
            name if labels[name] == name else f"{labels[name]}: {name}",
            number(overall["mae"]),
            number(overall["rmse"]),
            decimal(overall["mase"], 3),
            *[_percent(overall["mape"], 1)] * has_mape,
            _percent(overall["coverage"], 0),
        ]
        for name, overall in ((one["name"], one["overall"]) for one in result["contenders"])
    ]
    head = ["Forecast", *map(term, measures.values()), term("Coverage")]
    measure = analysis.settings.backtest.measure
    measure = measure if measure in measures else "mae"
    span = " to ".join(dict.fromkeys((origins[0], origins[-1])))
    # The legend and the hover label have a line for each forecast.
    height = 220 + 16 * max(len(rows), 4)
    adopt = Action(
        f"Forecast with the winner: {labels[best['name']]}", {**best["changes"], "tab": "forecast"}
    )
    return [
        card(
            "Over all steps ahead",
            table("Accuracy", head, rows, highlight=[0], stacks=True),
            findings(
                Finding(_shortened(item["text"], labels), item["tone"]) for item in result["notes"]
            ),
            note(
                f"Forecasts of {counted(result['steps'][-1], 'step')} were made from "
                f"{counted(len(origins), 'origin')}, {span}. At each origin, the transform, the "
                "trend and the coefficients were estimated afresh."
            ),
            row(button(adopt, primary=True)),
        ),
        columns(
            card(
                "Error by horizon",
                graph(accuracy_figure(result, measure, labels), "Error by horizon", height=height),
                choice("measure", measures, at="backtest"),
                note(f"The best {MOST_DRAWN} models are drawn. Click others in the legend.")
                if len(labels.keys() - {NAIVE, SEASONAL_NAIVE}) > MOST_DRAWN
                else None,
            ),
            card(
                "Coverage by horizon",
                graph(
                    accuracy_figure(result, "coverage", labels),
                    "Coverage by horizon",
                    height=height,
                ),
                note(
                    f"Intervals of the right width hold about {result['level']:g}% of the actual "
                    "values, which the flat line marks."
                ),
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
