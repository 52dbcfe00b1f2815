"""What comes before a model: the seasons, the transform and the differences, for an analysis.

Each decision rests on those before it, and on nothing that a later step sets. That is why steps
cannot undo each other. Events are the one exception: they may make a transform or a difference
needless, but only while it has not been taken.
"""

from collections import Counter
from collections.abc import Mapping

from analytics.advice.decisions.differences import DifferenceDecision, decide_differences
from analytics.advice.decisions.seasons import Season, changes_for, further_seasons
from analytics.advice.decisions.transform import TransformDecision, decide_transform
from analytics.analysis import Analysis, stage
from analytics.core.cache import recall
from analytics.core.findings import Changes
from analytics.settings import stages

NO_EVENTS: Changes = {"event": None}


def missing_seasons(analysis: Analysis) -> tuple[Season, ...]:
    """The seasons still to allow for. There are none once the analyst has dealt with any."""
    options, in_model = analysis.settings.preparation, analysis.model.periods
    dealt_with = options.second_period or analysis.settings.inputs.fourier or len(in_model) > 1
    if dealt_with or options.period == 1:
        return ()
    committed = bool(options.period or in_model)
    return tuple(one for one in _further(analysis) if not (committed and one.replaces_period))


def with_seasons(analysis: Analysis) -> Analysis:
    """The analysis once its missing seasons are allowed for."""
    return analysis.changed(changes_for(missing_seasons(analysis)))


def transform_for(analysis: Analysis) -> TransformDecision:
    """The adviser's own choice, whichever transform is set."""
    analysis = _without_calendar(analysis)
    without = _transform(analysis.changed(NO_EVENTS))
    if without.name in ("none", analysis.settings.preparation.transform):
        return without
    return _transform(analysis)


def with_transform(analysis: Analysis) -> Analysis:
    """The analysis under the analyst's transform or, if that is open, the adviser's."""
    if analysis.settings.preparation.transform is not None:
        return analysis
    name = transform_for(analysis).name
    return analysis if name == "none" else analysis.changed({"transform": name})


def differences_for(
    analysis: Analysis, given: Mapping[int, int] | None = None
) -> DifferenceDecision:
    """The choice once the transform is settled, keeping the number `given` at any lag."""
    settled = _without_calendar(with_transform(analysis))
    kept = tuple(sorted((given or {}).items()))
    if not settled.settings.inputs.event:
        return _differences(settled, kept, shifts=not settled.settings.advice.keep_outliers)
    without = _differences(settled.changed(NO_EVENTS), kept, shifts=False)
    if without.lags == settled.model.differences:
        return without
    return min(_differences(settled, kept, shifts=False), without, key=lambda one: len(one.lags))


def given_differences(analysis: Analysis) -> dict[int, int]:
    """The number at each lag that the analyst has settled. A model settles only those it has."""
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
    names = ("diff", "seasonal_diff", "second_seasonal_diff")
    return dict(zip(names, (1, *analysis.prepared.periods), strict=False))


def inputs_key(analysis: Analysis) -> tuple[object, ...]:
    """Equal for analyses of the same prepared series and regressors."""
    return analysis.reading, *map(analysis.settings.value, stages.INPUTS)


def _without_calendar(analysis: Analysis) -> Analysis:
    """Calendar effects are a later step."""
    return analysis.changed({"calendar": None}) if analysis.settings.inputs.calendar else analysis


@stage((*stages.READING, "start", "end", "period"))
def _further(analysis: Analysis) -> tuple[Season, ...]:
    return further_seasons(analysis.prepared.original, analysis.prepared.period)


@stage(stages.INPUTS)
def _transform(analysis: Analysis) -> TransformDecision:
    return decide_transform(analysis.prepared, analysis.regressors, analysis.settings.preparation)


def _differences(
    analysis: Analysis, given: tuple[tuple[int, int], ...], *, shifts: bool
) -> DifferenceDecision:
    return recall(
        (_differences, *inputs_key(analysis), given, shifts),
        lambda: decide_differences(
            analysis.prepared, analysis.regressors, dict(given), shifts=shifts
        ),
    )
