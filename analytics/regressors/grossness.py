"""The one meaning of "gross", for a single date and for a span.

The costs were tuned on 28 series of US retail sales (docs/benchmarks.md). The other thresholds are
judgements, and docs/advice.md states the rules that they make.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from analytics.core.arrays import Floats, Integers
from analytics.core.polynomials import divided_by, impulse_response
from analytics.core.series import Span
from analytics.regressors.signatures import RIDGE, Signatures

# The variances that each point of a span must explain.
_COST = 2.0
# In a series longer than this, 20 years of months, that cost grows with the log of the length.
_USUAL_LENGTH = 240
# How many variances more each point must explain than the one before, up to that length.
_RISING_COST = 0.25
# The further variances that a span of 0, 1, or 2 and more points must explain, lest a shift or a
# wild value take its ordinary neighbours along.
_OPENING_COSTS = np.cumsum([0.0, 3.0, 7.0])
# The probability that a clean error is gross: so small that even a long series seldom has one.
_CHANCE = 1e-7
# A smooth series makes small errors, so a disruption must also be this many standard errors of a
# forecast from before it. A shift after a span is clear at the same number.
_CLEAR_RATIO = 3.0
# That forecast is taken to be at least this many steps ahead.
_LEAD = 5
# The local variance is from this many points on each side of a span: a year of months.
_NEIGHBOURS = 12
# A series has not recovered if the shift after a span is over this share of its largest departure.
_UNRECOVERED_SHARE = 1 / 3
SHIFTED = 2.0
"""In standard errors, the shift after a span that counts as one."""
LONGEST_AT_THE_END = 3
"""More odd points than this at the end of a series are its new course."""
# A disruption at the end, from which no return has been seen, must be this many times as large.
_UNCONFIRMED = 2.0


def gross_limit(df: int) -> float:
    """The t ratio that is gross: 5.3 in a long series, and more where the variance is uncertain."""
    return float(-special.stdtrit(df, _CHANCE / 2))


def cost_of(points: Integers | int, n: int) -> Floats:
    """The variances that a span of so many points must explain, in a series of `n`.

    As in BIC, a point costs more in a longer series. The cost also rises with the span's share of
    the series, since a long span keeps a model from learning what has changed.
    """
    length = max(n / _USUAL_LENGTH, 1)
    each = _COST + np.log(length) + _RISING_COST / length * points / 2
    return np.asarray(_OPENING_COSTS[np.minimum(points, 2)] + points * each)


def is_enough(gain: float, points: int, rest: Signatures) -> bool:
    """Whether a span's gain, in variances, passes the limit. One point needs no more than that."""
    cost = cost_of(points, len(rest.errors)) - cost_of(min(points, 1), len(rest.errors))
    return bool(gain - cost > gross_limit(rest.df) ** 2)


@dataclass(frozen=True, eq=False)
class SpanRegression:
    """The regression on a pulse at each point of the `spans`, and a shift after each.

    `rest` is what they leave. The `covariance` of their `sizes` is for errors of variance 1.
    """

    spans: Sequence[Span]
    rest: Signatures
    sizes: Floats
    covariance: Floats

    @classmethod
    def of(cls, base: Signatures, spans: Sequence[Span]) -> Self:
        signatures = base.unexplained(base.of_spans(spans))
        products = signatures.T @ signatures + RIDGE * np.eye(signatures.shape[1])
        covariance = np.asarray(np.linalg.inv(products), float)
        return cls(
            spans, base.without(signatures), covariance @ (base.errors @ signatures), covariance
        )

    def shift_after(self, span: Span) -> tuple[float, float]:
        """The size of the level shift after a span, and its absolute t ratio."""
        at = self._columns(span)[-1]
        size = float(self.sizes[at])
        return size, abs(size) / float(self.covariance[at, at]) ** 0.5 / self.rest.spread

    def is_still_out(self, span: Span) -> bool:
        """Whether the shift after a span is clear, and much of the span's largest departure."""
        (shift, ratio), sizes = self.shift_after(span), self.sizes[self._columns(span)]
        return bool(ratio > _CLEAR_RATIO and abs(shift) > _UNRECOVERED_SHARE * np.abs(sizes).max())

    def back_at(self, span: Span, within: int) -> int | None:
        """The index at which over half of the shift after a span is undone, if it mostly stays so.

        The series' path is told from the forecast's errors, over the next `within` steps.
        """
        errors = self.rest.errors[span.stop :][:within]
        path = divided_by(errors, self.rest.pulse[: len(errors)]) / self.shift_after(span)[0]
        if len(path) < 2 or not np.median(path) < -0.5:
            return None
        return self.rest.next_seen(span.stop + max(int(np.argmax(path < -0.5)), 1))

    def is_gross(self, span: Span, periods: Sequence[int], spread: float) -> bool:
        """Whether a span, or a first part, passes the limit for its length and the forecast error.

        `spread` is that of the errors once every disruption is out.
        """
        own = self._columns(span)
        sizes, variance = self.sizes[own], self._variance_about(span, periods, spread)
        at_the_end = span.stop >= len(self.rest.errors) - LONGEST_AT_THE_END
        if at_the_end and (len(span) > LONGEST_AT_THE_END or self.shift_after(span)[1] > SHIFTED):
            variance *= _UNCONFIRMED**2
        # As a shift at each point in turn, which gives the gain of every first part of the span.
        to_shifts = np.diff(np.eye(len(own)), axis=0, prepend=0)
        precision = np.linalg.inv(to_shifts @ self.covariance[own][:, own] @ to_shifts.T)
        gains = (
            np.cumsum(
                (to_shifts @ sizes @ np.linalg.cholesky(precision + RIDGE * np.eye(len(own)))) ** 2
            )
            / variance
        )
        enough = (is_enough(gain, points, self.rest) for points, gain in enumerate(gains))
        return self._exceeds_forecast_error(sizes, variance) and any(enough)

    def _exceeds_forecast_error(self, sizes: Floats, variance: float) -> bool:
        """Whether the series swings, at some step, far beyond a forecast from before the span."""
        # No smooth series jumps and comes straight back, so one value needs no such allowance.
        leads = np.maximum(np.arange(len(sizes)), 0 if len(sizes) == 2 else _LEAD - 1)
        response = impulse_response(np.ones(1), self.rest.pulse[: leads[-1] + 1], leads[-1] + 1)
        errors = np.sqrt(variance * np.cumsum(response**2)[leads])
        path = np.r_[0, sizes]
        swings = (np.maximum.accumulate(path) - np.minimum.accumulate(path))[1:]
        return bool((swings > _CLEAR_RATIO * errors).any())

    def _variance_about(self, span: Span, periods: Sequence[int], spread: float) -> float:
        """The errors' variance overall, near a span or in its season, whichever is largest.

        A season that has changed for good shows in the same places of the next cycles.
        """
        squares = np.minimum(self.rest.studentised**2, (gross_limit(self.rest.df) * spread) ** 2)
        squares[span.start : span.stop + 1] = np.nan
        at, own = np.arange(len(squares)), np.arange(span.start, max(span.stop, span.start + 1))
        distance = np.maximum(span.start - at, at - span.stop)
        groups = [squares[distance <= _NEIGHBOURS]]
        for period in periods:
            in_season = np.isin(at % period, own % period)
            groups += [squares[in_season], squares[in_season & (distance <= 2 * period)]]
        known = (group[~np.isnan(group)] for group in groups)
        # The largest of several estimates would be too large, so each gives up a standard error.
        local = (group.mean() / (1 + (2 / len(group)) ** 0.5) for group in known if len(group) > 1)
        return max([spread**2, *local])

    def _columns(self, span: Span) -> Integers:
        counts = [len(self.rest.points_in(one)) + 1 for one in self.spans]
        at = self.spans.index(span)
        return sum(counts[:at]) + np.arange(counts[at])
