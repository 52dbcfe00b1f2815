"""What the inputs leave of a series, before any model is fitted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analytics.core.arrays import Floats, standardised
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.polynomials import difference
from analytics.core.series import Series

# Variation this small beside what it came from is rounding error.
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Remainder:
    """A differenced series, less the effect of the inputs named."""

    series: Series
    inputs: tuple[str, ...] = ()


def remainder(
    series: Series, regressors: Mapping[str, Floats], differences: Sequence[int]
) -> Remainder:
    """Regress a differenced series on a constant and its inputs, differenced alike.

    The mean stays in. A gap in an input is a gap in the result, and an input that the differences
    flatten is passed over, as a wave is by a difference at its own period.
    """
    columns = {name: difference(values, differences) for name, values in regressors.items()}
    seen = ~np.isnan(sum(columns.values(), series.values))
    if columns and not seen.any():
        raise _nothing_left("No point has a value for the series and for every input")
    names = tuple(
        name
        for name, column in columns.items()
        if np.ptp(column[seen]) > _ROUNDING * np.nanmax(np.abs(regressors[name]))
    )
    if not names:
        return Remainder(series)
    design = np.array([standardised(columns.pop(name)) for name in names]).T
    design -= design[seen].mean(axis=0)
    observed = series.values[seen]
    effect = design @ np.linalg.lstsq(design[seen], observed - observed.mean(), _ROUNDING)[0]
    if np.ptp(observed - effect[seen]) < _ROUNDING * np.ptp(observed):
        raise _nothing_left("The inputs reproduce the series exactly")
    return Remainder(series.with_values(series.values - effect, series.whole - effect), names)


def _nothing_left(reason: str) -> InputError:
    return InputError(
        f"{reason}, so nothing is left to correlate. Use fewer inputs, or a longer range.",
        "correlate",
        [Action("Show the series itself", {"correlate": "series"})],
    )
