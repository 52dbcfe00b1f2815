"""The differences: seasonal ones by the season's strength, regular ones by fitting both ways.

The tests of stationarity are easily misled, by a cycle above all. So the first model is fitted
with a difference and without, and the tests settle only a near tie.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from analytics.arima.model import Kind, Model
from analytics.arima.presentation import describe
from analytics.core.arrays import Floats, standardised
from analytics.core.errors import InputError
from analytics.core.formatting import listed
from analytics.core.polynomials import difference, inverse_roots
from analytics.core.significance import bic_evidence
from analytics.preparation.differences import (
    MOST_DIFFERENCES,
    MOST_POINTS,
    STRONG_SEASON,
    UnitRootTests,
    less_inputs,
    seasonal_strength,
    unit_root_tests,
)
from analytics.preparation.prepare import Prepared
from analytics.regressors.events import event_at
from analytics.regressors.matrix import within
from analytics.search.penalties import penalty
from analytics.search.tentative import identify_tentatively

# These are judgements, guided by the textbook and retail series of docs/benchmarks.md.

# Two models whose scores, in BIC, are closer than this leave the choice to the unit-root tests.
_TIED_SCORES = 1.0
# A factor whose terms sum to less than this has a root at 1, as a difference has.
_UNIT_ROOT_SUM = 0.05
# A seasonal MA factor whose terms sum to less than this undoes a seasonal difference.
UNDONE_SEASON = 0.03
# An inverse AR root within this of 1 takes years to tell from a difference, in monthly data.
_PERSISTENT_ROOT = 0.12
# The points that a lone level shift must have before it, and after it.
_FEWEST_ON_EACH_SIDE = 10

_COUNTS = ("no", "one", "two", "three")


@dataclass(frozen=True)
class Trial:
    """The first model for some differences, and its score over all the points: lower is better.

    `undone` says that its MA terms cancel a regular difference, leaving a fixed level. `persistent`
    says that, after a seasonal difference, its AR terms come close to a regular one.
    """

    model: Model
    constant: bool
    coefficients: Mapping[str, float]
    score: float
    undone: bool
    persistent: bool

    def __str__(self) -> str:
        return describe(self.model, self.constant)


@dataclass(frozen=True)
class DifferenceDecision:
    """The differences to take, as the lag of each in `lags`, and the evidence for them.

    `strengths` are the seasons', by period, for those that were open. `trials` and `tests` are by
    the number of regular differences, from 0.
    """

    lags: tuple[int, ...]
    strengths: Mapping[int, float]
    trials: tuple[Trial, ...] = ()
    tests: tuple[UnitRootTests, ...] = ()

    @property
    def diff(self) -> int:
        return self.lags.count(1)

    @property
    def rival(self) -> int | None:
        """Another number of regular differences that does about as well, if there is one."""
        for d, (fewer, more) in enumerate(pairwise(self.trials)):
            gain, tests = fewer.score - more.score, self.tests[d]
            disputed = gain > 0 and (tests.adf.rejects or not tests.kpss.rejects)
            grade = bic_evidence(abs(gain))
            close = grade == "slight" and not (more.undone and gain < 0)
            if self.diff in (d, d + 1) and (close or (disputed and grade != "strong")):
                return 2 * d + 1 - self.diff
        return None

    def is_plainly_more_than(self, diff: int) -> bool:
        """Whether the evidence against so few regular differences is strong."""
        if diff >= self.diff or not self.trials:
            return diff < self.diff
        return bic_evidence(self.trials[diff].score - self.trials[self.diff].score) == "strong"


def decide_differences(
    prepared: Prepared, regressors: Mapping[str, Floats], given: Mapping[int, int]
) -> DifferenceDecision:
    """Decide the seasonal differences, and then the regular ones.

    `given` holds the number of differences at each lag where the analyst has set it.
    """
    values, regressors = _latest(prepared, regressors)
    periods = prepared.periods
    seasonal, strengths = _seasonal(less_inputs(values, regressors), periods, regressors, given)

    def decide(seasonal: tuple[int, ...]) -> DifferenceDecision:
        if 1 in given:
            return DifferenceDecision((1,) * given[1] + seasonal, strengths)
        return replace(_regular(values, periods, seasonal, regressors), strengths=strengths)

    def root_at_one(decision: DifferenceDecision, kind: Kind, period: int) -> float:
        tried = decision.trials[decision.diff :]
        first = tried[0] if tried else _trial(values, periods, decision.lags, regressors)
        return first.model.seasonal_sum(kind, period, first.coefficients)

    decision = decide(seasonal)
    if seasonal or len(periods) != 1 or (period := periods[0]) not in strengths:
        return decision
    # A season that noise hides from STL may still last for good, as a seasonal AR term near 1 says.
    with suppress(InputError):
        if root_at_one(decision, "ar", period) < _UNIT_ROOT_SUM:
            lasting = decide((period,))
            if root_at_one(lasting, "ma", period) >= UNDONE_SEASON:
                return lasting
    return decision


def shift_for_a_difference(
    prepared: Prepared, regressors: Mapping[str, Floats], decision: DifferenceDecision
) -> int | None:
    """The index of one change of level that does far better than the decision's one difference."""
    values, regressors = _latest(prepared, regressors)
    if decision.lags != (1,) or not decision.trials:
        return None
    if not (at := _likeliest_break(less_inputs(values, regressors))):
        return None
    start = len(prepared.series) - len(values)
    shift = event_at(prepared.series, "shift", start + at)
    with_it = {**regressors, shift.name: shift.values(len(prepared.series))[start:]}
    other = _regular(values, prepared.periods, (), with_it)
    if other.lags or not other.trials:
        return None
    # Picking the date from all of them is charged as picking a lag is.
    gain = decision.trials[1].score - other.trials[0].score - 2 * np.log(len(values))
    return shift.index if bic_evidence(gain) == "strong" else None


def name_differences(lags: Sequence[int]) -> str:
    """Name differences in words, such as "one regular difference and one at lag 12"."""
    return listed(difference_phrases(lags)) if lags else "no differences"


def difference_phrases(lags: Sequence[int]) -> list[str]:
    parts: list[str] = []
    for lag in sorted(set(lags)):
        count = lags.count(lag)
        number = _COUNTS[count] if count < len(_COUNTS) else str(count)
        noun = "differences" if count > 1 else "difference"
        seasonal = f"{number} at lag {lag}" if parts else f"{number} {noun} at lag {lag}"
        parts.append(f"{number} regular {noun}" if lag == 1 else seasonal)
    return parts


def describe_split(decision: DifferenceDecision) -> str:
    """Name the models with and without a difference, if the evidence is split between them."""
    if decision.rival is None:
        return ""
    fewer, more = (decision.trials[d] for d in sorted((decision.diff, decision.rival)))
    which = "a second" if 2 in (decision.diff, decision.rival) else "a"
    return (
        f"The evidence on {which} regular difference is split: {more} has it, {fewer} does not, "
        "and neither fits clearly better."
    )


def _latest(
    prepared: Prepared, regressors: Mapping[str, Floats]
) -> tuple[Floats, dict[str, Floats]]:
    start = max(len(prepared.series) - MOST_POINTS, 0)
    # Where they are mostly gaps, the latest steps alone would say little.
    if np.isnan(prepared.series.values[start:]).mean() > 0.5:
        start = 0
    return prepared.series.values[start:], within(regressors, start, len(prepared.series))


def _seasonal(
    values: Floats,
    periods: Sequence[int],
    regressors: Mapping[str, Floats],
    given: Mapping[int, int],
) -> tuple[tuple[int, ...], dict[int, float]]:
    """The lags of the seasonal differences, and the strength of each season that was open.

    The longer season comes first, since its difference may remove the shorter one too.
    """
    lags = [lag for lag, count in given.items() if lag not in (1, *periods) for _ in range(count)]
    strengths = {}
    for period in reversed(periods):
        if period in given:
            lags += [period] * given[period]
        elif sum(lags) < len(values) and not _repeats(regressors, period):
            strength = seasonal_strength(difference(values, lags), period)
            if strength is not None:
                strengths[period] = strength
                if strength > STRONG_SEASON:
                    lags.append(period)
    return tuple(sorted(lags)), strengths


def _repeats(regressors: Mapping[str, Floats], period: int) -> bool:
    """Whether a regressor has this period, and so stands in for the difference that erases it."""
    return any(
        len(x) > period
        and np.nan_to_num(abs(difference(x, [period]))).max() < 1e-9 * np.nanmax(abs(x))
        for x in regressors.values()
    )


def _regular(
    values: Floats,
    periods: Sequence[int],
    seasonal: tuple[int, ...],
    regressors: Mapping[str, Floats],
) -> DifferenceDecision:
    tests = unit_root_tests(less_inputs(values, regressors), seasonal)
    # A second difference is seldom right, so the tests must ask for it before it is tried.
    steps = len(tests[: max(MOST_DIFFERENCES - len(seasonal), 0)])
    if steps == 2 and not tests[1].wanders:
        steps = 1
    try:
        trials = tuple(
            _trial(values, periods, (1,) * d + seasonal, regressors) for d in range(steps + 1)
        )
    except InputError:
        trials = ()
    diff = 0
    while diff < steps and _pays(tests[diff], *trials[diff : diff + 2]):
        diff += 1
    return DifferenceDecision((1,) * diff + seasonal, {}, trials if steps else (), tests)


def _pays(tests: UnitRootTests, fewer: Trial | None = None, more: Trial | None = None) -> bool:
    """Whether one more difference is worth taking. Without trials, the tests decide."""
    if fewer is None or more is None:
        return tests.wanders
    gain = fewer.score - more.score
    if more.undone:
        return bic_evidence(gain) == "strong"
    if fewer.persistent:
        return bic_evidence(-gain) == "slight"
    return tests.wanders if abs(gain) < _TIED_SCORES else gain > 0


def _trial(
    values: Floats, periods: Sequence[int], lags: Sequence[int], regressors: Mapping[str, Floats]
) -> Trial:
    """Fit and score the first model for these differences.

    Each regular difference costs a point, so the deviance is scaled up to the whole series.
    """
    tentative = identify_tentatively(values, periods, lags, regressors)
    first = tentative.first
    sample = tentative.screening.sample(first.constant)
    parameters = len(first.model.names) + len(sample.names) + 1
    charge = parameters * np.log(sample.size) + penalty(first.model, periods)
    whole = sample.size + lags.count(1)
    score = (first.score - charge) / sample.size * whole + charge
    undone = not first.constant and any(
        factor.kind == "ma"
        and factor.lags[0] == 1
        and factor.polynomial(first.coefficients).sum() < _UNIT_ROOT_SUM
        for factor in first.model.factors
    )
    regular = (f for f in first.model.factors if f.kind == "ar" and f.lags[0] == 1)
    roots = (inverse_roots(factor.polynomial(first.coefficients)) for factor in regular)
    persistent = max(lags, default=1) > 1 and any(
        (abs(x - 1) < _PERSISTENT_ROOT).any() for x in roots
    )
    return Trial(first.model, first.constant, first.coefficients, score, undone, persistent)


def _likeliest_break(values: Floats) -> int | None:
    """The index from which a second mean leaves the least sum of squares."""
    seen = np.flatnonzero(~np.isnan(values))
    before = np.arange(_FEWEST_ON_EACH_SIDE, len(seen) - _FEWEST_ON_EACH_SIDE + 1)
    if not len(before):
        return None
    sums = np.cumsum(standardised(values[seen]))[before - 1]
    return int(seen[before[np.argmax(sums**2 / (before * (len(seen) - before)))]])
