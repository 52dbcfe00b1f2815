"""A fitted model written out, which settles any doubt about the signs."""

from collections import Counter
from collections.abc import Mapping, Sequence

from analytics.arima.fitting import Fit
from analytics.arima.model import Factor, Model
from analytics.core.formatting import number


def equation(fit: Fit) -> str:
    """Such as (1 - 0.313 B)(1 - B) y_t = -0.000209 + (1 - 0.818 B^5) e_t.

    Regressors are x_{1,t}, x_{2,t} and so on, in the order of `regressor_names`.
    """
    operator, ma = lag_operators(fit.model, fit.coefficients)
    series = "y_t" + "".join(
        _term(-fit.coefficients[name], f"x_{{{index},t}}", 4)
        for index, name in enumerate(regressor_names(fit), 1)
    )
    left = f"{operator}({series})" if operator and series != "y_t" else f"{operator} {series}"
    constant = f"{number(fit.intercept)} + " if fit.constant else ""
    return f"{left.strip()} = {constant}{f'{ma} e_t'.strip()}".replace("−", "-")


def lag_operators(model: Model, coefficients: Mapping[str, float]) -> tuple[str, str]:
    """The AR factors with the differences, and the MA factors."""
    ar, ma = (
        "".join(_factor(factor, coefficients) for factor in model.factors if factor.kind == kind)
        for kind in ("ar", "ma")
    )
    return ar + difference_operator(model.differences), ma


def difference_operator(lags: Sequence[int]) -> str:
    """Such as (1 - B)^2(1 - B^12)."""
    return "".join(
        f"(1 - {_backshift(lag)})" + (f"^{count}" if count > 1 else "")
        for lag, count in Counter(lags).items()
    )


def regressor_names(fit: Fit) -> list[str]:
    """The coefficients that are neither ARMA coefficients nor the mean."""
    own = {*fit.model.names, *(["mean"] if fit.constant else [])}
    return [name for name in fit.coefficients if name not in own]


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
