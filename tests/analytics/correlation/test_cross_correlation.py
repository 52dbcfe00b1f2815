from analytics.correlation.cross_correlation import cross_correlogram
from tests.samples import arma


def test_prewhitening_leaves_only_the_true_lag():
    x = arma([1, -0.9], [1], 504)
    cross = cross_correlogram(x[:-4] + arma([1], [1], 500, 1), x[4:])
    assert cross.clear_lags == [4]


def test_the_lags_reach_one_past_a_long_season():
    cross = cross_correlogram(arma([1], [1], 400), arma([1], [1], 400, 1), period=52)
    assert (cross.lags[0], cross.lags[-1]) == (-53, 53)
