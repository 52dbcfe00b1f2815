"""The one meaning of "gross", for a single date and for a span."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from analytics.core.arrays import Floats, Integers
from analytics.core.polynomials import divided_by, impulse_response
from analytics.core.series import Span
from analytics.regressors.traces import RIDGE, Traces


def _e(n, d):
    return float(os.environ.get(n, d))


COST_OF_A_POINT = _e("CP", 4)
"""What each point of a span must explain, in variances."""
_CHANCE = _e("CH", 1e-7)
# A smooth series makes small errors, so a disruption must also be this many standard errors of a
# forecast so many steps ahead.
_PLAIN_TO_SEE, _LEAD = _e("PL", 3), 5
_NEIGHBOURS = 12
# Departures that come back a season later, but for this share of their variance, are a new season.
_REPEATED = 0.5


def gross_limit(df: int) -> float:
    """In standard errors: 5.3 in a long series, and more where the variance is uncertain."""
    return float(-special.stdtrit(df, _CHANCE / 2))


@dataclass(frozen=True, eq=False)
class SpanRegression:
    """The regression on a pulse at each point of the `spans`, and a shift after each.

    `rest` is what they leave. The `covariance` of their `sizes` is for errors of variance 1.
    """

    spans: Sequence[Span]
    rest: Traces
    sizes: Floats
    covariance: Floats

    @classmethod
    def of(cls, base: Traces, spans: Sequence[Span]) -> Self:
        traces = base.unexplained(base.of_spans(spans))
        covariance = np.linalg.inv(traces.T @ traces + RIDGE * np.eye(traces.shape[1]))
        return cls(spans, base.without(traces), covariance @ (base.errors @ traces), covariance)

    def shift_after(self, span: Span) -> tuple[float, float]:
        """Its size, and how many standard errors that is from zero."""
        at = self._columns(span)[-1]
        size = float(self.sizes[at])
        return size, abs(size) / float(self.covariance[at, at]) ** 0.5 / self.rest.spread

    def back_at(self, span: Span, within: int) -> int | None:
        """Where the series has undone over half of the shift after a span, if it mostly has.

        What it does is told from the forecast's errors, over the next so many steps.
        """
        errors = self.rest.errors[span.stop :][:within]
        path = divided_by(errors, self.rest.pulse[: len(errors)]) / self.shift_after(span)[0]
        if len(path) < 2 or not np.median(path) < -0.5:
            return None
        return self.rest.next_seen(span.stop + max(int(np.argmax(path < -0.5)), 1))

    def is_gross(self, span: Span, periods: Sequence[int]) -> bool:
        """Whether it passes the limit after paying for its length, and is plain to the eye."""
        own, variance = self._columns(span), self._variance_about(span, periods)
        sizes = self.sizes[own]
        gain = sizes @ np.linalg.solve(self.covariance[own][:, own], sizes) / variance
        response = impulse_response(np.ones(1), self.rest.pulse[:_LEAD], _LEAD)
        return bool(
            gain - COST_OF_A_POINT * (len(own) - 1) > gross_limit(self.rest.df) ** 2
            and np.ptp(np.r_[0, sizes]) > _PLAIN_TO_SEE * np.sqrt(variance * (response @ response))
            and not any(self._is_a_new_season(span, period) for period in periods)
        )

    def _variance_about(self, span: Span, periods: Sequence[int]) -> float:
        """That of the errors overall, nearby or in its season, whichever is largest."""
        squares = self.rest.studentised**2
        squares[span.start : span.stop + 1] = np.nan
        groups = [squares[max(span.start - _NEIGHBOURS, 0) : span.stop + _NEIGHBOURS]]
        for period in periods:
            places = np.arange(span.start, max(span.stop, span.start + 1)) % period
            groups.append(squares[np.isin(np.arange(len(squares)) % period, places)])
        known = (group[~np.isnan(group)] for group in groups)
        return max([self.rest.spread**2, *(group.mean() for group in known if len(group) > 2)])

    def _is_a_new_season(self, span: Span, period: int) -> bool:
        """Whether its departures repeat themselves until the last season of the series."""
        sizes = self.sizes[self._columns(span)[:-1]]
        if len(sizes) <= period + 1 or span.stop + period < len(self.rest.errors):
            return False
        return bool(np.var(sizes[period:] - sizes[:-period]) < _REPEATED * np.var(sizes[period:]))

    def _columns(self, span: Span) -> Integers:
        counts = [len(self.rest.points_in(one)) + 1 for one in self.spans]
        at = self.spans.index(span)
        return sum(counts[:at]) + np.arange(counts[at])
