from analytics.correlation.cross_correlation import cross_correlogram
from tests.samples import arma


def test_prewhitening_leaves_only_the_true_lag():
    x = arma([1, -0.9], [1], 504)
    cross = cross_correlogram(x[:-4] + arma([1], [1], 500, 1), x[4:])
    assert cross.clear_lags == [4]
