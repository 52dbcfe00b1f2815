"""The counts of operations decide which fits are refused, so they must be those of the work."""

import math

import numpy as np
import pytest

from analytics.arima.likelihood.budget import routes
from analytics.arima.likelihood.sample import make_sample
from analytics.arima.notation import parse_model
from tests.samples import arma


def routes_for(text, method, n=400, gaps=()):
    model, values = parse_model(text), arma([1], [1], n)
    values[list(gaps)] = np.nan
    return routes(make_sample(values, model.differences, False, {}, {}), model, method)


@pytest.mark.parametrize(
    ("text", "inverted"),
    [("(2,0,1)(1,0,0)[12]", [1]), ("(0,0,3)(1,0,2)[7]", [3, 2]), ("(3,0,0)", [])],
)
def test_filtering_counts_the_terms_of_the_multiplied_polynomials(text, inverted):
    model = parse_model(text)
    ar, ma = model.polynomials(dict.fromkeys(model.names, 0.1))
    (route,) = routes_for(text, "css")
    assert route.operations == {
        "conditional set-up": 1,
        "value filtered": 400,
        "AR term applied": 400 * np.count_nonzero(ar),
        "MA term applied": 400 * np.count_nonzero(ma),
        "MA factor inverted": 400 * len(inverted),
        "MA lag inverted": 400 * sum(inverted),
    }


@pytest.mark.parametrize(
    ("text", "gaps", "rows", "width"),
    [
        # The covariance reaches 5 lags, and the gaps within that reach are rows in between.
        ("(1,0,5)", [50, 200], 402, 5 + 1),
        ("(1,0,5)", [50, 51, 53], 403, 5 + 3),
        # A gap touches 14 differenced values, and its row stands in the middle of them.
        ("(1,0,1)(0,1,0)[12]", [50], 389, 7 + 1),
    ],
)
def test_a_banded_step_factorises_once_and_again_for_each_coefficient(text, gaps, rows, width):
    _, banded, *_ = routes_for(text, "ml", gaps=gaps)
    times = 1 + len(parse_model(text).names)
    assert banded.operations["banded set-up"] == times
    assert banded.operations["banded entry stored"] == times * rows * width
    assert banded.operations["banded entry solved"] == times * rows * width
    assert banded.operations["banded entry eliminated"] == times * rows * width**2


def test_least_squares_with_gaps_solves_once_and_again_for_each_coefficient():
    (route,) = routes_for("(1,1,2)", "css", gaps=[50])
    assert route.operations["sparse set-up"] == 1 + 3


@pytest.mark.parametrize(("n", "possible"), [(5_000, True), (100_000, False)])
def test_a_band_too_large_for_memory_is_never_chosen(n, possible):
    # The LU factors of a band 366 wide take 44 MB for the shorter series, and 880 for the longer.
    _, banded, *_ = routes_for("(0,0,0)(0,0,1)[365]", "ml", n, gaps=[50])
    assert math.isfinite(banded.seconds) == possible
