"""A transfer function's delay and orders, from the prewhitened cross-correlogram.

The correlogram is proportional to the impulse response (Box and Jenkins 1970, section 11.2), so
it says where the response starts. Its shape is too noisy to read, so a few forms are fitted.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from analytics.arima.estimation.transfer_results import is_at_the_edge
from analytics.arima.fitting import Fit, fit
from analytics.arima.model import Model
from analytics.arima.transfers import Transfer
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.gaps import interpolate
from analytics.correlation.acf import Z95
from analytics.correlation.cross_correlation import CrossCorrelogram
from analytics.regressors.columns import MAX_NUMERATOR, TransferOrders, lagged
from analytics.regressors.matrix import within
from analytics.relations.columns import LONGEST_SEASON, Columns

# The orders of numerator and denominator that are fitted at each delay.
_FORMS = ((0, 0), (1, 0), (2, 0), (0, 1), (1, 1), (2, 1), (0, 2))
# Only this many of the latest points are fitted, since each column takes dozens of fits.
MOST_FITTED = 1500
# A denominator whose terms sum to less than this is close to a unit root. A judgement.
_SLOW = 0.1
# The numerator cancels that root if its weights sum to under this share of the largest. Likewise.
_CANCELLING = 0.3
_INPUT = "\0input"


@dataclass(frozen=True, eq=False)
class Candidate:
    orders: TransferOrders
    fit: Fit

    @property
    def strength(self) -> float:
        """The clearest weight, in standard errors and with its sign."""
        return max(map(self.fit.t_ratio, self.fit.transfers[0].weights), key=abs)

    @property
    def effect(self) -> Floats:
        (transfer,) = self.fit.transfers
        names = transfer.weights + transfer.starts
        return np.sum([self.fit.coefficients[x] * self.fit.regressors[x] for x in names], axis=0)


def first_lag(cross: CrossCorrelogram, reach: int) -> int:
    """The lag at which the response starts, judged from the cross-correlogram.

    It opens the run of bars outside the band that holds the first clear bar, or else the tallest.
    """
    lag = min((lag for lag in cross.clear_lags if lag >= 0), default=_tallest(cross, reach))
    while lag and abs(cross.at(lag - 1)) > cross.band:
        lag -= 1
    return lag


def forms_to_try(cross: CrossCorrelogram, reach: int) -> list[TransferOrders]:
    """List the delays and orders that are worth fitting, given the cross-correlogram.

    A bar that is not clear counts only up to `reach`, as far as the link was found to go.
    """
    first, tallest = first_lag(cross, reach), _tallest(cross, reach)
    delays = dict.fromkeys((first, max(first - 1, 0), min(first + 1, tallest), tallest))
    forms = [TransferOrders(delay, *form) for delay in delays for form in _FORMS]
    span = max(cross.clear_lags, default=0) - first
    return [*forms, TransferOrders(first, span, 0)] if 2 < span <= MAX_NUMERATOR else forms


def candidates(
    columns: Columns,
    column: int,
    forms: Sequence[TransferOrders],
    differences: Sequence[int],
    known: Mapping[str, Floats],
) -> list[Candidate]:
    """Fit each form, and return the sound ones by BIC. `known` are other columns' effects."""
    values, source = (interpolate(columns.values[:, at]) for at in (0, column))
    n, reach = len(values), max(one.delay + one.numerator for one in forms)
    start = max(n - MOST_FITTED, reach)
    others = within({**columns.others, **known}, start, n)
    model, found = noise_model(differences, columns.period, n - start), []
    near: Mapping[str, float] | None = None
    for orders in forms:
        transfer = orders.of(_INPUT)
        weights = enumerate(transfer.weights, orders.delay)
        with suppress(InputError):
            fitted = fit(
                values[start:],
                model,
                constant=len(differences) < 2,
                regressors=others | {name: lagged(source, lag, start, n) for lag, name in weights},
                transfers=[transfer],
                start=near,
            )
            if _is_sound(fitted, transfer):
                found.append(Candidate(orders, fitted))
                best = min(found, key=lambda one: one.fit.bic).fit
                near = {name: best.coefficients[name] for name in model.names}
    return sorted(found, key=lambda one: one.fit.bic)


def _tallest(cross: CrossCorrelogram, reach: int) -> int:
    within_reach = np.abs(cross.correlations[(cross.lags >= 0) & (cross.lags <= reach)])
    return next((lag for lag in cross.clear_lags if lag >= 0), int(within_reach.argmax()))


def _is_sound(fitted: Fit, transfer: Transfer) -> bool:
    """Whether a fitted transfer function is sound enough to propose.

    Some weight must be significant. So must the denominator, which may be neither at the edge nor
    all but cancelled. One that is cancelled is using the input to follow some slow movement of the
    series.
    """
    weights = np.array([fitted.coefficients[name] for name in transfer.weights])
    slow = transfer.denominator(fitted.coefficients).sum() < _SLOW
    cancelled = slow and abs(weights.sum()) < _CANCELLING * np.abs(weights).max()
    clear = max(abs(fitted.t_ratio(name)) for name in transfer.weights) > Z95
    # A filter's start can take up an odd first value, which is no reason for a denominator.
    clear &= all(abs(fitted.t_ratio(name)) > Z95 for name in transfer.rates[-1:])
    return clear and not cancelled and not is_at_the_edge(fitted, transfer)


def noise_model(differences: Sequence[int], period: int | None, n: int) -> Model:
    """An all-purpose noise model, with MA terms that can undo a needless difference."""
    regular = (1, differences.count(1), 1) if 1 in differences else (2, 0, 0)
    if not period or period > LONGEST_SEASON or n < 4 * period:
        return Model.from_orders(regular)
    seasonal = (0, differences.count(period), 1) if period in differences else (1, 0, 0)
    return Model.from_orders(regular, seasonal, period)
