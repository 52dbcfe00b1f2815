"""A result that comes from a worker must be the one that was made there."""

import math
from dataclasses import dataclass

import numpy as np
import orjson
import pytest

from analytics.advice.model_list import ModelList
from analytics.advice.path import Advice, advise
from analytics.arima.fitting import Fit
from analytics.core.errors import InputError
from analytics.core.findings import Action, Finding, FollowUp
from analytics.forecasting.accuracy import Accuracy
from analytics.forecasting.ensemble import Ensemble
from analytics.forecasting.forecaster import ensemble_of, forecast_by
from services.jobs.failures import describe, error_from
from services.store.jobs import as_json
from services.tasks.encoding import decode, encode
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


def stored(kind, value, analysis=None):
    return decode(kind, orjson.loads(as_json(encode(kind, value))), analysis)


@pytest.mark.parametrize("name", SERIES)
def test_an_ensemble_gives_the_same_forecast_after_its_journey(name):
    values, settings = SERIES[name]
    analysis = of_values(values, **settings)
    ensemble = ensemble_of(analysis)
    here, there = (
        forecast_by(one, analysis) for one in (ensemble, stored(Ensemble, ensemble, analysis))
    )
    assert there.table(99) == here.table(99)
    assert there.notes == here.notes
    assert [one.changes for one in there.members] == [one.changes for one in here.members]


def test_a_fit_comes_back_to_the_last_digit():
    analysis = of_values(with_gaps(SPIKED, 0.05), model="(1,0,1)", event=["decay:71"])
    back = stored(Fit, analysis.fit)
    assert (back.model, back.transfers) == (analysis.fit.model, analysis.fit.transfers)
    for name in ("coefficients", "std_errors", "spread", "residuals", "regressors", "loglik"):
        np.testing.assert_equal(getattr(back, name), getattr(analysis.fit, name))


def test_advice_and_suggestions_say_the_same_after_their_journey():
    analysis = of_values(SPIKED)
    for kind, here in ((Advice, advise(analysis)), (ModelList, ModelList.of(analysis))):
        there = stored(kind, here, analysis)
        assert list(there.blocks("terminal")) == list(here.blocks("terminal"))


def test_what_json_lacks_is_kept():
    back = stored(Accuracy, Accuracy(np.float64(0.1), math.inf, -math.inf, math.nan, 1.0))
    np.testing.assert_equal(list(vars(back).values()), [0.1, math.inf, -math.inf, math.nan, 1])


def test_an_error_keeps_its_remedies_and_their_kinds():
    remedies = (Action("Log", {"transform": "log"}), FollowUp("Fit", {"fix": None}, "estimation"))
    back = error_from(describe(InputError("No.", "model", remedies)))
    assert (str(back), back.setting, back.actions) == ("No.", "model", remedies)


def test_the_stored_text_cannot_choose_what_is_built():
    action = {"label": "", "changes": {}}
    assert decode(Action, action | {"__class__": "Finding", "extra": 1}) == Action("", {})
    with pytest.raises(KeyError):
        decode(Action, action | {"$class": "Finding"})
    saved = encode(np.ndarray, np.zeros(1))
    assert decode(np.ndarray, saved) == 0
    with pytest.raises(ValueError, match="pickle"):
        encode(np.ndarray, np.array([print]))


@dataclass
class Mutable:
    count: int


@pytest.mark.parametrize("kind", [Mutable, object, range, Finding | Action, dict[int, str]])
def test_only_frozen_results_can_be_declared(kind):
    with pytest.raises(TypeError, match="A result cannot hold"):
        decode(kind, {})
