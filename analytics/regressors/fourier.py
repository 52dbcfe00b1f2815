"""Sine and cosine pairs, for seasons too long or too fractional to difference."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.settings.inputs import MAX_PAIRS


@dataclass(frozen=True)
class Fourier:
    """The first `pairs` harmonics of a period."""

    period: float
    pairs: int

    def __str__(self) -> str:
        return f"{self.period:.10g}:{self.pairs}"

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read PERIOD:K."""
        period_text, _, pairs_text = text.partition(":")
        try:
            period, pairs = float(period_text), int(pairs_text)
        except ValueError:
            raise _refusal(text, "Write a period and a number of pairs, as in 365.25:3.") from None
        if not 2 <= period < math.inf:
            raise _refusal(text, "The period must be at least 2 steps.")
        most = min(MAX_PAIRS, int(period // 2))
        if not 1 <= pairs <= most:
            raise _refusal(text, f"A period of {period:g} takes from 1 to {most} pairs.")
        return cls(period, pairs)

    def columns(self, positions: Floats) -> dict[str, Floats]:
        """The waves at positions counted from 1, named like sin1_365.25."""
        waves = {}
        for harmonic in range(1, self.pairs + 1):
            angle = 2 * np.pi * harmonic * positions / self.period
            # At two points a cycle the sine is zero at every whole position.
            if 2 * harmonic != self.period:
                waves[f"sin{harmonic}_{self.period:.10g}"] = np.sin(angle)
            waves[f"cos{harmonic}_{self.period:.10g}"] = np.cos(angle)
        return waves


def fixed_season(period: int | None) -> Fourier | None:
    """Every harmonic of a period, which gives each place its own effect. None if too many."""
    return Fourier(period, period // 2) if period and period // 2 <= MAX_PAIRS else None


def _refusal(text: str, remedy: str) -> InputError:
    return InputError(
        f"The Fourier terms '{text[:40]}' cannot be used. {remedy}",
        "fourier",
        [Action("Remove the Fourier terms", {"fourier": None})],
    )
