"""Seeded series of many kinds, for the properties that must hold of any."""

from functools import cache

import numpy as np

from analytics.advice.steps import PREPARING, take_steps
from analytics.correlation.acf import ar_polynomial
from tests.analytics.analyses import of_values
from tests.samples import arma, with_gaps


@cache
def varied(seed, gaps=True):
    """An analysis of a series that may have a season, drift, growing swings, an outlier or gaps.

    It is kept, so that the tests of one seed share what has been computed for it.
    """
    random = np.random.default_rng(seed)
    period, n = random.choice([1, 4, 12]), random.choice([48, 96, 192])

    def factor(step, most):
        terms = ar_polynomial(random.uniform(-0.85, 0.85, random.integers(most + 1)))
        return np.trim_zeros(np.kron(terms, np.eye(step)[0]), "b")

    def sometimes(chance=0.35):
        return random.random() < chance

    ar, ma = (np.convolve(factor(1, 2), factor(period, int(period > 1))) for _ in range(2))
    values = arma(ar, ma, n, seed)
    values[random.integers(n)] += 9 * sometimes(0.2)
    if sometimes(0.5):
        values = (values + 0.5 * sometimes()).cumsum()
    values += np.resize(random.normal(0, 4, period), n) * sometimes()
    if sometimes():
        values = np.exp(2.5 * values / np.ptp(values))
    return of_values(with_gaps(values, 0.04 * gaps * sometimes(0.15), seed), period=period)


def prepared(analysis):
    """The analysis after the adviser's steps that need no search."""
    return [analysis, *(after for _, after in take_steps(analysis, PREPARING))][-1]


def preparing_kinds(analysis):
    """The kinds of those steps."""
    return [step.kind for step, _ in take_steps(analysis, PREPARING)]
