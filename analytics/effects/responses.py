"""How an input's effect unfolds, and whether the residuals still show any of it."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from analytics.analysis import Analysis
from analytics.arima.estimation.transfer_results import is_at_the_edge
from analytics.arima.fitting import Fit
from analytics.arima.transfers import Transfer
from analytics.core.arrays import Floats
from analytics.core.findings import Finding
from analytics.core.formatting import name_lags
from analytics.core.significance import TestResult
from analytics.correlation.cross_correlation import CrossCorrelogram, residual_cross_correlogram
from analytics.effects.sizes import is_switch, with_error
from analytics.regressors.columns import over_the_range
from analytics.regressors.terms import Input

# How many lags of a step response are searched for the point at which it settles.
_LONGEST = 5000
# The most lags after the delay that a response is followed for, so that each stays legible.
_MOST_DRAWN = 200


@dataclass(frozen=True, eq=False)
class Responses:
    """A transfer function's impulse and step responses, by lag from 0, with standard errors.

    There is no `gain` if the effect never settles.
    """

    impulse: Floats
    impulse_se: Floats
    step: Floats
    step_se: Floats
    gain: float | None


def responses(fit: Fit, transfer: Transfer) -> Responses:
    """Compute the impulse and step responses, for as long as they take to settle."""
    drawn = min(settling_time(fit, transfer, 0.01) - transfer.delay, _MOST_DRAWN)
    steps, names = transfer.delay + max(drawn + 3, 8), transfer.weights + transfer.rates
    return Responses(
        *with_error(fit, names, lambda known: transfer.response(known, steps)),
        *with_error(fit, names, lambda known: transfer.response(known, steps).cumsum()),
        None if is_at_the_edge(fit, transfer) else transfer.gain(fit.coefficients),
    )


def unfolds(one: Input) -> bool:
    """Whether an input's effect takes more than one step to come."""
    return bool(one.transfer and (one.transfer.order or one.transfer.weights[1:]))


def settling_time(fit: Fit, transfer: Transfer, share: float = 0.1) -> int:
    """The first lag from which the step response stays within this share of the gain."""
    step = transfer.response(fit.coefficients, _LONGEST).cumsum()
    gain = transfer.gain(fit.coefficients)
    return int(np.flatnonzero(np.abs(step - gain) > share * abs(gain)).max(initial=-1)) + 1


def is_checkable(one: Input) -> bool:
    """Whether an input is a numeric column, not 0/1, that the residuals could still follow."""
    return one.column is not None and one.kind != "category" and not is_switch(one)


def left_in_residuals(analysis: Analysis, one: Input) -> tuple[CrossCorrelogram, Finding]:
    """Box and Jenkins's check of a column's form (1970, section 11.3)."""
    assert one.column is not None
    fit, logged = analysis.fit, one.kind == "log"
    values = over_the_range(analysis.reading, analysis.prepared, one.column, logged=logged)
    cross = residual_cross_correlogram(
        fit.residuals, values, fit.model.differences, analysis.prepared.period
    )
    leading = cross.correlations[cross.lags >= 0]
    own = (other for other in analysis.inputs if other.column == one.column)
    used = sum(len(o.regressors) + (o.transfer.order if o.transfer else 0) for o in own)
    statistic, df = cross.n * float(leading @ leading), max(len(leading) - used, 1)
    null = "the input has no further effect"
    test = TestResult("Cross-correlation", null, statistic, float(special.chdtrc(df, statistic)))
    missed = sorted(lag for lag in cross.clear_lags if lag >= 0)
    if test.rejects or missed:
        where = f"at {name_lags(missed)}" if missed else f"over all lags ({test.p_phrase})"
        text = f"The residuals still follow '{one.column}' {where}. Try another delay or orders."
        return cross, Finding(text, "caution")
    if cross.clear_lags:
        text = f"The form fits, but '{one.column}' follows earlier residuals, a sign of feedback."
        return cross, Finding(text, "caution")
    text = f"The residuals show nothing more of '{one.column}' ({test.p_phrase})."
    return cross, Finding(text, "good")
