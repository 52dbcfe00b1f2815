"""Whatever a sentence says of signs, lags or criteria is true of the numbers beside it.

Each claim is parsed out of the text and checked afresh. A kind of claim that no series here draws
fails the last test, so none is checked in name only.
"""

import re
from collections import Counter
from functools import cache

import numpy as np
import pytest
from statsmodels.stats.diagnostic import acorr_ljungbox

from analytics.advice.interpretation import interpret
from analytics.advice.interpretation.iacf import read_inverse
from analytics.advice.interpretation.seasonal_part import echoes
from analytics.advice.models import model_for_order_tables, suggestions_for
from analytics.advice.path import advise
from analytics.advice.steps import DECISIONS, next_step
from analytics.correlation.eacf import extended_acf
from analytics.search import bic_grid
from tests.analytics.advice.series import varied
from tests.analytics.analyses import analyse, from_book, of_values, situation
from tests.samples import arma

SEEDS = range(100, 190)
LAGS = r"lags? ((?:\d+(?:, | and )?)+(?:others)?)"
MODEL = (
    r"((?:[(\[][\d,]+[)\]]|(?:ar|ma|diff)(?=\[)| (?=ar\[|ma\[|diff\[))+)( with drift| with a mean)?"
)
CLAIMS = {}


def claim(pattern):
    return lambda check: CLAIMS.setdefault(pattern, check)


def numbers(text):
    return [float(one) for one in re.findall(r"-?\d+\.?\d*", text.replace("−", "-"))]


def lists(words, lags):
    """Whether "1, 2, 3, 6 and others" stands for these lags, and names only a few."""
    said = numbers(words)
    cut_short = words.endswith("others")
    return (
        len(said) <= 5 and said == list(lags[: len(said)]) and cut_short == (len(lags) > len(said))
    )


def outside(analysis, text, kind):
    """The lags out of the band, within the window that the sentence names."""
    window = int(re.search(r"[Uu]p to lag (\d+)", text)[1])
    sample = analysis.correlograms
    return np.flatnonzero(np.abs(getattr(sample, kind.lower())[:window]) > sample.band) + 1


def fit_of(analysis, model, constant):
    return analysis.changed({"model": model, "constant": bool(constant)}).fit


def is_white(fit, period):
    lags = fit_lags(fit, period)
    residuals = fit.residuals[~np.isnan(fit.residuals)]
    return acorr_ljungbox(residuals, [lags], model_df=fit.estimated_arma).lb_pvalue.item() >= 0.05


def fit_lags(fit, period):
    """Two seasons or ten lags, within a fifth of the data, as docs/methods.md has it."""
    season = period if period and 2 * period <= fit.n else 0
    return max(min(max(2 * (period or 0), 10), fit.n // 5), fit.estimated_arma + 3, season)


@claim(r"(P?ACF) cuts off after lag (\d+)(?: \(but for a slight spike at lag (\d+))?")
def _(analysis, text, kind, lag, stray):
    return list(outside(analysis, text, kind)) == [*range(1, int(lag) + 1), *numbers(stray or "")]


@claim(rf"(P?ACF)(?: stands out)? at {LAGS}(?:,|\.)(?! but)")
def _(analysis, text, kind, words):
    return "no seasonal" in text or lists(words, outside(analysis, text, kind))


@claim(rf"only {LAGS} stands? out, in both")
def _(analysis, text, words):
    return all(lists(words, outside(analysis, text, kind)) for kind in ("ACF", "PACF"))


@claim(r"(P?ACF) stays within its band")
def _(analysis, text, kind):
    return not len(outside(analysis, text, kind))


@claim(r"nothing stands out")
def _(analysis, text):
    return not any(len(outside(analysis, text, kind)) for kind in ("ACF", "PACF"))


@claim(r"(P?ACF) tails off( with alternating signs)?")
def _(analysis, text, kind, alternating):
    first = getattr(analysis.correlograms, kind.lower())[:3]
    return np.abs(first).argmax() == 0 and all((first[1:] * first[:-1] < 0) == bool(alternating))


@claim(r"ACF swings in a damped wave")
def _(analysis, text):
    acf, band = analysis.correlograms.acf, analysis.correlograms.band
    trough = np.argmax(acf < -band)
    return trough > 0 and acf[0] > band and (acf[trough:] > band).any()


@claim(r"The (I?ACF) fades slowly")
def _(analysis, text, kind):
    return getattr(analysis.correlograms, kind.lower())[:5].min() > analysis.correlograms.band


@claim(r"rises again about lag (\d+)")
def _(analysis, text, lag):
    acf, lag = analysis.correlograms.acf, int(lag)
    return acf[lag - 1] > max(acf[: lag - 1].min(), acf[lag], analysis.correlograms.band)


@claim(r"seasonal partials \((.*?)\) (fade with|keep) (one sign|alternating signs)")
def _(analysis, text, quoted, verb, signs):
    partials = np.array(numbers(quoted))
    return (
        partials == pytest.approx(analysis.pattern.seasonal_partials[:3], abs=0.005)
        and all((partials[1:] * partials[:-1] > 0) == (signs == "one sign"))
        and (verb == "keep" or all(np.diff(np.abs(partials)) < 0))
    )


@claim(r"cut off after (one|two) season")
def _(analysis, text, count):
    pattern, p = analysis.pattern, 1 + (count == "two")
    standing = np.abs(pattern.seasonal_partials[:3]) > pattern.seasonal_band[:3]
    return standing[p - 1] and not standing[p:].any()


@claim(rf"In the PACF, {LAGS} (?:is a|are) seasonal echo")
def _(analysis, text, words):
    sample, pattern = analysis.correlograms, analysis.pattern
    at = np.array(numbers(words), int) - 1
    return all(np.abs(sample.pacf[at]) > sample.band) and all(
        sample.pacf[at] * pattern.copies.sum(axis=0)[at] > 0
    )


@claim(r"PACF (is within its band|stands out) at lag (\d+)(?:, but|\.$)")
def _(analysis, text, verb, lag):
    sample = analysis.correlograms
    return (abs(sample.long_pacf[int(lag) - 1]) > sample.band) == (verb == "stands out")


@claim(rf"good first model is {MODEL}")
def _(analysis, text, model, constant):
    return is_white(fit_of(analysis, model, constant), analysis.prepared.period)


@claim(rf"point to {MODEL}, but its residuals")
def _(analysis, text, model, constant):
    return not is_white(fit_of(analysis, model, constant), analysis.prepared.period)


@claim(rf"(?:is|to) {MODEL}[.,].* runner-up, {MODEL}, fits about as well: .* by (\d\.\d)")
def _(analysis, text, first, its_constant, second, constant, gap):
    found = abs(fit_of(analysis, first, its_constant).bic - fit_of(analysis, second, constant).bic)
    return found < 2 and found == pytest.approx(float(gap), abs=0.051)


@claim(r"mark of an (AR|MA)\((\d)\)")
def _(analysis, text, kind, order):
    p, _, q = interpret(analysis).first.model.order
    return (p, q) == ((int(order), 0) if kind == "AR" else (0, int(order)))


@cache
def checked(seed):
    """The claims that the Interpretation makes of a series, as it is and after each step."""
    start = varied(seed, gaps=False)
    made = []
    for settings in {start.settings, *advise(start).settings[:-1]}:
        analysis = type(start)(start.reading, settings)
        texts = [finding.text for finding in interpret(analysis).findings]
        assert sum(text.count("cuts off") for text in texts) <= 1
        made += [
            (pattern, text, check(analysis, text, *match.groups()))
            for text in texts
            for pattern, check in CLAIMS.items()
            for match in re.finditer(pattern, text)
        ]
    return made


@pytest.mark.parametrize("seed", SEEDS)
def test_the_interpretation_is_true_of_the_plots(seed):
    assert [(pattern, text) for pattern, text, true in checked(seed) if not true] == []


def test_every_kind_of_claim_was_made():
    made = Counter(pattern for seed in SEEDS for pattern, _, _ in checked(seed))
    assert [pattern for pattern in CLAIMS if not made[pattern]] == []


@pytest.mark.parametrize("seed", range(20))
def test_the_reasons_of_a_search_are_true_of_its_table(seed):
    candidates = suggestions_for(varied(seed)).candidates
    bics = np.array([one.fit.bic for one in candidates])
    first = candidates[0].reason
    assert first.startswith("The lowest BIC") == (bics.argmin() == 0)
    assert numbers(first)[0] == pytest.approx(abs(bics[1:].min() - bics[0]), abs=0.051)
    for one in candidates[1:]:
        size, side = re.search(r"its BIC is (?:only )?([\d.]+) (higher|lower)", one.reason).groups()
        gap = one.fit.bic - bics[0]
        assert float(size) * (1 if side == "higher" else -1) == pytest.approx(gap, abs=0.051)
        assert ("near tie" in one.reason) == (0 <= gap < 2)
        assert ("fail" if one.passes else "residuals pass") not in one.reason


@pytest.mark.parametrize("seed", range(30))
def test_the_steps_are_true_of_the_fit_that_they_end_at(seed):
    advice = advise(varied(seed))
    texts, fit = {step.kind: step.text for step in advice.steps}, advice.end.fit
    assert ("do not pass" in texts["model"]) != advice.passes
    if "constant" in texts:
        assert ("rises" in texts["constant"]) == (fit.coefficients["mean"] > 0)
        ratio = abs(fit.coefficients["mean"] / fit.std_errors["mean"])
        assert f"{ratio:.1f} standard errors" in texts["constant"]
    if "disruptions" in texts:
        for span in advice.end.prepared.series.left_out:
            assert str(span.start + 1) in texts["disruptions"]


@pytest.mark.parametrize("seed", range(40))
def test_the_verdict_and_the_iacfs_reading_name_lags_that_leave_the_band(seed):
    analysis = varied(seed).changed({"model": "(1,1,0)", "diff": 1})
    checks, sample = analysis.diagnostics, analysis.correlograms
    verdict, (inverse,) = " ".join(one.text for one in checks.verdict), read_inverse(sample)
    assert ("still correlated" in verdict) == (checks.whiteness.p < 0.05)
    for text, values, band in (
        (
            verdict.partition("It shows most")[2],
            checks.correlograms.long_acf,
            checks.correlograms.band,
        ),
        (inverse.text.partition("In the IACF")[0], sample.iacf, sample.band),
    ):
        for words in re.findall(f"at {LAGS}", text.partition(". The")[0]):
            lags = np.array(numbers(words), int)
            assert (np.abs(values[lags - 1]) > band).all()


def interpreted(analysis):
    return " ".join(finding.text for finding in interpret(analysis).findings)


@pytest.mark.parametrize(
    ("values", "diff", "words"),
    [
        (arma([1, -0.7], [1], 1000), 0, "ACF tails off, and the PACF cuts off after lag 1"),
        (
            arma([1], [1, 0.7], 1000),
            0,
            "ACF cuts off after lag 1 (but for a slight spike at lag 7)",
        ),
        (arma([1, -1.4, 0.8], [1], 500), 0, "damped wave"),
        (arma([1, -0.25], [1], 300, 1), 0, "only lag 1 stands out, in both"),
        (arma([1], [1], 500), 1, "over-differencing"),
        (arma([1, 0.7, 0, 0, 0, 0, 0.4], [1], 2000), 0, "IACF picks out lags 1 and 6"),
    ],
)
def test_textbook_shapes_are_named(values, diff, words):
    assert words in interpreted(of_values(values, diff=diff))


def test_no_order_is_named_while_the_series_plainly_needs_a_difference():
    said = interpreted(analyse("airline"))
    assert "needs logs, one regular difference and one at lag 12" in said
    for text in (said, interpreted(of_values(arma([1, -1], [1], 300)))):
        assert "fades slowly" in text
        assert not re.search(r"\(\d", text)


def test_caffeine_has_the_papers_echoes_season_and_model():
    assert "lags 6, 7 and 11 are seasonal echoes" in interpreted(analyse("caffeine", period=5))
    said = interpreted(analyse("caffeine", period=5, diff=1))
    assert "fade with one sign, which points to a seasonal MA(1)" in said
    assert "(1,1,0)(0,0,1)[5] with drift, fits about as well" in said


def test_the_books_sunspots_are_a_damped_wave():
    assert "damped wave, and up to lag 10 the PACF cuts off" in interpreted(from_book("bj_E"))


def test_a_model_on_too_many_differences_is_not_called_good():
    said = interpreted(of_values(arma([1], [1], 500), diff=1))
    assert "If you keep these differences, the correlograms point to (0,1,1)" in said
    assert "good first model" not in said


def test_the_interpretation_names_a_second_period_as_the_step_does():
    analysis = situation("hourly_week")
    assert "needs a period for its weekly season" in interpreted(analysis)
    assert next_step(analysis, DECISIONS).action.changes["second_period"] == 168


def test_no_lag_is_both_an_echo_and_left_over():
    analysis = analyse("co2", diff=1, seasonal_diff=1)
    for one in (analysis, *(varied(seed).changed({"diff": 1}) for seed in range(20))):
        if one.pattern:
            lags = np.array(list(echoes(one.correlograms, one.pattern)), int)
            assert (np.abs(one.pattern.unexplained[lags - 1]) <= one.correlograms.band).all()


def test_lags_that_fail_a_model_are_not_put_down_to_chance():
    sample = analyse("caffeine", period=5, model="ar[1] ma[5] diff[1]").diagnostics.correlograms
    assert "can be chance" in read_inverse(sample)[0].text
    assert "chance" not in read_inverse(sample, correlated=True)[0].text


def test_the_order_tables_have_the_first_models_seasonal_part():
    analysis = analyse("airline", transform="log", diff=1, seasonal_diff=1)
    model = model_for_order_tables(analysis)
    grid = bic_grid(analysis.prepared.series.values, model, highest=3)
    assert str(grid.models[grid.best[0]][grid.best[1]]) == "(0,1,1)(0,1,1)[12]"
    assert extended_acf(analysis.working.values).vertex in ((0, 1), (1, 0))


def test_the_gas_furnace_has_no_season():
    assert analyse("gas_furnace", column="co2").prepared.period is None
