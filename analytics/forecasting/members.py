"""The fitted models behind a forecast, and their average."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from analytics.arima.fitting import Fit
from analytics.arima.prediction import Prediction, predict
from analytics.arima.presentation import describe
from analytics.core.arrays import Booleans, Floats
from analytics.core.findings import Changes
from analytics.forecasting.distribution import Distribution
from analytics.preparation.prepare import Prepared


@dataclass(frozen=True, eq=False)
class Future:
    """The regressors over the steps ahead.

    Where they are themselves forecast, `errors` gives what that adds to a fit's forecast: a row
    for each step, and a column for each independent error. On the steps that are `shut`, the
    series is zero.
    """

    regressors: Mapping[str, Floats] = field(default_factory=dict)
    errors: Callable[[Fit], Floats] | None = None
    shut: Booleans | None = None


@dataclass(frozen=True, eq=False)
class Member:
    """A fit to `prepared.series`, or to its latest points, and its share of the forecast.

    `se_inflation` widens the errors that allow for estimation, since the model was chosen too.
    """

    prepared: Prepared
    fit: Fit
    weight: float = 1.0
    se_inflation: float = 1.0

    @property
    def changes(self) -> Changes:
        """The settings that name this model."""
        fit = self.fit
        return {
            "model": str(fit.model),
            "constant": None if fit.constant == (not fit.model.differences) else fit.constant,
        }

    @property
    def is_estimated(self) -> bool:
        """Whether the member was fitted, which an exact pattern and the last value were not."""
        return math.isfinite(self.fit.loglik)

    @property
    def description(self) -> str:
        """The model in words, such as "(0,1,1) with drift"."""
        return describe(self.fit.model, self.fit.constant)

    def predict(self, horizon: int, future: Future, *, estimated: bool) -> Prediction:
        """The member's forecast, trend included, given the regressors over the steps ahead."""
        own = predict(self.fit, horizon, future.regressors, estimated=estimated)
        mean = self.prepared.with_trend(own.mean, len(self.prepared.series))
        own = replace(own, mean=mean, sigma=own.sigma * (self.se_inflation if estimated else 1))
        if future.errors is None or not own.sigma:
            return own
        carried = future.errors(self.fit) / own.sigma
        return replace(own, estimation=np.hstack((own.estimation, carried)))


def average(
    members: Sequence[Member],
    horizon: int,
    future: Future,
    *,
    estimated: bool = False,
) -> Distribution:
    """Mix the members' forecasts by their weights.

    With `estimated`, the errors allow for the coefficients and the variance being estimates.
    """
    parts = [(one.weight, one.predict(horizon, future, estimated=estimated)) for one in members]
    return replace(Distribution.of(members[0].prepared.transform, parts), shut=future.shut)
