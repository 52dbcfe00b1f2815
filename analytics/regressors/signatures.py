"""The signature that an event would leave in a model's errors, were its coefficients to stay.

The model's filter turns the series into independent errors, and an event into its signature.
Testing an event is then least squares (Chen and Liu 1993). The filter's start, the gaps and the
regressors are unknowns of the same regression.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from analytics.core.arrays import Booleans, Floats, Integers, robust_spread, standardised
from analytics.core.gaps import interpolate, latest_stretch
from analytics.core.polynomials import impulse_response
from analytics.core.series import Span
from analytics.preparation.spans import runs_of

# The most missing values that are estimated, since each adds a column. The longest gaps come first,
# and the rest are interpolated.
_MOST_UNKNOWN = 300
# A column is explained already, but for rounding, if less than this share of it is its own.
_NOTHING_NEW = 1e-6
RIDGE = 1e-8
"""Added to the products of signatures, so that one which says nothing new has no effect."""
# A spread this small, in a standardised series, is rounding error.
_ROUNDING = 1e-9
# An error says little if the unknowns take up more than this share of it: just over a half.
_MOST_LEVERAGE = 0.55


@dataclass(frozen=True, eq=False)
class Signatures:
    """A filtered series' errors, against which the signature of any event can be tested.

    `errors` are what the unknowns leave, and `explained` is an orthonormal basis for the unknowns.
    `pulse` is the signature of a pulse at the first point. `seen` marks the points with a value.
    """

    errors: Floats
    explained: Floats
    pulse: Floats
    seen: Booleans

    @classmethod
    def of(
        cls,
        values: Floats,
        ar: Floats,
        ma: Floats,
        regressors: Iterable[Floats],
        period: int | None,
    ) -> Self:
        """Filter values that begin and end with an observed one. `ar` includes any differences."""
        n, seen = len(values), ~np.isnan(values)
        filled = standardised(latest_stretch(values, n, period).values)
        pulse, carried = impulse_response(ar, ma, n), impulse_response(np.ones(1), ma, n)
        gaps = sorted(runs_of(np.flatnonzero(~seen)), key=len, reverse=True)
        unknown = [at for gap in gaps for at in range(gap.start, gap.stop)][:_MOST_UNKNOWN]
        start_up = range(min(max(len(ar), len(ma)) - 1, n))
        bare = cls(_filtered(filled, pulse), np.zeros((n, 0)), pulse, seen)
        columns = [bare.of_columns(interpolate(x)[:, None]) for x in regressors]
        return bare.without(_delayed(carried, start_up)).without(
            np.hstack([*columns, _delayed(pulse, unknown)])
        )

    def of_columns(self, columns: Floats) -> Floats:
        """The signatures of regressors, each scaled to a largest value of 1."""
        sizes = np.maximum(np.abs(columns).max(axis=0), np.finfo(float).tiny)
        return _filtered(columns / sizes, self.pulse)

    def of_shifts(self, indices: Iterable[int]) -> Floats:
        return _delayed(self.pulse.cumsum(), indices)

    def of_spans(self, spans: Sequence[Span]) -> Floats:
        """For each span, the signatures of a pulse at each point and of a shift after the last."""
        columns = [np.zeros((len(self.pulse), 0))]
        for span in spans:
            columns += [_delayed(self.pulse, self.points_in(span)), self.of_shifts([span.stop])]
        return np.hstack(columns)

    def points_in(self, span: Span) -> Integers:
        return span.start + np.flatnonzero(self.seen[span.start : span.stop])

    def next_seen(self, index: int) -> int:
        return index + int(self.seen[index:].argmax())

    def unexplained(self, signatures: Floats) -> Floats:
        return signatures - self.explained @ (self.explained.T @ signatures)

    def without(self, signatures: Floats) -> Self:
        """A copy with these signatures regressed out of the errors, as further unknowns."""
        if not signatures.shape[1]:
            return self
        rest = self.unexplained(signatures)
        shares, directions = np.linalg.eigh(rest.T @ rest)
        new = shares > _NOTHING_NEW**2 * max(shares[-1], 1) * len(rest)
        basis = self.unexplained(rest @ (directions[:, new] / np.sqrt(shares[new])))
        errors = self.errors - basis @ (basis.T @ self.errors)
        return replace(self, errors=errors, explained=np.hstack((self.explained, basis)))

    @cached_property
    def studentised(self) -> Floats:
        """The errors on one scale, with NaN where they say little."""
        leverage = np.einsum("ij,ij->i", self.explained, self.explained)
        telling = self.seen & (leverage < _MOST_LEVERAGE)
        return self.errors / np.sqrt(np.where(telling, 1 - leverage, np.nan))

    @cached_property
    def spread(self) -> float:
        return max(robust_spread(self.studentised), _ROUNDING)

    @property
    def is_exact(self) -> bool:
        """Whether the errors are mostly no more than rounding."""
        return self.spread == _ROUNDING

    @property
    def df(self) -> int:
        """The degrees of freedom of the spread."""
        return max(len(self.errors) - self.explained.shape[1], 1)

    def ratios(self, persistence: float, *, roughly: bool = False) -> Floats:
        """Chen and Liu's statistic at every date, for an event that fades at this rate.

        `roughly` is far quicker with many unknowns, and understates an event that they resemble.
        """
        fading = np.power(persistence, np.arange(len(self.pulse)), dtype=float)
        signature = _filtered(self.pulse, fading)
        free = energy = np.cumsum(signature**2)[::-1]
        if not roughly:
            free = energy - np.sum(_sums_ahead(self.explained, signature) ** 2, axis=1)
        testable = self.seen & (free > _NOTHING_NEW * energy.max())
        size = self.spread * np.sqrt(np.where(testable, free, np.inf))
        return _sums_ahead(self.errors, signature) / size

    def gains(self, indices: Integers) -> Floats:
        """The fall in the sum of squares from adding a level shift at each index in turn."""
        first = int(indices[0])
        signatures = _delayed(self.pulse.cumsum()[: len(self.pulse) - first], indices - first)
        known = signatures.T @ self.explained[first:]
        products = signatures.T @ signatures - known @ known.T + RIDGE * np.eye(len(indices))
        return (
            np.linalg.solve(np.linalg.cholesky(products), signatures.T @ self.errors[first:]) ** 2
        )


def _delayed(signature: Floats, delays: Iterable[int]) -> Floats:
    """A matrix with a column for each delay, which holds the signature delayed by so much."""
    windows = sliding_window_view(np.r_[np.zeros(len(signature)), signature], len(signature))
    return windows[len(signature) - np.fromiter(delays, int)].T


def _filtered(columns: Floats, weights: Floats) -> Floats:
    """At each t, the sum over j of weights[j] * columns[t - j]."""
    size = fft.next_fast_len(2 * len(weights), real=True)
    return fft.irfft(fft.rfft(columns.T, size) * fft.rfft(weights, size), size).T[: len(weights)]


def _sums_ahead(columns: Floats, weights: Floats) -> Floats:
    """At each t, the sum over j of weights[j] * columns[t + j]."""
    return _filtered(columns[::-1], weights)[::-1]
