import numpy as np
import pytest
from pytest import approx
from statsmodels.tsa.arima_process import arma_acf, arma_pacf

from analytics.core.errors import InputError
from analytics.lab.presets import PRESETS
from analytics.lab.process import Process, theory_of
from analytics.settings import Settings
from analytics.settings.lab import LabOptions
from tests.analytics.lab.processes import process


def in_the_lab(text, *entries):
    return Process.from_lab(LabOptions(lab_model=text, lab_fix=entries))


@pytest.mark.parametrize(("lags", "count"), [(None, 24), (9, 9)])
def test_the_correlograms_are_those_of_statsmodels_without_the_differences(lags, count):
    found = theory_of(process("(1,1,0)(0,0,1)[4]", AR1=0.7, sma1=-0.5), lags).correlations
    ar, ma = [1, -0.7], [1, 0, 0, 0, -0.5]
    assert found.acf == approx(arma_acf(ar, ma, count + 1)[1:], abs=1e-9)
    assert found.pacf == approx(arma_pacf(ar, ma, count + 1)[1:], abs=1e-9)
    assert found.iacf == approx(arma_acf(ma, ar, count + 1)[1:], abs=1e-9)


@pytest.mark.parametrize(
    ("text", "given", "said", "setting"),
    [
        ("(1,0,1)", {"ar2": 0}, "no coefficient 'ar2'. Its coefficients are ar1, ma1.", "fix"),
        ("(0,1,0)", {"ar1": 0}, "no coefficient 'ar1'. It has none.", "fix"),
        ("(2,0,1)", {"ar2": 0}, "needs a value for ar1, ma1, such as ar1=0.5.", "fix"),
        ("(1,0,0)", {"ar1": -1000.5}, "ar1 is too large. Keep it within ±1000.", "fix"),
        ("ma[750] ma[751]", {"ma750": 0, "ma751": 0}, "reaches back 1,501 lags", "model"),
    ],
)
def test_a_process_that_is_incomplete_or_too_large_is_refused(text, given, said, setting):
    with pytest.raises(InputError) as raised:
        process(text, **given)
    assert said in str(raised.value)
    assert raised.value.setting == setting


def test_the_limits_themselves_are_allowed():
    assert process("ma[749] ma[751]", ma749=1000, ma751=0).polynomials[1][749] == 1000


@pytest.mark.parametrize(
    ("given", "setting"), [(["(1,0"], "lab_model"), (["(1,0,0)", "ar1=1e9"], "lab_fix")]
)
def test_a_mistake_in_the_lab_offers_to_reset_the_labs_own_setting(given, setting):
    with pytest.raises(InputError) as raised:
        in_the_lab(*given)
    assert (raised.value.setting, raised.value.actions[0].changes) == (setting, {setting: None})


def test_values_outlive_a_change_of_model_and_new_terms_get_stable_ones():
    found = in_the_lab("(4,0,2)", "ma1=0.1", "sar1=0.9")
    later = dict.fromkeys(["ar2", "ar3", "ar4"], -0.083)
    assert found.coefficients == {"ar1": 0.7, **later, "ma1": 0.1, "ma2": 0.25}
    assert all(np.abs(np.roots(polynomial)).max() < 1 for polynomial in found.polynomials)


def test_the_lab_opens_on_figure_1_of_hamilton_and_watts():
    assert Process.from_lab(LabOptions()).equation == "(1 - 0.700 B)(1 - 0.600 B^6) y_t = e_t"


def test_the_equation_shows_the_signs_and_the_differences():
    assert process("(0,1,1)", ma1=-0.4).equation == "(1 - B) y_t = (1 - 0.400 B) e_t"
    assert process("(0,0,0)").equation == "y_t = e_t"


@pytest.mark.parametrize(
    ("text", "period", "lags"),
    [
        ("(0,0,0)", None, 24),
        ("(2,0,0)(1,0,0)[2]", 2, 24),
        ("(1,0,0)(0,1,0)[12]", 12, 24),
        ("(1,0,0)(0,0,1)[24](0,0,1)[168]", 24, 3 * 168 + 3),
        ("ar[12,24] ma[1]", 12, 3 * 12 + 3),
        ("ar[1,30]", None, 30 + 3),
    ],
)
def test_the_lags_shown_reach_past_three_seasons_and_the_last_term(text, period, lags):
    found = in_the_lab(text)
    assert (found.period, found.default_lags) == (period, lags)


def test_a_season_is_at_most_a_leap_year():
    assert (in_the_lab("ar[366]").period, in_the_lab("ar[367]").period) == (366, None)


@pytest.mark.parametrize(
    ("text", "season"), [("(0,0,0)", 1), ("(1,0,0)(1,0,0)[7]", 7), ("ma[1] ma[365]", 365)]
)
def test_the_spectrums_grid_is_fine_and_lands_on_the_seasonal_frequencies(text, season):
    steps = in_the_lab(text).spectrum_points - 1
    assert steps % season == 0
    assert max(480, 4 * season) <= steps < max(480, 4 * season) + season


@pytest.mark.parametrize("preset", PRESETS, ids=lambda preset: preset.title)
def test_a_preset_gives_a_stable_process_that_only_it_recognises(preset):
    found = Process.from_lab(Settings().changed(preset.action.changes).lab)
    assert found.unstable == ()
    assert [other for other in PRESETS if other.gives(found)] == [preset]


@pytest.mark.parametrize(
    ("text", "periods"),
    [
        ("(1,0,0)(1,0,0)[24](0,0,1)[168]", (24, 168)),
        ("ar[1] ma[168] diff[24]", (24, 168)),
        ("ar[12] ma[13]", (12,)),
        ("(2,0,0)", ()),
    ],
)
def test_a_process_has_up_to_two_seasons(text, periods):
    assert in_the_lab(text).periods == periods
