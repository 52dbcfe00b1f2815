import warnings

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.exponential_smoothing.ets import ETSModel
from statsmodels.tsa.forecasting.theta import ThetaModel

from analytics.core.errors import InputError
from analytics.forecasting.backtest import backtest
from analytics.forecasting.rivals import RIVALS, ets, rival_forecast, theta
from tests.analytics.analyses import analyse
from tests.samples import arma, example


def best_ets(values, kinds):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        fits = [
            ETSModel(pd.Series(values), kind, *trend, kind, 12, "heuristic").fit(disp=False)
            for kind in kinds
            for trend in ((None, False), ("add", True), ("add", False))
        ]
    return min(fits, key=lambda fit: fit.aicc)


def test_the_rivals_errors_are_those_of_statsmodels_called_directly():
    y = example("airline")
    result = backtest(analyse("airline", model="(0,1,0)", transform="log", origins=2))
    assert result.origins == ("1959-01", "1959-12")
    found = {one.name: [step.mae for step in one.by_step] for one in result.contenders}
    direct = {
        "ETS": lambda past: best_ets(past, ("add", "mul")),
        "Theta": lambda past: ThetaModel(past, period=12).fit(),
    }
    for name, fit in direct.items():
        errors = [y[at : at + 12] - fit(y[:at]).forecast(12).to_numpy() for at in (121, 132)]
        assert found[name] == pytest.approx(np.abs(errors).mean(axis=0)), name


def test_additive_smoothing_has_the_intervals_of_statsmodels():
    y = example("airline") - 200
    direct = best_ets(y, ["add"]).get_prediction(144, 149).pred_int(0.2)
    found = rival_forecast(ets, y, (12,), 6).interval(80)
    assert np.transpose(found) == pytest.approx(direct.to_numpy())


def test_thetas_intervals_hold_what_they_claim_on_a_seasonal_walk():
    held = []
    for seed in range(60):
        y = 100 + 20 * np.sin(np.arange(132) * np.pi / 6) + arma([1], [1, -0.5], 132, seed).cumsum()
        lower, upper = rival_forecast(theta, y[:120] - 100, (12,), 12).interval(80)
        held.append((lower < y[120:] - 100) & (y[120:] - 100 < upper))
    assert 0.7 < np.mean(held) < 0.88


@pytest.mark.parametrize("rival", RIVALS.values())
def test_gaps_are_filled_and_those_at_the_end_are_forecast(rival):
    y = 50 + 10 * np.sin(np.arange(66) * np.pi / 6) + 0.1 * arma([1], [1], 66)
    past = y[:60].copy()
    past[[0, *range(20, 29), 57, 58, 59]] = np.nan
    assert rival_forecast(rival, past, (12,), 6).median == pytest.approx(y[60:], abs=1)


@pytest.mark.parametrize("rival", RIVALS.values())
def test_a_constant_a_short_season_and_too_few_values(rival):
    assert rival_forecast(rival, np.full(30, 5.0), (4,), 2).median.tolist() == [5, 5]
    assert np.isfinite(rival_forecast(rival, example("airline")[:15], (12,), 3).se).all()
    with pytest.raises(InputError, match="needs 10 values"):
        rival_forecast(rival, np.r_[np.arange(9.0), np.nan], (), 1)
