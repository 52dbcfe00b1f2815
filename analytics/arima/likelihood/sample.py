"""A series and its regressors, differenced and scaled once for all the fits that use them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import scipy

from analytics.arima.likelihood.filters import Arma
from analytics.arima.likelihood.gaps import estimable_gaps, gap_effects
from analytics.arima.likelihood.regressors import MEAN, orthonormal_design
from analytics.core.arrays import Booleans, Floats, Integers
from analytics.core.errors import InputError
from analytics.core.formatting import counted
from analytics.core.gaps import interpolate
from analytics.core.polynomials import difference, difference_polynomial

# Variation below this share of the largest value is rounding error. Each difference doubles it.
_ROUNDING = 64 * np.finfo(float).eps
# Beyond these sizes, the squares of the values come close to overflow or underflow.
_LARGEST = 1e150
_SMALLEST = 1e-150


@dataclass(frozen=True, eq=False)
class Sample:
    """The data as the likelihood takes them, from the first observation to the last.

    The last of `columns` is the differenced series' least-squares residual divided by `scale`.
    The others are an orthonormal basis of the differenced regressors, called `names`. So neither
    the data's units nor their level reach the optimiser. Coefficients b on that basis stand for
    `least_squares + from_basis @ b`. `missing` and `gaps` refer to the undifferenced stretch,
    which begins at index `first` of the series.
    """

    columns: Floats
    scale: float
    names: tuple[str, ...]
    least_squares: Floats
    from_basis: Floats
    differences: tuple[int, ...]
    first: int
    missing: Booleans
    gaps: Integers

    @property
    def size(self) -> int:
        """The number of observations, less those that differencing uses up."""
        return len(self.columns) - len(self.gaps)

    @property
    def start_up(self) -> int:
        return sum(self.differences)

    @cached_property
    def difference_polynomial(self) -> Floats:
        return difference_polynomial(self.differences)

    @cached_property
    def gap_effects(self) -> scipy.sparse.csc_array:
        return gap_effects(self.gaps, self.difference_polynomial, len(self.columns))

    def depth(self, arma: Arma) -> int:
        """How many later values of φ(B) w a shock or a gap can touch."""
        return max(arma.degree, max(arma.ar_lags, default=0) + self.start_up)

    def early_gap_effects(self, rows: int) -> Floats:
        """The first rows of the effects of those gaps that differencing cuts short."""
        early = self.gaps[self.gaps < self.start_up]
        lags = np.arange(rows)[:, None] + self.start_up - early
        return np.append(self.difference_polynomial, 0.0)[np.minimum(lags, self.start_up + 1)]

    @cached_property
    def columns_with_gaps(self) -> Floats:
        """The columns, after one for each gap."""
        if not len(self.gaps):
            return self.columns
        return np.hstack((self.gap_effects.toarray(order="C"), self.columns))

    @cached_property
    def complete_rows(self) -> Booleans:
        """The differenced values that need no gap."""
        return ~np.isnan(difference(np.where(self.missing, np.nan, 0.0), self.differences))

    def filled(self, corrections: Floats, weights: Floats) -> Self:
        """The regression's error, as a series without gaps or regressors, for quick trials."""
        errors = self.columns @ weights
        if len(self.gaps):
            errors += self.gap_effects @ corrections
        return replace(
            self,
            columns=errors[:, None],
            names=(),
            least_squares=np.zeros(0),
            from_basis=np.zeros((0, 0)),
            missing=np.zeros(len(errors) + self.start_up, dtype=bool),
            gaps=self.gaps[:0],
        )


def make_sample(
    values: Floats,
    differences: Sequence[int],
    constant: bool,
    regressors: Mapping[str, Floats],
    fixed: Mapping[str, float],
) -> Sample:
    """Prepare a series. A time at which a regressor is missing counts as a gap."""
    return sample_maker(values, differences, constant, regressors, fixed)(regressors)


def sample_maker(
    values: Floats,
    differences: Sequence[int],
    constant: bool,
    regressors: Mapping[str, Floats],
    fixed: Mapping[str, float],
) -> Callable[[Mapping[str, Floats]], Sample]:
    """Checks a series once, for any regressors that have the same gaps as these."""
    rest = less_regression(values, regressors, fixed)
    seen = np.flatnonzero(~np.isnan(rest))
    mean = (MEAN,) if constant and MEAN not in fixed else ()
    held = fixed.keys() & regressors.keys()
    _check_values(rest[seen], sum(differences), len(mean) + len(regressors) - len(held))
    stretch = slice(seen[0], seen[-1] + 1)
    missing = np.isnan(rest[stretch])
    noise = _ROUNDING * 2 ** len(differences) * np.abs(rest[seen]).max()
    _check_variation(rest[stretch], differences, noise)
    gaps = estimable_gaps(missing, differences)

    def differenced(rest: Floats) -> Floats:
        # The exact likelihood does not depend on the values that stand in the gaps.
        return difference(interpolate(rest[stretch]), differences) - fixed.get(MEAN, 0.0)

    unheld = None if held else differenced(rest)

    def sample(regressors: Mapping[str, Floats]) -> Sample:
        series = (
            differenced(less_regression(values, regressors, fixed)) if unheld is None else unheld
        )
        free = {name: x[stretch] for name, x in regressors.items() if name not in fixed}
        names = mean + tuple(free)
        basis, triangle = orthonormal_design(names, list(free.values()), missing, differences)
        projection = basis.T @ series
        residual = series - basis @ projection
        scale = float(np.sqrt(np.mean(residual**2)))
        if scale <= noise:
            raise InputError(
                "The regressors reproduce the series exactly, which leaves nothing to model. "
                "Remove the regressor that is a copy of the series.",
                "regressor",
            )
        inverse = np.linalg.inv(triangle)
        return Sample(
            columns=np.column_stack((basis, residual / scale)),
            scale=scale,
            names=names,
            least_squares=inverse @ projection,
            from_basis=inverse * scale,
            differences=tuple(differences),
            first=int(seen[0]),
            missing=missing,
            gaps=gaps,
        )

    return sample


def less_regression(
    values: Floats, regressors: Mapping[str, Floats], coefficients: Mapping[str, float]
) -> Floats:
    """The values less the regressors that have a coefficient, and NaN where any is missing."""
    for name, column in regressors.items():
        values = values - coefficients.get(name, 0.0) * column
    return values


def _check_values(observed: Floats, start_up: int, coefficients: int) -> None:
    if len(observed) < (needed := start_up + coefficients + 2):
        raise InputError(
            f"The series has {counted(len(observed), 'value')}, and the model needs at least "
            f"{needed:,}"
            + (f", since differencing uses up {start_up:,}" if start_up else "")
            + ". Use a longer range, or fewer differences and regressors.",
            "model",
        )
    largest = np.abs(observed).max()
    if largest > _LARGEST or 0 < largest < _SMALLEST:
        raise InputError(
            f"The values reach {largest:.3g}, which is too extreme to compute with. "
            "Take logs, or change their units.",
            "transform",
        )


def _check_variation(values: Floats, differences: Sequence[int], noise: float) -> None:
    if np.fmax.reduce(values) - np.fmin.reduce(values) <= noise:
        raise InputError(
            "The series is constant, so there is nothing to model. Choose another column or range.",
            "column",
        )
    differenced = difference(values, differences)
    known = differenced[~np.isnan(differenced)]
    if 2 * len(known) > len(differenced) and np.ptp(known) <= noise:
        raise InputError(
            "The differenced series is constant: the series is an exact trend or an exact "
            "seasonal pattern, with nothing random to model. Choose another column or range.",
            "model",
        )
