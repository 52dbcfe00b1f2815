"""A fitted model, as a starting point for the lab."""

from analytics.arima.equation import regressor_names
from analytics.arima.fitting import Fit
from analytics.core.findings import Changes
from analytics.core.formatting import listed
from analytics.lab.process import Process
from analytics.settings.lab import LONGEST_SIMULATION, SHORTEST_SIMULATION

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
    """What the fit has and the lab has not."""
    count = len(regressor_names(fit, whole=True))
    parts = ["its drift" if fit.model.differences else "its mean"] * fit.constant
    parts += [f"its {count} regressors" if count > 1 else "its regressor"] * bool(count)
    without = f", without {listed(parts)}" if parts else ""
    return f"The lab takes its orders and ARMA estimates{without}. Shocks have variance 1."


def _rounded(fit: Fit) -> Process:
    """To three places, as in the equation, or more where that would put a root on the circle."""
    exact = Process(fit.model, {name: float(fit.coefficients[name]) for name in fit.model.names})
    candidates = (
        Process(fit.model, {name: round(x, places) for name, x in exact.coefficients.items()})
        for places in _PLACES
    )
    return next((one for one in candidates if one.unstable == exact.unstable), exact)
