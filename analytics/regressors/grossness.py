"""The one meaning of "gross", for a single date and for a span."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from analytics.core.arrays import Floats, Integers
from analytics.core.polynomials import divided_by, impulse_response
from analytics.core.series import Span
from analytics.regressors.signatures import RIDGE, Signatures

# In variances: what each point of a span must explain, up to a series of this length, and how much
# more each later point. The first two must do more besides, lest a shift or a wild value take its
# ordinary neighbours along.
_COST, _USUAL_LENGTH, _RISING_COST = 2.0, 240, 0.25
_OPENING_COSTS = np.cumsum([0.0, 3.0, 7.0])
_CHANCE = 1e-7
# A smooth series makes small errors, so a disruption must also be this many standard errors of a
# forecast so many steps ahead.
_PLAIN_TO_SEE, _LEAD = 3.0, 5
_NEIGHBOURS, _STILL_OUT = 12, 1 / 3
SHIFTED = 2.0
"""In standard errors, the shift after a span that counts as one."""
LONGEST_AT_THE_END = 3
"""More odd points than this at the end of a series are its new course."""
# What the series has not yet been seen to come back from must be so many times as large.
_UNCONFIRMED = 2.0


def gross_limit(df: int) -> float:
    """In standard errors: 5.3 in a long series, and more where the variance is uncertain."""
    return float(-special.stdtrit(df, _CHANCE / 2))


def cost_of(points: Integers | int, n: int) -> Floats:
    """What a span of so many points must explain, in a series of `n`.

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
        """Its size, and how many standard errors that is from zero."""
        at = self._columns(span)[-1]
        size = float(self.sizes[at])
        return size, abs(size) / float(self.covariance[at, at]) ** 0.5 / self.rest.spread

    def is_still_out(self, span: Span) -> bool:
        """Whether the shift after a span is plain, and much of the span's largest departure."""
        (shift, ratio), sizes = self.shift_after(span), self.sizes[self._columns(span)]
        return bool(ratio > _PLAIN_TO_SEE and abs(shift) > _STILL_OUT * np.abs(sizes).max())

    def back_at(self, span: Span, within: int) -> int | None:
        """Where the series has undone over half of the shift after a span, if it mostly has.

        What it does is told from the forecast's errors, over the next so many steps.
        """
        errors = self.rest.errors[span.stop :][:within]
        path = divided_by(errors, self.rest.pulse[: len(errors)]) / self.shift_after(span)[0]
        if len(path) < 2 or not np.median(path) < -0.5:
            return None
        return self.rest.next_seen(span.stop + max(int(np.argmax(path < -0.5)), 1))

    def is_gross(self, span: Span, periods: Sequence[int], spread: float) -> bool:
        """Whether it, or a first part, passes the limit for its length, and is plain to the eye.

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
        return self._is_plain(sizes, variance) and any(enough)

    def _is_plain(self, sizes: Floats, variance: float) -> bool:
        """Whether the series swings, by some step, far beyond a forecast from before the span."""
        # No smooth series jumps and comes straight back, so one value needs no such allowance.
        leads = np.maximum(np.arange(len(sizes)), 0 if len(sizes) == 2 else _LEAD - 1)
        response = impulse_response(np.ones(1), self.rest.pulse[: leads[-1] + 1], leads[-1] + 1)
        errors = np.sqrt(variance * np.cumsum(response**2)[leads])
        path = np.r_[0, sizes]
        swings = (np.maximum.accumulate(path) - np.minimum.accumulate(path))[1:]
        return bool((swings > _PLAIN_TO_SEE * errors).any())

    def _variance_about(self, span: Span, periods: Sequence[int], spread: float) -> float:
        """That of the errors overall, nearby or in its season, whichever is largest.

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
