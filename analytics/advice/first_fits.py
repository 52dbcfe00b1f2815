"""The first model: the one that the correlograms point to, before any search."""

from collections.abc import Sequence

from analytics.advice.preparation import open_periods
from analytics.analysis import Analysis, stage
from analytics.arima.fitting import Fit, fit
from analytics.patterns.cepstrum import Order
from analytics.search.tentative import identify_tentatively
from analytics.settings import stages

_FIRST_FITS = 2


def first_fits(
    analysis: Analysis, lags: Sequence[int], regular: Order | None = None
) -> tuple[Fit, ...]:
    """Fit the model that the correlograms point to after these differences, and its runner-up.

    A long series is cut to its latest points.
    """
    return _first_fits(analysis, tuple(lags), regular)


@stage(stages.INPUTS)
def _first_fits(
    analysis: Analysis, lags: tuple[int, ...], regular: Order | None
) -> tuple[Fit, ...]:
    prepared, periods = analysis.prepared, open_periods(analysis)
    found = identify_tentatively(
        prepared.series.values, periods, lags, analysis.regressors, regular=regular
    )
    window = found.screening.window
    return tuple(
        fit(
            window.values,
            rough.model,
            constant=rough.constant,
            regressors=window.regressors,
            start=rough.coefficients if window.shortened else None,
        )
        for rough in list(dict.fromkeys([found.first, *found.screening.ranked()]))[:_FIRST_FITS]
    )
