"""The fitted models behind a forecast, and their average."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analytics.arima.fitting import Fit
from analytics.arima.prediction import forecast
from analytics.arima.presentation import describe
from analytics.core.arrays import Floats
from analytics.core.findings import Changes
from analytics.forecasting.distribution import Distribution
from analytics.preparation.prepare import Prepared
from analytics.regressors.events import Event


@dataclass(frozen=True, eq=False)
class Member:
    """A fit to `prepared.series`, or to its latest points, and its share of the forecast.

    `events` are those in the fit that the adviser added, and the settings lack.
    """

    prepared: Prepared
    fit: Fit
    weight: float = 1.0
    events: tuple[Event, ...] = ()

    @property
    def changes(self) -> Changes:
        """The settings under which this model stands alone."""
        fit, transform = self.fit, self.prepared.transform.name
        return {
            "model": str(fit.model),
            "constant": None if fit.constant == (not fit.model.differences) else fit.constant,
            "transform": None if transform == "none" else transform,
            **({"event": list(map(str, self.events))} if self.events else {}),
        }

    @property
    def description(self) -> str:
        """Such as "(0,1,1) with drift"."""
        return describe(self.fit.model, self.fit.constant)

    def project(self, horizon: int, future: Mapping[str, Floats]) -> Distribution:
        """Its own forecast, given the regressors' values over the steps ahead."""
        n = len(self.prepared.series)
        added = {event.name: event.values(n + horizon)[n:] for event in self.events}
        centre, se = forecast(self.fit, horizon, {**future, **added})
        with_trend = self.prepared.with_trend(centre, n)
        return Distribution(self.prepared.transform, with_trend, se)


def average(members: Sequence[Member], horizon: int, future: Mapping[str, Floats]) -> Distribution:
    """The normal distribution with the mean and variance of the members' mixture."""
    parts = [member.project(horizon, future) for member in members]
    if len(parts) == 1:
        return parts[0]
    weights = np.array([member.weight for member in members])
    centres, errors = np.array([p.centre for p in parts]), np.array([p.se for p in parts])
    centre = weights @ centres
    se = np.sqrt(weights @ (errors**2 + (centres - centre) ** 2))
    return Distribution(parts[0].transform, centre, se)
