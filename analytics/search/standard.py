"""Standard models, which are fitted without a search."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from analytics.arima.fitting import Fit
from analytics.arima.likelihood.budget import choose_route
from analytics.arima.long_series import is_long, shared_fit
from analytics.arima.model import Group, Model
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.preparation.prepare import Prepared
from analytics.search.window import Window, affordable_window

Orders = tuple[int, int, int]

NO_SEASON, FADING_SEASON = (0, 0, 0), (1, 0, 1)
# Starting values. One start tells whether there is a season, and several take ten times as long.
_USUAL = {"ma1": -0.4, "sar1": 0.8, "sma1": -0.4}
# A model is passed over if one step of its fit would take more nominal seconds. Set by judgement.
_LONGEST_STEP_SECONDS = 0.1


@dataclass(frozen=True, eq=False)
class StandardModels:
    """Fits standard models to as much of the series as can be afforded.

    The fits may be `rough` if they are only compared, and never shown.
    """

    window: Window
    period: int | None
    second_period: int | None = None
    rough: bool = False

    @classmethod
    def of(
        cls, prepared: Prepared, regressors: Mapping[str, Floats], *, rough: bool = False
    ) -> Self:
        typical = Model.from_orders((0, 1, 1))
        window = affordable_window(prepared.series.values, regressors, typical, prepared.period)
        return cls(window, prepared.period, prepared.second_period, rough)

    def fit(
        self,
        regular: Orders,
        seasonal: Orders,
        constant: bool,
        start: Mapping[str, float] | None = None,
        second: Orders = NO_SEASON,
    ) -> Fit | None:
        parts = ((regular, 1), (seasonal, self.period), (second, self.second_period))
        model = Model.from_groups([Group(*orders, period) for orders, period in parts if period])
        return self.fit_model(model, constant, start)

    def fit_model(
        self, model: Model, constant: bool, start: Mapping[str, float] | None = None
    ) -> Fit | None:
        """Fit a model to the window, or give None if it cannot be fitted or would be slow."""
        try:
            route = choose_route(self.window.sample(model, constant), model, "ml")
            if route.seconds > _LONGEST_STEP_SECONDS:
                return None
            values, regressors = self.window.values, self.window.regressors
            return shared_fit(
                values,
                model,
                constant=constant,
                regressors=regressors,
                start=start,
                rough=self.rough,
            )
        except InputError:
            return None

    def wandering_level(self) -> tuple[Fit | None, Orders]:
        """The fit of (0,1,1) and its seasonal orders, which it has only if AICc wants them."""
        start = _USUAL if is_long(self.window.values) else None
        plain = self.fit((0, 1, 1), NO_SEASON, False, start)
        seasonal = self.fit((0, 1, 1), FADING_SEASON, False, _USUAL) if self.period else None
        if plain and seasonal and seasonal.aicc < plain.aicc:
            return seasonal, FADING_SEASON
        return plain, NO_SEASON
