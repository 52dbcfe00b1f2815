"""Measures of forecast accuracy, and the naive forecasts that they are judged against."""

from dataclasses import dataclass

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.polynomials import difference
from analytics.forecasting.distribution import Distribution
from analytics.preparation.transforms import Transform


@dataclass(frozen=True)
class Accuracy:
    """Errors in the original units, and the share of outcomes inside the interval.

    `mape` is a share too. It is NaN unless every outcome is above zero.
    """

    mae: float
    rmse: float
    mase: float
    mape: float
    coverage: float


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Forecasts set against the actual values.

    Each array has a row for each forecast and a column for each step ahead, with NaN where the
    outcome is a gap.
    """

    actual: Floats
    errors: Floats
    scaled_errors: Floats
    covered: Floats

    def accuracy(self, steps: slice = slice(None)) -> Accuracy:
        """Measure the accuracy over some of the steps ahead, by default all."""
        errors = np.abs(self.errors[:, steps])
        scaled = np.abs(self.scaled_errors[:, steps])
        mape = np.nan if (self.actual <= 0).any() else mean_of_known(errors / self.actual[:, steps])
        mae, coverage = mean_of_known(errors), mean_of_known(self.covered[:, steps])
        return Accuracy(mae, root_mean_square(errors), mean_of_known(scaled), mape, coverage)


def score(actual: Floats, point: Floats, lower: Floats, upper: Floats, scales: Floats) -> Outcomes:
    """Set forecasts against outcomes. Each row has its own scale, from `mase_scale`."""
    errors = actual - point
    covered = np.where(np.isnan(actual), np.nan, (lower <= actual) & (actual <= upper))
    return Outcomes(actual, errors, errors / scales[:, None], covered)


def mase_scale(history: Floats, period: int | None) -> float:
    """The mean absolute seasonal naive error in the past (Hyndman and Koehler 2006).

    NaN if the past never changed, because no error can be measured against that.
    """
    return mean_of_known(np.abs(difference(history, [period or 1]))) or np.nan


def naive(history: Floats, horizon: int, lag: int = 1) -> Distribution:
    """Forecast the latest value a multiple of `lag` steps before, with a random walk's errors."""
    seasons = np.pad(history, (-len(history) % lag, 0), constant_values=np.nan).reshape(-1, lag)
    age = np.argmax(~np.isnan(seasons[::-1]), axis=0)
    latest = seasons[-1 - age, np.arange(lag)]
    cycles, season = np.divmod(np.arange(horizon), lag)
    sigma = root_mean_square(difference(history, [lag]))
    return Distribution(Transform(), latest[season], sigma * np.sqrt(1 + cycles + age[season]))


def root_mean_square(values: Floats) -> float:
    # Squares of very large or very small values would overflow or vanish.
    unit = mean_of_known(np.abs(values))
    return unit * mean_of_known((values / unit) ** 2) ** 0.5 if 0 < unit < np.inf else unit


def mean_of_known(values: Floats) -> float:
    known = values[~np.isnan(values)]
    return float(known.mean()) if len(known) else np.nan
