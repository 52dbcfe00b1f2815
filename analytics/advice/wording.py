"""Lags and correlations as they stand in a sentence."""

from collections.abc import Iterable, Sequence

from analytics.core.formatting import decimal, listed
from analytics.correlation.subsets import Interaction

MOST_LISTED = 6


def name_lags(lags: Sequence[int]) -> str:
    """Such as "lag 5" or "lags 6, 7 and 11"; a long list ends in a count."""
    words = [str(lag) for lag in lags]
    if len(words) > MOST_LISTED + 1:
        words[MOST_LISTED:] = [f"{len(words) - MOST_LISTED} more"]
    return f"lag{'s' if len(lags) > 1 else ''} {listed(words)}"


def signed(values: Iterable[float]) -> str:
    """Correlations to two places, with true minus signs."""
    return ", ".join(map(decimal, values))


def describe_interactions(found: Sequence[Interaction], correlogram: str) -> str:
    """Cleveland's caution about lags that need no term."""
    if len(found) == 1:
        return (
            f"In the {correlogram}, lag {found[0].lag} may be only the interaction of "
            f"{name_lags(found[0].parents)}, and need no term of its own."
        )
    lags = [f"{one.lag} (from {listed(list(one.parents))})" for one in found[:MOST_LISTED]]
    return (
        f"In the {correlogram}, lags {listed(lags)} may be only interactions, "
        "and need no terms of their own."
    )
