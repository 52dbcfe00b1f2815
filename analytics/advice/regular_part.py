"""What the first lags say: which correlogram cuts off, and which tails off."""

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.findings import Finding
from analytics.core.formatting import name_lags
from analytics.correlation.acf import Z95, bartlett_errors
from analytics.correlation.correlograms import Correlograms
from analytics.patterns.structure import Structure

FIRST_LAGS = 10
# With fewer lags than this before the season's echoes begin, no shape can be made out.
FEWEST_LAGS = 4
# A lag apart from the rest must pass the band by this factor, or it is taken for chance.
CLEARLY = 1.4
LONGEST_CUT = 4


def cut_off(values: Floats, band: Floats | float) -> int | None:
    """The lag after which a correlogram drops into its band, or None if it tails off.

    Zero means that nothing stands out.
    """
    heights = np.abs(values) / band
    leading = np.cumprod(heights > 1).astype(bool)
    standing = np.flatnonzero(leading | (heights > CLEARLY))
    if not len(standing):
        return 0
    last = int(standing[-1]) + 1
    if last > LONGEST_CUT or last == len(values):
        return None
    # A tail also ends in the band, but it slides in where a cut-off drops.
    before, after = np.abs(values[last - 1 : last + 1])
    return last if last == 1 or after < before / 2 else None


def read_first_lags(correlograms: Correlograms, structure: Structure) -> Finding:
    """Describe the ACF and PACF short of the first season, and name the regular part."""
    regular, seasonal = structure.regular, bool(structure.seasonal.size)
    window = min(FIRST_LAGS, correlograms.depth)
    if seasonal and correlograms.period:
        window = min(window, 2 * correlograms.period // 3)
    acf, pacf = correlograms.long_acf[:window], correlograms.long_pacf[:window]
    part = "the regular part" if seasonal else "the series"
    verdict = (
        f"Of the simple models, {regular} matches {part} best."
        if regular.size
        else "No simple regular term seems to be needed."
    )
    if window < FEWEST_LAGS:
        standing = (np.flatnonzero(np.abs(pacf) > correlograms.band) + 1).tolist()
        seen = f"Early on, the PACF stands out at {name_lags(standing)}. " if standing else ""
        return Finding(seen + verdict)

    q = cut_off(acf, Z95 * bartlett_errors(acf, correlograms.effective_n))
    p = cut_off(pacf, correlograms.band)
    if p == q:
        seen = f"the ACF and the PACF both {_shape(p, plural=True)}"
    else:
        seen = f"the ACF {_shape(q)} and the PACF {_shape(p)}"
    seen = f"Before the first season, {seen}" if seasonal else f"T{seen[1:]}"
    textbook = {(p, 0): q is None, (0, q): p is None}.get(regular.order, False)
    if regular.size and (textbook or (p is None and q is None and all(regular.order))):
        return Finding(f"{seen}, which points to {'a regular' if seasonal else 'an'} {regular}.")
    return Finding(f"{seen}. {verdict}")


def _shape(cut: int | None, plural: bool = False) -> str:
    s = "" if plural else "s"
    if cut is None:
        return f"tail{s} off"
    return f"cut{s} off after lag {cut}" if cut else f"show{s} little at the first lags"
