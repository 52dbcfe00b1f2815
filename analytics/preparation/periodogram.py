"""The periodogram, and the cycles that stand out in it."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage, optimize, signal

from analytics.core.arrays import Floats, standardised
from analytics.core.errors import InputError
from analytics.core.gaps import latest_stretch
from analytics.core.significance import LEVEL
from analytics.preparation.periods import CALENDAR_PERIODS, FEWEST_SEASONS
from analytics.settings.preparation import MAX_PERIOD

# A judgement: this gives the 11 ordinates of the narrowest window for the background.
FEWEST_POINTS = 24
# Only this many of the latest points are used, which bounds the time taken.
MOST_POINTS = 100_000
# The most peaks reported, strongest first, to keep their list short.
MOST_CYCLES = 6
# Zero padding makes the grid this many times finer, to place peaks between Fourier frequencies.
_PADDING = 8


@dataclass(frozen=True)
class Cycle:
    """A peak of the periodogram.

    `length` is in points, and `height` a multiple of the background. `period` is the whole
    number that could serve as the seasonal period, if there is one. A season that is not a plain
    wave also has peaks at a half, a third, ... of its length: those are `harmonic_of` it.
    """

    length: float
    power: float
    height: float
    period: int | None
    harmonic_of: int | None = None


@dataclass(frozen=True, eq=False)
class Periodogram:
    """Power by cycles per point, for a series of unit variance, with the highest cycles first.

    Noise with a smooth spectrum passes `threshold` somewhere about one time in twenty.
    """

    frequencies: Floats
    power: Floats
    threshold: Floats
    cycles: tuple[Cycle, ...]
    note: str


def periodogram(values: Floats) -> Periodogram:
    """The periodogram of the latest points, less a straight line."""
    stretch = latest_stretch(values, MOST_POINTS)
    if len(stretch.values) - stretch.filled < FEWEST_POINTS:
        raise InputError(f"A periodogram needs {FEWEST_POINTS} points. Use a longer range.")
    series = signal.detrend(standardised(stretch.values))
    if series.std() < 1e-10:
        raise InputError("The series is a straight line, and has no cycles. Choose another.")
    series = standardised(series)

    # An AR(1) filter flattens the spectrum, so that a trend neither leaks nor hides the peaks.
    slope = series[1:] @ series[:-1] / len(series)
    flat = series[1:] - slope * series[:-1]
    n = len(flat)
    taper = signal.windows.tukey(n, 0.1)
    fine = np.abs(np.fft.rfft((flat - flat.mean()) * taper, _PADDING * n)) ** 2 / (taper @ taper)
    frequencies = np.fft.rfftfreq(_PADDING * n)
    gain = np.abs(1 - slope * np.exp(-2j * np.pi * frequencies)) ** 2

    coarse = fine[_PADDING::_PADDING]
    window = min(max(len(coarse) // 4, 11), 101) | 1
    medians = np.maximum(ndimage.median_filter(coarse, window, mode="mirror"), 1e-6 * coarse.mean())
    background = np.interp(frequencies, frequencies[_PADDING::_PADDING], medians)
    critical = _critical_ratio(window, len(coarse))

    # A peak must top all within three ordinates, or it is a side lobe of its neighbour.
    tops = fine == ndimage.maximum_filter1d(fine, 6 * _PADDING + 1)
    peaks = np.flatnonzero(
        tops & (fine > critical * background) & (frequencies * n >= FEWEST_SEASONS)
    )
    peaks = peaks[np.argsort(-fine[peaks] / gain[peaks])][:MOST_CYCLES]
    found = np.column_stack([frequencies, fine / gain, fine / background])[peaks].tolist()
    shown = slice(_PADDING, None, 2)
    return Periodogram(
        frequencies[shown].astype(float),
        (fine / gain)[shown],
        (critical * background / gain)[shown],
        _cycles(found, n),
        stretch.note,
    )


def _critical_ratio(window: int, ordinates: int) -> float:
    """The critical ratio of an ordinate to the median of the `window` ordinates around it.

    Under noise the ordinates are exponential, and one of all `ordinates` passes it at about 5%.
    Peaks are also sought between the Fourier frequencies, which about triples their number.
    """
    remaining = np.arange(window // 2 + 1, window + 1)

    def excess(ratio: float) -> float:
        return float(np.log1p(ratio / remaining).sum() + np.log(LEVEL / (3 * ordinates)))

    return float(optimize.brentq(excess, 0, 1e4))


def _cycles(peaks: list[list[float]], n: int) -> tuple[Cycle, ...]:
    periods = [_whole_period(frequency, n) for frequency, _, _ in peaks]
    cycles = []
    for (frequency, power, height), period in zip(peaks, periods, strict=True):
        longer = [
            whole
            for (slower, _, _), whole in zip(peaks, periods, strict=True)
            if whole and 2 <= (multiple := round(frequency / slower)) <= 6
            if abs(frequency - multiple * slower) * n < multiple / 2
        ]
        cycles.append(Cycle(1 / frequency, power, height, period, max(longer, default=None)))
    return tuple(cycles)


def _whole_period(frequency: float, n: int) -> int | None:
    """A whole period within the peak's resolution, preferring a calendar one, or else None."""
    nearest = round(1 / frequency)
    for period in [*sorted(CALENDAR_PERIODS, key=lambda p: abs(p - 1 / frequency)), nearest]:
        # Within half the resolution, or as near as 52 weeks are to a year.
        if abs(1 / period - frequency) < max(0.5 / n, 0.005 * frequency):
            return period if period <= MAX_PERIOD else None
    return None
