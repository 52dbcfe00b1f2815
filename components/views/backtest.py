"""How the compared models would have forecast the past."""

from analytics.analysis import Analysis
from analytics.comparison import entry_of
from analytics.comparison.entries import with_latest
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.forecasting.backtest import Backtest
from analytics.forecasting.contenders import lineup
from analytics.forecasting.plan import plan_of
from analytics.forecasting.standings import adoption
from analytics.settings import names_in, stages
from analytics.settings.comparison import Comparison
from components.figures.backtest import MOST_DRAWN, accuracy_figure
from components.kit import (
    Panel,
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
from components.kit.text import problem
from components.views.forecast import forecast_controls, limit_controls

_MEASURES = {"mae": "MAE", "rmse": "RMSE", "mase": "MASE", "mape": "MAPE"}


def _render(analysis: Analysis, result: Backtest) -> Children:
    models = [one for one in result.contenders if not one.is_naive]
    measures = {key: name for key, name in _MEASURES.items() if result.has_mape or key != "mape"}
    measure = analysis.settings.backtest_tools.measure
    measure = measure if measure in measures else "mae"
    # The legend and the hover label have a line for each forecast.
    height = 220 + 16 * max(len(result.contenders), 4)
    offer = adoption(result.contenders)
    adopt = Action(offer.label, {**offer.changes, "tab": "forecast"})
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


def _offer(analysis: Analysis, status: Children) -> Children:
    """Refuse origins that cannot be used before the backtest is asked for."""
    plan_of(analysis)
    return status


PANEL = JobPanel(
    "backtest",
    "backtest",
    _render,
    "Run the backtest",
    "Forecast from past dates with these models, the automatic and naive forecasts, and two "
    "rivals: ETS and Theta.",
    also_needs=["measure"],
    meanwhile=_offer,
)


def _addition(analysis: Analysis) -> Children:
    """The button that lists the typed model under Compare, and leaves the open one as it is."""
    if not (text := analysis.settings.backtest_tools.another_model):
        return None
    other = analysis.changed({"model": text, "constant": None, "fix": None})
    try:
        model = other.model
    except InputError as error:
        return problem(InputError(str(error), "another_model"))
    tried = with_latest(analysis.settings, [entry_of(other)])
    return button(Action("Add", {"tried": tried, "another_model": None}), label=f"Add {model}")


def _entrants(analysis: Analysis) -> Children:
    entered, settings = lineup(analysis), analysis.settings
    removals = [
        button(Action(f"{name} ✕", removal.changes), label=f"Remove {name}")
        for name, removal in entered.removals.items()
    ]
    unknown = "Forecast" if settings.forecast.future == "forecast" else "Held at the last value"
    known = choice("known_regressors", {False: unknown, True: "Known"}, at="backtest")
    has_regressors = any(one.regressors != "none" for one in entered.entrants)
    return row(_addition(analysis), *removals, known if has_regressors else None)


ENTRANTS = Panel(
    "entrants", (*stages.FIT, *names_in(Comparison), "future", "another_model"), _entrants
)


def _layout() -> Children:
    origins = row(
        *forecast_controls("backtest"),
        text_box("origins", at="backtest"),
        text_box("origins_from", "recent", at="backtest"),
        text_box("origins_to", "the latest", at="backtest"),
    )
    models = row(text_box("another_model", "such as (1,1,0)", at="backtest"), ENTRANTS.layout())
    return [origins, models, PANEL.layout(), limit_controls("backtest")]


VIEW = View("backtest", "Backtest", _layout, [ENTRANTS, PANEL])
