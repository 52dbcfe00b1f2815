"""The search for what no model should learn from: a wild value, a span of them, or a level shift.

A span, such as a lockdown, hides from a search for single dates, because each of its points is in
keeping with its neighbours. So every length is tried from each suspect date, and the level is free
to differ afterwards. A disruption also bends any model that is fitted with it in, so the search
fits none: it filters the series by the airline model with usual coefficients, and then by a short
autoregression of the errors, with the largest clipped. The costs were tuned on 28 series of US
retail sales (docs/benchmarks.md). The other thresholds are judgements.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np
import pandas as pd

from analytics.core.arrays import Booleans, Floats
from analytics.core.days import has_days, has_months
from analytics.core.effort import meter
from analytics.core.gaps import as_ordinary, latest_stretch
from analytics.core.polynomials import difference_polynomial, multiply
from analytics.core.series import Span
from analytics.correlation.acf import (
    ar_polynomial,
    autocorrelations,
    partial_autocorrelations,
    variance_profile,
)
from analytics.preparation.prepare import Prepared
from analytics.preparation.spans import runs_of
from analytics.regressors.calendars import calendar_inputs
from analytics.regressors.grossness import (
    LONGEST_AT_THE_END,
    SHIFTED,
    SpanRegression,
    cost_of,
    gross_limit,
    is_enough,
)
from analytics.regressors.matrix import regressors_of
from analytics.regressors.signatures import Signatures
from analytics.regressors.yearly_spans import comes_every_year

MOST_SEARCHED = 20_000
"""Of a longer series only this many of the latest points are searched."""
# The search stops at this many. So many are the series' nature, and only the largest then count.
MOST_DISRUPTIONS = 8

# The most points times period. A long period shortens the search, since the filter's start has an
# unknown for each place in it.
_MOST_CELLS = 2_500_000
# The nominal seconds for each point and unknown, for the estimate of the search's cost.
_SECONDS_A_CELL = 6e-7
# With fewer observed values than this, the errors' spread is too uncertain to judge by.
_FEWEST_POINTS = 10
# The filter's regular and seasonal MA coefficients: usual values for the airline model.
_USUAL_MA = -0.4
_USUAL_SEASONAL_MA = -0.7
# The highest order of the autoregression after that filter, unless there are two seasons.
_MOST_AR = 3
# Errors are clipped at this many standard deviations, so that outliers do not bend that fit.
_CLIP = 2.5
CALENDAR = ("trading-day", "leap-year", "easter:8")
"""The effects that are allowed for whether or not they pay, lest an Easter pass for another."""
# The fewest values from which their eight coefficients are estimated: five years of months.
_FEWEST_FOR_CALENDAR = 60
# How many dates are followed up for each of three statistics: pulse, shift and plain error.
_SUSPECTS = 3
# The standard errors by which such a date must stand out. This only screens, so it is lenient.
_SCREENING_LIMIT = 2.5
# A series of over this many points is long: 25 years of months.
_LONG_SERIES = 300
# The most points in a span, in a long series and in any other: six and three years of months.
_LONGEST_SPAN = 72
_LONGEST_IN_A_SHORT_SERIES = 36
# A span ends once its net gain is this many variances below its peak. Its calm points have then
# cost about what a disruption of their own would.
_MOST_FALL_FROM_PEAK = 35.0
# The variances that a span pays for each step by which it starts before a run's last suspect.
_COST_OF_A_LEAD = 1.5
# Where only the largest disruptions count, they must be this many times the least that would.
_DOMINANT_RATIO = 2.0
# Days and hours are first searched period by period, if the series has this many periods.
_FEWEST_PERIODS = 60
# The fewest periods in a span from that search. A shorter one is left to the search by points.
_FEWEST_IN_A_SPAN = 4


@dataclass(frozen=True)
class Disruption:
    """A `span` to leave out, and whether the level `shifts` after it. A lone shift's is empty."""

    span: Span
    shifts: bool = False


def find_disruptions(
    prepared: Prepared, regressors: Mapping[str, Floats], days: Mapping[str, Floats]
) -> list[Disruption]:
    """Find the disruptions that are not yet left out or among the regressors, in order of date.

    Zeros before a launch, and a long span in a series of days, hide the rest until they are out.
    The `days` that recur, such as holidays, are passed over: only a long span takes them along.
    """
    series, original = prepared.series, prepared.original.values
    if launch := _zeros_before_launch(original):
        return [Disruption(launch)]
    # Where most values are the same, as with rare events, every other one would be an outlier.
    if np.count_nonzero(original == np.nanmedian(original)) > series.observed / 2:
        return []
    if has_months(series) and series.observed >= _FEWEST_FOR_CALENDAR:
        regressors = {**regressors, **regressors_of(calendar_inputs(CALENDAR, series))}
    table = np.column_stack([series.values, *regressors.values()])
    table[np.isnan(table).any(axis=1), 0] = np.nan
    period = max(prepared.periods, default=None)
    recurring = np.any([np.zeros(len(series)), *days.values()], axis=0)
    table[:, 0] = as_ordinary(table[:, 0], recurring, period)

    def one_off(found: Iterable[Disruption]) -> list[Disruption]:
        whole = np.where(np.isnan(table[:, 0]), series.whole, table[:, 0])
        return [one for one in found if not comes_every_year(one.span, whole, prepared)]

    if has_days(series) and (slow := one_off(_slow_disruptions(table, prepared.periods))):
        return slow
    found = one_off(_disruptions_in(table, prepared.periods, series.left_out))
    return [part for one in found for part in _around(one, recurring)]


def _around(one: Disruption, recurring: Booleans) -> Iterator[Disruption]:
    """Yield the parts of a disruption that lie between the recurring steps, and any shift."""
    steps = np.arange(one.span.start, one.span.stop)
    if not recurring[steps].any():
        yield one
        return
    yield from map(Disruption, runs_of(steps[~recurring[steps]]))
    if one.shifts:
        yield Disruption(Span(one.span.stop, one.span.stop), shifts=True)


def _zeros_before_launch(values: Floats) -> Span | None:
    """The span of leading zeros, if it is over twice as long as any later run of zeros."""
    selling, zeros = np.flatnonzero(np.abs(values) > 0), np.flatnonzero(values == 0)
    if len(selling) <= LONGEST_AT_THE_END:
        return None
    before, after = zeros[zeros < selling[0]], zeros[zeros > selling[0]]
    if len(before) > 2 * max(map(len, runs_of(after)), default=1) and len(selling) > len(after):
        return Span(int(before[0]), int(selling[0]))
    return None


def _slow_disruptions(table: Floats, periods: Sequence[int]) -> list[Disruption]:
    """Find long spans in daily or finer data, from the median of each week or day.

    A lockdown that takes weeks to bite is no surprise on any one day, but is week by week. A
    holiday does not move the median.
    """
    if not periods or len(table) < _FEWEST_PERIODS * periods[0]:
        return []
    width, seen = periods[0], np.flatnonzero(~np.isnan(table[:, 0]))
    frame = pd.DataFrame(table[seen])
    frame -= frame.groupby(seen % width).transform("median")
    medians = frame.groupby(seen // width).median().reindex(range(seen[-1] // width + 1))
    season = [period // width for period in periods[1:] if period % width == 0]

    def first_seen(block: int) -> int:
        return int(seen[np.searchsorted(seen, block * width)])

    return [
        Disruption(Span(first_seen(one.span.start), first_seen(one.span.stop)), one.shifts)
        for one in _disruptions_in(medians.to_numpy(), season, (), only_dominant=True)
        if len(one.span) >= _FEWEST_IN_A_SPAN
    ]


def _disruptions_in(
    table: Floats, periods: Sequence[int], left_out: Sequence[Span], *, only_dominant: bool = False
) -> list[Disruption]:
    """Find the disruptions in the table's first column. The other columns are regressors."""
    stretch = latest_stretch(
        table[:, 0], min(MOST_SEARCHED, _MOST_CELLS // max(periods, default=1))
    )
    start, n = stretch.start, len(stretch.values)
    if n - stretch.filled < _FEWEST_POINTS:
        return []
    periods = [period for period in periods if 3 * period <= n - stretch.filled]
    signatures = whitened(table[start : start + n], periods)
    if signatures.is_exact:
        return []
    resumes = [x.stop - start for x in left_out if len(x) > 1 and start < x.stop < start + n]
    return [
        Disruption(Span(start + one.span.start, start + one.span.stop), one.shifts)
        for one in _search(
            signatures, periods, set(map(signatures.next_seen, resumes)), only_dominant
        )
    ]


def whitened(table: Floats, periods: Sequence[int]) -> Signatures:
    """Filter a table's first column, with no model fitted. The other columns are regressors."""
    values, *regressors = table.T
    period = max(periods, default=None)
    meter().expect(_SECONDS_A_CELL * len(values) * ((period or 0) + len(regressors) + 50))
    ar, ma = difference_polynomial([1, *periods[-1:]]), np.array([1, _USUAL_MA])
    if period:
        ma = multiply([ma, np.r_[1, np.zeros(period - 1), _USUAL_SEASONAL_MA]])
    else:
        regressors.append(np.arange(float(len(values))))
    usual = Signatures.of(values, ar, ma, regressors, period)
    if usual.is_exact:
        return usual
    errors = np.clip(usual.studentised / usual.spread, -_CLIP, _CLIP)
    n = int(np.count_nonzero(~np.isnan(errors)))
    most = min(periods[0] + 2 if periods[1:] else _MOST_AR, n // 10)
    partials = partial_autocorrelations(autocorrelations(errors, most))
    if not (order := variance_profile(partials, n).best_order(np.log(n))):
        return usual
    ar = multiply([ar, ar_polynomial(partials[:order])])
    return Signatures.of(values, ar, ma, regressors, period)


def _search(
    base: Signatures, periods: Sequence[int], resumes: Iterable[int], only_dominant: bool
) -> Iterator[Disruption]:
    """Find the likeliest spans in turn, keep those that are gross beside the rest, and merge them.

    The level is also free to differ where the series `resumes` after what is left out already.
    """
    n, free = len(base.errors), [Span(at, at) for at in sorted(resumes)]
    longest = _LONGEST_SPAN if n > _LONG_SERIES else _LONGEST_IN_A_SHORT_SERIES
    longest = min(longest, int(base.seen.sum()) // 3)
    signatures, gains = base.without(base.of_spans(free)), dict[Span, float]()
    while len(gains) + len(free) < MOST_DISRUPTIONS and (best := _likeliest(signatures, longest)):
        gain, span = best
        gains[span], signatures = gain, signatures.without(signatures.of_spans([span]))
    least = 0.0
    if only_dominant:
        least = (_DOMINANT_RATIO * gross_limit(signatures.df) * signatures.spread) ** 2
    # Where disruptions keep coming they are the series' nature, and only the dominant ones count.
    if gains and len(gains) + len(free) >= MOST_DISRUPTIONS:
        least = _DOMINANT_RATIO**2 * min(gains.values())
    gross: list[Span] = []
    # Each is judged with only the stronger ones out, so that what recurs is seen to recur.
    for span in (span for span in gains if gains[span] > least):
        joint = SpanRegression.of(base, [*gross, span, *(one for one in free if one != span)])
        if joint.is_gross(span, periods, signatures.spread):
            gross.append(span)
    joint = SpanRegression.of(base, _merged([*gross, *free]))
    while longer := next(_lengthened(joint, longest), None):
        joint = SpanRegression.of(base, _merged([*joint.spans, longer]))
    return _disruptions(joint, free, longest)


def _disruptions(joint: SpanRegression, free: Sequence[Span], longest: int) -> Iterator[Disruption]:
    """Turn a regression's spans into disruptions, and decide whether the level shifts after each.

    A shift is kept only if the series stays there. One in the last few points is a span.
    """
    n = len(joint.rest.errors)
    for span in joint.spans:
        least = gross_limit(joint.rest.df) if len(span) == 1 else SHIFTED
        shifts = joint.shift_after(span)[1] > least and not joint.back_at(span, longest)
        if shifts and span.start >= n - LONGEST_AT_THE_END and span not in free:
            yield Disruption(Span(span.start, n))
        elif shifts or len(span):
            yield Disruption(span, shifts)


def _likeliest(signatures: Signatures, longest: int) -> tuple[float, Span] | None:
    """The gain and the span that explains most for its length, or None if that is not enough."""
    seen = np.flatnonzero(signatures.seen)
    pulses, shifts = (signatures.ratios(persistence, roughly=True) for persistence in (0.0, 1.0))
    sizes = np.abs([pulses, shifts, signatures.errors / signatures.spread])[:, seen]
    ranked = ((int(at), one[at]) for one in sizes for at in np.argsort(-one)[:_SUSPECTS])
    if not (worst := {at for at, size in ranked if size > _SCREENING_LIMIT}):
        return None
    # A disruption may begin mildly, a step or two before its worst point.
    starts = np.unique([max(at - lead, 0) for at in worst for lead in range(3)])
    leads = {at: run.stop - 1 - at for run in runs_of(starts) for at in range(run.start, run.stop)}
    # No level rests on the last value alone, unless that is what is in question.
    stops = {at: None if at >= len(seen) - LONGEST_AT_THE_END else -1 for at in leads}
    steps = {at: seen[at : stops[at]][: longest + 1] for at in leads}
    gains, after = {at: signatures.gains(steps[at]) for at in leads}, signatures
    for _ in range(2):  # The spread is inflated until the span is out, so it is chosen again.
        variance = after.spread**2
        options = {at: _best_length(gains[at] / variance, len(signatures.errors)) for at in leads}
        at = max(options, key=lambda at: options[at][0] - _COST_OF_A_LEAD * leads[at])
        points = options[at][1]
        span = Span(int(steps[at][0]), int(steps[at][points]))
        after = signatures.without(signatures.of_spans([span]))
    gain = float(gains[at][: points + 1].sum())
    return (gain, span) if is_enough(gain / variance, points, after) else None


def _best_length(gains: Floats, n: int) -> tuple[float, int]:
    """The best span's net gain and number of points, from the gain of a shift at each in turn.

    A pulse at each point and a shift after them explain the same as a shift at each.
    """
    net = np.cumsum(gains) - cost_of(np.arange(len(gains)), n)
    over = np.maximum.accumulate(net) - net > _MOST_FALL_FROM_PEAK
    best = int(net[: over.argmax() or None].argmax())
    return float(net[best]), best


def _lengthened(joint: SpanRegression, longest: int) -> Iterator[Span]:
    """Yield longer spans, which take in a close neighbour or last until a shift is undone."""
    end = len(joint.rest.errors) - LONGEST_AT_THE_END
    for span, later in zip_longest(joint.spans, joint.spans[1:]):
        still_out = joint.is_still_out(span)
        if later is not None and later.stop - span.start <= longest and later.start < end:
            near = later.start - span.stop <= min(len(span), len(later))
            if near or (
                still_out and joint.shift_after(later)[0] / joint.shift_after(span)[0] < -0.5
            ):
                yield Span(span.start, later.stop)
        within = min(longest - len(span), end + 1 - span.stop)
        if still_out and within > 1 and (stop := joint.back_at(span, within)):
            yield Span(span.start, stop)


def _merged(spans: Iterable[Span]) -> list[Span]:
    """Sort spans by date, and merge those that touch."""
    merged: list[Span] = []
    for span in sorted(spans):
        if merged and span.start <= merged[-1].stop:
            merged[-1] = Span(merged[-1].start, max(merged[-1].stop, span.stop))
        else:
            merged.append(span)
    return merged
