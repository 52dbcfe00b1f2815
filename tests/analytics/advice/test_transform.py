import numpy as np
import pytest
from statsmodels.tsa.statespace.sarimax import SARIMAX

from analytics.advice.interpretation.stationarity import read_transform
from analytics.advice.preparation import transform_for
from analytics.forecasting import forecast_of
from tests.analytics.analyses import analyse, from_book, of_values
from tests.samples import arma, example

WALK = arma([1, -1], [1, -0.3], 80, 1)
RISE = (WALK - WALK.min()) / np.ptp(WALK)


def loglik(values):
    """Of (0,1,1) by statsmodels, at its best on a grid."""
    model = SARIMAX(np.diff(values), order=(0, 0, 1), concentrate_scale=True)
    return max(model.loglike([ma1]) for ma1 in np.linspace(-0.9, 0.9, 19))


@pytest.mark.parametrize("unit", [1e-3, 1e3])
@pytest.mark.parametrize(("shape", "transform"), [(np.exp(3 * RISE), "log"), (0.1 + RISE, "none")])
def test_logs_are_taken_where_they_make_the_values_likelier_in_any_units(shape, transform, unit):
    values = unit * shape
    gain = loglik(np.log(values)) - np.log(values[1:]).sum() - loglik(values)
    assert gain > 3 if transform == "log" else gain < -3
    assert forecast_of(analyse({"y": values}, period=1)).distribution.transform.name == transform


@pytest.mark.parametrize(
    ("name", "transform"),
    [("airline", "log"), ("sunspots", "sqrt"), ("caffeine", "none"), ("co2", "none")],
)
def test_the_textbook_transforms(name, transform):
    assert transform_for(analyse(name)).name == transform


def test_skewed_noise_gets_logs_and_never_the_reciprocal():
    assert transform_for(of_values(np.exp(0.5 * arma([1], [1], 115)))).name == "log"


def test_rainfall_gets_the_books_logs():
    assert transform_for(from_book("cc_larain")).name == "log"


@pytest.mark.parametrize(("at", "value"), [(-1, 43.2), (60, 2040.0)])
def test_a_mistyped_value_does_not_decide_the_transform(at, value):
    growing, level = example("airline").copy(), 400 + 20 * arma([1, -0.5], [1], 144)
    growing[at] = level[at] = value
    assert transform_for(of_values(growing, period=12)).name == "log"
    assert transform_for(of_values(level, period=12)).name == "none"


def test_no_transform_is_advised_that_the_values_forbid():
    values = example("airline") - example("airline").min()
    assert transform_for(of_values(values, period=12)).name == "sqrt"
    decision = transform_for(of_values(values - 1, period=12))
    assert (decision.name, "negative" in decision.reason) == ("none", True)
    counts = np.random.default_rng(0).poisson(0.4, 200)
    assert transform_for(of_values(counts)).name == "none"


def test_the_transform_is_offered_until_it_is_taken():
    said = read_transform(analyse("airline"))
    followed = read_transform(analyse("airline", **said.action.changes))
    assert said.action.changes["transform"] == "log"
    assert (followed.tone, followed.action) == ("good", None)


@pytest.mark.parametrize("seed", [2])
def test_a_slight_gain_by_chance_brings_no_logs(seed):
    assert transform_for(of_values(10 + arma([1], [1], 100, seed))).name == "none"


@pytest.mark.parametrize("seed", [2])
def test_a_slight_gain_by_chance_brings_no_square_roots(seed):
    assert transform_for(of_values((10 + 2 * arma([1], [1], 40, seed)) ** 1.5)).name == "none"


@pytest.mark.parametrize("seed", [0, 2])
def test_a_long_series_gets_no_square_roots_for_a_trace_of_skew(seed):
    assert transform_for(of_values((15 + arma([1], [1], 2000, seed)) ** 2)).name == "none"


@pytest.mark.parametrize("seed", [0])
def test_a_season_in_proportion_gets_logs_on_slight_evidence(seed):
    logs = np.resize([0.2, 0, -0.2, 0], 40) + 0.05 * arma([1], [1], 40, seed)
    assert transform_for(of_values(np.exp(logs), period=4)).name == "log"


@pytest.mark.parametrize("seed", [0, 1])
def test_values_within_a_narrow_range_keep_their_units(seed):
    walk = arma([1, -1], [1], 600, seed)
    narrow, wide = (of_values(np.exp(span * walk / np.ptp(walk))) for span in (0.3, 1))
    assert (transform_for(narrow).name, transform_for(wide).name) == ("none", "log")


@pytest.mark.parametrize("seed", [0, 2])
def test_a_wild_value_that_is_kept_does_not_decide_the_transform(seed):
    values = 400 + 20 * arma([1], [1], 144, seed)
    values[60] = 2040
    assert transform_for(of_values(values, keep_outliers=True)).name == "none"


@pytest.mark.parametrize("seed", [0, 1])
def test_counts_with_many_zeros_keep_their_units(seed):
    rates = np.exp(1 + 0.5 * arma([1, -0.9], [1], 200, seed))
    counts = np.random.default_rng(seed).poisson(rates)
    assert transform_for(of_values(counts, keep_outliers=True)).name == "none"
