"""A fit or a choice that comes from a worker must be the one that was made there."""

import pickle

import numpy as np
import pytest

from analytics.forecasting.forecaster import ensemble_of, forecast_by
from services.tasks.stages import packed, unpacked
from tests.analytics.analyses import of_values
from tests.samples import arma, with_gaps

NOISE = arma([1, -0.6], [1], 150)
SPIKED = 50 + NOISE + 40 * (np.arange(150) == 70)
SERIES = {
    "gaps": (with_gaps(NOISE, 0.05), {}),
    "an outlier": (SPIKED, {}),
    "growth": (np.exp(NOISE / 10 + np.arange(150) / 30), {"period": "12"}),
    "a trend taken out": (NOISE + np.arange(150), {"detrend": "1", "transform": "none"}),
    "a fading event": (SPIKED, {"event": ["decay:71"], "fourier": ["9.5:1"]}),
    "mostly zeros": (np.where(NOISE > 1.5, np.round(NOISE), 0.0), {}),
    "an exact pattern": (np.resize([1.0, 5, 2, 8], 60), {"period": "4"}),
    "level but for a shift": (np.repeat([3.0, 7.0], 30), {}),
    "very short": (NOISE[:4], {}),
}


@pytest.mark.parametrize("name", SERIES)
def test_a_choice_gives_the_same_forecast_after_its_journey(name):
    values, settings = SERIES[name]
    analysis = of_values(values, **settings)
    choice = ensemble_of(analysis)
    here, there = (
        forecast_by(one, analysis) for one in (choice, unpacked(packed(choice), analysis))
    )
    assert there.table(99) == here.table(99)
    assert there.notes == here.notes
    assert [one.changes for one in there.members] == [one.changes for one in here.members]


def test_a_fit_comes_back_to_the_last_digit():
    analysis = of_values(with_gaps(SPIKED, 0.05), model="(1,0,1)", event=["decay:71"])
    back = unpacked(packed(analysis.fit), analysis)
    assert (back.model, back.transfers) == (analysis.fit.model, analysis.fit.transfers)
    for name in ("coefficients", "std_errors", "spread", "residuals", "regressors", "loglik"):
        np.testing.assert_equal(getattr(back, name), getattr(analysis.fit, name))


@pytest.mark.parametrize("named", [print, of_values, ensemble_of, range])
def test_only_results_are_unpacked(named):
    with pytest.raises(pickle.UnpicklingError, match="not a result"):
        unpacked(pickle.dumps(named), of_values(NOISE))
