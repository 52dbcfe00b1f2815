"""What recurs in a series: a place's holidays, moving feasts, and days that follow a rule."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy import special

from analytics.analysis import Analysis, stage
from analytics.core.arrays import Booleans, robust_spread
from analytics.core.days import (
    days_of,
    follows_the_calendar,
    has_days,
    has_months,
    has_weeks,
    weekdays_of,
)
from analytics.core.errors import InputError
from analytics.core.findings import Action, Changes
from analytics.preparation.prepare import Prepared
from analytics.preparation.shut_days import trading_weekdays
from analytics.preparation.spans import parse_spans
from analytics.recurring.departures import Departures, in_logs_if_positive
from analytics.recurring.search import find_recurrence
from analytics.recurring.wording import Proposal, proposal_of
from analytics.regressors.disruptions import Disruption
from analytics.regressors.matrix import regressors_of
from analytics.regressors.past_origins import hurts
from analytics.regressors.recurring import recurring_inputs
from analytics.settings import stages
from analytics.settings.inputs import InputOptions

__all__ = [
    "Proposal",
    "among_the_left_out",
    "disruptions_beside",
    "left_by_the_fit",
    "recurring_for",
    "steps_under",
    "what_recurs",
    "with_recurring",
]

# The search makes its own allowance for the scale and the seasons.
_IRRELEVANT = dict.fromkeys(("transform", "boxcox_lambda", "detrend", "second_period", "fourier"))
# Past forecasts look so far ahead, so that the origins together span about a year or more.
_DAYS_AHEAD, _WEEKS_AHEAD, _MONTHS_AHEAD = 46, 13, 12
# Errors are counted beyond so many standard deviations, and are too many at this chance.
_LARGE, _BY_CHANCE = np.array([2.5, 3.0, 4.0]), 0.01


def what_recurs(analysis: Analysis) -> Proposal | None:
    """Find the holidays and rules that the series still lacks, even if they are declined."""
    if not follows_the_calendar(analysis.reading.series):
        return None
    options = analysis.settings.inputs
    undeclined: Changes = {"holidays": options.place, "recurring": options.rules}
    # In months it allows for every calendar effect too.
    calendar = {"calendar": None} if has_months(analysis.reading.series) else {}
    bare = analysis.changed({**_IRRELEVANT, **calendar, **undeclined})
    # It withstands disruptions, so what is set aside later does not change what it finds.
    shifts = [text for text in options.event if text.strip().lower().startswith("shift")]
    proposal = _proposal(bare.changed({"leave_out": None, "-event": shifts}))
    if proposal and not _can_take(bare, proposal.action.changes):
        proposal = _proposal(bare)
    if not proposal or not options.declines_days:
        return proposal
    action = Action(proposal.action.label, {**undeclined, **proposal.action.changes})
    return replace(proposal, action=action)


def recurring_for(analysis: Analysis) -> Proposal | None:
    """Propose what recurs, unless it is declined or would have hurt past forecasts."""
    if analysis.settings.inputs.declines_days or not (proposal := what_recurs(analysis)):
        return None
    return None if proposal.hurts else proposal


def left_by_the_fit(analysis: Analysis) -> Proposal | None:
    """Find what recurs and would not hurt, if the fit has more large errors than chance gives.

    Most fits have not, and are spared the search.
    """
    errors = analysis.fit.residuals[~np.isnan(analysis.fit.residuals)]
    sizes = np.abs(errors) / (robust_spread(errors) or np.inf)
    counts = np.count_nonzero(sizes[:, None] > _LARGE, axis=0)
    chances = special.bdtrc(counts - 1, len(errors), 2 * special.ndtr(-_LARGE))
    proposal = what_recurs(analysis) if (chances[counts > 1] < _BY_CHANCE).any() else None
    return None if proposal and proposal.hurts else proposal


def among_the_left_out(analysis: Analysis) -> Proposal | None:
    """Find what recurs in several spans that are left out. The action also puts those back."""
    series = analysis.prepared.original
    if len(series.left_out) < 2:
        return None
    whole = analysis.changed({**_IRRELEVANT, "leave_out": None})
    if not (proposal := what_recurs(whole)) or proposal.hurts:
        return None
    due, spans = (
        steps_under(proposal, whole),
        parse_spans(analysis.settings.preparation.leave_out, series),
    )
    back = [text for text, span in spans.items() if due[span.start : span.stop].mean() >= 0.5]
    action = Action(
        "Put them back and allow for them", {**proposal.action.changes, "-leave_out": back}
    )
    return replace(proposal, action=action) if back[1:] else None


def disruptions_beside(proposal: Proposal | None, analysis: Analysis) -> list[Disruption]:
    """The disruptions that are left once any proposal is taken."""
    return (analysis.changed(proposal.action.changes) if proposal else analysis).disruptions


def with_recurring(analysis: Analysis) -> Analysis:
    """The analysis once what recurs is allowed for."""
    proposal = recurring_for(analysis)
    return analysis.changed(proposal.action.changes) if proposal else analysis


def steps_under(proposal: Proposal, analysis: Analysis) -> Booleans:
    """The steps of the range on which a proposal's new terms act, or the series is shut."""
    before, after = regressors_of(analysis.inputs), analysis.changed(proposal.action.changes).inputs
    new = [x != 0 for name, x in regressors_of(after).items() if name not in before]
    shut = [one.shut for one in after if one.shut is not None]
    return np.any([np.zeros(len(analysis.prepared.series), bool), *new, *shut], axis=0)


@stage(stages.INPUTS)
def _proposal(analysis: Analysis) -> Proposal | None:
    given = analysis.settings.inputs
    found = find_recurrence(analysis.prepared, given, analysis.inputs)
    if not (proposal := proposal_of(found, given, analysis.prepared.original)):
        return None
    if not _can_take(analysis, proposal.action.changes):
        return None
    after = analysis.changed(proposal.action.changes).prepared
    with suppress(InputError):  # Hours may have values on a day that has too few for a mean.
        return replace(proposal, hurts=_hurts(given, found.options, after))
    return proposal


def _can_take(analysis: Analysis, changes: Changes) -> bool:
    """Whether every new term falls on some value."""
    try:
        return bool(analysis.changed(changes).inputs)
    except InputError:
        return False


def _hurts(before: InputOptions, after: InputOptions, prepared: Prepared) -> bool:
    """Whether the later options make past forecasts worse. Hours are judged day by day."""
    series, period, horizon = prepared.original, prepared.period, _MONTHS_AHEAD
    if has_days(series) or has_weeks(series):
        days = Departures.of(series, None)
        series = days.series.with_values(np.where(days.usable, days.series.values, np.nan))
        horizon = _WEEKS_AHEAD
    if has_days(series):
        series = series.at(np.flatnonzero(trading_weekdays(series)[weekdays_of(days_of(series))]))
        period, horizon = len(np.unique(weekdays_of(days_of(series)))), _DAYS_AHEAD
    steps, usable = replace(prepared, original=series), ~np.isnan(series.values)
    without, with_them = (
        regressors_of(recurring_inputs(options, steps, series, usable))
        for options in (before, after)
    )
    if without.keys() == with_them.keys():
        return False
    return hurts(in_logs_if_positive(series.values), period, without, with_them, horizon)
