"""The normal equations of many gaps, from the inverse autocovariances.

As in `exact`, each gap is an unknown added to z = φ(B) w, and so is the presample's effect. Their
columns are never formed. If the filter 1 / θ(B) ran on for ever, the cross-product of two gaps
would be the model's inverse autocovariance at their distance (Cleveland 1972). Those die away, so
the gaps make a matrix of blocks. Free unknowns just past the end cancel all that follows it.
They, the presample and the gaps among the first values form a small border to that matrix.
"""

from itertools import pairwise

import numpy as np
from scipy.linalg.lapack import dgetrf, dgetri

from analytics.arima.likelihood.blocks import BlockTridiagonal, cholesky, inverse_from
from analytics.arima.likelihood.filters import lagged_products
from analytics.arima.likelihood.inverse_covariances import InverseCovariances
from analytics.arima.likelihood.presample import presample_covariance
from analytics.arima.likelihood.sample import Sample
from analytics.core.arrays import Floats, Integers

# The fewest gaps in a block, so that the cost of each call to LAPACK is shared among many.
_SMALLEST_BLOCK = 40


def block_edges(times: Integers, reach: int) -> list[int]:
    """Cuts the gaps into blocks, such that those in blocks that do not adjoin are out of reach."""
    edges = [0]
    while edges[-1] < len(times):
        near = int(times.searchsorted(times[max(edges[-1] - 1, 0)] + reach))
        edges.append(min(max(near, edges[-1] + _SMALLEST_BLOCK), len(times)))
    return edges


class _Products:
    """Cross-products under the endless filter, at distances either side of `middle`.

    `units` are those of two single values of z, `mixed` of a gap and such a value, and `gaps` of
    two gaps. Each ends in zeros, which stand for any greater distance.
    """

    def __init__(self, covariances: InverseCovariances, differences: tuple[int, ...]) -> None:
        self._covariances, self._differences = covariances, differences
        self._arma, values = covariances.arma, covariances.values
        self._margin = max(self._arma.ar_lags, default=0) + sum(differences) + 1
        self.middle = len(values) - 1 + self._margin
        self.units = np.pad(np.concatenate((values[:0:-1], values)), self._margin)
        self._mixed_before_ar = self._differenced(self.units)
        self.mixed = self._arma.times_ar(self._mixed_before_ar)
        self._gaps_before_ar = self._differenced(self.mixed[::-1])
        self.gaps = self._arma.times_ar(self._gaps_before_ar)

    def places(self, rows: Integers, columns: Integers) -> Integers:
        """Where the product of each row's time with each column's is kept."""
        places = (columns + self.middle) - rows[:, None]
        return np.clip(places, 0, 2 * self.middle, out=places)

    def summed(self, places: Integers, slope: Floats) -> Floats:
        """Convert a gradient in the entries taken from `places` to one in all the products."""
        return np.asarray(np.bincount(places.ravel(), slope.ravel(), len(self.units)), float)

    def slopes(self, units: Floats, mixed: Floats, gaps: Floats) -> tuple[Floats, Floats]:
        """Convert gradients in the three kinds of product to gradients in the AR and MA terms."""
        arma, gaps = self._arma, (gaps + gaps[::-1]) / 2
        gaps[[0, -1]] = mixed[[0, -1]] = 0.0
        ar_slope = lagged_products(mixed, self._mixed_before_ar, arma.ar_lags, arma.degree)
        ar_slope += 2 * lagged_products(gaps, self._gaps_before_ar, arma.ar_lags, arma.degree)
        mixed = mixed + arma.times_ar(self._differenced(gaps))
        units = units + arma.times_ar(self._differenced(mixed[::-1]))
        folded = (units + units[::-1])[self.middle : -self._margin]
        folded[0] /= 2
        return ar_slope, self._covariances.ma_slope(folded)

    def _differenced(self, values: Floats) -> Floats:
        for lag in self._differences:
            values = np.concatenate((values[:lag], values[lag:] - values[:-lag]))
        return values


class Unknowns:
    """The normal equations of the gaps and the border, and their determinant's share."""

    def __init__(self, sample: Sample, covariances: InverseCovariances) -> None:
        arma = self._arma = covariances.arma
        n, r = len(sample.columns), arma.degree
        depth = self._depth = sample.depth(arma)
        early = self._early = int(sample.gaps.searchsorted(sample.start_up))
        times = sample.gaps[early:] - sample.start_up
        products = self._products = _Products(covariances, sample.differences)
        self._sample = sample

        self._blocks = [slice(*ends) for ends in pairwise(block_edges(times, products.middle))]
        self._own = [products.places(times[one], times[one]) for one in self._blocks]
        self._next = [products.places(times[a], times[b]) for a, b in pairwise(self._blocks)]
        self._gaps = BlockTridiagonal(
            *([products.gaps[at] for at in places] for places in (self._own, self._next))
        )

        # The border's unknowns act on the first rows of z, and on those past its end.
        ends = np.concatenate((np.arange(depth), n + np.arange(depth)))
        self._to_ends, self._among_ends = products.places(times, ends), products.places(ends, ends)
        self._links = products.mixed[self._to_ends]
        self._solved_links = self._gaps.solve(self._links)
        self._early_effects = sample.early_gap_effects(depth)
        self._early_loadings = arma.times_ar(self._early_effects)
        among_ends = products.units[self._among_ends]
        self._loaded = self._to_border((among_ends - self._links.T @ self._solved_links).T).T
        self._border = self._to_border(self._loaded)

        # The presample's unknowns are multipliers of Ω, which may be singular.
        self.omega, self._omega_pullback = presample_covariance(arma)
        system = self._border.copy()
        system[:, :r] = system[:, :r] @ self.omega
        system[:r, :r] += np.eye(r)
        lu, pivots, singular = dgetrf(system)
        if singular:
            raise np.linalg.LinAlgError("The observations do not determine the gaps.")
        self._inverse = dgetri(lu, pivots, lwork=64 * len(lu))[0]
        self._future, of_the_future = cholesky(among_ends[depth:, depth:])
        of_the_border = float(np.log(np.abs(lu.diagonal())).sum())
        self.log_determinant = self._gaps.log_determinant + of_the_border - of_the_future

    def estimate(self, back: Floats) -> tuple[Floats, Floats]:
        """The gaps' amounts and the presample's multipliers, from z filtered both ways."""
        r, early, depth = self._arma.degree, self._early, self._depth
        by_gap = (self._sample.gap_effects.T @ self._arma.times_ar(back[::-1])[::-1])[early:]
        by_end = -self._solved_links.T @ by_gap
        by_end[:depth] += back[:depth]
        border = self._inverse @ self._to_border(by_end)
        at_ends = self._to_rows(np.vstack((self.omega @ border[:r], border[r:])))
        amounts = self._gaps.solve(by_gap) - self._solved_links @ at_ends
        return np.vstack((border[r : r + early], amounts)), border[:r]

    def slopes(self, omega_slope: Floats) -> tuple[Floats, Floats]:
        """The log determinant's gradient in the AR and MA terms, plus that from a gradient in Ω."""
        arma, products, depth, r = self._arma, self._products, self._depth, self._arma.degree
        posterior = np.vstack((self.omega @ self._inverse[:r], self._inverse[r:]))
        at_ends = self._to_rows(self._to_rows(posterior.T).T)
        links, shared = self._solved_links, self._solved_links @ at_ends
        own, following = self._gaps.inverse_blocks()
        for block, one in zip(own, self._blocks, strict=True):
            block += shared[one] @ links[one].T
        for block, (one, other) in zip(following, pairwise(self._blocks), strict=True):
            block += shared[one] @ links[other].T
            block *= 2
        at_ends[depth:, depth:] -= inverse_from(self._future)
        ar_slope, ma_slope = products.slopes(
            products.summed(self._among_ends, at_ends),
            products.summed(self._to_ends, -2 * shared),
            products.summed(_joined(self._own + self._next), _joined(own + following)),
        )
        early = 2 * self._loaded[:depth] @ posterior[:, r : r + self._early]
        ar_slope += lagged_products(early, self._early_effects, arma.ar_lags, r)
        through_omega = self._omega_pullback(omega_slope + self._inverse[:r] @ self._border[:, :r])
        return ar_slope + through_omega[0], ma_slope + through_omega[1]

    def _to_rows(self, border: Floats) -> Floats:
        """What the border's unknowns add to the rows at the ends. All but a gap have one row."""
        r, free = self._arma.degree, self._arma.degree + self._early
        first = self._early_loadings @ border[r:free]
        first[:r] += border[:r]
        return np.vstack((first, border[free:]))

    def _to_border(self, rows: Floats) -> Floats:
        """The transpose of `_to_rows`."""
        first, last = rows[: self._depth], rows[self._depth :]
        return np.vstack((first[: self._arma.degree], self._early_loadings.T @ first, last))


def _joined(blocks: list[np.ndarray]) -> np.ndarray:
    return np.concatenate([block.ravel() for block in blocks])
