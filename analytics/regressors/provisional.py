"""Transfer functions as plain regressors, for the steps that come before a model is named."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial

from analytics.arima.fitting import Fit, fit
from analytics.arima.model import Model
from analytics.arima.transfers import Transfer
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.preparation.prepare import Prepared

LONGEST_PERIOD = 60
"""The longest period that gets a seasonal part in a quick fit. It takes in 52 weeks."""


def provisional_fit(
    prepared: Prepared, regressors: Mapping[str, Floats], transfers: Sequence[Transfer]
) -> Fit | None:
    """A fit with all-purpose noise, if there is any denominator to estimate.

    MA terms can undo needless differences, so (1,1,1)(0,1,1) suits most series well enough.
    """
    if not any(transfer.order for transfer in transfers):
        return None
    period = prepared.period
    seasonal = period and period <= LONGEST_PERIOD and prepared.series.observed >= 4 * period
    with_noise = partial(fit, prepared.series.values, regressors=regressors, transfers=transfers)
    for lag in dict.fromkeys((period if seasonal else None, None)):
        # A difference may flatten a regressor, or leave too few points.
        with suppress(InputError):
            return with_noise(Model.from_orders((1, 1, 1), (0, 1, 1), lag), constant=not lag)
    return with_noise(Model.from_orders((1, 0, 0)))
