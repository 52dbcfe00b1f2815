"""Which lags of a long seasonal correlogram are worth showing."""

from collections.abc import Sequence

# Up to here each lag has a bar that can be told from its neighbours.
MOST_WHOLE = 120
FIRST_LAGS = 10
# A regular part of order 2 has its main echoes within this distance of a seasonal lag.
HALF_WIDTH = 3
SHORT_SEASONS = 3
# Each break takes a lag's room, so at short periods windows would only add clutter.
MOST_KEPT = 2 / 3


def window_centres(lags: int, periods: Sequence[int]) -> list[int]:
    """Each multiple of the longest period in reach, the first of a shorter, and their echoes."""
    if not (periods := [period for period in periods if period <= lags]):
        return []
    centres = set(range(periods[-1], lags + 1, periods[-1]))
    for short in periods[:-1]:
        centres |= {season * short for season in range(1, SHORT_SEASONS + 1)}
        centres |= {periods[-1] - short, periods[-1] + short}
    return sorted(centre for centre in centres if centre <= lags)


def windowed_lags(lags: int, periods: Sequence[int]) -> list[int]:
    """The first lags and those about each centre; or all, where windows would gain little."""
    every, centres = list(range(1, lags + 1)), window_centres(lags, periods)
    if lags <= MOST_WHOLE or not centres:
        return every
    offsets = range(-HALF_WIDTH, HALF_WIDTH + 1)
    near = {centre + offset for centre in centres for offset in offsets}
    kept = [lag for lag in every if lag <= FIRST_LAGS or lag in near]
    return kept if len(kept) <= MOST_KEPT * lags else every
