"""Cleveland (1970)."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from statsmodels.tsa.arima_process import arma_acf

from analytics.advice.interpretation.iacf import read_inverse, read_stability
from analytics.arima.fitting import fit
from analytics.arima.notation import parse_model
from analytics.correlation.acf import ar_polynomial
from analytics.correlation.correlograms import correlograms
from analytics.correlation.iacf import inverse_standard_errors
from analytics.correlation.iacf_stability import study_inverse
from analytics.correlation.subsets import Interaction, iacf_interactions
from analytics.correlation.theory import model_correlations
from analytics.settings.correlograms import CorrelogramOptions
from tests.samples import arma
from tests.shared_data import DATA, shared_file

TABLES = json.loads((DATA / "cleveland_tables.json").read_text())
# R's figures for the same steps, on a series simulated from his model.
FROM_R = json.loads((DATA / "arima/factors.json").read_text())
TELEPHONE_JOINTLY = {
    "ml": [0.179, 0.253, 0.190, 0.726, 0.283, -0.380],
    "loglik": 2352.44,
    "css": [0.276, 0.285, 0.127, 0.815, 0.200, -0.217],
}
PROCESS = np.array([1, 0.7, 0, 0, 0, 0, 0.4])
KINDS = ("acf", "pacf", "iacf")


def telephone():
    times = 1 / pd.read_csv(shared_file("data/telephone.csv")).movements.to_numpy()
    at = np.arange(len(times))
    return times - np.polynomial.Polynomial.fit(at, times, 2)(at)


def simulated():
    return pd.read_csv(DATA / "simulated/three_factors.csv").y.to_numpy()


def test_table_1():
    exact = model_correlations(PROCESS, np.ones(1), 18)
    for kind in KINDS:
        assert getattr(exact, kind) == pytest.approx(TABLES["table1"][kind], abs=0.015)


@pytest.mark.parametrize(("number", "count"), [(2, 215), (3, 203), (4, 198), (5, 180)])
@pytest.mark.parametrize(
    ("series", "tables", "rel", "within"),
    [(telephone, TABLES, 0.02, 0.015), (simulated, FROM_R, 1e-6, 1e-6)],
    ids=["telephone", "simulated"],
)
def test_tables_2_to_5_and_their_variances(series, tables, rel, within, number, count):
    table, residuals = tables[f"table{number}"], series()
    if table["model"]:
        model, held = parse_model(table["model"]), table["coefficients"]
        residuals = fit(residuals, model, constant=False, method="css", fixed=held).residuals
        residuals = residuals[~np.isnan(residuals)]
    assert len(residuals) == count
    assert residuals.var() == pytest.approx(table["variance"], rel=rel)
    options = CorrelogramOptions(lags=24, iacf_order=table["iacf_order"])
    sample = correlograms(residuals, options, 12)
    for kind in KINDS:
        printed = np.array(table[kind], float)  # One partial of Table 2 is illegible.
        legible = ~np.isnan(printed)
        assert getattr(sample, kind)[legible] == pytest.approx(printed[legible], abs=within)


@pytest.mark.parametrize(
    ("series", "expected"),
    [(telephone, TELEPHONE_JOINTLY), (simulated, FROM_R["joint"])],
    ids=["telephone", "simulated"],
)
def test_his_three_factors_fitted_jointly(series, expected):
    model = parse_model("ar[1,3,5] ar[12] ar[11,18]")
    exact = fit(series(), model, constant=False)
    assert list(exact.coefficients.values()) == pytest.approx(expected["ml"], abs=0.002)
    assert exact.loglik == pytest.approx(expected["loglik"], abs=0.01)
    conditional = fit(series(), model, constant=False, method="css")
    assert list(conditional.coefficients.values()) == pytest.approx(expected["css"], abs=0.002)


def test_his_standard_errors():
    assert inverse_standard_errors(PROCESS, 6, 1) == pytest.approx(
        [0.713, 1.145, 1.304, 1.080, 0.931, 0.541], abs=0.001
    )


@pytest.mark.parametrize("seed", range(25))
def test_the_iacf_is_the_acf_of_the_swapped_model(seed):
    random = np.random.default_rng(seed)
    ar, ma = (ar_polynomial(random.uniform(-0.9, 0.9, random.integers(4))) for _ in range(2))
    assert model_correlations(ar, ma, 20).iacf == pytest.approx(arma_acf(ma, ar, 21)[1:], abs=1e-8)


@pytest.mark.parametrize("method", ["ar", "periodogram"])
def test_both_estimators_find_lags_1_and_6_and_their_interaction(method):
    values = arma(PROCESS, [1], 20_000)
    sample = correlograms(values, CorrelogramOptions(lags=10, iacf_method=method), None)
    assert sample.iacf == pytest.approx(arma_acf([1], PROCESS, 11)[1:], abs=0.04)
    assert Interaction(5, (1, 6)) in iacf_interactions(sample)
    assert "lag 5 may be only the interaction of lags 1 and 6" in read_inverse(sample)[0].text


def test_too_low_an_order_is_called_unstable():
    values = lfilter([1], PROCESS, np.random.default_rng(0).standard_normal(2000))

    def verdict(order):
        sample = correlograms(values, CorrelogramOptions(iacf_order=order), None)
        return read_stability(sample, study_inverse(values, sample)).tone

    assert (verdict(3), verdict(12)) == ("caution", "good")
