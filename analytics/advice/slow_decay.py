"""Signs that a series needs a difference more, or has had one too many."""

import numpy as np

from analytics.advice.seasonal_part import is_faint
from analytics.core.findings import Action, Finding
from analytics.correlation.correlograms import Correlograms
from analytics.patterns.structure import Structure
from analytics.patterns.waves import swings_steadily

FIRST_LAGS = 10
# An ACF still this high after the first lags decays slowly, whatever model lies behind it.
HIGH = 0.5
MOST_DIFFERENCES = 2


def too_few_differences(
    correlograms: Correlograms, structure: Structure, diff: int, seasonal_diff: int
) -> list[Finding]:
    """Slow decay of the ACF, from lag to lag or from season to season."""
    findings = []
    if _decays_slowly(correlograms, structure, diff):
        text = (
            "The ACF decays slowly, as it does for a trend or a wandering level. "
            f"{'Another' if diff else 'A'} difference will probably make the rest easier to read."
        )
        label = "Difference again" if diff else "Difference once"
        action = Action(label, {"diff": diff + 1}) if diff < MOST_DIFFERENCES else None
        findings.append(Finding(text, "caution", action))
    if _season_persists(correlograms, structure):
        period = correlograms.period
        text = (
            f"The ACF peaks every {period} lags and barely fades: the season repeats steadily, "
            f"which usually calls for {'another' if seasonal_diff else 'a'} seasonal difference."
        )
        action = Action(f"Difference at lag {period}", {"seasonal_diff": seasonal_diff + 1})
        findings.append(
            Finding(text, "caution", action if seasonal_diff < MOST_DIFFERENCES else None)
        )
    return findings


def too_many_differences(
    correlograms: Correlograms, structure: Structure, diff: int, seasonal_diff: int
) -> list[Finding]:
    """Slow decay of the IACF, which an MA root near 1 causes.

    The sample ACF's divisor n keeps an estimated unit root about 1/sqrt(n) inside the circle.
    """
    findings = []
    n, period = correlograms.effective_n, correlograms.period
    lasting = np.mean(correlograms.iacf[:3]) > correlograms.band
    if structure.regular.ma_root > 1 - np.clip(2.2 / np.sqrt(n), 0.03, 0.25) and lasting:
        text = "The IACF decays slowly, a warning of over-differencing: "
        if diff:
            text += "the last difference may have removed nothing but added noise."
            findings.append(
                Finding(text, "caution", Action("Take one difference off", {"diff": diff - 1}))
            )
        elif not seasonal_diff:
            findings.append(Finding(text + "the data may be changes already.", "caution"))
    if (
        period
        and seasonal_diff
        and structure.seasonal.ma_root > _seasonal_unit_root(correlograms, period)
    ):
        text = (
            f"The IACF fades slowly from one multiple of {period} to the next, a warning of "
            "over-differencing: the season may be fixed, or absent. If it is fixed, keep the "
            "difference and expect a coefficient near −1."
        )
        action = Action("Take the seasonal difference off", {"seasonal_diff": seasonal_diff - 1})
        findings.append(Finding(text, "caution", action))
    return findings


def _decays_slowly(correlograms: Correlograms, structure: Structure, diff: int) -> bool:
    """A random walk's estimated root falls short of 1 by less than 20/n nineteen times in 20."""
    first = correlograms.long_acf[: min(FIRST_LAGS, correlograms.depth)]
    regular = structure.regular
    near_one = regular.ar_root > 1 - np.clip(20 / correlograms.effective_n, 0.01, 0.25)
    # A second difference is seldom right, so it takes more evidence than a first.
    lasting = first[: len(first) // 2].mean() > correlograms.band and first.mean() > HIGH * bool(
        diff
    )
    return bool(first.min() > HIGH or (near_one and lasting and regular.ar_root > regular.ma_root))


def _season_persists(correlograms: Correlograms, structure: Structure) -> bool:
    """The divisor n alone takes one part in the number of seasons off each seasonal peak."""
    seasonal = structure.seasonal
    if correlograms.period is None or not (seasonal.size or structure.wave):
        return False
    seasons = correlograms.effective_n / correlograms.period
    near_one = seasonal.ar_root > 1 - np.clip(3.5 / seasons, 0.05, 0.45)
    return swings_steadily(correlograms) or bool(near_one and not is_faint(correlograms, structure))


def _seasonal_unit_root(correlograms: Correlograms, period: int) -> float:
    """The least that a seasonal MA root of 1 is likely to be estimated at.

    Both the length of the series and the number of seasons studied hold the estimate down. With
    under 20 seasons it cannot be told from an ordinary root, so the floor keeps the warning off.
    """
    shortfall = 1.2 / np.sqrt(correlograms.effective_n / period) + period / correlograms.depth
    return float(max(1 - shortfall, 0.64))
