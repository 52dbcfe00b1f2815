"""Whether a few points decide the correlograms, and what the bars would be without them."""

from dataclasses import dataclass

import numpy as np

from analytics.advice.preparation import disruptions_for
from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.core.findings import Finding
from analytics.core.formatting import decimal
from analytics.correlation.correlograms import Correlograms

# A bar that moves by less than this is read alike, even where a long series makes the band narrow.
# Set by judgement.
_LEAST_MOVE = 0.1


@dataclass(frozen=True, eq=False)
class Sway:
    """A caution that disruptions decide the correlograms, and the correlograms `without` them."""

    finding: Finding
    without: Correlograms


def read_sway(analysis: Analysis) -> Sway | None:
    """Say how the disruptions move the ACF, if some bar moves by more than the band."""
    sample = analysis.correlograms
    try:
        if not (aside := disruptions_for(analysis)):
            return None
        without = analysis.changed({**aside.changes, "lags": sample.lags}).correlograms
    except InputError:
        return None
    moves = np.abs(without.acf - sample.acf)
    if moves.max() <= max(sample.band, _LEAST_MOVE):
        return None
    at = int(moves.argmax())
    before, after = (decimal(one.acf[at]) for one in (sample, without))
    subject = "A few points decide" if aside.spans or not aside.shifts else "One change decides"
    text = (
        f"{subject} these correlograms. Without {aside.name}, the ACF at lag {at + 1} would go "
        f"from {before} to {after}."
    )
    return Sway(Finding(text, "caution", aside.action), without)
