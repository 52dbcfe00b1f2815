import numpy as np
import pytest
from statsmodels.tsa.stattools import acf, pacf

from analytics.correlation.acf import variance_profile
from analytics.correlation.correlograms import correlograms
from analytics.correlation.lag_detail import correlation, lag_detail
from analytics.correlation.theory import model_correlations
from analytics.patterns import estimate_pattern
from analytics.settings.correlograms import CorrelogramOptions, PatternOptions
from tests.samples import arma, example, with_gaps

DEFAULT = CorrelogramOptions()


def awkward_series(seed):
    random = np.random.default_rng(seed)
    n = random.integers(30, 300)
    values = [
        random.standard_normal(n).cumsum().cumsum(),
        np.sin(np.arange(n) * np.pi / 6) + 1e-6 * random.standard_normal(n),
        random.poisson(0.3, n) + (np.arange(n) == 5.0),
        random.standard_cauchy(n),
    ][seed % 4]
    return with_gaps(values, 0.2 * (seed % 3 == 0), seed)


@pytest.mark.parametrize("seed", range(36))
def test_partials_stay_within_one(seed):
    sample = correlograms(awkward_series(seed), DEFAULT, 12)
    assert np.abs([sample.acf, sample.pacf, sample.iacf]).max() <= 1


@pytest.mark.parametrize(("scale", "offset"), [(1e-9, 0), (1e9, 0), (-3, 7), (1, 1e6), (1e150, 0)])
@pytest.mark.parametrize("seed", range(4))
def test_nothing_depends_on_scale_or_offset(seed, scale, offset):
    values = with_gaps(arma([1, -0.5], [1, 0, 0, 0, -0.6], 200, seed), 0.05 * (seed % 2))

    def everything(values):
        sample = correlograms(values, DEFAULT, 4)
        overlay = estimate_pattern(sample, PatternOptions()).values
        return np.r_[sample.acf, sample.pacf, sample.iacf, sample.iacf_se, overlay]

    assert everything(values * scale + offset) == pytest.approx(everything(values), abs=1e-6)


def test_bartletts_band_matches_statsmodels():
    values = example("recruitment")
    sample = correlograms(values, CorrelogramOptions(lags=20, bands="bartlett"), None)
    estimates, limits = acf(values, nlags=20, alpha=0.05, result_object=False)
    assert sample.acf_band == pytest.approx((limits[:, 1] - estimates)[1:], rel=1e-3)


def test_gaps_are_handled_and_explained():
    sample = correlograms(with_gaps(arma([1, -0.6], [1], 5000), 0.2), DEFAULT, None)
    assert sample.acf[:3] == pytest.approx([0.6, 0.36, 0.216], abs=0.04)
    assert "are missing" in sample.notes[0].text


def test_lags_past_a_third_bring_a_caution():
    sample = correlograms(arma([1], [1], 60), CorrelogramOptions(lags=25), None)
    assert "n/3" in sample.notes[-1].text


def test_the_slides_formulas():
    h, phi, theta = np.arange(1, 9), 0.6, 0.3
    ar1 = model_correlations(np.array([1, -phi]), np.ones(1), 8)
    assert ar1.acf == pytest.approx(phi**h)
    assert ar1.pacf == pytest.approx([phi] + [0] * 7)
    ma = np.array([1, 0.5, -0.3, 0.2])
    products = [ma[k:] @ ma[:-k] / (ma @ ma) for k in (1, 2, 3)]
    assert model_correlations(np.ones(1), ma, 8).acf == pytest.approx(products + [0] * 5)
    both = theta + phi
    first = (both * (1 - phi**2) + both**2 * phi) / (1 - phi**2 + both**2)
    mixed = model_correlations(np.array([1, -phi]), np.array([1, theta]), 8)
    assert mixed.acf == pytest.approx(first * phi ** (h - 1))


def test_a_partial_is_a_correlation_of_errors_and_a_drop_in_squares():
    values = example("recruitment")
    detail = lag_detail(values, correlograms(values, DEFAULT, None), 2)
    before, after = detail.sums_of_squares
    expected = pacf(values, 2, method="ldb")[2]
    assert (before - after) / before == pytest.approx(expected**2)
    assert correlation(detail.forward, detail.backward) == pytest.approx(expected, abs=0.02)
    assert detail.coefficients == pytest.approx([1.3316, -0.4445], abs=1e-4)  # R's ar.yw


def test_the_handouts_partial_correlation():
    """Its regression example: the bill and the living area, given income and persons."""
    matrix = np.array(
        [
            [1, 0.837, 0.494, 0.905],
            [0.837, 1, 0.143, 0.961],
            [0.494, 0.143, 1, 0.366],
            [0.905, 0.961, 0.366, 1],
        ]
    )
    half = np.linalg.cholesky(matrix).T
    bill, *given, area = np.vstack([half, -half]).T  # A sample with exactly these correlations.
    given = np.transpose(given)
    errors = [y - given @ np.linalg.lstsq(given, y)[0] for y in (bill, area)]
    assert correlation(*errors) == pytest.approx(0.221, abs=0.001)
    left = variance_profile(np.array([0.2214]), 34).variances[1]
    assert (1 - left, 578508 * left) == pytest.approx((0.0490, 550163), rel=1e-3)
