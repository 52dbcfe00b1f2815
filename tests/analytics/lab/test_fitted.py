from dataclasses import replace

import numpy as np
import pytest

from analytics.arima.fitting import fit
from analytics.arima.notation import MAX_COEFFICIENTS, MAX_LAG, parse_model
from analytics.core.errors import InputError
from analytics.lab.fitted import explain_omissions, lab_changes
from analytics.lab.process import Process
from analytics.settings import Settings
from tests.analytics.analyses import analyse
from tests.samples import arma


def in_the_lab(found):
    options = Settings().changed(lab_changes(found)).lab
    return Process.from_lab(options), options.lab_length


def held(model, value, length=400):
    model = parse_model(model)
    return fit(arma([1], [1], length), model, fixed=dict.fromkeys(model.names, value))


@pytest.mark.parametrize(
    "model", ["(0,1,1)(0,1,1)[12]", "(1,0,0)(1,0,0)[3](0,1,1)[12]", "ar[1] ar[1,12] diff[1]"]
)
def test_the_lab_gets_the_orders_the_estimates_and_the_length(model):
    found = analyse("airline", transform="log", model=model).fit
    process, length = in_the_lab(found)
    assert (process.model, length) == (found.model, 144)
    for name, value in process.coefficients.items():
        assert value == pytest.approx(found.coefficients[name], abs=5e-4)


def test_rounding_does_not_make_a_stationary_model_wander():
    process, _ = in_the_lab(held("(1,0,0)", 0.999961))
    assert process.coefficients == {"ar1": 0.99996}


def test_a_short_series_is_simulated_at_the_least_length():
    assert in_the_lab(held("(1,0,0)", 0.5, length=8))[1] == 10


def test_the_lab_holds_the_largest_models_that_can_be_written():
    for model in (f"({MAX_COEFFICIENTS},0,0)", f"ar[{MAX_LAG}]"):
        found = held(model, 0.01, length=2000)
        assert in_the_lab(found)[0].model == found.model


def test_a_coefficient_beyond_the_labs_range_is_refused():
    with pytest.raises(InputError, match="ar1 is too large"):
        lab_changes(replace(held("(1,0,0)", 0.5), coefficients={"ar1": 5000.0}))


def test_what_is_left_out_is_named():
    values, x = np.cumsum(arma([1], [1], 80)), arma([1], [1], 80, seed=1)
    drifting = fit(values, parse_model("(1,1,0)"), constant=True, regressors={"x": x})
    assert "without its drift and its regressor." in explain_omissions(drifting)
    assert "without its mean." in explain_omissions(fit(x, parse_model("(1,0,0)")))
    assert explain_omissions(fit(values, parse_model("(1,1,0)"))) == ""
