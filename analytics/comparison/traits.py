"""Each setting of a fit, other than its orders, in words."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from analytics.arima.fitting import MEAN
from analytics.arima.model import Model
from analytics.arima.presentation import coefficient_label, describe
from analytics.core.formatting import counted, listed
from analytics.preparation.spans import BETWEEN
from analytics.regressors.calendars import calendar_name
from analytics.regressors.events import KIND_NAMES, when
from analytics.settings import Settings
from analytics.settings.inputs import DECLINED, InputOptions
from analytics.settings.preparation import Preparation

Labeller = Callable[[str], str | None]
"""A function that gives the analyst's name for an event or a span, if it has one."""

_TRANSFORMS = {
    "log": "on logs",
    "sqrt": "on square roots",
    "reciprocal": "on reciprocals",
    "logit": "on logits",
    "boxcox": "on a Box-Cox scale",
}
_TRENDS = ("the mean", "a straight trend", "a quadratic trend", "a cubic trend")
_FORMS = {"log": "the log of {}", "square": "{} and its square", "category": "{} as a category"}
_DIFFERENCES = {
    "diff": "difference{}",
    "seasonal_diff": "seasonal difference{}",
    "second_seasonal_diff": "difference{} at the second period",
}


class Trait(NamedTuple):
    """One thing about a fit. Several of a `kind` are counted by that noun.

    Traits with one `lead` are listed together after it. `brief` stands for the `words` where
    their detail tells no fits apart.
    """

    kind: str
    words: str
    lead: str = "with"
    brief: str | None = None

    @property
    def in_brief(self) -> str:
        return self.words if self.brief is None else self.brief

    @property
    def is_cut(self) -> bool:
        return self.in_brief != self.words


def traits_of(settings: Settings, model: Model | None, label: Labeller) -> Iterator[Trait]:
    """List a fit's traits in the order in which they are said. `model` is None if unreadable."""
    yield from (Trait("constant", words, "") for words in _constant(settings, model))
    yield from _preparation(settings.preparation, model, label)
    # A model carries its own differences.
    for name, noun in () if model else _DIFFERENCES.items():
        if count := settings.value(name):
            yield Trait(name, f"{count} {noun.format('s' if count > 1 else '')}")
    yield from _columns(settings.inputs)
    yield from _seasons_and_days(settings.inputs)
    yield from (Trait("event", _event(text, label)) for text in settings.inputs.event)
    yield from (Trait("fixed coefficient", _held(text, model)) for text in settings.model.fix)
    if settings.model.method == "css":
        yield Trait("method", "by least squares", "")


def _constant(settings: Settings, model: Model | None) -> Iterator[str]:
    constant = settings.model.constant
    if model is None:
        if constant is not None:
            yield "with a constant" if constant else "without a constant"
    elif constant or (constant is None and not model.differences):
        yield describe(model, True).removeprefix(f"{model} ")
    elif not model.differences:
        yield "without a mean"


def _preparation(options: Preparation, model: Model | None, label: Labeller) -> Iterator[Trait]:
    if scale := _TRANSFORMS.get(options.transform or ""):
        given = options.transform == "boxcox" and options.boxcox_lambda is not None
        words = f"{scale} (lambda {options.boxcox_lambda:.10g})" if given else scale
        yield Trait("transform", words, "", scale)
    if (degree := options.detrend) is not None:
        trend = _TRENDS[degree] if degree < len(_TRENDS) else f"a trend of degree {degree}"
        yield Trait("trend", trend, "less")
    if options.start or options.end:
        ends = (("from", options.start), ("up to", options.end))
        yield Trait("range", " ".join(f"{word} {end}" for word, end in ends if end), "")
    for text in options.leave_out:
        name = label(text)
        yield Trait("span", f"'{name}'" if name else text.replace(BETWEEN, " to "), "without")
    for which, period in (("period", options.period), ("second period", options.second_period)):
        if period and not (model and period in model.periods):
            yield Trait(which, f"at {which} {period}" if period > 1 else f"with no {which}", "")


def _columns(options: InputOptions) -> Iterator[Trait]:
    lagged = [text.rpartition(":") for text in options.regressor_lag]
    forms = dict(text.rpartition(":")[::2] for text in options.regressor_form)
    orders = dict(text.rpartition(":")[::2] for text in options.transfer)
    for column in options.columns:
        lags = [lag.strip() for name, _, lag in lagged if name == column]
        uses = [f"at {'lags' if len(lags) > 1 else 'lag'} {listed(lags)}"] if lags else []
        uses += [f"through a ({orders[column]}) transfer function"] if column in orders else []
        name = _FORMS.get(forms.get(column, "").strip().lower(), "{}").format(f"'{column}'")
        yield Trait("regressor", f"{name} {' and '.join(uses)}".strip(), brief=f"'{column}'")


def _seasons_and_days(options: InputOptions) -> Iterator[Trait]:
    for text in options.fourier:
        period, _, pairs = map(str.strip, text.partition(":"))
        words = f"{pairs} Fourier pair{'' if pairs == '1' else 's'} of period {period}"
        yield Trait("season", words, brief="Fourier terms")
    for text in options.calendar:
        if text != DECLINED:
            yield Trait("calendar effect", calendar_name(text))
    if options.place:
        sides = ((options.holiday_before, "before"), (options.holiday_after, "after"))
        about = [f"{counted(days, 'day')} {side}" for days, side in sides if days]
        if options.holiday_effects == "shared":
            about.append("one effect for all")
        if options.days_in_lieu == "own":
            about.append("days in lieu apart")
        name = f"{options.place} holidays"
        yield Trait("holidays", f"{name} ({', '.join(about)})" if about else name, brief=name)
    if options.week_ends is not None:
        yield Trait("weeks", f"weeks dated by their {'last' if options.week_ends else 'first'} day")
    for text in options.rules:
        yield Trait("recurring day", f"recurring {text.partition('=')[0].strip()}")


def _event(text: str, label: Labeller) -> str:
    kind, _, date = map(str.strip, text.partition(":"))
    noun = next((name.lower() for key, name in KIND_NAMES.items() if key == kind.lower()), None)
    if name := label(text):
        return f"the {noun or 'event'} '{name}'"
    return f"a {noun} {when(date)}" if noun else f"event '{text}'"


def _held(text: str, model: Model | None) -> str:
    name, _, value = map(str.strip, text.rpartition("="))
    if model and name.lower() == MEAN:
        name = f"the {coefficient_label(model, MEAN)}"
    return f"{name} held at {value}" if name else f"'{text}' held fixed"
