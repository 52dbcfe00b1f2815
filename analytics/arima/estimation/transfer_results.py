"""A fit's transfer functions: their coefficients among the others, and what is doubtful."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from analytics.arima.estimation.results import Fit
from analytics.arima.transfers import ON_THE_EDGE, Transfer
from analytics.core.arrays import Floats
from analytics.core.findings import Finding
from analytics.core.polynomials import inverse_roots

# An inverse root over this, and within two standard errors of 1, is at the edge of stability. A
# judgement: at this rate an effect takes 23 steps to halve.
_EDGE = 0.97


def with_rates(fit: Fit, rates: Mapping[str, float], spread: Floats, names: Sequence[str]) -> Fit:
    """The fit at the best denominators, with their coefficients and their errors added."""
    rows, width = dict(zip(fit.coefficients, fit.spread, strict=True)), fit.spread.shape[1]
    given = np.array([rows.get(name, np.zeros(width)) for name in names])
    spread = np.hstack((given.reshape(len(names), width), spread))
    errors = {name: math.hypot(*row) or math.nan for name, row in zip(names, spread, strict=True)}
    # A coefficient with no standard error at given denominators has none with them estimated.
    errors |= {name: error for name, error in fit.std_errors.items() if math.isnan(error)}
    known = fit.coefficients | dict(rates)
    coefficients = {name: float(known[name]) for name in names}
    fit = replace(fit, coefficients=coefficients, std_errors=errors, spread=spread)
    return replace(fit, warnings=(*fit.warnings, *_cautions(fit)))


def is_at_the_edge(fit: Fit, transfer: Transfer) -> bool:
    """Whether an estimated denominator cannot be told from one whose effect never settles."""
    errors = [fit.std_errors[name] for name in transfer.rates if name not in fit.fixed]
    if not errors:
        return False
    radius = float(np.abs(inverse_roots(transfer.denominator(fit.coefficients))).max())
    return radius >= ON_THE_EDGE or (radius > _EDGE and not radius + 2 * min(errors) < 1)


def _cautions(fit: Fit) -> Iterator[Finding]:
    for transfer in fit.transfers:
        if is_at_the_edge(fit, transfer):
            yield Finding(
                f"The denominator of '{transfer.name}' is at the edge of stability: within this "
                "range the effect never settles, so its gain and standard errors mean little. "
                + _remedy(fit, transfer),
                "caution",
            )
        elif any(math.isnan(fit.std_errors[d]) and d not in fit.fixed for d in transfer.rates):
            yield Finding(
                f"The data cannot pin down the denominator of '{transfer.name}', so it has no "
                "standard error. The effect may be too weak to show its shape: do without it.",
                "caution",
            )


def _remedy(fit: Fit, transfer: Transfer) -> str:
    if fit.coefficients[transfer.rates[0]] < 0:
        return "It swings from step to step, which is seldom real: do without the denominator."
    if not transfer.at_rest:
        return "It acts as a trend: difference the series, or lower the denominator's order."
    if fit.inputs[transfer.weights[0]][-1]:
        return "It goes on growing, as a trend does: allow for drift, or use a level shift."
    return "It does not fade: use a level shift."
