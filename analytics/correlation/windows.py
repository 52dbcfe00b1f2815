"""Which lags of a long seasonal correlogram are worth showing."""

from collections.abc import Sequence

# Up to this many lags all are shown, since each bar can be told from its neighbours.
MOST_WHOLE = 120
# The lags of the first window, in which the regular part shows.
FIRST_LAGS = 10
# The lags shown on each side of a seasonal lag. A regular part of order 2 has its main interactions
# within this distance.
HALF_WIDTH = 3
# The multiples of the shorter period that get a window: three tell cutting off from fading.
SHORT_SEASONS = 3
# Windows are used only if they keep at most this share of the lags. Each break takes a lag's room,
# so at short periods they would only add clutter.
MOST_KEPT = 2 / 3


def window_centres(lags: int, periods: Sequence[int]) -> list[int]:
    """The seasonal lags about which windows are centred.

    They are each multiple of the longest period, the first few of a shorter one, and the longest
    plus and minus the shorter.
    """
    if not (periods := [period for period in periods if period <= lags]):
        return []
    centres = set(range(periods[-1], lags + 1, periods[-1]))
    for short in periods[:-1]:
        centres |= {season * short for season in range(1, SHORT_SEASONS + 1)}
        centres |= {periods[-1] - short, periods[-1] + short}
    return sorted(centre for centre in centres if centre <= lags)


def windowed_lags(lags: int, periods: Sequence[int]) -> list[int]:
    """The lags to show: the first few and those near each centre, or all if that saves little."""
    every, centres = list(range(1, lags + 1)), window_centres(lags, periods)
    if lags <= MOST_WHOLE or not centres:
        return every
    offsets = range(-HALF_WIDTH, HALF_WIDTH + 1)
    near = {centre + offset for centre in centres for offset in offsets}
    kept = [lag for lag in every if lag <= FIRST_LAGS or lag in near]
    return kept if len(kept) <= MOST_KEPT * lags else every
