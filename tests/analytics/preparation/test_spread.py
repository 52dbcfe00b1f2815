import numpy as np
import pandas as pd
import pytest

from analytics.advice.transform import advise_transform
from analytics.core.errors import InputError
from analytics.preparation.spread import spread_by_level
from tests.samples import arma, example, with_gaps
from tests.shared_data import shared_file


@pytest.mark.parametrize(
    ("name", "period", "transform"),
    [
        ("airline", 12, "log"),
        ("sunspots", None, "sqrt"),
        ("caffeine", 5, "none"),
        ("co2", 12, "none"),
    ],
)
def test_the_textbook_transforms(name, period, transform):
    assert spread_by_level(example(name), period).transform == transform


def test_the_telephone_series_gets_clevelands_reciprocal():
    values = pd.read_csv(shared_file("data/telephone.csv")).iloc[:, -1].to_numpy(float)
    assert spread_by_level(values, 12).transform == "reciprocal"


@pytest.mark.parametrize(
    ("power", "transform"), [(0, "none"), (0.5, "sqrt"), (1, "log"), (2, "reciprocal")]
)
@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_the_power_is_recovered_despite_trend_and_gaps(power, transform, unit):
    level = np.geomspace(1, 10, 2000)
    values = with_gaps(level + 0.01 * level**power * arma([1], [1], 2000), 0.05)
    spread = spread_by_level(values * unit, None)
    assert (spread.slope, spread.transform) == (pytest.approx(power, abs=0.12), transform)


def test_advice_is_one_click_until_it_is_followed():
    spread = spread_by_level(example("airline"), 12)
    assert advise_transform(spread, None).action.changes["transform"] == "log"
    followed = advise_transform(spread, "log")
    assert (followed.tone, followed.action) == ("good", None)


def test_no_transform_is_advised_that_the_values_forbid():
    values = example("airline").copy()
    values[0] = 0
    assert spread_by_level(values, 12).transform == "sqrt"
    advice = advise_transform(spread_by_level(values - 1, 12), None)
    assert advice.action is None
    assert "negative" in advice.text


@pytest.mark.parametrize("values", [np.ones(100), np.arange(100.0), arma([1], [1], 20)])
def test_refusals(values):
    with pytest.raises(InputError, match="4 blocks of 8"):
        spread_by_level(values, None)
