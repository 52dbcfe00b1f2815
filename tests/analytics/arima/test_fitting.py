import numpy as np
import pytest
from scipy import linalg, stats
from statsmodels.tsa.arima_process import arma_acovf
from statsmodels.tsa.statespace.sarimax import SARIMAX

from analytics.arima.diagnostics.residual_tests import ljung_box_rows
from analytics.arima.fitting import fit
from analytics.arima.notation import parse_model
from analytics.core.errors import InputError
from analytics.core.polynomials import is_stable
from analytics.correlation.acf import ar_polynomial
from tests.analytics.arima.references import DETAILED, MAXIMA, detailed_case, maxima, renamed
from tests.samples import arma, example, with_gaps

MODELS = ["(1,0,1)", "(2,0,0)(0,0,1)[4]", "(0,0,2)(1,0,1)[7]", "(1,0,0)(1,0,0)[3](0,0,1)[12]"]


def random_coefficients(model, random):
    return {
        name: factor.sign * term
        for factor in model.factors
        for name, term in zip(
            factor.names,
            ar_polynomial(random.uniform(-0.85, 0.85, len(factor.names)))[1:],
            strict=True,
        )
    }


def warnings_of(fitted):
    return " ".join(warning.text for warning in fitted.warnings)


@pytest.mark.parametrize("index", MAXIMA)
def test_no_fit_ends_below_r(index):
    values, cases = maxima(index)
    for case in cases:
        model = parse_model(case["model"])
        fitted = fit(values, model, constant=case["constant"])
        assert fitted.loglik > case["loglik"] - 0.01, case["model"]
        for factor in model.factors:
            roots = np.roots(factor.polynomial(fitted.coefficients)[:: factor.lags[0]])
            assert np.abs(roots).max() < 1


@pytest.mark.parametrize("index", DETAILED)
def test_estimates_errors_and_likelihood_agree_with_r(index):
    case, fitted = detailed_case(index)
    for name, expected in renamed(case["coefficients"]).items():
        error = renamed(case["std_errors"])[name]
        assert fitted.coefficients[name] == pytest.approx(expected, abs=0.01 * error)
        assert fitted.std_errors[name] == pytest.approx(error, rel=0.01)
    assert fitted.loglik == pytest.approx(case["loglik"], abs=0.005)
    assert fitted.sigma2 == pytest.approx(case["sigma2"], rel=0.001)
    assert fitted.aic == pytest.approx(case["aic"], abs=0.01)
    if expected := case["ljung_box_24"]:  # None with gaps, which R weights otherwise.
        row = ljung_box_rows(fitted.residuals, 24, fitted.estimated_arma)[-1]
        assert row.statistic == pytest.approx(expected["statistic"], rel=0.001)
        assert row.p == pytest.approx(expected["p"], abs=0.001)


@pytest.mark.parametrize("seed", range(24))
def test_the_likelihood_is_that_of_a_dense_normal(seed):
    random, model = np.random.default_rng(seed), parse_model(MODELS[seed % 4])
    held = random_coefficients(model, random)
    values = with_gaps(arma(*model.polynomials(held), 90, seed), [0, 0.05, 0.4][seed % 3], seed)
    fitted = fit(values, model, constant=False, fixed=held)
    seen = ~np.isnan(values)
    covariance = linalg.toeplitz(arma_acovf(*model.polynomials(held), 90, fitted.sigma2))
    dense = stats.multivariate_normal(cov=covariance[np.ix_(seen, seen)])
    assert fitted.loglik == pytest.approx(dense.logpdf(values[seen]), abs=1e-6)


@pytest.mark.parametrize("seed", range(6))
def test_the_likelihood_is_that_of_statsmodels(seed):
    model = parse_model("(1,1,1)(1,0,1)[4]")
    held = random_coefficients(model, np.random.default_rng(seed))
    values = arma(*model.polynomials(held), 120, seed).cumsum()
    theirs = SARIMAX(
        np.diff(values), order=(1, 0, 1), seasonal_order=(1, 0, 1, 4), concentrate_scale=True
    )
    expected = theirs.loglike(list(held.values()))
    assert fit(values, model, fixed=held).loglik == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("scale", [1e-9, 1e9])
@pytest.mark.parametrize("method", ["ml", "css"])
@pytest.mark.parametrize("text", ["(1,1,0)(0,0,1)[5]", "(2,0,1)(1,0,1)[5]"])
def test_units_change_no_arma_coefficient(text, method, scale):
    values, model = example("caffeine"), parse_model(text)
    plain, scaled = (fit(values * unit, model, method=method) for unit in (1, scale))
    for name in model.names:
        assert scaled.coefficients[name] == pytest.approx(plain.coefficients[name], abs=1e-6)


@pytest.mark.parametrize(
    ("text", "true", "n"),
    [
        ("(1,0,0)(0,0,1)[366]", {"ar1": 0.5, "sma1": -0.6}, 4000),
        ("(1,0,0)(0,0,1)[24](0,0,1)[168]", {"ar1": 0.7, "sma1": 0.4, "sma1_168": -0.5}, 4000),
        ("ar[1,6] ma[12]", {"ar1": -0.7, "ar6": -0.4, "ma12": 0.5}, 2000),
    ],
)
def test_long_and_several_periods_are_recovered_through_gaps(text, true, n):
    model = parse_model(text)
    fitted = fit(with_gaps(arma(*model.polynomials(true), n), 0.005), model, constant=False)
    assert fitted.coefficients == pytest.approx(true, abs=0.05)
    assert all(map(is_stable, fitted.polynomials))


def test_a_root_at_the_boundary_is_put_into_words():
    assert "edge of its allowed range" in warnings_of(
        fit(arma([1], [1], 200), parse_model("(0,1,1)"))
    )


def test_cancelling_factors_are_put_into_words():
    assert "cancel" in warnings_of(fit(arma([1], [1], 300, 3), parse_model("(1,0,1)")))


def test_a_model_past_the_budget_is_refused_with_least_squares_offered():
    values = with_gaps(arma([1], [1], 200_000), 0.1)
    with pytest.raises(InputError, match="least squares") as raised:
        fit(values, parse_model("(1,0,1)(0,1,1)[365]"))
    assert raised.value.actions[0].changes == {"method": "css"}


def test_collinear_regressors_are_named():
    x, y = arma([1], [1], 80, 1), arma([1], [1], 80, 2)
    with pytest.raises(InputError, match=r"price.*cost|cost.*price"):
        fit(y, parse_model("(1,0,0)"), regressors={"price": x, "cost": 2 * x + 1})
