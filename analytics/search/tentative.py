"""Tentative identification: the models that the correlograms point to, where a search starts."""

from dataclasses import dataclass

import numpy as np

from analytics.arima.likelihood.sample import Sample
from analytics.arima.model import Model
from analytics.core.errors import InputError
from analytics.correlation.correlograms import Correlograms, correlograms
from analytics.correlation.subsets import subset_autoregression
from analytics.patterns.cepstrum import Component
from analytics.patterns.structure import match_structure
from analytics.settings.correlograms import CorrelogramOptions

MOST_SUBSET_LAGS = 8


@dataclass(frozen=True, eq=False)
class Tentative:
    """`matched` is the reading of the ACF and the partial pattern, with its rough `estimates`.

    `ar_lags` are the lags that a long autoregression, the source of the IACF, cannot do without.
    """

    correlograms: Correlograms
    matched: Model
    estimates: dict[str, float]
    ar_lags: tuple[int, ...]


def identify_tentatively(sample: Sample, bare: Model, period: int | None) -> Tentative | None:
    """Read the differenced series. `bare` holds the differences. None if it cannot be read."""
    working = np.where(sample.complete_rows, sample.columns[:, -1], np.nan)
    try:
        read = correlograms(working, CorrelogramOptions(), period)
    except InputError:
        return None
    structure = match_structure(read)
    lags = subset_autoregression(read).lags
    return Tentative(
        read,
        with_orders(bare, (*structure.regular.order, *structure.seasonal.order), period),
        _named(structure.regular, "") | _named(structure.seasonal, "s"),
        lags if len(lags) <= MOST_SUBSET_LAGS else (),
    )


def with_orders(model: Model, orders: tuple[int, ...], period: int | None) -> Model:
    """The model with these (p, q, P, Q), and the differences of `model`."""
    p, q, sp, sq = orders
    diff = model.differences.count(1)
    return Model.from_orders((p, diff, q), (sp, len(model.differences) - diff, sq), period)


def _named(component: Component, prefix: str) -> dict[str, float]:
    return {
        f"{prefix}{kind}{lag}": float(term)
        for kind, terms in (("ar", -component.ar), ("ma", component.ma))
        for lag, term in enumerate(terms[1:], start=1)
    }
