"""A fit's estimates as the page, the command line and the report all word them."""

from collections.abc import Callable, Collection
from functools import partial
from typing import NamedTuple

from analytics.arima.fitting import MEAN, Fit
from analytics.arima.model import Model
from analytics.core.formatting import MISSING, decimal, number
from analytics.core.significance import TestResult, z_test
from analytics.correlation.acf import Z95

_WEAK = "A weak coefficient may well be zero: its 95% interval includes 0."


class CoefficientTable(NamedTuple):
    """The estimates as a table of text. `caption` explains the mark of any weak coefficient."""

    head: list[str]
    rows: list[list[str]]
    caption: str | None


def method_name(fit: Fit) -> str:
    return "exact likelihood" if fit.method == "ml" else "conditional least squares"


def constant_name(model: Model) -> str:
    """Name what the mean of the differenced series amounts to in the series itself."""
    return ("mean", "drift", "constant (curving trend)")[min(len(model.differences), 2)]


def coefficient_label(model: Model, name: str) -> str:
    """A coefficient's name for people. Settings, JSON and exported code keep `mean`."""
    return constant_name(model) if name == MEAN else name


def coefficient_tests(fit: Fit) -> dict[str, TestResult]:
    """Two-sided z tests, as in R's coeftest, of the coefficients that have a standard error."""
    ratios = {
        name: fit.coefficients[name] / error for name, error in fit.std_errors.items() if error > 0
    }
    return {name: z_test(f"{name} is zero", z) for name, z in ratios.items()}


def coefficient_table(fit: Fit, names: Collection[str] | None = None) -> CoefficientTable:
    """The named coefficients, by default all, with their uncertainty."""
    starts = {name for transfer in fit.transfers for name in transfer.starts}
    tests = {name: test for name, test in coefficient_tests(fit).items() if name not in starts}
    listed = fit.coefficients if names is None else names
    return CoefficientTable(
        ["Coefficient", "Estimate", "Standard error", "95% interval", "p-value"],
        [_row(fit, name, tests.get(name)) for name in listed],
        _WEAK if any(name in tests and not tests[name].rejects for name in listed) else None,
    )


def _row(fit: Fit, name: str, test: TestResult | None) -> list[str]:
    value, error = fit.coefficients[name], fit.std_errors[name]
    is_arma = name in fit.model.names or any(name in one.rates for one in fit.transfers)
    shown: Callable[[float], str] = partial(decimal, places=4) if is_arma else number
    known = [coefficient_label(fit.model, name), shown(value)]
    if name in fit.fixed:
        return [*known, "held fixed", "", ""]
    if any(name in transfer.starts for transfer in fit.transfers):
        return [*known, "start-up only", "", ""]
    if test is None:
        return [*known, MISSING, MISSING, MISSING]
    return [
        *known,
        shown(error) if is_arma else number(error, 3),
        f"{shown(value - Z95 * error)} to {shown(value + Z95 * error)}",
        test.p_text if test.rejects else f"(weak) {test.p_text}",
    ]


def constant_phrase(model: Model, constant: bool) -> str:
    """Say "with drift" or the like. After two differences a constant is a curving trend."""
    meaning = ("a mean", "drift", "a curving trend")[min(len(model.differences), 2)]
    return f"with {meaning}" if constant else ""


def describe(model: Model, constant: bool) -> str:
    """Name a model with its constant, such as "(0,1,1) with drift"."""
    return f"{model} {constant_phrase(model, constant)}".strip()


def residual_mark(passes: bool) -> str:
    """Mark the test for white noise in a table of models."""
    return "✓ Pass" if passes else "✕ Fail"
