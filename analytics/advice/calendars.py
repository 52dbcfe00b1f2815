"""The adviser's view of a monthly or quarterly series' calendar effects."""

from analytics.advice.decisions.calendars import FEWEST_POINTS, CalendarDecision, decide_calendar
from analytics.advice.first_fits import first_fit
from analytics.advice.preparation import (
    differences_for,
    disruptions_for,
    given_differences,
    with_transform,
)
from analytics.analysis import Analysis, stage
from analytics.core.days import has_months
from analytics.core.findings import Action, Finding
from analytics.core.formatting import decimal, listed
from analytics.recurring import with_recurring
from analytics.settings import stages

_CAUSES = {
    "weekday": "its number of weekdays",
    "trading-day": "its mix of days of the week",
    "easter": "the date of Easter",
    "leap-year": "leap years",
}


def can_test_calendar(analysis: Analysis) -> bool:
    series = analysis.prepared.series
    return has_months(series) and series.observed >= FEWEST_POINTS


def calendar_for(analysis: Analysis, lags: tuple[int, ...] | None = None) -> CalendarDecision:
    """Test for calendar effects, ignoring any that are set.

    The test is under the differences `lags`, or else the analysis's own.
    """
    if not can_test_calendar(analysis):
        return CalendarDecision()
    # One wild April would pass for Easter, so disruptions are out even if the analyst keeps them.
    bare = with_recurring(analysis).changed({**disruptions_for(analysis).changes, "calendar": None})
    differences = analysis.model.differences if lags is None else lags
    return _decided(bare, differences)


@stage(stages.INPUTS)
def _decided(analysis: Analysis, lags: tuple[int, ...]) -> CalendarDecision:
    return decide_calendar(analysis.prepared, first_fit(analysis, lags))


def calendar_advice(analysis: Analysis) -> Finding:
    """Describe the calendar test's result. If no model is named, the earlier steps come first."""
    prepared, lags = analysis, analysis.model.differences
    if analysis.settings.model.model is None:
        prepared = with_transform(analysis)
        lags = differences_for(analysis, given_differences(analysis)).lags
    decision = calendar_for(prepared, lags)
    if decision.kinds and set(decision.kinds) == set(analysis.settings.inputs.calendar):
        return Finding(f"These are the ones that pay: BIC is {decimal(decision.gain, 1)} lower.")
    return describe_calendar(analysis, decision)


def describe_calendar(analysis: Analysis, decision: CalendarDecision) -> Finding:
    """Describe the calendar effects that pay, with the action that adds them, or say none does."""
    if not decision.kinds:
        return Finding("Trading days, leap years and Easter were tested, and none pays its way.")
    step = "quarter" if analysis.prepared.series.frequency == "quarterly" else "month"
    causes = listed([_CAUSES[kind.partition(":")[0]] for kind in decision.kinds])
    return Finding(
        f"A {step}'s value depends on {causes}. Allowing for that lowers BIC by "
        f"{decimal(decision.gain, 1)}.",
        "good",
        Action("Add the calendar effects", {"calendar": decision.kinds}),
    )
