"""The adviser's view of a file's other columns."""

from contextlib import suppress

from analytics.advice.preparation import (
    differences_for,
    disruptions_for,
    given_differences,
    transform_for,
    with_seasons,
)
from analytics.analysis import Analysis
from analytics.arima.model import Model
from analytics.core.errors import InputError
from analytics.core.findings import Action, Finding
from analytics.core.formatting import counted, decimal, listed
from analytics.preparation.spans import span_text
from analytics.recurring import with_recurring
from analytics.relations.drivers import (
    Driver,
    Drivers,
    changes_for,
    find_drivers,
    follower_of,
    may_have_future_values,
    steps_in_the_file,
)
from analytics.relations.screening import screened
from analytics.settings import names_in
from analytics.settings.inputs import InputOptions
from analytics.settings.model import ModelOptions
from analytics.settings.preparation import Differencing

# A disruption of so many points is out before columns are tried. A shorter one may be a promotion.
_LONG_SPAN = 4
_FORMS = {"log": " (as its log)", "square": " (with its square)"}
# What belongs to one series, and so is cleared on turning to another.
_AFRESH = dict.fromkeys(
    names_in(
        Differencing,
        ModelOptions,
        InputOptions,
        "transform",
        "boxcox_lambda",
        "detrend",
        "leave_out",
    )
)


def drivers_for(analysis: Analysis, *, known_ahead: bool) -> Drivers:
    """Find the columns that pay, unless the analyst has chosen some, or declined them all."""
    settings = analysis.settings
    if settings.inputs.columns or settings.advice.ignore_columns or not analysis.has_other_columns:
        return Drivers()
    with suppress(InputError):
        if (not known_ahead or may_have_future_values(analysis)) and screened(analysis)[1]:
            return find_drivers(_ready(analysis), known_ahead)
    return Drivers()


def alter_the_preparation(drivers: Drivers, analysis: Analysis) -> bool:
    """Whether the columns would change the disruptions, the transform or the differences."""

    def decided(one: Analysis) -> tuple[object, ...]:
        lags = differences_for(one, given_differences(analysis)).lags
        return disruptions_for(one).changes, transform_for(one).name, lags

    try:
        return decided(analysis) != decided(analysis.changed(changes_for(drivers.found)))
    except InputError:
        return False


def describe_drivers(drivers: Drivers, analysis: Analysis) -> tuple[str, Action]:
    """Say what each column does and what a forecast will need, with the action that adds them."""
    found, changes = drivers.found, changes_for(drivers.found)
    it, its = ("them", "their") if found[1:] else ("it", "its")
    text = f"{'; '.join(map(_what_it_does, found))}. "
    text += f"Allowing for {it} lowers BIC by {decimal(drivers.gain, 1)}. "
    with_them = analysis.changed(changes)
    given = min(steps_in_the_file(with_them, one.column) for one in found)
    if given:
        text += f"The file has {its} values for {counted(given, 'step')} ahead."
    elif delay := min(one.orders.delay for one in found):
        text += f"A forecast of over {counted(delay, 'step')} will need {its} future values."
    else:
        text += f"A forecast will need {its} future values."
    label = f"Add {listed([one.column for one in found])}"
    return text, Action(label if len(label) < 48 else "Add these regressors", changes)


def offer_of_a_follower(analysis: Analysis) -> Finding | None:
    """Offer to model the column that this series leads, if it leads one."""
    settings = analysis.settings
    if settings.inputs.columns or settings.advice.ignore_columns or not analysis.has_other_columns:
        return None
    with suppress(InputError):
        if screened(analysis)[1] and (column := follower_of(_ready(analysis))):
            own = analysis.prepared.original.name
            text = f"'{column}' follows '{own}', so it may be the one to model, with this as input."
            return Finding(
                text, action=Action(f"Model {column[:24]}", {**_AFRESH, "column": column})
            )
    return None


def _ready(analysis: Analysis) -> Analysis:
    """The analysis as the other steps will leave it, but with any short disruptions still in."""
    ahead = with_recurring(with_seasons(analysis))
    lags = differences_for(ahead, given_differences(analysis)).lags
    transform = analysis.settings.preparation.transform or transform_for(ahead).name
    spans = () if analysis.settings.advice.keep_outliers else disruptions_for(ahead).spans
    long = [span_text(ahead.prepared.original, span) for span in spans if len(span) >= _LONG_SPAN]
    return ahead.changed(
        {
            **dict.fromkeys(names_in(Differencing)),
            "+leave_out": long,
            "transform": transform,
            "model": str(Model.from_differences(lags)),
        }
    )


def _what_it_does(driver: Driver) -> str:
    orders = driver.orders
    verb = {-1: "lowers the series", 0: "moves the series", 1: "raises the series"}[driver.sign]
    when = f"after {counted(orders.delay, 'step')}" if orders.delay else "at once"
    lasting = ", and for some steps more" if orders.numerator or orders.denominator else ""
    return f"'{driver.column}'{_FORMS.get(driver.form or '', '')} {verb} {when}{lasting}"
