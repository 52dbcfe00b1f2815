"""Standard errors where AR roots near 1 leave few digits to a float."""

import numpy as np
import pandas as pd
import pytest

from analytics.arima.fitting import fit
from analytics.arima.notation import parse_model
from tests.analytics.arima.precise import standard_errors
from tests.shared_data import DATA

RETAIL = pd.read_csv(DATA / "us_retail.csv").iloc[:180]


@pytest.mark.parametrize("model", ["(1,0,1)(1,0,1)[12]", "(2,0,0)(1,0,1)[12]"])
@pytest.mark.parametrize("column", [9, 14])
def test_they_are_those_of_the_exact_hessian(column, model):
    values = np.log(RETAIL.iloc[:, column].to_numpy(float))
    found = fit(values, parse_model(model, 12))
    assert found.coefficients["sar1"] > 0.99
    assert found.std_errors == pytest.approx(standard_errors(values, found.coefficients), rel=0.01)
