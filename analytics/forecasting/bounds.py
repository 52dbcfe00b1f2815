"""The floor and the ceiling of a forecast: those in force, and what to say of them."""

import math
from collections.abc import Iterator

import numpy as np

from analytics.advice.preparation import transform_for
from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.core.findings import Action, Finding
from analytics.core.formatting import exact, number
from analytics.forecasting.distribution import Distribution
from analytics.preparation.shares import could_be_shares, is_plainly_a_share, whole_of
from analytics.preparation.transforms import Transform

_NO_CEILING = Action("Use no ceiling", {"ceiling": "none"})


def never_negative(analysis: Analysis) -> bool:
    return bool(np.nanmin(analysis.prepared.original.values) >= 0)


def check_ceiling(analysis: Analysis) -> None:
    """Refuse a ceiling that is not above the floor, or that the series has passed."""
    options, series = analysis.settings.forecast, analysis.prepared.original
    if not isinstance(ceiling := options.ceiling, float):
        return
    if isinstance(options.floor, float) and ceiling <= options.floor:
        raise InputError(
            f"The ceiling, {exact(ceiling)}, is not above the floor, {exact(options.floor)}. "
            "Raise the ceiling, or lower the floor.",
            "ceiling",
            [_NO_CEILING, Action("Use no floor", {"floor": "none"})],
        )
    if (highest := series.values[at := int(np.nanargmax(series.values))]) > ceiling:
        raise InputError(
            f"The ceiling, {exact(ceiling)}, is under the data: the series is {exact(highest)} at "
            f"{series.label(at)}. Raise the ceiling, or leave out the values above it.",
            "ceiling",
            [Action(f"Raise it to {exact(highest)}", {"ceiling": float(highest)}), _NO_CEILING],
        )


def bounds_of(analysis: Analysis, transform: Transform) -> tuple[float, float]:
    """The floor and the ceiling. Unless they are set, a named model has neither, as in R."""
    options, series = analysis.settings.forecast, analysis.prepared.original
    floor, ceiling = options.floor, options.ceiling
    if analysis.settings.model.model is None:
        if floor is None and never_negative(analysis):
            floor = 0.0
        if ceiling is None and (transform.whole or is_plainly_a_share(series)):
            whole = whole_of(series.values)
            ceiling = None if isinstance(floor, float) and floor >= whole else whole
    return (
        floor if isinstance(floor, float) else -math.inf,
        ceiling if isinstance(ceiling, float) else math.inf,
    )


def of_the_bounds(analysis: Analysis, distribution: Distribution) -> Iterator[Finding]:
    """Say where the forecast stops at a bound, or passes one that it should keep to."""
    options = analysis.settings.forecast
    is_open = slice(None) if distribution.shut is None else ~distribution.shut
    line = distribution.median[is_open]
    lower, upper = (limit[is_open] for limit in distribution.interval(options.level))
    if options.floor is None and (lower < 0).any() and never_negative(analysis):
        yield Finding(
            "The series is never negative, but some of this forecast's limits are.",
            "caution",
            Action("Stop at zero", {"floor": 0}),
        )
    if options.ceiling is None and (whole := _whole_passed(analysis, float(upper.max(initial=0)))):
        passing = "this forecast passes" if (line > whole).any() else "this forecast's limits pass"
        text = f"The series looks like a share, but {passing} {whole:g}."
        yield Finding(text, "caution", Action(f"Stop at {whole:g}", {"ceiling": whole}))
    for bound, limits, given, unasked in (
        (distribution.floor, lower, options.floor, "The series is never negative, so"),
        (distribution.ceiling, upper, options.ceiling, "The series looks like a share, so"),
    ):
        if math.isfinite(bound) and bound in limits and distribution.se.any():
            held = "the forecast and its limits" if bound in line else "the limits"
            reason = unasked if given is None else "As asked,"
            undo = _NO_CEILING if limits is upper and given is None else None
            yield Finding(f"{reason} {held} stop at {number(bound)}.", action=undo)


def _whole_passed(analysis: Analysis, highest: float) -> float | None:
    """The whole that the series is a share of, if a forecast that reaches so high passes it."""
    series = analysis.prepared.original
    if not could_be_shares(series.values) or highest <= (whole := whole_of(series.values)):
        return None
    return whole if is_plainly_a_share(series) or transform_for(analysis).name == "logit" else None
