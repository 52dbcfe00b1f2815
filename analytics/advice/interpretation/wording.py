"""Orders, correlations and their interactions as they stand in a sentence."""

from collections.abc import Iterable, Sequence

from analytics.arima.model import Model
from analytics.core.formatting import MOST_LISTED, decimal, listed, name_lags
from analytics.correlation.subsets import Interaction
from analytics.patterns.cepstrum import Order
from analytics.search.orders import orders_of


def orders_at(model: Model | None, period: int) -> Order | None:
    """A model's (p, q) at a period; None without a model, or for one given by its lags."""
    return orders_of(model).get(period, (0, 0)) if model and model.groups else None


def signed(values: Iterable[float]) -> str:
    """Write correlations to two places, with true minus signs."""
    return ", ".join(map(decimal, values))


def describe_interactions(found: Sequence[Interaction], correlogram: str) -> str:
    """Give Cleveland's caution about lags that are only interactions, and need no term."""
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
