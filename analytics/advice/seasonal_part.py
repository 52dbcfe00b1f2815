"""What the partial pattern says: which spikes are echoes, and which seasonal part makes them."""

import numpy as np

from analytics.advice.wording import signed
from analytics.core.findings import Finding
from analytics.core.formatting import name_lags
from analytics.correlation.correlograms import Correlograms
from analytics.patterns import PatternFit
from analytics.patterns.structure import Structure
from analytics.patterns.waves import FAINT, seasonal_swings

# Evidence below this could be chance about one time in a hundred.
SLIGHT_EVIDENCE = 3.0
QUOTED_PARTIALS = 3


def read_season(correlograms: Correlograms, pattern: PatternFit | None) -> list[Finding]:
    """The seasonal peaks, their echoes and the seasonal component; or that there is none."""
    period = correlograms.period
    if period is None:
        return []
    if pattern is None:
        text = (
            f"With {correlograms.n:,} points, too little can be seen at lag {period} to read the "
            f"season: that takes at least {2 * period} points."
        )
        return [Finding(text, "caution")]
    if pattern.structure.wave:
        text = "The season is a smooth wave: it spreads over all lags, and leaves no clear echoes."
        return [Finding(text)]
    if not pattern.structure.seasonal.size:
        text = (
            f"There is no seasonal evidence: at the multiples of {period}, chance and the regular "
            "part can account for what the correlograms show."
        )
        return [Finding(text)]
    sentences = [_peaks(correlograms, period), *_echo_sentences(correlograms, pattern)]
    return [Finding(" ".join(filter(None, [*sentences, name_seasonal_part(pattern)])))]


def echoes(correlograms: Correlograms, pattern: PatternFit) -> dict[int, int]:
    """The significant partials that a copy of the pattern explains, each with its offset."""
    found = {}
    for lag in correlograms.significant("pacf"):
        copies = pattern.copies[:, lag - 1]
        offset = lag - pattern.period * (int(np.argmax(np.abs(copies))) + 1)
        echo, regular = copies.sum(), pattern.regular_pacf[lag - 1]
        if (
            lag % pattern.period
            and echo / correlograms.pacf[lag - 1] > 1 / 3
            and abs(echo) > abs(regular)
            and abs(offset) < pattern.period
        ):
            found[lag] = offset
    return found


def name_seasonal_part(pattern: PatternFit) -> str:
    """Read the seasonal partials like an ordinary PACF."""
    structure = pattern.structure
    partials = pattern.seasonal_partials[:QUOTED_PARTIALS]
    standing = np.abs(partials) > pattern.seasonal_band[:QUOTED_PARTIALS]
    quoted = f"seasonal partial{'s' if len(partials) > 1 else ''} {signed(partials)}"
    p, q = structure.seasonal.order
    fading = len(partials) > 1 and abs(partials[0]) > np.abs(partials[1:]).max()
    slight = structure.evidence < SLIGHT_EVIDENCE
    verdict = f"which {'hints at' if slight else 'points to'} a seasonal {structure.seasonal}"
    if (p, q) == (0, 1) and fading and np.all(partials[:2] < 0):
        text = f"The echoes fade with one sign ({quoted}), {verdict}."
    elif (p, q) == (0, 1) and fading and partials[0] > 0 > partials[1]:
        text = f"The echoes fade with alternating signs ({quoted}), {verdict}."
    elif not q and len(partials) > p and standing[p - 1] and not standing[p:].any():
        seasons = "one season" if p == 1 else "two seasons"
        text = f"The echoes stop after {seasons} ({quoted}), {verdict}."
    else:
        text = f"A seasonal {structure.seasonal} matches the seasonal lags best ({quoted})."
    return text + (" The evidence is slight, and could be chance." if slight else "")


def is_faint(correlograms: Correlograms, structure: Structure) -> bool:
    """Whether the season is small, both in its own component and as a swing of the ACF."""
    sizes = [*seasonal_swings(correlograms)[:1], *np.abs(structure.seasonal.cepstrum(2))]
    return bool(max(sizes) < FAINT)


def _peaks(correlograms: Correlograms, period: int) -> str:
    """Seasonal lags at which the ACF leaves its band and tops both of its neighbours."""
    heights = np.abs(np.concatenate([[0], correlograms.long_acf, [0]]))
    peaks = [
        lag
        for lag in correlograms.significant("acf")
        if lag % period == 0 and heights[lag] > max(heights[lag - 1], heights[lag + 1])
    ]
    if period not in peaks:
        return ""
    return (
        f"The ACF has {'seasonal peaks' if peaks[1:] else 'a seasonal peak'} at {name_lags(peaks)}."
    )


def _echo_sentences(correlograms: Correlograms, pattern: PatternFit) -> list[str]:
    found = echoes(correlograms, pattern)
    if not found:
        return []
    sources = name_lags(sorted({abs(offset) for offset in found.values()}))
    verbs = ("echo", "are not new terms") if len(found) > 1 else ("echoes", "is not a new term")
    return [f"In the PACF, {name_lags(list(found))} {verbs[0]} {sources}, and {verbs[1]}."]
