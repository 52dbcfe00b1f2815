"""The topics on which an analysis has decided, and what is in force on each, in plain words."""

from collections.abc import Callable
from dataclasses import dataclass

from analytics.advice.decisions.differences import name_differences
from analytics.advice.decisions.transform import NOUNS
from analytics.analysis import Analysis
from analytics.arima.presentation import describe
from analytics.core.formatting import counted, number
from analytics.preparation.spans import name_span, span_text
from analytics.regressors.calendars import calendar_name
from analytics.regressors.events import parse_events
from analytics.regressors.fourier import Fourier, fixed_season
from analytics.settings import names_in
from analytics.settings.inputs import DECLINED, HOLIDAY_FORM, column_of
from analytics.settings.model import ModelOptions
from analytics.settings.preparation import Differencing

Choices = dict[str, str]
"""A phrase for each thing that is in force. A span or an event is keyed as `label` takes it."""


@dataclass(frozen=True)
class Topic:
    """One decision: the `settings` that make it, and the `choices` that an analysis has made.

    Equal choices mean the same decision, however the settings spell it.
    """

    title: str
    settings: tuple[str, ...]
    choices: Callable[[Analysis], Choices]


def _phrases(*phrases: str) -> Choices:
    return {phrase: phrase for phrase in phrases if phrase}


def fixed_effects(analysis: Analysis) -> list[str]:
    """The Fourier terms that stand in for a seasonal difference, and so are decided with it."""
    fixed = fixed_season(analysis.prepared.period)
    return [text for text in analysis.settings.inputs.fourier if Fourier.parse(text) == fixed]


def _seasons(analysis: Analysis) -> Choices:
    prepared, every = analysis.prepared, analysis.prepared.original.length_of
    texts = (x for x in analysis.settings.inputs.fourier if x not in fixed_effects(analysis))
    return _phrases(
        *(f"every {every(period)}" for period in prepared.periods),
        *(
            f"every {every(waves.period)} (as {counted(waves.pairs, 'pair')} of waves)"
            for waves in map(Fourier.parse, texts)
        ),
    )


def _recurring(analysis: Analysis) -> Choices:
    inputs = analysis.inputs
    holidays = (one for one in inputs if one.kind == "holidays")
    return _phrases(
        *(f"{one.label} ({counted(len(one.regressors), 'effect')})" for one in holidays),
        *(one.label for one in inputs if one.kind == "recurring"),
    )


def _regressors(analysis: Analysis) -> Choices:
    orders = {column_of(x): x.rpartition(":")[2] for x in analysis.settings.inputs.transfer}
    forms = {"log": "the log of {}", "square": "{} and its square", "category": "the labels of {}"}
    phrases = []
    for one in (one for one in analysis.inputs if one.column):
        name = forms.get(one.kind, "{}").format(f"'{one.column}'")
        if one.transfer:
            name += f" through a ({orders[one.column or '']}) transfer function"
        elif one.lag:
            name += f" of {analysis.prepared.original.length_of(one.lag)} before"
        phrases.append(name)
    return _phrases(*phrases)


def _disruptions(analysis: Analysis) -> Choices:
    series = analysis.prepared.original
    events = parse_events(analysis.settings.inputs.event, series).values()
    return {
        **{span_text(series, x): f"{name_span(series, x)} left out" for x in series.left_out},
        **{
            str(event): f"a {event.description[0].lower()}{event.description[1:]}"
            for event in events
        },
    }


def _scale(analysis: Analysis) -> Choices:
    transform, degree = analysis.prepared.transform, analysis.settings.preparation.detrend
    nouns = {**NOUNS, "reciprocal": "reciprocals"}
    nouns["boxcox"] = f"Box-Cox with lambda {number(transform.power, 3)}"
    trends = {None: "", 0: "the mean removed", 1: "a straight trend removed"}
    return _phrases(
        nouns.get(transform.name, ""), trends.get(degree, f"a trend of degree {degree} removed")
    )


def _differences(analysis: Analysis) -> Choices:
    lags = analysis.model.differences
    fixed = "fixed seasonal effects" if fixed_effects(analysis) else ""
    return _phrases(name_differences(lags) if lags else "", fixed)


def _calendar(analysis: Analysis) -> Choices:
    kinds = (kind for kind in analysis.settings.inputs.calendar if kind != DECLINED)
    return _phrases(*map(calendar_name, kinds))


def _model(analysis: Analysis) -> Choices:
    options = analysis.settings.model
    if options.model is None:
        return {}
    model = analysis.model
    constant = not model.differences if options.constant is None else options.constant
    method = ", by least squares" if options.method == "css" else ""
    held = (f"{name} held at {value:g}" for name, value in analysis.fixed[0].items())
    return _phrases(describe(model, constant) + method, *held)


SEASON = Topic("Season", ("period", "second_period", "fourier"), _seasons)
SCALE = Topic("Transform", ("transform", "boxcox_lambda", "detrend"), _scale)
DIFFERENCES = Topic("Differences", names_in(Differencing), _differences)
MODEL = Topic("Model", names_in(ModelOptions), _model)
TOPICS = (
    SEASON,
    Topic("Recurring days", ("holidays", *HOLIDAY_FORM, "recurring"), _recurring),
    Topic(
        "Regressors",
        ("regressor", "regressor_lag", "regressor_form", "transfer", "ignore_columns"),
        _regressors,
    ),
    Topic("Disruptions", ("leave_out", "event", "keep_outliers"), _disruptions),
    SCALE,
    DIFFERENCES,
    Topic("Calendar", ("calendar",), _calendar),
    MODEL,
)
"""In the adviser's order, in which each decision rests on those before it."""
