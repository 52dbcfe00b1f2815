"""A fitted model written out, which settles any doubt about the signs."""

from collections import Counter
from collections.abc import Mapping, Sequence

from analytics.arima.fitting import Fit
from analytics.arima.model import Factor, Model
from analytics.arima.transfers import Transfer
from analytics.core.formatting import number

# The most plain regressors that are written out one by one. More would hide the ARIMA part.
MOST_WRITTEN = 3


def equation(fit: Fit, *, whole: bool = False) -> str:
    """Write a fit as an equation: (1 - 0.313 B)(1 - B) y_t = -0.000209 + (1 - 0.818 B^5) e_t.

    Regressors are x_{1,t}, x_{2,t} and so on, in the order of `regressor_names`. Unless the
    equation is wanted `whole`, many plain ones are written as one sum.
    """
    operator, ma = lag_operators(fit.model, fit.coefficients)
    transfers = {transfer.name: transfer for transfer in fit.transfers}
    series = "y_t" + "".join(
        f" - {transfer_function(transfers[name], fit.coefficients)} x_{{{index},t}}"
        if name in transfers
        else _term(-fit.coefficients[name], f"x_{{{index},t}}", 4)
        for index, name in enumerate(regressor_names(fit, whole=whole), 1)
    )
    if summed_regressors(fit) and not whole:
        series += " - Σ β_j z_{j,t}"
    left = f"{operator}({series})" if operator and series != "y_t" else f"{operator} {series}"
    constant = f"{number(fit.intercept)} + " if fit.constant else ""
    return f"{left.strip()} = {constant}{f'{ma} e_t'.strip()}".replace("−", "-")


def lag_operators(model: Model, coefficients: Mapping[str, float]) -> tuple[str, str]:
    """Write the AR factors with the differences, and the MA factors, as two strings."""
    ar, ma = (
        "".join(_factor(factor, coefficients) for factor in model.factors if factor.kind == kind)
        for kind in ("ar", "ma")
    )
    return ar + difference_operator(model.differences), ma


def difference_operator(lags: Sequence[int]) -> str:
    """Write differences in backshift notation, such as (1 - B)^2(1 - B^12)."""
    return "".join(
        f"(1 - {_backshift(lag)})" + (f"^{count}" if count > 1 else "")
        for lag, count in Counter(lags).items()
    )


def transfer_function(transfer: Transfer, coefficients: Mapping[str, float]) -> str:
    """Write a fitted transfer function, such as [(-0.5308 - 0.3798 B) B^3 / (1 - 0.549 B)]."""
    first, *later = (coefficients[name] for name in transfer.weights)
    text = number(first) + "".join(_term(w, _backshift(lag), 4) for lag, w in enumerate(later, 1))
    text = f"({text})" if later else text
    text += f" {_backshift(transfer.delay)}" if transfer.delay else ""
    text += f" / {_factor(transfer.factor, coefficients)}" if transfer.order else ""
    return f"[{text}]"


def regressor_names(fit: Fit, *, whole: bool = False) -> list[str]:
    """The regressors that the equation writes out. A transfer function's input is named once."""
    inputs = {name: transfer.name for transfer in fit.transfers for name in transfer.names}
    own = {*fit.model.names, *(["mean"] if fit.constant else [])}
    own.update(() if whole else summed_regressors(fit))
    return list(dict.fromkeys(inputs.get(x, x) for x in fit.coefficients if x not in own))


def summed_regressors(fit: Fit) -> list[str]:
    """The regressors outside the transfer functions, if they are too many to write out."""
    transferred = {name for transfer in fit.transfers for name in transfer.names}
    plain = [name for name in fit.regressors if name not in transferred]
    return plain if len(plain) > MOST_WRITTEN else []


def _factor(factor: Factor, coefficients: Mapping[str, float]) -> str:
    terms = (
        _term(factor.sign * coefficients[name], _backshift(lag))
        for lag, name in zip(factor.lags, factor.names, strict=True)
    )
    return f"(1{''.join(terms)})"


def _term(value: float, symbol: str, digits: int | None = None) -> str:
    size = f"{abs(value):.3f}" if digits is None else number(abs(value), digits)
    return f" {'-' if value < 0 else '+'} {size} {symbol}"


def _backshift(lag: int) -> str:
    return "B" if lag == 1 else f"B^{lag}"
