"""Chooses the transform, the differences and the models when none is given."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from analytics.arima.fitting import fit
from analytics.arima.model import Model
from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.findings import Finding
from analytics.forecasting.members import Member
from analytics.preparation import Prepared
from analytics.progress import Progress, unreported
from analytics.settings import Settings
from analytics.stationarity.differences import choose_differences

CHOOSE_AFRESH = dict.fromkeys(
    ("model", "constant", "fix", "diff", "seasonal_diff", "transform", "boxcox_lambda", "detrend")
)
"""The change of settings that leaves everything to the automatic choice."""


@dataclass(frozen=True, eq=False)
class Choice:
    """The models to average, weightiest first, and what was chosen in words."""

    members: tuple[Member, ...]
    notes: tuple[Finding, ...]


def choose(
    prepared: Prepared,
    regressors: Mapping[str, Floats],
    settings: Settings,
    progress: Progress = unreported,
) -> Choice:
    """The best of a few low-order models, on the differences that the tests choose."""
    values = prepared.series.values
    d, seasonal = choose_differences(values, prepared.period)
    fits = []
    orders = [(0, 0), (0, 1), (1, 0), (1, 1), (2, 0)]
    for done, (p, q) in enumerate(orders):
        progress(done, len(orders))
        model = Model.from_orders((p, d, q), (0, seasonal, seasonal), prepared.period)
        with suppress(InputError):
            fits.append(fit(values, model, method=settings.model.method, regressors=regressors))
    if not fits:
        raise InputError("No model can be fitted. Use a longer range.")
    best = min(fits, key=lambda fitted: fitted.aicc)
    return Choice((Member(prepared, best),), (Finding(f"Chose {best.model} by AICc."),))
