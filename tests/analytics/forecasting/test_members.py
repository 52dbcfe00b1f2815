import numpy as np
from pytest import approx

from analytics.forecasting import Member
from analytics.forecasting.members import Future, average
from tests.analytics.analyses import analyse
from tests.samples import arma


def test_an_average_has_the_mean_and_variance_of_the_mixture():
    y = arma([1], [1], 50).cumsum()
    walk = analyse({"y": y}, model="(0,1,0)")
    level = walk.changed({"model": "(0,0,0)"})
    members = [Member(walk.prepared, walk.fit, 0.25), Member(level.prepared, level.fit, 0.75)]
    mixture = average(members, 3, Future())
    mean = 0.25 * y[-1] + 0.75 * y.mean()
    walk_variance = np.arange(1, 4) * np.mean(np.diff(y) ** 2)
    mean_square = 0.25 * (y[-1] ** 2 + walk_variance) + 0.75 * np.mean(y**2)
    assert mixture.centre == approx([mean] * 3)
    assert mixture.se**2 == approx(mean_square - mean**2)
