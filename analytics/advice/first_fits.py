"""The first model: the one that the correlograms point to, before any search."""

from collections.abc import Sequence

from analytics.advice.groundwork import inputs_key, open_periods
from analytics.analysis import Analysis
from analytics.arima.fitting import Fit, fit
from analytics.core.cache import recall
from analytics.patterns.cepstrum import Order
from analytics.search.tentative import identify_tentatively

_FIRST_FITS = 2


def first_fits(
    analysis: Analysis, lags: Sequence[int], regular: Order | None = None
) -> tuple[Fit, ...]:
    """The model that the correlograms point to after these differences, and then its runner-up.

    Of a long series, they are fitted to the latest points.
    """

    def compute() -> tuple[Fit, ...]:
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

    return recall((first_fits, *inputs_key(analysis), tuple(lags), regular), compute)
