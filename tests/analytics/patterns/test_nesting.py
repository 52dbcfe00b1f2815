"""The pattern of two seasons."""

from dataclasses import replace

import numpy as np
import pytest

from analytics.arima.notation import parse_model
from analytics.correlation.correlograms import correlograms
from analytics.correlation.theory import model_correlations
from analytics.patterns import estimate_pattern
from analytics.settings.correlograms import CorrelogramOptions, PatternOptions
from tests.samples import arma


def pattern_of(values, *periods, **options):
    sample = correlograms(values, CorrelogramOptions(), *periods)
    return estimate_pattern(sample, PatternOptions(**options))


def simulate(text, coefficients, n, seed):
    model = parse_model(text)
    return arma(*model.polynomials(dict(zip(model.names, coefficients, strict=True))), n, seed)


def test_the_overlay_follows_the_exact_pacf_of_random_models():
    random, errors = np.random.default_rng(0), []
    blank = correlograms(arma([1], [1], 5000), CorrelogramOptions(), 6, 42)
    for _ in range(60):
        model = parse_model("{}{}[6]{}[42]".format(*random.choice(["(1,0,0)", "(0,0,1)"], 3)))
        sizes = random.uniform(0.2, 0.7, 3) * random.choice([-1, 1], 3)
        polynomials = model.polynomials(dict(zip(model.names, sizes, strict=True)))
        exact = model_correlations(*polynomials, blank.depth)
        known = replace(
            blank, pacf=exact.pacf[: blank.lags], long_acf=exact.acf, long_pacf=exact.pacf
        )
        pattern = estimate_pattern(known, PatternOptions())
        assert pattern.structure.second.order == model.groups[2][0:3:2]
        alone = replace(model, factors=[f for f in model.factors if f.lags == (42,)])
        own = (
            terms[::42] for terms in alone.polynomials(dict(zip(model.names, sizes, strict=True)))
        )
        assert pattern.second_partials == pytest.approx(model_correlations(*own, 3).pacf, abs=0.1)
        errors.append(np.abs(pattern.values - known.pacf).max())
    assert np.median(errors) < 0.025
    assert max(errors) < 0.11


@pytest.mark.parametrize("periods", [(24, 168), (7, 30)])
@pytest.mark.parametrize(
    ("shape", "coefficients", "orders"),
    [
        ("(1,0,0)(1,0,0)[{}](1,0,0)[{}]", (0.6, 0.5, 0.4), [(1, 0), (1, 0)]),
        ("(1,0,0)(0,0,1)[{}](0,0,1)[{}]", (0.7, -0.6, -0.7), [(0, 1), (0, 1)]),
        ("(0,0,1)(0,0,0)[{}](0,0,1)[{}]", (0.5, -0.6), [(0, 0), (0, 1)]),
        ("(1,0,0)(1,0,0)[{}](0,0,0)[{}]", (0.7, 0.8), [(1, 0), (0, 0)]),
        ("(1,0,0)(0,0,1)[{}](0,0,0)[{}]", (0.7, -0.85), [(0, 1), (0, 0)]),
    ],
)
def test_both_seasons_are_named_from_simulations(periods, shape, coefficients, orders):
    series = [simulate(shape.format(*periods), coefficients, 2000, seed) for seed in range(10)]
    found = [pattern_of(values, *periods).structure for values in series]
    assert sum([one.seasonal.order, one.second.order] == orders for one in found) >= 9


@pytest.mark.parametrize("kind", ["refined", "paper"])
def test_the_parts_add_up_and_the_long_season_stays_out_of_the_short_ones_partials(kind):
    values = simulate("(1,0,0)(1,0,0)[6](1,0,0)[42]", (0.5, 0.4, 0.5), 4000, 1)
    sample = correlograms(values, CorrelogramOptions(), 6, 42)
    nested = estimate_pattern(sample, PatternOptions(pattern=kind))
    assert nested.values + nested.unexplained == pytest.approx(sample.pacf)
    assert nested.second_partials[0] > 5 * nested.second_band[0]
    assert abs(nested.seasonal_partials[6]) < 0.1


@pytest.mark.parametrize("second", [None, 168])
def test_there_is_no_second_season_where_none_is_given_or_in_reach(second):
    values = simulate("(1,0,0)(1,0,0)[24]", (0.5, 0.5), 300, 0)
    pattern = pattern_of(values, 24, second)
    assert pattern.structure.second.order == (0, 0)
    assert len(pattern.second_partials) == len(pattern.second_band) == 0
    assert np.array_equal(pattern.values, pattern_of(values, 24).values)
