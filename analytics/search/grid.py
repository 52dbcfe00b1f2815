"""The BIC of every pair of regular orders, with the rest of the model held as it is."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product

import numpy as np

from analytics.arima.fitting import fit
from analytics.arima.model import Model
from analytics.core.arrays import Floats
from analytics.core.effort import in_steps
from analytics.core.errors import InputError
from analytics.core.findings import Finding
from analytics.search.window import affordable_window


@dataclass(frozen=True, eq=False)
class OrderGrid:
    """Models and their BICs by order: `bic[p, q]` is that of `models[p][q]`, or NaN if unfitted."""

    models: tuple[tuple[Model, ...], ...]
    bic: Floats
    notes: tuple[Finding, ...]

    @property
    def best(self) -> tuple[int, int]:
        """The (p, q) with the lowest BIC."""
        return divmod(int(np.nanargmin(self.bic)), self.bic.shape[1])


def bic_grid(
    values: Floats,
    model: Model,
    *,
    constant: bool | None = None,
    regressors: Mapping[str, Floats] | None = None,
    highest: int = 4,
) -> OrderGrid:
    """Fit the model at every p and q from 0 to `highest`, and tabulate the BICs."""
    orders = range(highest + 1)
    models = tuple(tuple(with_regular_orders(model, p, q) for q in orders) for p in orders)
    window = affordable_window(
        values, regressors or {}, models[-1][-1], max(model.periods, default=None)
    )
    bic = np.full((len(orders), len(orders)), np.nan)
    for p, q in in_steps(sorted(product(orders, orders), key=sum)):
        try:
            bic[p, q] = fit(
                window.values, models[p][q], constant=constant, regressors=window.regressors
            ).bic
        except InputError:
            if p == q == 0:
                raise
    notes = []
    if window.shortened:
        notes.append(Finding(f"Only the last {len(window.values):,} points are used."))
    if np.isnan(bic).any():
        notes.append(Finding("A blank cell is a model too large for this series."))
    return OrderGrid(models, bic, tuple(notes))


def with_regular_orders(model: Model, p: int, q: int) -> Model:
    """The model with other regular orders. Of a subset model, only the differences are kept."""
    regular, *seasonal = model.groups or Model.from_differences(model.differences).groups
    return Model.from_groups([regular._replace(p=p, q=q), *seasonal])
