"""A column of labels as regressors: one for each label but the commonest."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.findings import Action, Changes, Finding
from analytics.reading.categories import MAX_LEVELS, too_many_levels


@dataclass(frozen=True, eq=False)
class Indicators:
    """A category's 0/1 columns, by label. Their effects are measured from the `base` label."""

    columns: dict[str, Floats]
    base: str
    cautions: tuple[Finding, ...]


def indicators(
    column: str, codes: Floats, levels: Sequence[str] | None, series: Floats, removal: Changes
) -> Indicators:
    """Build indicators for the labels that occur where the series has a value.

    Without `levels`, the numbers are the labels.
    """

    def label(code: float) -> str:
        return levels[int(code)] if levels else f"{code:.12g}"

    past, ahead = codes[: len(series)], codes[len(series) :]
    seen, counts = np.unique(past[~np.isnan(past + series)], return_counts=True)
    if len(seen) > MAX_LEVELS:
        as_numbers = Action("Use it as numbers", {"-regressor_form": f"{column}:category"})
        raise too_many_levels(column, len(seen), "regressor_form", as_numbers)
    if len(seen) < 2:
        raise InputError(
            f"'{column[:60]}' has {'only one label' if len(seen) else 'no label'} in this range, "
            "so there is nothing to compare. Remove it, or widen the range.",
            "regressor",
            [Action("Remove it", removal)],
        )
    base = seen[counts.argmax()]
    cautions = tuple(
        Finding(
            f"'{column}' is '{label(code)}' in the forecast but never in the range, so its effect "
            f"is unknown. It is taken as '{label(base)}'.",
            "caution",
        )
        for code in np.setdiff1d(ahead[~np.isnan(ahead)], seen)[:3]
    )
    gaps = 0 * codes
    columns = {label(code): (codes == code) + gaps for code in seen if code != base}
    return Indicators(columns, label(base), cautions)
