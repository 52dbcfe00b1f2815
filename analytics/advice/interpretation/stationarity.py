"""The evidence on the transform and the differences, with the adviser's decision on each."""

from analytics.advice.decisions.differences import (
    DifferenceDecision,
    describe_split,
    name_differences,
)
from analytics.advice.decisions.transform import NOUNS
from analytics.advice.fixed_season import with_fixed_season
from analytics.advice.preparation import (
    difference_settings,
    differences_for,
    missing_transform,
    transform_for,
    with_disruptions,
    with_seasons,
)
from analytics.analysis import Analysis
from analytics.core.findings import Action, Changes, Finding
from analytics.core.formatting import listed
from analytics.preparation.differences import STRONG_SEASON, UnitRootTests
from analytics.recurring import recurring_for, with_recurring


def read_transform(analysis: Analysis) -> Finding:
    """Give the reason for the adviser's transform and, unless it is set, the action to take it."""
    decision, current = transform_for(with_seasons(analysis)), analysis.prepared.transform.name
    if decision.name == current:
        text = decision.reason if current == "none" else f"{decision.reason} They are in use."
        return Finding(text, "good")
    label = f"Take {NOUNS[decision.name]}" if decision.name in NOUNS else "Use no transform"
    action = Action(label, {"transform": decision.name, "boxcox_lambda": None})
    return Finding(decision.reason, "caution" if current == "none" else "info", action)


def read_differences(analysis: Analysis) -> tuple[DifferenceDecision, list[Finding]]:
    """Decide the differences as if the earlier steps were taken, and put that into words."""
    seasonal = with_seasons(analysis)
    ahead = with_fixed_season(seasonal)
    decision, fixes = differences_for(ahead), ahead is not seasonal
    text = f"The evidence points to {name_differences(decision.lags)}"
    if fixes:
        text += ", with fixed effects for the season"
    first = {
        "the further season": seasonal.settings != analysis.settings,
        "the days that recur": bool(recurring_for(seasonal)),
        "the disruptions": with_disruptions(seasonal) != with_recurring(seasonal),
        "the transform": missing_transform(seasonal),
    }
    if pending := [name for name, is_open in first.items() if is_open]:
        text = f"After {listed(pending)}, t{text[1:]}"
    changes: Changes = {
        **{name: decision.lags.count(lag) for name, lag in difference_settings(ahead).items()},
        **({"fourier": ahead.settings.inputs.fourier} if fixes else {}),
    }
    if decision.lags == tuple(sorted(analysis.differences)) and not fixes:
        said = Finding(f"{text}, as now set.", "good")
    else:
        applies = seasonal.prepared.periods == analysis.prepared.periods
        said = Finding(f"{text}.", "caution", Action("Apply that", changes) if applies else None)
    grounds = [describe_split(decision) or _overruling(decision), _strengths(decision)]
    return decision, [said, *map(Finding, filter(None, grounds))]


def read_unit_root_tests(pair: UnitRootTests) -> str:
    """Say what the ADF and KPSS tests show when taken together."""
    if pair.adf.rejects == pair.kpss.rejects:
        return "Conflict" if pair.adf.rejects else "Cannot tell"
    return "Wandering" if pair.kpss.rejects else "Stationary"


def _overruling(decision: DifferenceDecision) -> str:
    if not decision.trials or decision.tests[0].wanders == bool(decision.diff):
        return ""
    return (
        f"The tests alone lean {'against' if decision.diff else 'towards'} a regular difference. "
        f"The fitted models settle it, for {decision.trials[decision.diff]}."
    )


def _strengths(decision: DifferenceDecision) -> str:
    if not decision.strengths:
        return ""
    joint = (
        ", and in what that difference leaves "
        if max(decision.strengths) in decision.lags
        else " and "
    )
    each = joint.join(
        f"{strength:.2f} at period {period}" for period, strength in decision.strengths.items()
    )
    return (
        f"On a scale from 0 to 1, the season's strength is {each}. "
        f"Above {STRONG_SEASON}, a seasonal difference usually pays."
    )
