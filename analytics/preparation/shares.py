"""Series that are shares of a whole, in percent or as fractions."""

import re

import numpy as np
import scipy

from analytics.core.arrays import Floats
from analytics.core.series import Series

_IN_PERCENT = re.compile(r"%|\b(per ?cent(age)?|pct|prozent|pourcentage|porcentaje)\b")
_OF_A_WHOLE = re.compile(
    r"\b(share|proportion|fraction|occupancy|utili[sz]ation|penetration|adoption|uptime|anteil)\b"
)
# A "share price" is no share, and a "percent of GDP" or "of target" may pass 100.
_UNBOUNDED = re.compile(r"\b(price|per share|change|growth|index|gdp|target|plan|budget)\b")
# A measure is taken to stop at the whole if it is there so often, among so many different values.
# Set by judgement.
_OFTEN, _MANY_VALUES = 3, 10
# An S-curve shows a share if it has come so near the whole, over so many values, and leaves so many
# times less unexplained than steady growth does. Guided by M3's series, scaled to end near 100.
_NEAR, _FEWEST_ON_A_CURVE, _TIMES_BETTER = 0.9, 20, 5.0


def whole_of(values: Floats) -> float:
    """What the values would be shares of: 1, or else 100."""
    return 1.0 if np.nanmax(values) <= 1 else 100.0


def could_be_shares(values: Floats) -> bool:
    return bool(np.nanmin(values) >= 0 and np.nanmax(values) <= 100)


def is_plainly_a_share(series: Series) -> bool:
    """Whether the series' name calls it a share, or its values stop at the whole or slow to it."""
    values, whole = series.values, whole_of(series.values)
    if not could_be_shares(values):
        return False
    if np.count_nonzero(values == whole) >= _OFTEN and len(np.unique(values)) > _MANY_VALUES:
        return True
    if _follows_an_s_curve(values / whole):
        return True
    name = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", series.name).lower()
    # Percentages that are all under 1 may be small ones, and no fractions.
    named = _OF_A_WHOLE.search(name) or (whole == 100 and _IN_PERCENT.search(name))
    return bool(named) and not _UNBOUNDED.search(name)


def _follows_an_s_curve(shares: Floats) -> bool:
    """Whether a logistic curve describes the fractions far better than a line or an exponential."""
    times = np.flatnonzero((shares > 0) & (shares < 1))
    seen = shares[times]
    if len(seen) < _FEWEST_ON_A_CURVE or seen.max() < _NEAR:
        return False

    def line_through(scaled: Floats, weights: Floats | None = None) -> Floats:
        return np.polynomial.Polynomial.fit(times, scaled, 1, w=weights)(times)

    # The weights make each fit nearly one of least squares in the shares themselves.
    s_curve = scipy.special.expit(line_through(scipy.special.logit(seen), seen * (1 - seen)))
    steady = (line_through(seen), np.exp(line_through(np.log(seen), seen)))
    left = [np.sum((seen - curve) ** 2) for curve in (s_curve, *steady)]
    return bool(_TIMES_BETTER * left[0] < min(left[1:]))
