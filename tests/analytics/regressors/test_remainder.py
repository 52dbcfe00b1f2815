import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx

from analytics.core.errors import InputError
from tests.analytics.analyses import analyse
from tests.samples import arma, with_gaps

X = arma([1, -0.8], [1], 200, 1)
Y = arma([1, -0.5], [1], 200).cumsum() + 3 * X


@pytest.mark.parametrize("unit", [1, 1e-12, 1e15])
def test_the_working_series_is_what_a_regression_on_the_differences_leaves(unit):
    y, x = with_gaps(Y, 0.05, 2), with_gaps(X, 0.05, 3)
    analysis = analyse({"y": y, "x": x * unit}, column="y", regressor="x", diff=1)
    slope = sm.OLS(np.diff(y), sm.add_constant(np.diff(x)), missing="drop").fit().params[1]
    rest = np.diff(y - slope * x)
    mean = np.diff(y)[~np.isnan(rest)].mean()
    assert analysis.working.values == approx(rest - np.nanmean(rest) + mean, nan_ok=True)
    assert analysis.working_name == "y, less its inputs"


def test_the_series_itself_can_be_shown_and_no_fit_changes():
    analysis = analyse({"y": Y, "x": X}, column="y", regressor="x", model="(1,1,0)", diff=1)
    itself = analysis.changed({"correlate": "series"})
    assert itself.working.values == approx(np.diff(Y))
    assert itself.working_name == "y"
    assert itself.fit is analysis.fit


def test_waves_that_the_differences_flatten_are_passed_over():
    analysis = analyse({"y": Y}, period=12, seasonal_diff=1, fourier="12:3")
    assert analysis.working.values == approx(Y[12:] - Y[:-12])
    assert analysis.working_name == "y"


def test_inputs_that_repeat_each_other_take_out_no_more_than_one():
    table = {"y": Y, "x": X, "twice": 2 * X}
    one, both = (analyse(table, column="y", regressor=names) for names in (["x"], ["x", "twice"]))
    assert both.working.values == approx(one.working.values)


def test_an_exact_regression_is_refused_with_a_way_on():
    analysis = analyse({"y": 5 + 2 * X, "x": X}, column="y", regressor="x")
    with pytest.raises(InputError, match="reproduce the series exactly") as refusal:
        _ = analysis.correlograms
    assert analysis.changed(refusal.value.actions[0].changes).correlograms.n == 200
