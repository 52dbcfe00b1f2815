"""What comes before a model: seasons, recurring days, disruptions, transform and differences.

Each decision rests on those before it, whether or not they have been taken yet, and on nothing that
a later one sets. That is why steps do not undo each other, and why every view gives one advice.
"""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from analytics.advice.decisions.differences import (
    DifferenceDecision,
    decide_differences,
    shift_for_a_difference,
)
from analytics.advice.decisions.seasons import Season, changes_for, further_seasons
from analytics.advice.decisions.transform import TransformDecision, decide_transform
from analytics.analysis import Analysis, stage
from analytics.core.errors import InputError
from analytics.core.gaps import as_ordinary
from analytics.core.polynomials import difference
from analytics.core.series import Span
from analytics.recurring import with_recurring
from analytics.regressors.disruptions import Disruption
from analytics.regressors.fourier import fixed_season
from analytics.regressors.recurring import single_days
from analytics.regressors.set_aside import SetAside, set_aside
from analytics.settings import stages
from analytics.settings.inputs import HOLIDAY_FORM
from analytics.settings.preparation import TransformName
from analytics.settings.reconciliation import difference_settings_at

# How often the search for disruptions is run, since leaving one out can bring another to light. Set
# by judgement.
_MOST_SEARCHES = 4
# Variation this far below the data's own size is rounding error.
ROUNDING = 1e-12


def missing_seasons(analysis: Analysis) -> tuple[Season, ...]:
    """The seasons still to allow for. There are none once the analyst has dealt with any."""
    options, in_model = analysis.settings.preparation, analysis.model.periods
    dealt_with = options.second_period or analysis.settings.inputs.fourier or len(in_model) > 1
    if dealt_with or options.period == 1:
        return ()
    committed = bool(options.period or in_model)
    return tuple(
        one for one in _further(with_recurring(analysis)) if not (committed and one.replaces_period)
    )


def with_seasons(analysis: Analysis) -> Analysis:
    """The analysis once its missing seasons are allowed for."""
    return analysis.changed(changes_for(missing_seasons(analysis)))


def disruptions_for(analysis: Analysis) -> SetAside:
    """Find the disruptions still to set aside, whatever the transform, even if they are kept."""
    bare = _without_later_inputs(with_recurring(analysis)).changed(
        {"transform": None, "boxcox_lambda": None}
    )
    return _set_aside(bare, bool(analysis.model.differences))


def with_disruptions(analysis: Analysis) -> Analysis:
    """The analysis with its disruptions set aside, unless the analyst keeps them.

    What recurs is allowed for first, so that it is not taken for one.
    """
    analysis = with_recurring(analysis)
    if analysis.settings.advice.keep_outliers or not (found := disruptions_for(analysis)):
        return analysis
    return analysis.changed(found.changes)


def transform_for(analysis: Analysis) -> TransformDecision:
    """Decide the transform, whichever one is set."""
    return _transform(_without_later_inputs(with_disruptions(analysis)))


def with_transform(analysis: Analysis) -> Analysis:
    """The analysis with its disruptions set aside, and the analyst's or the adviser's transform."""
    analysis = with_disruptions(analysis)
    if analysis.settings.preparation.transform is not None:
        return analysis
    return _under(analysis, transform_for(analysis).name)


def missing_transform(analysis: Analysis) -> TransformDecision | None:
    """The transform that the adviser proposes, if it proposes one and the analyst has set none."""
    if analysis.settings.preparation.transform is not None:
        return None
    decision = transform_for(analysis)
    return None if decision.name == "none" else decision


def differences_for(
    analysis: Analysis, given: Mapping[int, int] | None = None
) -> DifferenceDecision:
    """Decide the differences of the transformed series, keeping the number `given` at any lag."""
    scaled = with_transform(analysis).changed({"calendar": None})
    return _differences(scaled, *sorted((given or {}).items()))


def given_differences(analysis: Analysis) -> dict[int, int]:
    """The number of differences that the analyst has set at each lag.

    A named model sets only those that it has.
    """
    counts = {
        lag: count
        for name, lag in difference_settings(analysis).items()
        if (count := analysis.settings.value(name)) is not None
    }
    if analysis.settings.model.model is None:
        _ = analysis.differences  # A difference without its period is an error.
        return counts
    declined = {lag: 0 for lag, count in counts.items() if not count}
    return declined | Counter(analysis.model.differences)


def difference_settings(analysis: Analysis) -> dict[str, int]:
    """The lag that each of the differencing settings stands for."""
    return difference_settings_at(analysis.prepared.periods)


def open_periods(analysis: Analysis) -> tuple[int, ...]:
    """The periods at which a model may have seasonal terms.

    Estimating fixed effects leaves a slight negative correlation at their period, which seasonal
    terms would chase to the edge of their range.
    """
    prepared = analysis.prepared
    is_fixed = str(fixed_season(prepared.period)) in analysis.settings.inputs.fourier
    return () if is_fixed and not prepared.second_period else prepared.periods


def _without_later_inputs(analysis: Analysis) -> Analysis:
    """The analysis without fixed seasonal effects and calendar effects, which are decided later."""
    effects = fixed_season(analysis.prepared.period)
    return analysis.changed({"calendar": None, "-fourier": [str(effects)] if effects else []})


@stage(stages.INPUTS)
def _set_aside(analysis: Analysis, differenced: bool) -> SetAside:
    """Search for disruptions until no more are found, so that one step sets them all aside."""
    series, found, so_far = analysis.prepared.original, list[Disruption](), SetAside()
    for _ in range(_MOST_SEARCHES):
        tamed = analysis.changed(so_far.changes)
        if not (more := _on_the_best_scale(tamed) or ([] if differenced else _lone_shift(tamed))):
            break
        larger = set_aside(series, analysis.settings, found := [*found, *more])
        if not _can_take(analysis, larger):
            return so_far or _later_start(analysis, larger)
        so_far = larger
    return so_far


def _on_the_best_scale(analysis: Analysis) -> list[Disruption]:
    """Find disruptions on the scale that is best once they are out, or else on one that suits now.

    A wrong scale can hide a disruption, and a disruption can make the wrong scale seem best.
    """
    first = _transform(analysis)
    suited = [first.name, *first.close]
    scales: list[TransformName] = [*suited, "log"]
    fallback: list[Disruption] = []
    for scale in scales:
        try:
            found = _under(analysis, scale).disruptions
        except InputError:  # Zeros rule out logs for as long as they are in.
            continue
        aside = set_aside(analysis.prepared.original, analysis.settings, found)
        if aside and _can_take(analysis, aside):
            if (best := _transform(analysis.changed(aside.changes)).name) == scale:
                return found
            if best not in scales:
                scales.append(best)
        if not fallback and scale in suited:
            fallback = found
    return fallback


def _lone_shift(analysis: Analysis) -> list[Disruption]:
    """Find a level shift, gross or not, that is all that makes the series seem to wander."""
    if analysis.settings.inputs.event or analysis.prepared.second_period:
        return []
    scaled = _under(analysis, _transform(analysis).name)
    at = shift_for_a_difference(scaled.prepared, scaled.regressors_in_brief, _differences(scaled))
    return [Disruption(Span(at, at), shifts=True)] if at else []


def _can_take(analysis: Analysis, aside: SetAside) -> bool:
    """Whether the series can still be modelled once `aside` is applied.

    Enough of it must be left, not in an exact pattern, and every regressor must still vary.
    """
    try:
        tamed = analysis.changed(aside.changes)
        values, season = tamed.prepared.series.values, tamed.prepared.periods[-1:]
        seen, changes = ~np.isnan(values), difference(values, (1, *season))
        known = changes[~np.isnan(changes)]
        if len(known) > 1 and np.ptp(known) <= ROUNDING * np.abs(values[seen]).max():
            return False
        columns = (x[seen] for one in tamed.inputs for x in one.regressors.values())
        return all(np.fmax.reduce(x) > np.fmin.reduce(x) for x in columns)
    except InputError:
        return False


def _later_start(analysis: Analysis, aside: SetAside) -> SetAside:
    """Move the start to a launch, where leaving out the zeros before it would leave too little."""
    series = analysis.prepared.original
    if len(aside.spans) == 1 and not aside.spans[0].start and aside.spans[0].stop < len(series):
        later = SetAside(changes={"start": series.label(aside.spans[0].stop)}, name=aside.name)
        if _can_take(analysis, later):
            return later
    return SetAside()


def _under(analysis: Analysis, transform: TransformName) -> Analysis:
    return analysis if transform == "none" else analysis.changed({"transform": transform})


@stage(
    (*stages.READING, "start", "end", "leave_out", "period", "holidays", "recurring", *HOLIDAY_FORM)
)
def _further(analysis: Analysis) -> tuple[Season, ...]:
    """Look for seasons without the days that recur, whose echoes would hide one or pass for one."""
    series, period = analysis.prepared.original, analysis.prepared.period
    if days := single_days(analysis.inputs, series):
        series = series.with_values(
            as_ordinary(series.values, np.any([*days.values()], axis=0), period)
        )
    return further_seasons(series, period)


@stage([name for name in stages.INPUTS if name not in ("transform", "boxcox_lambda")])
def _transform(analysis: Analysis) -> TransformDecision:
    plain = analysis.changed({"transform": None})
    return decide_transform(plain.prepared, plain.regressors_in_brief, plain.settings.preparation)


@stage(stages.INPUTS)
def _differences(analysis: Analysis, *given: tuple[int, int]) -> DifferenceDecision:
    return decide_differences(analysis.prepared, analysis.regressors_in_brief, dict(given))
