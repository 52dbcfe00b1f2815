"""A fitted model, as a starting point for the lab."""

from analytics.arima.equation import regressor_names
from analytics.arima.fitting import Fit
from analytics.core.findings import Changes
from analytics.core.formatting import listed
from analytics.lab.process import Process
from analytics.settings.lab import LONGEST_SIMULATION, SHORTEST_SIMULATION

# The numbers of decimal places to try, up to a float's full precision.
_PLACES = range(3, 17)


def lab_changes(fit: Fit) -> Changes:
    """The lab's settings for the fit's orders, coefficients and length.

    Raises InputError if a coefficient is too large for the lab.
    """
    return {
        "lab_model": str(fit.model),
        "lab_fix": _rounded(fit).entries(),
        "lab_lags": None,
        "lab_length": min(max(len(fit.values), SHORTEST_SIMULATION), LONGEST_SIMULATION),
    }


def explain_omissions(fit: Fit) -> str:
    """A sentence that says which terms of the fit the lab leaves out, or "" if none."""
    count = len(regressor_names(fit, whole=True))
    parts = []
    if fit.constant:
        parts.append("its drift" if fit.model.differences else "its mean")
    if count:
        parts.append(f"its {count} regressors" if count > 1 else "its regressor")
    return f"It comes without {listed(parts)}." if parts else ""


def _rounded(fit: Fit) -> Process:
    """Round the coefficients to three places, or more if that changes a factor's stability."""
    exact = Process(fit.model, {name: float(fit.coefficients[name]) for name in fit.model.names})
    candidates = (
        Process(fit.model, {name: round(x, places) for name, x in exact.coefficients.items()})
        for places in _PLACES
    )
    return next((one for one in candidates if one.unstable == exact.unstable), exact)
