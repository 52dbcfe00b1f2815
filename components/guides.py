"""Guided examples: a few steps each, shown above the view that they speak of."""

from dataclasses import dataclass

from dash import html

from analytics.core.findings import Action, Changes
from analytics.lab.presets import CLEVELAND
from analytics.settings import Settings
from components.kit import SettingsPanel, button, prose, row, shown_when
from components.kit.layout import Children, attributes
from services.workspace import Workspace


@dataclass(frozen=True)
class Step:
    """One step of a guide. Its `changes` add to those of the steps before."""

    text: str
    changes: Changes


@dataclass(frozen=True)
class Guide:
    """A walk through the example of the same name."""

    name: str
    title: str
    steps: tuple[Step, ...]

    def opening(self, number: int) -> Changes:
        """Give all the settings of a step, so that it holds whatever was tried in between."""
        changes: Changes = {"*": None, "data": self.name, "guide": self.name, "step": number}
        for step in self.steps[:number]:
            changes = {**changes, **step.changes}
        return changes


_CAFFEINE = (
    Step(
        "Caffeine was measured in a process with a cycle of five. The ACF hardly shows it, but "
        "the PACF has spikes at lags 6, 7 and 11, which seem to belong to no season at all.",
        {"period": 5},
    ),
    Step(
        "Here the overlay is taken apart. Lags 6 and 7 are lags 1 and 2 again, scaled by the "
        "seasonal partial at lag 5. They are echoes, and need no terms of their own.",
        {"tab": "pattern"},
    ),
    Step(
        "The level drifts, so take one difference. The PACF is now negative at lags 5, 10 and 15 "
        "and fades, as for a seasonal MA(1). Lag 1 needs one regular term: MA(1) and AR(1) are a "
        "near tie, and the paper takes AR(1).",
        {"tab": "identify", "diff": 1},
    ),
    Step(
        "By conditional least squares this is Hamilton and Watts's own fit: 0.313 and −0.818. "
        "They write the MA coefficient with the other sign.",
        {"tab": "fit", "model": "(1,1,0)(0,0,1)[5]", "method": "css", "constant": True},
    ),
    Step(
        "Two ARMA coefficients account for the large spikes, and the paper stops here. The "
        "Ljung-Box test is stricter: it finds a little correlation left, at lags 3 and 7.",
        {"tab": "check"},
    ),
)
_AIRLINE = (
    Step(
        "Passenger numbers rise, and the yearly swing grows with them. That calls for logs.",
        {"tab": "explore"},
    ),
    Step(
        "After the log the swing is even. The ACF still fades very slowly and swells every 12 "
        "lags: neither the trend nor the season is stationary.",
        {"tab": "identify", "transform": "log"},
    ),
    Step(
        "With one difference of each kind, the ACF stands out most at lags 1 and 12. "
        "That suggests one regular and one seasonal MA term.",
        {"diff": 1, "seasonal_diff": 1},
    ),
    Step(
        "This is Box and Jenkins's airline model. Its coefficients, −0.40 and −0.56, are each "
        "more than four standard errors from zero.",
        {"tab": "fit", "model": "(0,1,1)(0,1,1)[12]"},
    ),
    Step("The residuals pass as white noise, so the model needs nothing more.", {"tab": "check"}),
    Step(
        "Forecasts are turned back from logs into passengers, so their swing goes on growing.",
        {"tab": "forecast"},
    ),
)
_RECRUITMENT = (
    Step(
        "These are monthly numbers of new fish. The ACF tails off, while the PACF drops "
        "sharply after lag 2: the textbook mark of an AR(2). We leave the weak season aside.",
        {"period": 1},
    ),
    Step(
        "Values two months apart rise together. Once the month between is allowed for, the slope "
        "turns negative: that is the partial correlation at lag 2.",
        {"lag": 2},
    ),
    Step(
        "The estimates are 1.35 and −0.46, about a mean of 62. The model's correlograms follow "
        "the first lags closely, but not the yearly wave further out.",
        {"tab": "fit", "model": "(2,0,0)", "lag": None},
    ),
    Step(
        "With period 12 restored, a search shows whether seasonal terms are worth their cost.",
        {"tab": "suggest", "period": 12, "diff": 0, "seasonal_diff": 0},
    ),
)
_CLEVELAND = (
    Step(
        "This process depends on lags 1 and 6 alone. Yet its exact PACF is large at every lag up "
        "to 6. Only the IACF shows which lags matter.",
        {"tab": "lab", "period": 1, **CLEVELAND.action.changes},
    ),
    Step(
        "Here are 600 simulated points. The PACF asks for six coefficients; the IACF stands out "
        "at lags 1, 5 and 6.",
        {"tab": "identify"},
    ),
    Step(
        "The IACF hardly moves as the order a grows, so it can be trusted. Lag 5 is 6 less 1: "
        "the interaction of the other two, and no term of its own.",
        {"tab": "inverse"},
    ),
    Step(
        "The subset model on lags 1 and 6 comes close to the true −0.7 and −0.4.",
        {"tab": "fit", "model": "ar[1,6]"},
    ),
    Step(
        "The full AR(6) fits hardly better with four more coefficients, so BIC prefers the subset.",
        {"tab": "compare", "compare": ["ar[1,6];period=1", "(6,0,0);period=1"]},
    ),
)
_GAS_FURNACE = (
    Step(
        "Gas was fed to a furnace at a varying rate, and the CO₂ that came out was measured. The "
        "prewhitened cross-correlogram is flat until lag 3: the gas takes three steps to tell.",
        {"tab": "inputs", "column": "co2", "period": 1},
    ),
    Step(
        "With the proposed transfer function in the model, the correlograms show what it leaves. "
        "Its ACF tails off, and the Interpretation's first model for this noise is an AR(2).",
        {"tab": "identify", "regressor": ["gas_rate"], "transfer": ["gas_rate:3,2,1"]},
    ),
    Step(
        "This is Box and Jenkins's model. A lasting rise of 1 in the gas rate lowers CO₂ by 3.17, "
        "the gain. The residuals show nothing more of the input, so its form is right.",
        {"tab": "inputs", "model": "(2,0,0)"},
    ),
    Step(
        "The delay gives three steps of the input for nothing. After those the gas rate is itself "
        "forecast, and the intervals widen to allow for that.",
        {"tab": "forecast", "future": "forecast", "horizon": 12},
    ),
)
_SEATBELTS = (
    Step(
        "These are drivers killed or badly hurt each month. Front seat belts became compulsory in "
        "February 1983. Until a noise model is chosen, the effect looks surer than it is.",
        {"tab": "inputs", "column": "drivers", "transform": "log", "regressor": ["law"]},
    ),
    Step(
        "Casualties were falling already, and follow the seasons and the price of petrol. With "
        "those allowed for, the law lowered them by about a fifth.",
        {"model": "(0,1,3)(0,1,1)[12]", "regressor": ["law", "log_petrol"]},
    ),
    Step(
        "Did it take time to tell? As a gradual shift its rate, gradual_1983-02_d1, is weak. So "
        "the drop came at once, and the plain shift is enough.",
        {"tab": "fit", "regressor": ["log_petrol"], "event": ["gradual:1983-02"]},
    ),
    Step(
        "Rear passengers' casualties go with drivers', but little of that is left in their "
        "inverse correlations: the link runs through those of front passengers.",
        {
            "tab": "relations",
            "regressor": ["law"],
            "event": None,
            "related": ["front", "rear"],
            "model": "(0,0,0)(0,1,0)[12]",
        },
    ),
)
_RESTAURANTS = (
    Step(
        "These are US restaurants' sales, in logs and with both differences. The spring of 2020 "
        "dwarfs every other change, so the bars are a picture of those few months.",
        {"transform": "log", "diff": 1, "seasonal_diff": 1},
    ),
    Step(
        "Drag over a span on any plot of the series, and press Leave out. Without March 2020 to "
        "June 2021, lag 1 goes from 0.14 to −0.48. The later changes that involve it are grey too.",
        {"leave_out": ["2020-03..2021-06"]},
    ),
    Step(
        "The span counts as missing in the fit, and is still drawn. Under the fitted values is "
        "what it cost: the sales, against what the model expected in February 2020.",
        {"tab": "fit", "model": "(0,1,1)(0,1,1)[12]"},
    ),
    Step(
        "The verdict is not yet good: sales also follow the mix of weekdays in a month, which "
        "leaves the residuals correlated.",
        {"tab": "check"},
    ),
    Step(
        "With trading days in, the forecast rests on the ordinary years, from the level at which "
        "sales resumed. A link to this page carries the span too.",
        {"tab": "forecast", "calendar": ["trading-day", "leap-year"]},
    ),
)
GUIDES = {
    guide.name: guide
    for guide in (
        Guide("caffeine", "A season in the PACF", _CAFFEINE),
        Guide("airline", "The airline model", _AIRLINE),
        Guide("recruitment", "Reading an AR(2)", _RECRUITMENT),
        Guide("gas_furnace", "A transfer function", _GAS_FURNACE),
        Guide("seatbelts", "The effect of a law", _SEATBELTS),
        Guide("restaurants", "A lockdown left out", _RESTAURANTS),
        Guide("cleveland", "A subset model", _CLEVELAND),
    )
}
_LEAVE: Changes = {"guide": None, "step": None}


def start_button(example: str) -> Children:
    """Make the button that starts an example's guide, if it has one."""
    if guide := GUIDES.get(example):
        action = Action(f"Guide: {guide.title}", guide.opening(1))
        return button(action)
    return None


def _render(settings: Settings, workspace: Workspace) -> Children:
    guide = GUIDES.get(settings.navigation.guide or "")
    if guide is None:
        words: Children = html.P("This link names a guide that does not exist.")
        buttons = [button(Action("Close", _LEAVE))]
    else:
        count = len(guide.steps)
        number = min(settings.navigation.step, count)
        place = html.Strong(f"{guide.title}, step {number} of {count}. ")
        words = html.P([place, *prose(guide.steps[number - 1].text)])
        onward = Action("Next", guide.opening(number + 1))
        buttons = [button(Action("Finish", _LEAVE) if number == count else onward, primary=True)]
        if number > 1:
            buttons.append(button(Action("Back", guide.opening(number - 1))))
        if number < count:
            buttons.append(button(Action("Leave the guide", _LEAVE)))
    marks = attributes(aria_label="Guided example", aria_live="polite")
    return html.Section([words, row(*buttons)], className="guide", **marks)


PANEL = SettingsPanel("guide", ("guide", "step"), _render)


def layout() -> html.Div:
    return html.Div(shown_when(PANEL.layout(), guide=True), id="guide")
