"""The first model: the one that the correlograms point to, before any search."""

from collections.abc import Sequence

from analytics.advice.preparation import open_periods
from analytics.analysis import Analysis, stage
from analytics.arima.fitting import Fit
from analytics.arima.long_series import is_long, shared_fit
from analytics.arima.model import Model
from analytics.patterns.cepstrum import Order
from analytics.search.tentative import Tentative, identify_tentatively
from analytics.settings import stages


def first_model(analysis: Analysis, lags: Sequence[int]) -> Model:
    """The model that the correlograms point to after these differences."""
    return _tentative(analysis, tuple(lags), None).first.model


def first_fit(analysis: Analysis, lags: Sequence[int]) -> Fit:
    """That model's fit. A long series is cut to its latest points."""
    return _fit_of(analysis, tuple(lags), None, 0)


def first_fits(
    analysis: Analysis, lags: Sequence[int], regular: Order | None = None
) -> tuple[Fit, ...]:
    """That fit and its runner-up's. A `regular` part that is given is kept in the first."""
    tried = len(_tentative(analysis, tuple(lags), regular).screening.fits)
    return tuple(_fit_of(analysis, tuple(lags), regular, rank) for rank in range(min(tried, 2)))


@stage(stages.INPUTS)
def _tentative(analysis: Analysis, lags: tuple[int, ...], regular: Order | None) -> Tentative:
    values, periods = analysis.prepared.series.values, open_periods(analysis)
    return identify_tentatively(values, periods, lags, analysis.regressors, regular=regular)


@stage(stages.INPUTS)
def _fit_of(analysis: Analysis, lags: tuple[int, ...], regular: Order | None, rank: int) -> Fit:
    found = _tentative(analysis, lags, regular)
    rough = list(dict.fromkeys([found.first, *found.screening.ranked()]))[rank]
    window = found.screening.window
    return shared_fit(
        window.values,
        rough.model,
        constant=rough.constant,
        regressors=window.regressors,
        start=rough.coefficients if is_long(window.values) else None,
    )
