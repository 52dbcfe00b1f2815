"""A fit's estimates as the page, the command line and the report all word them."""

from analytics.arima.fitting import Fit
from analytics.core.formatting import MISSING, decimal, number
from analytics.correlation.acf import Z95


def method_name(fit: Fit) -> str:
    return "exact likelihood" if fit.method == "ml" else "conditional least squares"


def coefficient_rows(fit: Fit) -> list[list[str]]:
    """Each coefficient's name, estimate, standard error, and the ratio of those two."""
    return [_row(fit, name) for name in fit.coefficients]


def _row(fit: Fit, name: str) -> list[str]:
    value, error = fit.coefficients[name], fit.std_errors[name]
    is_arma = name in fit.model.names
    shown = decimal(value, 4) if is_arma else number(value)
    if name in fit.fixed:
        return [name, shown, "held fixed", ""]
    if not error > 0:
        return [name, shown, MISSING, MISSING]
    ratio = ("(weak) " if abs(value / error) < Z95 else "") + decimal(value / error, 1)
    return [name, shown, decimal(error, 4) if is_arma else number(error, 3), ratio]
