"""The settings of a fit, said in words."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress

from analytics.arima.fitting import MEAN
from analytics.arima.model import Model
from analytics.arima.notation import parse_model
from analytics.arima.presentation import coefficient_label, describe
from analytics.comparison.entries import settings_for
from analytics.core.errors import InputError
from analytics.core.formatting import counted, listed
from analytics.preparation.spans import BETWEEN
from analytics.regressors.calendars import calendar_name
from analytics.regressors.events import KIND_NAMES, when
from analytics.settings import Settings
from analytics.settings.inputs import DECLINED
from analytics.settings.preparation import Preparation

_TRANSFORMS = {
    "log": "on logs",
    "sqrt": "on square roots",
    "reciprocal": "on reciprocals",
    "boxcox": "on a Box-Cox scale",
}
_TRENDS = ("the mean", "a straight trend", "a quadratic trend", "a cubic trend")
_FORMS = {"log": "the log of {}", "square": "{} and its square", "category": "{} as a category"}
_DIFFERENCES = {
    "diff": "difference{}",
    "seasonal_diff": "seasonal difference{}",
    "second_seasonal_diff": "difference{} at the second period",
}


def in_words(settings: Settings) -> str:
    """Describe a fit, as in "(0,1,1) with drift, on logs, with a level shift at 1983-02".

    It needs no data, so whatever cannot be understood without them stays as it was typed.
    """
    head, model = settings.model.model or "", None
    with suppress(InputError):
        model = parse_model(head, settings.preparation.period)
        head = str(model)
    phrases = [*_constant(settings, model), *_preparation(settings.preparation, model)]
    # A model carries its own differences.
    additions = [*([] if model else _differences(settings)), *_inputs(settings)]
    additions += [_held(text, model) for text in settings.model.fix]
    if additions:
        phrases.append(f"with {listed(additions)}")
    if settings.model.method == "css":
        phrases.append("by least squares")
    return f"{head} {', '.join(phrases)}".strip()


def entry_names(entries: Iterable[str]) -> dict[str, str]:
    """A different name for each entry. One fit that a link spells in two ways is numbered."""
    names, uses = {}, Counter[str]()
    for entry in dict.fromkeys(entries):
        name = _name(entry)
        uses[name] += 1
        names[entry] = name if uses[name] == 1 else f"{name} (no. {uses[name]})"
    return names


def as_subject(name: str) -> str:
    """Make a name the subject of a sentence, by closing its last phrase with a comma."""
    return f"{name}," if ", " in name else name


def _name(entry: str) -> str:
    head = entry.partition(";")[0][:60]
    try:
        words = in_words(settings_for(entry, Settings()))
    except InputError:
        return f"{head or 'A model'} with a damaged setting"
    return words if head else f"No AR or MA terms, {words}".removesuffix(", ")


def _constant(settings: Settings, model: Model | None) -> Iterator[str]:
    constant = settings.model.constant
    if model is None:
        if constant is not None:
            yield "with a constant" if constant else "without a constant"
    elif constant or (constant is None and not model.differences):
        yield describe(model, True).removeprefix(f"{model} ")
    elif not model.differences:
        yield "without a mean"


def _preparation(options: Preparation, model: Model | None) -> Iterator[str]:
    if scale := _TRANSFORMS.get(options.transform or ""):
        given = options.transform == "boxcox" and options.boxcox_lambda is not None
        yield f"{scale} (lambda {options.boxcox_lambda:.10g})" if given else scale
    if (degree := options.detrend) is not None:
        yield f"less {_TRENDS[degree] if degree < len(_TRENDS) else f'a trend of degree {degree}'}"
    if options.start or options.end:
        ends = (("from", options.start), ("up to", options.end))
        yield " ".join(f"{word} {end}" for word, end in ends if end)
    if options.leave_out:
        yield f"without {listed([text.replace(BETWEEN, ' to ') for text in options.leave_out])}"
    for which, period in (("period", options.period), ("second period", options.second_period)):
        if period and not (model and period in model.periods):
            yield f"at {which} {period}" if period > 1 else f"with no {which}"


def _differences(settings: Settings) -> Iterator[str]:
    for name, noun in _DIFFERENCES.items():
        if count := settings.value(name):
            yield f"{count} {noun.format('s' if count > 1 else '')}"


def _inputs(settings: Settings) -> Iterator[str]:
    options = settings.inputs
    lagged = [text.rpartition(":") for text in options.regressor_lag]
    forms = dict(text.rpartition(":")[::2] for text in options.regressor_form)
    orders = dict(text.rpartition(":")[::2] for text in options.transfer)
    for column in options.columns:
        lags = [lag.strip() for name, _, lag in lagged if name == column]
        uses = [f"at {'lags' if len(lags) > 1 else 'lag'} {listed(lags)}"] if lags else []
        uses += [f"through a ({orders[column]}) transfer function"] if column in orders else []
        name = _FORMS.get(forms.get(column, "").strip().lower(), "{}").format(f"'{column}'")
        yield f"{name} {' and '.join(uses)}".strip()
    for text in options.fourier:
        period, _, pairs = map(str.strip, text.partition(":"))
        yield f"{pairs} Fourier pair{'' if pairs == '1' else 's'} of period {period}"
    yield from (calendar_name(text) for text in options.calendar if text != DECLINED)
    if options.place:
        sides = ((options.holiday_before, "before"), (options.holiday_after, "after"))
        about = [f"{counted(days, 'day')} {side}" for days, side in sides if days]
        if options.holiday_effects == "shared":
            about.append("one effect for all")
        if options.days_in_lieu == "own":
            about.append("days in lieu apart")
        yield f"{options.place} holidays" + (f" ({', '.join(about)})" if about else "")
    if options.week_ends is not None:
        yield f"weeks dated by their {'last' if options.week_ends else 'first'} day"
    if rules := [text.partition("=")[0].strip() for text in options.rules]:
        yield f"recurring {', '.join(rules)}" if len(rules) < 4 else f"{len(rules)} recurring days"
    kinds: dict[str, str] = {kind: name.lower() for kind, name in KIND_NAMES.items()}
    for text in options.event:
        kind, _, date = map(str.strip, text.partition(":"))
        yield (
            f"a {kinds[kind.lower()]} {when(date)}" if kind.lower() in kinds else f"event '{text}'"
        )


def _held(text: str, model: Model | None) -> str:
    name, _, value = map(str.strip, text.rpartition("="))
    if model and name.lower() == MEAN:
        name = f"the {coefficient_label(model, MEAN)}"
    return f"{name} held at {value}" if name else f"'{text}' held fixed"
