"""What the ACF and the PACF at one lag are made of."""

from dataclasses import dataclass

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.errors import InputError
from analytics.correlation.acf import ar_polynomial, centred
from analytics.correlation.correlograms import Correlograms, without_empty_ends
from analytics.correlation.interpolation import with_expected_values

# The most pairs returned. More would only overlap in a scatter plot.
MOST_DRAWN = 1500


@dataclass(frozen=True, eq=False)
class LagDetail:
    """Pairs of points `lag` apart, before and after the points between them are accounted for.

    Of a long series' `pairs`, the arrays hold a sample spread over its whole length.
    """

    lag: int
    acf: float
    pacf: float
    pairs: int
    earlier: Floats
    later: Floats
    backward: Floats
    """The errors in predicting the earlier point from those between."""
    forward: Floats
    """The errors in predicting the later point from those between."""
    coefficients: Floats
    """The coefficients of the Yule-Walker AR(lag). The last is the partial autocorrelation."""
    sums_of_squares: tuple[float, float]
    """The residual sums of squares of the autoregressions of order lag - 1 and lag."""

    @property
    def drop(self) -> float:
        """The share of the residual sum of squares that this lag removes."""
        return self.pacf**2


def lag_detail(values: Floats, sample: Correlograms, lag: int) -> LagDetail:
    """The detail of one lag of `sample`, which holds the correlograms of `values`."""
    if lag > sample.lags:
        raise InputError(f"Lag {lag} is past the {sample.lags} lags shown.")
    values = without_empty_ends(values)
    starts = np.flatnonzero(~np.isnan(values[lag:]) & ~np.isnan(values[:-lag]))
    if not len(starts):
        raise InputError(f"No two observed points are {lag} apart.")
    drawn = _spread_sample(starts)

    deviations = centred(values)
    unit = float(np.nanmax(values) / 2 - np.nanmin(values) / 2) * 2
    unit /= float(np.nanmax(deviations) - np.nanmin(deviations))
    partials = sample.pacf[:lag]
    between = ar_polynomial(partials[:-1])
    windows = np.lib.stride_tricks.sliding_window_view(
        with_expected_values(values, sample.depth), lag + 1
    )[drawn]
    before = float(np.nansum(deviations**2) * np.prod(1 - partials[:-1] ** 2)) * unit * unit
    return LagDetail(
        lag=lag,
        acf=float(sample.acf[lag - 1]),
        pacf=float(partials[-1]),
        pairs=len(starts),
        earlier=values[drawn],
        later=values[drawn + lag],
        backward=unit * (windows[:, :-1] @ between),
        forward=unit * (windows[:, 1:] @ between[::-1]),
        coefficients=-ar_polynomial(partials)[1:],
        sums_of_squares=(before, before * float(1 - partials[-1] ** 2)),
    )


def correlation(x: Floats, y: Floats) -> float:
    """Pearson's correlation at any scale, or NaN where either side does not vary."""
    x, y = centred(x), centred(y)
    spread = np.sqrt((x @ x) * (y @ y))
    return float(x @ y / spread) if spread else float("nan")


def _spread_sample(starts: Integers) -> Integers:
    """Sample the pairs at random, with a seed: every k-th could fall on one phase of a season."""
    if len(starts) <= MOST_DRAWN:
        return starts
    return np.sort(np.random.default_rng(0).choice(starts, MOST_DRAWN, replace=False))
