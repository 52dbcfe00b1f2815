"""Python's results against a command's JSON, to the last digit."""

import numpy as np
from numpy.testing import assert_array_equal


def _floats(values):
    return np.array(values, float)


def assert_correlograms(table, printed):
    assert list(table) == ["acf", "pacf", "iacf", "pattern"]
    assert list(table.index) == list(range(1, len(printed["acf"]) + 1))
    for name in ("acf", "pacf", "iacf"):
        assert_array_equal(table[name], _floats(printed[name]))
    assert_array_equal(
        table.pattern, printed["pattern"]["values"] if printed["pattern"] else np.nan
    )
    for name, value in table.attrs.items():
        assert_array_equal(value, _floats(printed[name]) if name == "iacf_se" else printed[name])


def assert_fit(fit, printed):
    for name in ("model", "n", "sigma2", "loglik", "aic", "aicc", "bic", "verdict", "warnings"):
        assert getattr(fit, name) == printed[name]
    for name in ("coefficients", "std_errors", "p_values"):
        assert list(getattr(fit, name).index) == list(printed[name])
        assert_array_equal(getattr(fit, name), _floats(list(printed[name].values())))
    for name in ("residuals", "fitted"):
        expected = _floats(printed[name])
        assert_array_equal(getattr(fit, name).dropna(), expected[~np.isnan(expected)])
    assert_array_equal(
        fit.effects.estimate, _floats([one["estimate"] for one in printed["effects"]])
    )


def assert_forecast(table, printed):
    assert list(table) == ["mean", "lower", "upper"]
    for name in table:
        assert_array_equal(table[name], _floats(printed[name]))
    assert table.attrs == {name: printed[name] for name in table.attrs}
