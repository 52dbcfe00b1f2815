"""The other columns that pay as regressors, in the form and at the delay that suit each."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from analytics.analysis import Analysis, stage
from analytics.arima.fitting import Fit, fit
from analytics.core.errors import InputError
from analytics.core.findings import Changes
from analytics.core.gaps import interpolate
from analytics.regressors.columns import TransferOrders
from analytics.regressors.matrix import regressors_of, transfers_of, within
from analytics.regressors.past_origins import hurts
from analytics.regressors.terms import Input
from analytics.relations.links import Link
from analytics.relations.orders import MOST_FITTED, noise_model
from analytics.relations.screening import screened
from analytics.relations.study import Study, likeliest, study_of
from analytics.settings import stages
from analytics.settings.inputs import Form

# These are judgements, checked on the simulations in docs/benchmarks.md. Gains are in units of BIC.

# What a column must gain: strong evidence, since it is the best of many forms and delays.
_LEAST_GAIN = 6.0
# What its log or its square must gain beyond that.
_WORTH_A_FORM = 2.0
# The most columns that are proposed, and the most columns of labels that are tried.
_MOST_DRIVERS, _MOST_CATEGORIES = 4, 3
# How far past forecasts look, in a series without a season.
_STEPS_AHEAD = 10
AT_ONCE = TransferOrders(0, 0, 0)


@dataclass(frozen=True)
class Driver:
    """A `column` that acts through these `orders`, in some `form`. `sign` is 0 if it has none."""

    column: str
    orders: TransferOrders = AT_ONCE
    form: Form | None = None
    sign: int = 0


@dataclass(frozen=True)
class Drivers:
    """The columns that pay, and by how much they lower BIC together."""

    found: tuple[Driver, ...] = ()
    gain: float = 0.0


def changes_for(drivers: Sequence[Driver]) -> Changes:
    """The settings that put these columns in a model that has none."""
    filtered = [x for x in drivers if x.orders.numerator or x.orders.denominator]
    late = [x for x in drivers if x.orders.delay and x not in filtered]
    lists = {
        "regressor": [x.column for x in drivers],
        "regressor_lag": [f"{x.column}:{x.orders.delay}" for x in late],
        "transfer": [f"{x.column}:{x.orders}" for x in filtered],
        "regressor_form": [f"{x.column}:{x.form}" for x in drivers if x.form in ("log", "square")],
    }
    return {name: entries for name, entries in lists.items() if entries}


def steps_given(analysis: Analysis, column: str) -> int:
    """For how many steps after the range the file covers an input, which may act after a delay."""
    delay = min(one.lag for one in analysis.inputs if one.column == column)
    return steps_in_the_file(analysis, column) + delay


def steps_in_the_file(analysis: Analysis, column: str) -> int:
    """For how many steps after the range the file has a column's values, without a break."""
    prepared = analysis.prepared
    later = analysis.reading.regressors[column][prepared.offset + len(prepared.series) :]
    return int(np.argmax(np.r_[np.isnan(later), True]))


def may_have_future_values(analysis: Analysis) -> bool:
    """Whether the file has rows after the range, which can be told without reading them."""
    reading, prepared = analysis.reading, analysis.prepared
    ends_early = prepared.offset + len(prepared.series) < len(reading.series)
    return ends_early or bool(reading.survey.rows_ahead)


def studied(
    analysis: Analysis, *, known_ahead: bool = False
) -> tuple[Analysis, list[str], Study | None]:
    """The analysis with its other columns, those that could drive it, and their numbers' links."""
    reading, names = screened(analysis)
    wide = replace(analysis, reading=reading)
    kept = [name for name in names if not known_ahead or steps_in_the_file(wide, name)]
    numbers = [name for name in kept if name not in wide.reading.levels]
    with suppress(InputError):
        return wide, kept, study_of(wide, likeliest(wide, numbers, [])) if numbers else None
    return wide, kept, None


def merely_follows(study: Study, link: Link) -> bool:
    """Whether a column plainly moves after the series, and never before it."""
    after = any(lag < 0 for lag in study.prewhitened[link.second].clear_lags)
    return link.kind == "direct" and link.follows and after and not link.leads


def acting(study: Study) -> Iterator[Link]:
    """The links of the columns that can act on the series, the strongest first."""
    return (x for x in study.ranked if study.acts(x) and not merely_follows(study, x))


def follower_of(analysis: Analysis) -> str | None:
    """The column that the series leads, if there is one and no column leads the series."""
    if not (study := studied(analysis)[2]) or any(link.leads for link in acting(study)):
        return None
    led = (link for link in study.ranked if merely_follows(study, link) and not link.together)
    return next((study.columns.names[link.second] for link in led), None)


@stage(stages.RELATIONS)
def find_drivers(analysis: Analysis, known_ahead: bool) -> Drivers:
    """Add each linked column that lowers BIC plainly, unless that would have hurt past forecasts.

    The analysis has no columns yet, and has its transform and its differences. With `known_ahead`,
    only columns whose future values are in the file are tried.
    """
    wide, names, study = studied(analysis, known_ahead=known_ahead)
    labels = [Driver(x, form="category") for x in names if x in wide.reading.levels]
    tried = [*(_numbers_to_try(study) if study else ()), *labels[:_MOST_CATEGORIES]]
    if not tried:
        return Drivers()
    first = max(x.orders.delay + x.orders.numerator for x in tried)
    found: list[Driver] = []
    plain = best = _fit(wide, found, first, None)
    for driver in tried:
        if best is None or len(found) == _MOST_DRIVERS:
            break
        fits = {one: _fit(wide, [*found, one], first, best) for one in _forms(driver, wide)}
        scores = {x: y.bic + _WORTH_A_FORM * (x != driver) for x, y in fits.items() if y}
        if scores and (lowest := min(scores.values())) < best.bic - _LEAST_GAIN:
            found.append(next(one for one in scores if scores[one] == lowest))
            best = fits[found[-1]]
    while found and _hurts(wide, found):
        found.pop()
        best = _fit(wide, found, first, best)
    if not (found and plain and best):
        return Drivers()
    inputs = wide.changed(changes_for(found)).inputs
    return Drivers(tuple(_with_its_sign(x, inputs, best) for x in found), plain.bic - best.bic)


def _numbers_to_try(study: Study) -> Iterator[Driver]:
    """Each linked column in its best form, and then at once those with no clear form or link.

    A link is tested over all its lags together, which can hide an effect at one of them.
    """
    names = study.columns.names
    linked = [link for link in acting(study) if link.second in study.forms]
    yield from (Driver(names[x.second], study.forms[x.second][0].orders) for x in linked)
    unclear = (x for x in study.ranked if x.kind in ("none", "joint"))
    formless = (x for x in acting(study) if x not in linked and not study.has_feedback(x))
    yield from (Driver(names[x.second]) for x in (*formless, *unclear))


def _with_its_sign(driver: Driver, inputs: Sequence[Input], fitted: Fit) -> Driver:
    if driver.form in ("square", "category"):
        return driver
    names = regressors_of(one for one in inputs if one.column == driver.column)
    return replace(driver, sign=1 if max(map(fitted.t_ratio, names), key=abs) > 0 else -1)


def _forms(driver: Driver, analysis: Analysis) -> Iterator[Driver]:
    yield driver
    values = analysis.reading.regressors[driver.column]
    if driver.form or len(np.unique(values[~np.isnan(values)])) <= 3:
        return
    if np.nanmin(values) > 0:
        yield replace(driver, form="log")
    if not (driver.orders.numerator or driver.orders.denominator):
        yield replace(driver, form="square")


def _fit(analysis: Analysis, drivers: Sequence[Driver], first: int, near: Fit | None) -> Fit | None:
    """Fit an all-purpose model with these columns, to the same points whichever they are."""
    prepared, lags = analysis.prepared, analysis.model.differences
    n = len(prepared.series)
    start = max(n - MOST_FITTED, first)
    model = noise_model(lags, prepared.period, n - start)
    try:
        inputs = analysis.changed(changes_for(drivers)).inputs
        regressors = {name: interpolate(x) for name, x in regressors_of(inputs).items()}
        return fit(
            prepared.series.values[start:],
            model,
            constant=len(lags) < 2,
            regressors=within(regressors, start, n),
            transfers=transfers_of(inputs),
            start={name: near.coefficients[name] for name in model.names} if near else None,
        )
    except InputError:
        return None


def _hurts(analysis: Analysis, drivers: Sequence[Driver]) -> bool:
    prepared = analysis.prepared
    try:
        after = analysis.changed(changes_for(drivers)).regressors
    except InputError:
        return True
    horizon = max(prepared.period or 0, _STEPS_AHEAD)
    return hurts(prepared.series.values, prepared.period, analysis.regressors, after, horizon)
