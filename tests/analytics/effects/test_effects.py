import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx
from scipy.signal import lfilter

from analytics.effects import caveats, effects_of, effects_table, headlines
from analytics.effects.counterfactual import counterfactual
from analytics.effects.responses import left_in_residuals, responses
from analytics.effects.wording import record, sentence
from tests.analytics.analyses import analyse, of_values, reference
from tests.samples import arma

BELTS = {"column": "drivers", "transform": "log", "regressor": ["law", "log_petrol"]}
AIRLINE = "(0,1,1)(0,1,1)[12]"
FURNACE = {"column": "co2", "period": 1, "model": "(2,0,0)", "transfer": "gas_rate:3,2,1"}
X = 50 + 10 * arma([1], [1], 200, 1)
NOISE = arma([1], [1], 200)
PLAIN = {"column": "y", "period": 1, "model": "(0,0,0)", "regressor": "x"}


def test_the_law_in_words_and_in_figures():
    analysis = analyse("seatbelts", **BELTS, model=AIRLINE)
    expected = reference("seatbelts")["abrupt"]
    size, error = expected["coefficients"]["w0"], expected["std_errors"]["w0"]
    law = record(analysis, effects_of(analysis)[0])
    assert law["text"] == "'law' lowered drivers by 22% (95% interval 14% to 29%, p < 0.001)."
    ends = size + 1.96 * error * np.array([0, -1, 1])
    assert [law[key] for key in ("estimate", "lower", "upper")] == approx(ends, abs=1e-3)
    percents = [law[f"percent{end}"] for end in ("", "_lower", "_upper")]
    assert percents == approx(100 * np.expm1(ends), abs=0.1)


def test_the_series_without_the_law_and_the_total():
    analysis = analyse("seatbelts", **BELTS, model=AIRLINE)
    found, observed = counterfactual(analysis, analysis.inputs[0]), analysis.reading.series.values
    size, error = analysis.fit.coefficients["law"], analysis.fit.std_errors["law"]
    would_be = observed[-23:] * np.exp(-size)
    assert found.without.values == approx(np.r_[observed[:-23], would_be])
    assert found.total == approx(np.sum(observed[-23:] - would_be))
    assert found.error == approx(would_be.sum() * error, rel=1e-3)
    assert "higher in all from 1983-02 to 1984-12" in found.text


def test_a_calendar_effect_has_no_total_since_it_is_measured_from_its_mean():
    analysis = analyse("airline", transform="log", model=AIRLINE, calendar="leap-year")
    assert counterfactual(analysis, analysis.inputs[0]).text.endswith("a step, up or down.")


def test_a_column_that_is_never_zero_is_held_at_its_first_value():
    analysis = analyse({"y": 2 * X + NOISE, "x": X}, **PLAIN)
    found = counterfactual(analysis, analysis.inputs[0])
    assert found.total == approx(analysis.fit.coefficients["x"] * np.sum(X - X[0]))


@pytest.mark.parametrize(
    ("model", "words"),
    [(None, "No noise model"), ("(0,0,0)", "fail their check"), ("(0,1,3)(0,1,1)[12]", None)],
)
def test_a_missing_or_failing_noise_model_is_a_caution(model, words):
    said = [one.text for one in caveats(analyse("seatbelts", **BELTS, model=model))]
    assert [words in text for text in said] == ([True] if words else [])


@pytest.mark.parametrize(
    ("y", "x", "given", "words"),
    [
        (2 * X + NOISE / 99, X, {}, "A rise of 1 in 'x' raised y by 2.00 (95%"),
        (2 * X + NOISE / 99, 1000 * X, {}, "A rise of 10,000 in 'x' raised y by 20.0 (95%"),
        (NOISE, X, {}, "made no clear difference to y"),
        (np.roll(-X, 2) + NOISE / 99, X, {"regressor_lag": "x:2"}, "by 1.00 2 steps later"),
        (
            X**-2 * np.exp(NOISE / 99),
            X,
            {"regressor_form": "x:log", "transform": "log"},
            "A rise of 10% in 'x' lowered y by 17% (95%",
        ),
        ((X - 40) ** 2 + NOISE, X, {"regressor_form": "x:square"}, "which turns at 40.0."),
        (1 / (X + NOISE), X, {"transform": "reciprocal"}, "lowered y by 0.0004"),
    ],
)
def test_sentences(y, x, given, words):
    assert words in headlines(analyse({"y": y, "x": x}, **PLAIN, **given))[0].text


def test_the_slope_of_a_curve_is_that_of_a_centred_regression():
    y = 0.1 * (X - 40) ** 2 + NOISE
    (effect,) = effects_of(analyse({"y": y, "x": X}, **PLAIN, regressor_form="x:square"))
    expected = sm.OLS(y, np.vander(X - X.mean(), 3)).fit()
    assert effect.estimate == approx(expected.params[1])
    assert effect.error == approx(expected.bse[1] * np.sqrt(197 / 200), rel=1e-4)


def test_events_say_how_they_unfold():
    t = np.arange(200)
    values = lfilter([1], [1, -0.8], 9.0 * (t == 40) - 2.0 * (t >= 120)) + NOISE / 999
    analysis = of_values(values, model="(0,0,0)", event=["decay:41", "gradual:121"], fourier="7:1")
    fading, gradual = (sentence(analysis, effect) for effect in effects_of(analysis))
    assert fading.startswith("The fading pulse at 41 raised y by 9.00 at first")
    assert fading.endswith("Half of that had gone after 4 steps.")
    assert gradual.startswith("The gradual shift at 121 lowered y by 10.0 in the end")
    assert gradual.endswith("within 10% of its final size after 10 steps.")


def test_an_effect_that_never_settles_has_no_size():
    analysis = of_values(np.arange(-100, 100).clip(0) + NOISE, model="(0,0,0)", event="gradual:102")
    assert "never settles" in headlines(analysis)[0].text
    assert effects_table(analysis)[1][0][1:] == ["–"] * 3
    assert responses(analysis.fit, analysis.inputs[0].transfer).gain is None


def test_the_furnaces_responses_and_gain():
    analysis = analyse("gas_furnace", **FURNACE)
    expected = reference("gas_furnace")["exact_ml"]["estimated_start_from_6"]
    w0, w1, w2, d = (expected["coefficients"][name] for name in ("w0", "w1", "w2", "delta1"))
    found = responses(analysis.fit, analysis.inputs[0].transfer)
    impulse = lfilter([0, 0, 0, w0, w1, w2], [1, -d], np.arange(len(found.impulse)) == 0)
    assert (found.impulse, found.step) == (
        approx(impulse, abs=1e-3),
        approx(impulse.cumsum(), abs=2e-3),
    )
    assert found.impulse_se[:4] == approx([0, 0, 0, expected["std_errors"]["w0"]], abs=1e-4)
    (effect,) = effects_of(analysis)
    assert found.gain == effect.estimate == approx((w0 + w1 + w2) / (1 - d), abs=2e-3)
    assert effect.error == approx(found.step_se[-1], rel=0.05)


def test_the_gains_interval_covers_the_truth_as_often_as_it_says():
    def covers(seed):
        x = arma([1, -0.5], [1], 150, 1000 + seed)
        y = lfilter([0, 1], [1, -0.6], x) + arma([1, -0.5], [1], 150, seed)
        given = PLAIN | {"model": "(1,0,0)", "transfer": "x:1,0,1"}
        (effect,) = effects_of(analyse({"y": y, "x": x}, **given))
        return effect.lower < 2.5 < effect.upper

    assert 0.87 <= np.mean(list(map(covers, range(80)))) < 1


@pytest.mark.parametrize(("orders", "tone"), [("3,2,1", "good"), ("5,0,0", "caution")])
def test_the_residuals_show_a_wrong_form(orders, tone):
    analysis = analyse("gas_furnace", **FURNACE | {"transfer": f"gas_rate:{orders}"})
    assert left_in_residuals(analysis, analysis.inputs[0])[1].tone == tone
