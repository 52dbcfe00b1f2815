"""The checks of the residuals, summed up in plain words. `analytics.verdict` grades the model."""

import numpy as np
from scipy import special

from analytics.arima.fitting import Fit
from analytics.core.arrays import Booleans, Floats
from analytics.core.findings import Finding, FollowUp
from analytics.core.formatting import decimal, name_lags
from analytics.core.significance import LEVEL, TestResult
from analytics.correlation.acf import autocorrelations
from analytics.correlation.correlograms import Correlograms

# The most lags that one sentence names, to keep it readable.
_MOST_LAGS_NAMED = 4
# A real correlation is taken to be likeliest up to this lag: a year of months, and one more.
_EARLY_LAGS = 13
# A correlation under this accounts for less than 2% of the variance.
SMALL = 0.14


def verdict(
    fit: Fit,
    sample: Correlograms,
    whiteness: tuple[TestResult | None, TestResult | None],
    off_centre: TestResult | None,
    normality: TestResult | None,
    arch: TestResult | None,
) -> tuple[Finding, ...]:
    """A headline on what the model has missed, then whatever else deserves attention.

    `whiteness` is tested at the first lags, and at any second season.
    """
    standardised = fit.residuals[~np.isnan(fit.residuals)] / np.sqrt(fit.sigma2)
    correlation = _correlation(fit.residuals, sample, *whiteness)
    found = [
        off_centre and _missed_constant(standardised, off_centre, bool(fit.model.differences)),
        correlation if correlation.tone == "bad" or not off_centre else None,
        _changing_variance(arch),
        _outliers(standardised) or _non_normality(normality),
    ]
    return tuple(finding for finding in found if finding)


def _missed_constant(standardised: Floats, test: TestResult, differenced: bool) -> Finding:
    side = "above" if test.statistic > 0 else "below"
    share = np.mean(standardised * test.statistic > 0)
    return Finding(
        f"The model has missed {'a drift' if differenced else 'the level'}: on average the series "
        f"comes in {side} its predictions ({share:.0%} of the time, {test.p_phrase}).",
        "bad",
    )


def _correlation(
    residuals: Floats, sample: Correlograms, test: TestResult | None, seasonal: TestResult | None
) -> Finding:
    if test is None:
        return Finding("There are too few residuals to test a model of this size.", "caution")
    evidence = f"Ljung-Box up to lag {test.lags}, {test.p_phrase}"
    reach = max(test.lags or 0, (seasonal.lags or 0) if seasonal else 0)
    acf = sample.long_acf[: sample.depth]
    if reach > len(acf):
        acf = autocorrelations(residuals, reach)
    spikes = np.abs(acf) > np.maximum(_spike_limits(len(acf), sample), SMALL)
    if test.rejects or (seasonal and seasonal.rejects):
        if seasonal and not test.rejects:
            evidence = f"Ljung-Box at the second season, {seasonal.p_phrase}"
        # Past the tests' reach, only a spike that chance cannot explain is named.
        tested = np.where(spikes | (np.arange(len(acf)) < reach), acf, 0.0)
        return Finding(
            f"The model has missed something: the residuals are still correlated ({evidence}). "
            + _describe_lags(tested, sample.band, test.lags or 0),
            "bad",
        )
    if spikes.any():
        worst = int(np.argmax(np.abs(acf) * spikes))
        return Finding(
            f"The residuals pass as white noise overall ({evidence}), but the correlation at lag "
            f"{worst + 1}, {decimal(acf[worst])}, is larger than chance would usually give.",
            "caution",
        )
    hedge = ", though only just" if test.p < 2 * LEVEL else ""
    return Finding(
        f"The residuals look like white noise{hedge} ({evidence}): "
        "the model has captured the series' correlations.",
        "good",
    )


def _spike_limits(lags: int, sample: Correlograms) -> Floats:
    """The limit at each lag, such that chance passes one of them 1 time in 20.

    The early and the seasonal lags share 80% of that chance, being the likeliest to matter.
    """
    lag = np.arange(1, lags + 1)
    likely = (lag <= _EARLY_LAGS) | np.isin(lag, np.outer(sample.periods, (1, 2)))
    shares = np.where(likely, 0.8 / likely.sum(), 0.2 / max(lags - likely.sum(), 1))
    return -special.ndtri(LEVEL / 2 * shares) / sample.effective_n**0.5


def _describe_lags(acf: Floats, band: float, tested: int) -> str:
    largest = np.argsort(-np.abs(acf))[:_MOST_LAGS_NAMED]
    lags = sorted(int(at) + 1 for at in largest if abs(acf[at]) > band)
    if not lags:
        return "No single lag stands out."
    if acf[: max(tested // 2, 3)].min() > max(band, 0.3):
        return "The correlations fade slowly, as they do when a difference is missing."
    text = f"It shows most at {name_lags(lags)}"
    if (size := abs(acf[largest[0]])) < SMALL:
        return f"{text}, but at no more than {decimal(size)}: too little to change forecasts much."
    return f"{text}."


def outlying(standardised: Floats) -> Booleans:
    """Mark the residuals that are larger than the largest of so many usually is, and no gap."""
    return np.abs(standardised) > _rarely_exceeded(int((~np.isnan(standardised)).sum()))


def _outliers(standardised: Floats) -> Finding | None:
    sizes, count = np.abs(standardised), int(np.count_nonzero(outlying(standardised)))
    if not count:
        return None
    subject = "One residual is" if count == 1 else f"{count:,} residuals are"
    return Finding(
        f"{subject} larger than chance would usually give, at up to {sizes.max():.1f} standard "
        "deviations. The forecast intervals do not allow for surprises of that size.",
        "caution",
        FollowUp("Look for events", {}, "outlier detection"),
    )


def _non_normality(test: TestResult | None) -> Finding | None:
    if test is None or not test.rejects:
        return None
    return Finding(
        f"The residuals do not follow the normal curve (Jarque-Bera, {test.p_phrase}), so forecast "
        "intervals are only approximate.",
        "caution",
    )


def _changing_variance(test: TestResult | None) -> Finding | None:
    if test is None or not test.rejects:
        return None
    return Finding(
        f"The size of the errors changes over time (ARCH, {test.p_phrase}). No ARIMA term mends "
        "that: intervals will be too narrow in rough spells, and too wide in calm ones.",
        "caution",
    )


def _rarely_exceeded(count: int) -> float:
    """The size that the largest of `count` standard normals exceeds 1 time in 20 (Bonferroni)."""
    return float(-special.ndtri(LEVEL / 2 / count))
