"""Looking further when the search's leader leaves correlation in its residuals."""

from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from analytics.arima.diagnostics import residuals_pass
from analytics.arima.diagnostics.residual_tests import whiteness_test
from analytics.arima.fitting import Fit, fit
from analytics.core.errors import InputError
from analytics.core.significance import LEVEL, bic_evidence
from analytics.search.lags import try_one_more_lag
from analytics.search.screening import RoughFit, Screening

_MOST_FITS = 4


def passing_rival(
    screening: Screening, fits: Sequence[Fit], tick: Callable[[], None]
) -> Fit | None:
    """The best model that passes and is not far behind the first of `fits`.

    One far behind would be a model contorted to pass a test.
    """
    first, period = fits[0], min(screening.periods, default=None)
    leader, known = screening.fits[first.model], {one.model: one for one in fits}
    with np.errstate(all="ignore"):  # A trial step may overflow; BFGS then rejects it.
        try_one_more_lag(screening, leader)

    def promising(rough: RoughFit) -> bool:
        if rough is leader or bic_evidence(rough.score - leader.score) == "strong":
            return False
        # The shocks of a rough fit are only near to the residuals, so they are judged leniently.
        shocks = rough.trial.evaluation.shocks
        test = shocks and whiteness_test(shocks(), len(rough.model.names), period)
        return rough.model in known or not (test and test.p < LEVEL / 2)

    rivals = [rough for rough in screening.ranked() if promising(rough)]
    for rough in rivals[: len(fits) + _MOST_FITS]:
        tick()
        with suppress(InputError):
            rival = known.get(rough.model) or fit(
                first.values,
                rough.model,
                constant=rough.constant,
                method=first.method,
                regressors=first.regressors,
            )
            if residuals_pass(rival, period):
                return rival
    return None
