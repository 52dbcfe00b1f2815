"""The extended sample autocorrelation function of Tsay and Tiao (1984).

Cell (p, q) is the autocorrelation at lag q + 1 of the series after an AR(p) filter whose
estimates allow for that many MA terms. For an ARMA(p, q) the cells vanish in a triangle that
opens to the right from (p, q).
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analytics.core.arrays import Booleans, Floats, standardised
from analytics.core.errors import InputError
from analytics.core.gaps import latest_stretch

# The highest AR and MA orders in the table: the defaults of `eacf` in R's TSA package.
MAX_AR, MAX_MA = 7, 13
# A judgement: this allows AR orders to 3, at ten points for each.
FEWEST_POINTS = 30
# Only this many of the latest points are used, which bounds the time taken.
MOST_POINTS = 20_000


@dataclass(frozen=True, eq=False)
class ExtendedAcf:
    """The EACF table, with Bartlett's errors. Rows are AR orders and columns MA orders, from 0."""

    values: Floats
    errors: Floats
    note: str = ""

    @property
    def significant(self) -> Booleans:
        return np.abs(self.values) > 2 * self.errors

    def triangle(self, p: int, q: int) -> Booleans:
        """The cells that vanish for an ARMA(p, q)."""
        rows, columns = np.indices(self.values.shape)
        return np.asarray((rows >= p) & (columns - q >= rows - p))

    @property
    def vertex(self) -> tuple[int, int] | None:
        """The simplest (p, q) whose triangle is insignificant at its tip, or else None.

        One cell in twenty is significant by chance, so only the triangle's tip is judged: its
        own cell must be small, and the six cells at the tip small on the whole.
        """
        squares = (self.values / self.errors) ** 2
        rows, columns = squares.shape
        tip = np.triu(np.ones((3, 3), dtype=bool))
        clean = [
            (p + q, float(size), p, q)
            for p in range(rows - 2)
            for q in range(columns - 2)
            if squares[p, q] < 4 and (size := squares[p : p + 3, q : q + 3][tip].mean()) < 2.5
        ]
        return min(clean)[2:] if clean else None


def extended_acf(values: Floats) -> ExtendedAcf:
    """The table up to ARMA(7, 13), or as much of it as a short series allows."""
    stretch = latest_stretch(values, MOST_POINTS)
    series = standardised(stretch.values)
    observed = len(series) - stretch.filled
    if observed < FEWEST_POINTS:
        raise InputError(
            f"The extended ACF needs {FEWEST_POINTS} points, and the series has {observed}. "
            "Use a longer range or fewer differences."
        )
    if not series.any():
        raise InputError("The series is constant. Take fewer differences, or another column.")
    max_ar, max_ma = min(MAX_AR, observed // 10), min(MAX_MA, observed // 6)
    filters = [_least_squares_filter(series, order) for order in range(max_ar + max_ma + 2)]
    table, errors = np.empty((2, max_ar + 1, max_ma + 1))
    for q in range(max_ma + 1):
        filters = _iterated(filters)
        for p in range(max_ar + 1):
            left = standardised(np.convolve(series, filters[p], "valid"))
            acf = np.array([left[k:] @ left[:-k] for k in range(1, q + 2)]) / len(left)
            table[p, q] = acf[-1]
            errors[p, q] = np.sqrt((1 + 2 * acf[:-1] @ acf[:-1]) / (observed - p - q - 1))
    return ExtendedAcf(table, errors, stretch.note)


def _least_squares_filter(series: Floats, order: int) -> Floats:
    rows = sliding_window_view(series, order + 1)[:, ::-1]
    return np.r_[1.0, -np.linalg.lstsq(rows[:, 1:], rows[:, 0])[0]]


def _iterated(filters: list[Floats]) -> list[Floats]:
    """The AR filters that allow for one more MA term, by the paper's recursion."""
    return [
        longer[:-1] - (longer[-1] / shorter[-1] if shorter[-1] else 0) * np.r_[0.0, shorter[:-1]]
        for shorter, longer in pairwise(filters)
    ]
