"""Intervals that allow for estimation, and the floor."""

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats

from analytics.arima.fitting import fit
from analytics.arima.notation import parse_model
from analytics.arima.prediction import predict
from analytics.core.errors import InputError
from analytics.forecasting import forecast_of
from analytics.forecasting.distribution import Distribution
from tests.analytics.analyses import analyse, of_values, situation
from tests.analytics.forecasting.notes import offer, said
from tests.samples import arma


def test_a_regression_gets_the_textbook_prediction_interval():
    x = arma([1], [1], 15)
    y = 2 * x[:12] + arma([1], [1], 12, 1)
    table = {"y": np.r_[y, [np.nan] * 3], "x": x}
    analysis = analyse(table, column="y", regressor="x", model="(0,0,0)", interval="estimated")
    design = sm.add_constant(x)
    expected = sm.OLS(y, design[:12]).fit().get_prediction(design[12:]).conf_int(obs=True)
    assert np.transpose(forecast_of(analysis).interval()) == pytest.approx(expected)


def test_a_walk_with_drift_gets_its_exact_interval():
    y, steps = arma([1], [1], 20).cumsum(), np.arange(1, 21)
    result = forecast_of(
        of_values(y, model="(0,1,0)", constant=True, horizon=20, interval="estimated")
    )
    reach = stats.t.ppf(0.975, 18) * np.diff(y).std(ddof=1) * np.sqrt(steps + steps**2 / 19)
    assert result.interval()[1] == pytest.approx(y[-1] + steps * np.diff(y).mean() + reach)


def test_an_autoregression_gets_the_delta_methods_term():
    y, steps = arma([1, -0.7], [1], 40), np.arange(1, 9)
    fitted = fit(y, parse_model("(1,0,0)"), constant=False)
    phi, error = fitted.coefficients["ar1"], fitted.std_errors["ar1"]
    plain = fitted.sigma2 * np.cumsum(phi ** (2 * steps - 2))
    extra = (steps * phi ** (steps - 1) * y[-1] * error) ** 2
    assert predict(fitted, 8, estimated=True).se ** 2 == pytest.approx(
        (plain + extra) * 40 / 39, rel=1e-4
    )


def test_a_named_model_keeps_its_figures_and_is_cautioned_where_they_mislead():
    analysis = of_values(arma([1], [1], 5), model="(0,0,0)", horizon=1)
    result, y = forecast_of(analysis), analysis.prepared.series.values
    assert result.interval()[1] == pytest.approx(y.mean() + stats.norm.ppf(0.975) * y.std())
    fuller = forecast_of(analysis.changed(offer(result, "Allow for the estimation")))
    assert (result.record()["interval"], fuller.record()["interval"]) == ("plain", "estimated")
    for quiet in (fuller, forecast_of(analysis.changed({"interval": "plain"}))):
        assert "estimates" not in said(quiet)
    assert "estimates" not in said(forecast_of(of_values(arma([1], [1], 99), model="(0,0,0)")))


def test_the_automatic_forecast_can_be_given_plain_intervals():
    plain = forecast_of(situation("three_points", horizon=1, interval="plain"))
    y = plain.history.values
    assert plain.interval()[1] == pytest.approx(y.mean() + stats.norm.ppf(0.975) * y.std())


def test_a_named_model_has_no_floor_until_it_is_given_one():
    analysis = situation("decline", model="(0,1,0)", constant=True, horizon=12)
    free = forecast_of(analysis)
    assert free.line.values[-1] < 0
    held = forecast_of(analysis.changed(offer(free, "Stop at zero")))
    assert held.line.values == pytest.approx(np.maximum(free.line.values, 0))
    assert np.array(held.interval()) == pytest.approx(np.maximum(free.interval(), 0))
    assert forecast_of(analysis.changed({"floor": 5})).interval()[0].min() == 5


def test_a_series_that_goes_below_zero_has_no_floor():
    assert forecast_of(of_values(arma([1], [1], 40))).record()["floor"] is None


@pytest.mark.parametrize("floor", ["low", "nan", "inf"])
def test_a_floor_is_a_number_or_none(floor):
    with pytest.raises(InputError, match="a number, or none"):
        of_values([1, 2, 3], floor=floor)


def test_a_short_series_intervals_are_wider_than_its_models_alone_would_give():
    def over_its_models(n):
        result = forecast_of(of_values(arma([1, -1], [1], n), diff=1, horizon=6))
        parts = [(one.weight, predict(one.fit, 6, estimated=True)) for one in result.members]
        return result.distribution.se / Distribution.of(result.distribution.transform, parts).se

    assert over_its_models(15).min() > 1.25
    assert over_its_models(200).max() < 1.01
