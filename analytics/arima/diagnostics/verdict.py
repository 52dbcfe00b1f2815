"""The checks of the residuals, summed up in plain words."""

import numpy as np
from scipy import special

from analytics.core.arrays import Floats
from analytics.core.findings import Finding, FollowUp
from analytics.core.formatting import listed
from analytics.core.significance import LEVEL, TestResult
from analytics.correlation.correlograms import Correlograms

_MOST_LAGS_NAMED = 4


def verdict(
    standardised: Floats,
    sample: Correlograms,
    whiteness: TestResult | None,
    normality: TestResult | None,
    arch: TestResult | None,
) -> tuple[Finding, ...]:
    """A headline on autocorrelation, then whatever else deserves attention."""
    found = [
        _headline(sample, whiteness),
        _outliers(standardised),
        _shape(normality),
        _spread(arch),
    ]
    return tuple(finding for finding in found if finding)


def _headline(sample: Correlograms, test: TestResult | None) -> Finding:
    if test is None:
        return Finding(
            "There are too few residuals to test this model. Try a smaller one.", "caution"
        )
    evidence = f"Ljung-Box up to lag {test.lags}, {_p(test)}"
    if test.rejects:
        return Finding(
            f"The model has missed something: the residuals are still correlated ({evidence}). "
            + _where(sample.long_acf[: test.lags], sample),
            "bad",
            FollowUp("Look for a better model", {}, "model search"),
        )
    acf = np.abs(sample.long_acf[: sample.depth])
    # A spike counts only if it would be rare among all the lags looked at.
    if acf.max() > _rarely_exceeded(len(acf)) / np.sqrt(sample.effective_n):
        return Finding(
            f"The residuals pass as white noise overall ({evidence}), but the correlation at lag "
            f"{acf.argmax() + 1} is too large to be chance. A term at that lag may help.",
            "caution",
        )
    hedge = ", though only just" if test.p < 2 * LEVEL else ""
    return Finding(
        f"The residuals look like white noise{hedge} ({evidence}): "
        "the model has captured the series' correlations.",
        "good",
    )


def _where(acf: Floats, sample: Correlograms) -> str:
    largest = np.argsort(-np.abs(acf))[:_MOST_LAGS_NAMED]
    lags = sorted(int(at) + 1 for at in largest if abs(acf[at]) > sample.band)
    if not lags:
        return "No single lag stands out, so look again at the differencing and the transform."
    worst = int(largest[0]) + 1
    if acf[: max(len(acf) // 2, 3)].min() > max(sample.band, 0.3):
        remedy = "They fade slowly, which calls for a difference."
    elif sample.period and worst % sample.period == 0:
        remedy = "A seasonal term is the first thing to try."
    else:
        remedy = f"Try a term at lag {worst}, or a higher order."
    return f"It shows most at lag{'s' * (len(lags) > 1)} {listed(lags)}. {remedy}"


def _outliers(standardised: Floats) -> Finding | None:
    sizes = np.abs(standardised[~np.isnan(standardised)])
    count = int(np.count_nonzero(sizes > _rarely_exceeded(len(sizes))))
    if not count:
        return None
    subject = "One residual is" if count == 1 else f"{count:,} residuals are"
    return Finding(
        f"{subject} too large to be chance, at up to {sizes.max():.1f} standard deviations. "
        "An error in the data or an event can distort the whole fit.",
        "caution",
        FollowUp("Look for events", {}, "outlier detection"),
    )


def _shape(test: TestResult | None) -> Finding | None:
    if test is None or not test.rejects:
        return None
    return Finding(
        f"The residuals are not normal (Jarque-Bera, {_p(test)}), so forecast intervals are "
        "only approximate. A transform may help.",
        "caution",
    )


def _spread(test: TestResult | None) -> Finding | None:
    if test is None or not test.rejects:
        return None
    return Finding(
        f"The size of the errors changes over time (ARCH, {_p(test)}), so intervals will be too "
        "narrow in rough spells. If it grows with the level, take logs.",
        "caution",
    )


def _rarely_exceeded(count: int) -> float:
    """What the largest of so many standard normal values exceeds 1 time in 20 (Bonferroni)."""
    return float(-special.ndtri(LEVEL / 2 / count))


def _p(test: TestResult) -> str:
    return f"p {test.p_text}" if test.p_text[0] in "<>" else f"p = {test.p_text}"
