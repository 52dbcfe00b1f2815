"""Subset factors in Cleveland's manner: which lags matter, and which are only interactions."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.linalg import toeplitz

from analytics.core.arrays import Floats
from analytics.correlation.acf import Z95
from analytics.correlation.correlograms import Correlograms

# The highest AR order from which lags are dropped, which bounds the time taken.
MAX_ORDER = 60
# An interaction is about the product of two correlations, and may be this many times as large. The
# value is a judgement, which allows for the scaling of each.
PRODUCT_SLACK = 2.5
# Only this many of the strongest lags are tried in pairs, since the pairs grow as the square.
MAX_PARENTS = 12


@dataclass(frozen=True)
class Interaction:
    """A lag that may stand out only because two others do, as their sum or difference."""

    lag: int
    parents: tuple[int, int]


@dataclass(frozen=True)
class SubsetAutoregression:
    """The lags of an autoregression, with its BIC as `VarianceProfile.criterion` gives it."""

    lags: tuple[int, ...]
    bic: float


def interactions(
    correlations: Floats, lags: Iterable[int], band: float, terms: Collection[int] = ()
) -> list[Interaction]:
    """Find the `lags` of an ACF or IACF that are interactions of two stronger ones among them.

    Terms at lags i and j of one polynomial give a correlation at j - i, and in separate factors
    at j + i too. It has the sign of their product, and is smaller than either. Sampling can
    upset that order, so lags known to be `terms` are taken as the stronger.
    """
    ranked = sorted(lags, key=lambda lag: (lag not in terms, -abs(correlations[lag - 1])))
    parents: list[int] = []
    found = []
    for lag in ranked:
        value = correlations[lag - 1]
        for i, j in combinations(sorted(parents[:MAX_PARENTS]), 2):
            product = correlations[i - 1] * correlations[j - 1]
            explained = abs(value) < PRODUCT_SLACK * abs(product) + band
            if lag in (j - i, j + i) and lag not in terms and value * product > 0 and explained:
                found.append(Interaction(lag, (i, j)))
                break
        else:
            parents.append(lag)
    return sorted(found, key=lambda interaction: interaction.lag)


def firm_iacf_lags(correlograms: Correlograms) -> list[int]:
    """The lags at which the IACF passes both the band and Cleveland's standard errors."""
    is_firm = np.abs(correlograms.iacf) > Z95 * correlograms.iacf_se
    return [lag for lag in correlograms.significant("iacf") if is_firm[lag - 1]]


def iacf_interactions(correlograms: Correlograms) -> list[Interaction]:
    """The lags that stand out in the IACF only because two lags of the autoregression do."""
    terms = subset_autoregression(correlograms).lags
    found = interactions(
        correlograms.iacf, correlograms.significant("iacf"), correlograms.band, terms
    )
    return [one for one in found if set(one.parents) <= set(terms)]


def subset_autoregression(correlograms: Correlograms) -> SubsetAutoregression:
    """Start from the order that AIC picks, and drop the weakest lag while BIC gains by it."""
    n = correlograms.effective_n
    order = min(correlograms.profile.best_order(), MAX_ORDER)
    precision = np.linalg.pinv(
        toeplitz(np.append(1, correlograms.long_acf[:order])), hermitian=True
    )
    # Picking lags from many is easier than picking an order, so each must earn more.
    penalty = np.log(n) + np.log(correlograms.depth)
    lags = np.arange(order + 1)
    while len(lags) > 1:
        # The first entry of the precision matrix is one over the residual variance.
        shares = precision[0, 1:] ** 2 / (precision[0, 0] * np.diag(precision)[1:])
        weakest = int(np.argmin(shares)) + 1
        if shares[weakest - 1] > -np.expm1(-penalty / n):
            break
        column, kept = precision[weakest], np.arange(len(lags)) != weakest
        precision = (precision - np.outer(column, column) / column[weakest])[np.ix_(kept, kept)]
        lags = lags[kept]
    bic = -n * np.log(precision[0, 0]) + penalty * (len(lags) - 1)
    return SubsetAutoregression(tuple(lags[1:].tolist()), float(bic))
