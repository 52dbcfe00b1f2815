"""The partial pattern: the mark that a regular component leaves about each seasonal lag."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import fft

from analytics.core.arrays import Floats
from analytics.correlation.acf import partial_autocorrelations
from analytics.correlation.theory import model_autocorrelations

PatternKind = Literal["refined", "paper"]

# The fewest frequencies in the pattern's transform, so that slowly fading weights barely wrap
# round.
MIN_GRID = 4096


@dataclass(frozen=True, eq=False)
class Pattern:
    """The pattern at offsets -reach to reach, with the regular component's own PACF."""

    kind: PatternKind
    heights: Floats
    regular_pacf: Floats

    @property
    def reach(self) -> int:
        return len(self.heights) // 2

    def at(self, offsets: np.ndarray) -> Floats:
        """The heights at offsets from the centre."""
        return self.heights[offsets + self.reach]

    def copies(self, period: int, seasons: int, lags: int) -> Floats:
        """One row for each season: the pattern centred on that seasonal lag, from lag 1."""
        centres = period * np.arange(1, seasons + 1)
        return self.at(np.arange(1, lags + 1) - centres[:, None])


def partial_pattern(ar: Floats, ma: Floats, kind: PatternKind, reach: int) -> Pattern:
    """The pattern of a stationary regular component."""
    acf = model_autocorrelations(ar, ma, reach)
    pacf = partial_autocorrelations(acf)
    if kind == "paper":
        # Hamilton and Watts (1978), section 2.4.
        return Pattern(kind, np.concatenate([acf[::-1], [1], -pacf]), pacf)
    return Pattern(kind, _refined_heights(ar, ma, reach), pacf)


def _refined_heights(ar: Floats, ma: Floats, reach: int) -> Floats:
    """The refined pattern: the sum over i of pi[i + l] psi[i], the series of pi(B) / pi(1/B).

    That ratio has modulus 1 around the unit circle, so the squares of the heights sum to 1.
    """
    size = fft.next_fast_len(max(MIN_GRID, 8 * reach, 8 * len(ar), 8 * len(ma)), real=True)
    turn = fft.rfft(ar, size) * fft.rfft(ma, size).conj()
    heights = fft.irfft(np.exp(2j * np.angle(turn)), size)
    return heights[np.arange(-reach, reach + 1)]
