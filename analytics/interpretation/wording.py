"""Lags and correlations as they stand in a sentence."""

from collections.abc import Iterable, Sequence

MOST_LISTED = 6


def name_lags(lags: Sequence[int]) -> str:
    """Such as "lag 5" or "lags 6, 7 and 11"; a long list ends in a count."""
    words = [str(lag) for lag in lags]
    if len(words) == 1:
        return f"lag {words[0]}"
    if len(words) > MOST_LISTED + 1:
        words[MOST_LISTED:] = [f"{len(words) - MOST_LISTED} more"]
    return f"lags {', '.join(words[:-1])} and {words[-1]}"


def signed(values: Iterable[float]) -> str:
    """Correlations to two places, with true minus signs."""
    return ", ".join(f"{value:z.2f}".replace("-", "−") for value in values)
