import numpy as np
import pytest
from pytest import approx
from statsmodels.tsa.stattools import acf

from analytics.arima.estimation.starting_values import first_start, further_starts
from tests.analytics.arima.definitions import Case


def first(case):
    objective = case.objective()
    return objective.space.coefficients(first_start(objective))


def further(case, found=None, **held):
    """The inverse roots of each factor, at each further start from a supposed maximum."""
    objective = case.objective(**held)
    starts = further_starts(objective, objective.at(objective.space.point_of(found or case.true)))
    return [[np.roots(terms) for terms in objective.space.polynomials(at)] for at in starts]


def test_a_lone_coefficient_starts_from_the_correlation_at_its_lag():
    case = Case("(1,0,0)(0,0,1)[4]", {"ar1": -0.6, "sma1": -0.6, "mean": 9}, 300)
    start, sample = first(case), acf(case.values, nlags=4)
    assert start["ar1"] == approx(sample[1])
    assert start["sma1"] / (1 + start["sma1"] ** 2) == approx(sample[4])
    assert abs(start["sma1"]) < 1


@pytest.mark.parametrize("sign", [1, -1])
def test_a_strong_correlation_starts_well_inside_the_circle(sign):
    for text, name in (("(1,0,0)", "ar1"), ("(0,0,1)", "ma1")):
        case = Case(text, {name: 0})
        case.values = sign ** np.arange(70) * (9 + np.sin(np.arange(70)))
        assert 0.65 < sign * first(case)[name] < 0.85


def test_coefficients_that_share_a_period_start_from_zero():
    true = {"ar1": 0.5, "ma1": 0.5, "sar1": 0.3, "sar2": 0.3}
    assert first(Case("(1,0,1)(2,0,0)[4]", true)) == dict.fromkeys(true, 0)


@pytest.mark.parametrize("sign", [1, -1])
def test_one_ar_and_one_ma_root_are_moved_only_if_they_might_cancel(sign):
    assert further(Case.with_roots([sign * 0.4], [sign * -0.4])) == []
    starts = np.array(further(Case.with_roots([sign * 0.4], [sign * 0.1]))).reshape(-1, 2)
    assert np.abs(starts).min() > 0.8
    # At either end of the spectrum: a peak, where the AR root is the larger, and a dip.
    kinds = {(ar > 0, ma > 0, abs(ar) > abs(ma)) for ar, ma in starts}
    assert kinds == {(end, end, peak) for end in (True, False) for peak in (True, False)}


def test_the_pair_that_nearly_cancels_makes_way_and_the_other_roots_stay():
    starts = further(Case.with_roots([0.45, -0.6], [0.4, -0.1], 400))
    for ar, ma in starts[:4]:
        assert np.abs(ar + 0.6).min() == approx(0, abs=1e-9)
        assert np.abs(ma + 0.1).min() == approx(0, abs=1e-9)


def test_a_complex_pair_that_is_needed_stays_whole():
    wave = [0.3 + 0.6j, 0.3 - 0.6j]
    starts = further(Case.with_roots([*wave, -0.5], [-0.45]))
    assert [np.abs(ar - wave[0]).min() for ar, _ in starts] == approx([0] * 4, abs=1e-9)


@pytest.mark.parametrize(("text", "step"), [("(2,0,2)", 1), ("(0,0,0)(2,0,2)[3]", 3)])
def test_shared_roots_are_tried_at_the_frequencies_of_waves_in_the_residuals(text, step):
    names = ["ar1", "ar2", "ma1", "ma2", "sar1", "sar2", "sma1", "sma2"]
    case, time = Case(text, dict.fromkeys(names, 0), 400), np.arange(400)
    case.values += 4 * np.sin(0.3 * time) + 4 * np.sin(0.9 * time)
    angles = np.array([np.abs(np.angle(ar)).min() for ar, _ in further(case)])
    for frequency in (0.3, 0.9):
        assert np.abs(angles / step - frequency).min() < 0.05


def test_a_shared_root_is_tried_at_a_dip_in_the_residuals_spectrum():
    case = Case("(2,0,2)", dict.fromkeys(["ar1", "ar2", "ma1", "ma2"], 0), 400)
    spectrum = np.fft.rfft(case.values)
    case.values = np.fft.irfft(spectrum * (np.abs(np.linspace(0, np.pi, 201) - 2) > 0.08))
    assert min(abs(np.angle(ma).max() - 2) for _, ma in further(case)) < 0.08


@pytest.mark.parametrize("seed", range(4))
def test_the_three_frequencies_tried_are_well_apart(seed):
    case = Case("(2,0,2)", dict.fromkeys(["ar1", "ar2", "ma1", "ma2"], 0), 400, seed=seed)
    angles = {round(np.angle(ar).max(), 6) for ar, _ in further(case) if np.iscomplex(ar).all()}
    assert len(angles) == 3
    assert np.diff(sorted(angles)).min() > 0.1


@pytest.mark.parametrize("sign", [1, -1])
def test_an_ma_root_is_tried_on_the_circle_if_it_is_near_and_inside_if_it_is_on_it(sign):
    case = Case("(0,0,2)", {"ma1": -0.7 * sign, "ma2": -0.3}, 30)

    def moved(root):
        _, ma1, ma2 = np.poly([sign * root, sign * -0.3])
        return [sorted(sign * ma) for (ma,) in further(case, {"ma1": ma1, "ma2": ma2})]

    assert moved(0.9) == [approx([-0.3, 1], abs=0.01)]
    assert moved(1) == [approx([-0.3, 0.8])]
    assert moved(0.8) == []


def test_few_seasons_put_a_seasonal_root_near_the_circle():
    ((roots,),) = further(Case("(0,0,0)(0,0,1)[12]", {"sma1": -0.7}, 48))
    assert roots == approx([1], abs=0.01)


def test_the_circle_is_not_tried_where_the_data_rule_it_out():
    assert further(Case("(0,0,0)(0,0,1)[50]", {"sma1": 0.1}, 150)) == []


def test_a_factor_that_is_held_is_not_moved():
    assert further(Case.with_roots([0.4], [0.3]), ma1=-0.3) == []
