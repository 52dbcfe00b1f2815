"""What the IACF says, and whether it holds when the order a grows."""

import numpy as np

from analytics.advice.interpretation.wording import describe_interactions
from analytics.core.findings import Action, Finding, FollowUp
from analytics.core.formatting import decimal, name_lags
from analytics.correlation.correlograms import Correlograms
from analytics.correlation.iacf_stability import InverseStudy
from analytics.correlation.subsets import firm_iacf_lags, iacf_interactions

# These are judgements, with no tuning on record.

# A correlation that changes by less than this is read alike, however long the series.
NEGLIGIBLE = 0.05
# Lags past a enter with their whole sampling error, which seldom passes so many bands.
NEWCOMER_BANDS = 1.8
# One correlation in 20 leaves a 95% band by chance, but hardly any passes this many bands.
BEYOND_CHANCE = 1.6
# An IACF that stands out at more lags than this tails off, and singles out none.
MOST_TERMS = 10


def read_inverse(sample: Correlograms, *, correlated: bool = False) -> list[Finding]:
    """Name the IACF's lags that stand out, by the band and by Cleveland's standard errors.

    Where a test has found the series `correlated`, none of them is put down to chance.
    """
    outside, firm = sample.significant("iacf"), firm_iacf_lags(sample)
    if not outside:
        return [Finding("No lag of the IACF leaves the band, so it points to no AR term.")]
    if not firm:
        text = (
            f"The IACF leaves the white-noise band at {name_lags(outside)}, but stays within two "
            "of its own standard errors of zero, so "
        )
        return [
            Finding(text + ("it singles out no term." if correlated else "that may be chance."))
        ]
    if len(firm) > MOST_TERMS:
        text = (
            f"The IACF stands out at {len(firm)} lags: it tails off, and singles out no "
            "AR terms. That points to an MA term, or to a difference too many."
        )
        return [Finding(text)]
    text = f"The IACF stands out at {name_lags(firm)}."
    if marginal := [lag for lag in outside if lag not in firm]:
        text += (
            f" It also leaves the white-noise band at {name_lags(marginal)}, but by less than "
            "its own standard errors allow."
        )
    slight = np.abs(sample.iacf).max() < BEYOND_CHANCE * sample.band
    if len(firm) <= sample.lags / 10 and slight and not correlated:
        return [Finding(f"{text} Among {sample.lags} lags, that much can be chance.")]
    if found := iacf_interactions(sample):
        text += f" {describe_interactions(found, 'IACF')}"
    return [Finding(text, action=FollowUp("Build a model from these lags", {}, "lag selection"))]


def read_stability(sample: Correlograms, study: InverseStudy) -> Finding:
    """Cleveland's check: a reliable estimate moves little when a grows by a moderate amount."""
    order = sample.iacf_order
    larger = next((a for a in study.estimates if a > order), None)
    if larger is None:
        return Finding(
            f"With {sample.n:,} points, the IACF's order cannot usefully pass {order}, so the "
            "estimates cannot be checked against a higher one.",
            "caution",
        )
    best = study.profile.best_order(np.log(sample.effective_n))
    if order < best:
        return Finding(
            f"The residual variance still falls clearly up to order {best}, so order {order} is "
            "too low: it biases the estimates, and sets every later lag to zero.",
            "caution",
            Action("Choose the order for me", {"iacf_order": None}),
        )
    changes = np.abs(study.estimates[larger] - study.estimates[order])
    allowed = sample.band * np.where(np.arange(len(changes)) < order, 1, NEWCOMER_BANDS)
    moved = (np.flatnonzero(changes > np.maximum(allowed, NEGLIGIBLE)) + 1).tolist()
    if not moved:
        return Finding(
            f"The estimates are stable: from order {order} to {larger}, none up to lag "
            f"{min(order, sample.lags)} moves by more than {decimal(changes[:order].max())}.",
            "good",
        )
    return Finding(
        f"From order {order} to {larger} the IACF moves by up to {decimal(changes.max())}, at "
        f"{name_lags(moved)}. Trust it less there: a moving average or a strong season needs a "
        "high order.",
        "caution",
        Action(f"Use order {larger}", {"iacf_order": larger}),
    )
