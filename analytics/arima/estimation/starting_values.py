"""Where to start the optimiser, and where an ARMA likelihood's other maxima lie.

A root that the AR and MA parts share cancels, wherever it is. So a model with roots to spare has
a ridge for each such root, and a maximum wherever a nearly cancelling pair close to the unit
circle can take up a narrow peak or dip of the spectrum. An MA root also has one on the circle.
"""

import math
from collections.abc import Iterator
from itertools import product

import numpy as np
import scipy
from numpy.typing import NDArray

from analytics.arima.estimation.objective import Objective, Trial
from analytics.core.arrays import Floats
from analytics.core.polynomials import inverse_roots

Roots = NDArray[np.complex128]

# The limits here are judgements, which trade time against the risk of missing a higher maximum. A
# factor with more terms than this gets no further starts.
_MOST_ROOTS = 12
# A lone AR and MA root that are more standard errors apart than this are both needed as they are.
_APART = 6.0
# An MA root within about this many standard errors of the unit circle is also tried on it.
_NEAR_THE_CIRCLE = 1.6
# An MA inverse root this large is on the circle already, and is also tried further in.
_ON_THE_CIRCLE = 0.98
# A start on the circle is run only if its deviance is within this of the maximum's.
_WORTH_A_RUN = 4.0
# How many peaks or dips of the residuals' spectrum are tried as the angle of a cancelling pair.
_FREQUENCIES = 3
# The moduli of a nearly cancelling AR and MA root: for a spectral peak, and for a dip.
_PAIRS = ((0.95, 0.85), (0.85, 0.99))


def first_start(objective: Objective) -> Floats:
    """The starting point: a lone coefficient matches its lag's correlation, and others are 0."""
    errors, space = objective.sample.columns[:, -1], objective.space
    steps = [block.step for block in space.blocks]
    guesses = {}
    for block in space.blocks:
        if len(block.factor.lags) == 1 == steps.count(block.step):
            r = float(errors[block.step :] @ errors[: -block.step]) / float(errors @ errors)
            if block.factor.kind == "ma":
                r = min(max(r, -0.47), 0.47)
                r = 2 * r / (1 + math.sqrt(1 - 4 * r * r))
            guesses[block.factor.names[0]] = min(max(r, -0.8), 0.8)
    return space.point_of(guesses)


def further_starts(objective: Objective, found: Trial) -> Iterator[Floats]:
    """Points from which the optimiser may end higher than at the maximum that was found."""
    space, n = objective.space, objective.sample.size
    polynomials = space.polynomials(found.point)
    roots = {
        at: inverse_roots(terms)
        for at, terms in enumerate(polynomials)
        if space.blocks[at].names and len(terms) <= _MOST_ROOTS
    }

    def replacing(changed: dict[int, Roots]) -> Floats:
        terms = {at: np.atleast_1d(np.poly(own).real) for at, own in changed.items()}
        return space.locate([terms.get(at, old) for at, old in enumerate(polynomials)])

    ars, mas = ([at for at in roots if space.blocks[at].factor.kind == k] for k in ("ar", "ma"))
    for ar, ma in product(ars, mas):
        if space.blocks[ar].step == space.blocks[ma].step:
            for pair in _with_a_shared_root(roots[ar], roots[ma], found, space.blocks[ar].step, n):
                yield replacing(dict(zip((ar, ma), pair, strict=True)))
    for ma in mas:
        moduli = np.abs(roots[ma])
        largest, cycles = moduli.max(), n / space.blocks[ma].step
        if largest >= _ON_THE_CIRCLE:
            yield replacing({ma: np.where(moduli >= _ON_THE_CIRCLE, 0.8, 1) * roots[ma]})
        elif largest and cycles * (1 - largest) / (1 + largest) < _NEAR_THE_CIRCLE**2:
            outward = np.where(np.isclose(moduli, largest), 0.995 / largest, 1)
            start = replacing({ma: outward * roots[ma]})
            if (trial := objective.at(start)) and trial.value < found.value + _WORTH_A_RUN:
                yield start


def _with_a_shared_root(
    ar: Roots, ma: Roots, found: Trial, step: int, n: int
) -> Iterator[tuple[Roots, Roots]]:
    distances = np.abs(ar[:, None] - ma)
    if len(ar) + len(ma) == 2 and distances.min() * np.sqrt(n) > _APART:
        return
    angles = [0.0, np.pi]
    if min(len(ar), len(ma)) >= 2 and found.evaluation.shocks:
        angles += _uneven_frequencies(found.evaluation.shocks(), step)
    for angle, moduli in product(angles, _PAIRS):
        turns = np.exp(1j * np.array([angle, -angle] if 0 < angle < np.pi else [angle]))
        yield (
            _with_new_roots(ar, distances.min(axis=1), moduli[0] * turns),
            _with_new_roots(ma, distances.min(axis=0), moduli[1] * turns),
        )


def _with_new_roots(roots: Roots, worth: Floats, new: Roots) -> Roots:
    """Put new roots in place of those that are worth least. A lone complex root turns real."""
    kept = roots[np.argsort(worth * np.abs(roots) ** 0.5, kind="stable")[len(new) :]]
    paired = np.abs(kept[:, None] - kept.conj()).min(axis=1, initial=1) < 1e-9
    return np.r_[np.where(paired, kept, kept.real), new]


def _uneven_frequencies(shocks: Floats, step: int) -> list[float]:
    """The angles, in the factor's own steps, at which the residuals are furthest from white."""
    shocks = np.nan_to_num(shocks[-4096:])
    power = np.abs(scipy.fft.rfft(shocks)) ** 2
    span = max(3, len(power) // 40)
    smoothed = scipy.ndimage.uniform_filter1d(power / (power.mean() or 1), span) + 1e-9
    gain = smoothed - 1 - np.log(smoothed)
    angles = []
    for _ in range(_FREQUENCIES):
        at = int(gain.argmax())
        gain[max(at - 2 * span, 0) : at + 2 * span + 1] = -1
        angles.append(float(np.arccos(0.999 * np.cos(2 * np.pi * step * at / len(shocks)))))
    return angles
