import numpy as np
import pytest
from pytest import approx
from statsmodels.tsa.arima_process import arma_pacf

from analytics.lab.description import describe, explain_instability
from analytics.lab.process import Process, theory_of
from tests.analytics.lab.processes import process


def described(given):
    return [finding.text for finding in describe(given, theory_of(given, None))]


@pytest.mark.parametrize(
    ("given", "said"),
    [
        (process("(1,0,1)", ar1=0, ma1=0), "This is white noise"),
        (process("(3,0,1)", ar1=0.5, ar2=0.2, ar3=0, ma1=0), "PACF and IACF cut off after lag 2."),
        (process("ma[1,5]", ma1=0.5, ma5=0.2), "the ACF cuts off after lag 5,"),
        (process("(1,0,1)", ar1=0.5, ma1=0.5), "all three correlograms tail off"),
    ],
)
def test_the_shapes_follow_from_the_terms_that_are_not_zero(given, said):
    (text,) = described(given)
    assert said in text


def test_complex_roots_are_described_as_a_wave():
    # 1 - 2 r cos(w) B + r² B² has the period 2π / w and the damping r.
    given = process("(2,0,0)", ar1=2 * 0.8 * np.cos(2 * np.pi / 7.5), ar2=-(0.8**2))
    assert "a wave of about 7.5 steps, which keeps 80% of" in described(given)[1]


@pytest.mark.parametrize(
    "given",
    [
        process("(2,0,0)", ar1=1, ar2=-0.24),
        process("(0,0,2)", ma1=-1, ma2=0.6),
        process("ar[2]", ar2=-0.5),
    ],
)
def test_no_other_factor_is_described_as_a_wave(given):
    assert "wave" not in " ".join(described(given))


@pytest.mark.parametrize(
    ("given", "cancels"),
    [
        (process("(1,0,1)", ar1=0.6, ma1=-0.52), True),
        (process("(0,0,0)(1,0,1)[12]", sar1=-0.6, sma1=0.52), True),
        (process("(3,0,1)", ar1=0, ar2=0, ar3=0.125, ma1=-0.5), True),
        (process("(1,0,1)", ar1=0.6, ma1=-0.72), False),
        (process("(1,0,1)", ar1=0.05, ma1=-0.05), False),
        (process("(1,0,0)(0,0,1)[12]", ar1=0.6, sma1=-0.6), False),
    ],
)
def test_roots_cancel_if_they_are_close_at_the_same_period(given, cancels):
    assert any("nearly cancel" in text for text in described(given)) == cancels


def test_the_error_of_the_papers_pattern_is_given_for_its_figure_1():
    # At lag 6 the paper's pattern has 0.600, and the exact partial is 0.372.
    text = described(process("(1,0,0)(1,0,0)[6]", ar1=0.7, sar1=0.6))[-1]
    assert text.endswith("and by 0.228 in Hamilton and Watts's own.")
    assert "at most 0.0" in text


def test_a_pattern_that_falls_below_the_exact_partials_misses_them_too():
    exact = arma_pacf(np.convolve([1, -0.7], [1, 0, 0, 0, 0, 0, 0.6]), [1], 7)[6]
    text = described(process("(1,0,0)(1,0,0)[6]", ar1=0.7, sar1=-0.6))[-1]
    assert f"by {0.6 + exact:.3f} in Hamilton and Watts's own" in text


def test_differences_are_said_to_be_left_out():
    assert "those of the differenced series" in described(process("(0,1,0)"))[-1]


@pytest.mark.parametrize(
    ("given", "said", "tone", "label", "mended"),
    [
        (
            process("(1,0,1)", ar1=1, ma1=0.3),
            "with ar1 has an inverse root on the unit circle. Shocks never fade",
            "bad",
            "Pull it inside",
            {"ar1": 0.9, "ma1": 0.3},
        ),
        (
            # The inverse roots are -1.5 and 0.5, and both shrink to 0.6 of that.
            process("(2,0,0)", ar1=-1, ar2=0.75),
            "1.500 from its centre. Shocks grow without limit",
            "bad",
            "Pull it inside",
            {"ar1": -0.6, "ar2": 0.27},
        ),
        (
            process("(0,0,0)(1,0,0)[4]", sar1=1.1**4),
            "outside the unit circle, 1.100 from its centre",
            "bad",
            "Pull it inside",
            {"sar1": 0.9},
        ),
        (
            process("(0,0,1)", ma1=-1),
            "on the unit circle. The spectrum touches zero",
            "caution",
            "Pull it inside",
            {"ma1": -0.9},
        ),
        (
            process("(0,0,0)(0,0,2)[4]", sma1=3, sma2=0),
            "Its twin, an invertible model",
            "caution",
            "Use the twin",
            {"sma1": 0.3333, "sma2": 0},
        ),
        (
            process("ma[1,3]", ma1=0, ma3=8),
            "2.000 from its centre. Its twin, an invertible model",
            "caution",
            "Pull it inside",
            {"ma1": 0, "ma3": 0.9**3},
        ),
    ],
)
def test_an_unstable_factor_is_explained_and_mended(given, said, tone, label, mended):
    (finding,) = explain_instability(given)
    assert said in finding.text
    assert (finding.tone, finding.action.label) == (tone, label)
    assert given.stationary == (tone == "caution") == finding.text.startswith("Not invertible")
    after = Process.from_text(str(given.model), finding.action.changes["lab_fix"])
    assert after.coefficients == approx(mended)
    assert after.stationary
    assert explain_instability(after) == []
