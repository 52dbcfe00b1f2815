"""Mostly-zero demand, in which a search would find seasons among the few values that are not."""

import numpy as np
from scipy import special

from analytics.advice.preparation import given_differences, missing_seasons
from analytics.analysis import Analysis
from analytics.core.arrays import Floats, standardised
from analytics.core.findings import Finding
from analytics.forecasting.ensemble import Ensemble
from analytics.forecasting.members import Member
from analytics.forecasting.weights import weighed
from analytics.search.standard import NO_SEASON, StandardModels

# These are judgements, with no tuning on record.

# The share of zeros from which demand is sparse.
_SPARSE_SHARE = 0.5
# The p-value under which the sales are taken to follow a season.
_SEASON_BY_CHANCE = 0.001
# The correlation between a sale at one step and at the next, above which zeros come in spells.
_SPELL_CORRELATION = 0.5
# The MA coefficient below which a moving rate is slow. One that gives the last value more than 40%
# of the weight would chase single sales.
_SLOW_MA = -0.6


def sparse_demand(analysis: Analysis) -> Ensemble | None:
    """Average a fixed rate and a moving one, if half the values are zero and follow no season."""
    prepared = analysis.prepared
    values = prepared.original.values
    share = np.count_nonzero(values == 0) / prepared.original.observed
    if share < _SPARSE_SHARE or np.nanmin(values) < 0 or given_differences(analysis):
        return None
    if _comes_in_spells(values):
        return None
    if any(_has_season(values, period) for period in prepared.periods) or missing_seasons(analysis):
        return None
    standard = StandardModels.of(prepared, analysis.regressors)
    if not (fixed := standard.fit((0, 0, 0), NO_SEASON, True)):
        return None
    moving = standard.fit((0, 1, 1), NO_SEASON, False)
    slow = [moving] if moving and moving.coefficients["ma1"] < _SLOW_MA else []
    shares = weighed([fixed, *slow], None)
    text = (
        f"{share:.0%} of the values are zero, and the rest follow no season. So the forecast is "
        "the average for a step, and not what any one step will bring. Plan on the total."
    )
    members = tuple(Member(prepared, fit, weight) for fit, weight in shares.items())
    return Ensemble.of(analysis, analysis, members, Finding(text))


def _comes_in_spells(values: Floats) -> bool:
    """Whether the zeros keep together, as before a launch, or after a product is withdrawn."""
    active = standardised((values[~np.isnan(values)] > 0).astype(float))
    return bool(np.mean(active[1:] * active[:-1]) > _SPELL_CORRELATION)


def _has_season(values: Floats, period: int) -> bool:
    """Pearson's test that every place in the season is as often above zero."""
    seen = np.flatnonzero(~np.isnan(values))
    active = values[seen] > 0
    counts, hits = np.bincount(seen % period), np.bincount(seen % period, active)
    expected = counts[counts > 0] * active.mean()
    statistic = np.sum((hits[counts > 0] - expected) ** 2 / expected) / (1 - active.mean())
    # With few sales in each place the statistic has long tails, so two must share one as well.
    return hits.max() > 1 and special.chdtrc(len(expected) - 1, statistic) < _SEASON_BY_CHANCE
