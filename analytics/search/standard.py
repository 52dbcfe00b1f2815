"""Standard models, which are fitted without a search."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from analytics.arima.fitting import Fit, fit
from analytics.arima.likelihood.budget import choose_route
from analytics.arima.model import Model
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.preparation.prepare import Prepared
from analytics.search.window import Window, affordable_window

Orders = tuple[int, int, int]

_NO_SEASON, _FADING_SEASON = (0, 0, 0), (1, 0, 1)
# One start is enough to tell whether there is a season, and several take ten times as long.
_USUAL = {"ma1": -0.4, "sar1": 0.8, "sma1": -0.4}
_LONGEST_STEP_SECONDS = 0.1


@dataclass(frozen=True, eq=False)
class StandardModels:
    """Fits standard models to as much of the series as can be afforded."""

    window: Window
    period: int | None

    @classmethod
    def of(cls, prepared: Prepared, regressors: Mapping[str, Floats]) -> Self:
        typical = Model.from_orders((0, 1, 1))
        window = affordable_window(prepared.series.values, regressors, typical, prepared.period)
        return cls(window, prepared.period)

    def fit(
        self,
        regular: Orders,
        seasonal: Orders,
        constant: bool,
        start: Mapping[str, float] | None = None,
    ) -> Fit | None:
        model = Model.from_orders(regular, seasonal, self.period)
        try:
            route = choose_route(self.window.sample(model, constant), model, "ml")
            if route.seconds > _LONGEST_STEP_SECONDS:
                return None
            values, regressors = self.window.values, self.window.regressors
            return fit(values, model, constant=constant, regressors=regressors, start=start)
        except InputError:
            return None

    def wandering_level(self) -> tuple[Fit | None, Orders]:
        """The fit of (0,1,1) and its seasonal orders, which it has only if AICc wants them."""
        plain = self.fit((0, 1, 1), _NO_SEASON, False)
        seasonal = self.fit((0, 1, 1), _FADING_SEASON, False, _USUAL) if self.period else None
        if plain and seasonal and seasonal.aicc < plain.aicc:
            return seasonal, _FADING_SEASON
        return plain, _NO_SEASON
