import numpy as np
import pytest
from statsmodels.datasets import sunspots

from analytics.arima.fitting import fit
from analytics.arima.notation import parse_model
from analytics.forecasting import forecast_of
from analytics.forecasting.weights import weighed
from tests.analytics.analyses import analyse, from_book, of_values, textbook
from tests.samples import arma
from tests.shared_data import shared_file


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("slope", [1, -0.3])
def test_a_line_keeps_its_slope(slope, seed):
    values = 200 + slope * (np.arange(80) + 3 * arma([1], [1], 80, seed))
    line = forecast_of(of_values(values, horizon=20, transform="none")).line.values
    assert (line[-1] - line[4]) / 15 == pytest.approx(slope, rel=0.05)


@pytest.mark.parametrize("seed", range(5))
def test_a_gentle_slope_in_much_noise_is_kept_too(seed):
    values = 50 + 0.3 * np.arange(70) + 3 * arma([1], [1], 70, seed)
    line = forecast_of(of_values(values, horizon=20, transform="none")).line.values
    slope = np.polyfit(np.arange(70), values, 1)[0]
    assert (line[-1] - line[4]) / 15 == pytest.approx(slope, rel=0.15)


def test_a_cycle_is_not_flattened():
    values = sunspots.load_pandas().data.SUNACTIVITY.to_numpy()
    result = forecast_of(of_values(values[:250], horizon=11))
    assert all(member.fit.model.degree("ar") > 1 for member in result.members)
    assert result.line.values.argmin() == pytest.approx(values[250:261].argmin(), abs=1)
    assert result.line.values[-1] > 2 * result.line.values.min()


@pytest.mark.parametrize("name", ["bj_E", "wei_W2", "wei_W7"])
def test_the_textbook_cycles_lose_little_to_the_average(name):
    values = np.array(textbook()[name]["values"])
    analysis = from_book(name, end=str(len(values) - 12), horizon=12)
    result = forecast_of(analysis)
    alone = forecast_of(analysis.changed(result.members[0].changes))
    assert result.accuracy.mae <= 1.15 * alone.accuracy.mae


@pytest.mark.parametrize("unit", [1e-100, 1, 1e100])
def test_models_that_the_data_cannot_tell_apart_share_alike(unit):
    values = unit * arma([1], [1], 30).cumsum()
    fits = [fit(values, parse_model(text)) for text in ("(0,1,0)", "(0,1,1)", "(1,1,0)")]
    assert list(weighed(fits, None).values()) == pytest.approx([1 / 3] * 3, abs=0.02)


def test_the_models_do_not_depend_on_the_horizon():
    short, long = (forecast_of(analyse("airline", horizon=steps)) for steps in (2, 60))
    assert short.line.values == pytest.approx(long.line.values[:2])


def test_a_level_that_has_stayed_in_bounds_is_expected_to():
    content = shared_file("data/long_seasons/wikipedia_athlete.csv").read_bytes()
    lower, upper = forecast_of(analyse(content, horizon=365)).interval()
    assert lower.min() > 5
    assert upper.max() < 14


def test_a_long_persistent_series_is_not_given_a_random_walks_interval():
    values = 20 + arma([1, -0.9], [1], 1500)
    lower, upper = forecast_of(of_values(values, horizon=365)).interval()
    assert upper[-1] - lower[-1] == pytest.approx(2 * 1.96 / np.sqrt(1 - 0.81), rel=0.2)


def shares(values, *models, period=None):
    """The share of each model, given as its text with " +" for a constant."""
    fits = [fit(values, parse_model(x.rstrip(" +")), constant=x.endswith("+")) for x in models]
    earned = weighed(fits, period)
    return [earned.get(one, 0) for one in fits]


WITH_DRIFT, WALK = "(0,1,0) +", "(0,1,0)"


def test_a_model_with_smaller_errors_gets_a_larger_share():
    worse, better = shares(arma([1], [1], 14), WALK, "(0,0,0) +")
    assert better > 1.2 * worse > 0


def test_a_model_that_is_plainly_worse_gets_no_share():
    assert shares(arma([1, -1], [1], 300), WALK, "(0,0,0) +") == [1, 0]


def test_a_model_that_is_slightly_worse_keeps_its_share_however_long_the_series():
    assert shares(arma([1, -1], [1, -0.3], 3000), "(0,1,1)", WALK)[1] > 0.4


def test_a_few_points_do_not_condemn_a_model_however_badly_it_does():
    values = np.resize([3, -3], 52) + 0.3 * arma([1], [1], 52)
    assert shares(values, WALK, "(1,0,0) +")[0] > 0.05


@pytest.mark.parametrize("seed", [0, 1])
def test_errors_that_overlap_are_little_evidence(seed):
    assert shares((0.8 + arma([1], [1], 45, seed)).cumsum(), WITH_DRIFT, WALK)[1] > 0.2


def test_the_first_points_are_no_evidence_of_errors():
    values = np.arange(15) + 0.5 * arma([1], [1], 15)
    assert shares(values, "(0,1,1) +", WALK)[1] > 0.1


def test_a_short_series_drift_does_not_condemn_a_model_without_one():
    assert shares((3 + arma([1], [1], 22)).cumsum(), WITH_DRIFT, WALK)[1] > 0.1


def test_a_negligible_share_is_dropped():
    assert shares((200 + arma([1], [1], 12)).cumsum(), WITH_DRIFT, WALK) == [1, 0]


@pytest.mark.parametrize("seed", [0, 2])
def test_a_model_that_flattens_a_short_cycle_gets_no_share(seed):
    assert shares(arma([1, -1.3, 0.8], [1], 50, seed), "(2,0,0) +", "(1,0,1) +") == [1, 0]


def test_models_are_judged_several_steps_ahead():
    assert shares((0.4 + arma([1], [1], 200)).cumsum(), WITH_DRIFT, WALK)[0] > 0.55


def test_models_are_judged_a_season_ahead():
    values = (0.25 + arma([1], [1], 600)).cumsum()
    assert (
        shares(values, WITH_DRIFT, WALK, period=52)[0] > shares(values, WITH_DRIFT, WALK)[0] + 0.05
    )
