"""The warnings on a fit: roots at the unit circle, cancelling roots, and no convergence."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray

from analytics.arima.estimation.coordinates import Coefficients
from analytics.arima.estimation.objective import Objective
from analytics.arima.estimation.refinement import Optimum
from analytics.arima.model import Group, Model
from analytics.core.arrays import Floats
from analytics.core.findings import Action, Finding
from analytics.core.polynomials import inverse_roots, is_stable
from analytics.settings.inputs import MAX_PAIRS

# These thresholds are judgements. They choose the warnings, and change no estimate.
BOUNDARY = 0.99
"""An inverse root at least this large is reported as lying at the unit circle."""
CANCELLING = 0.1
"""AR and MA inverse roots that are closer than this are reported as nearly cancelling."""
# A root within this distance of 1 acts as a difference, and not as a cycle.
_AT_ONE = 0.05
# The most terms in a factor whose roots are computed, since the cost is cubic in them.
_MAX_ROOTS = 200
# A seasonal AR coefficient above this, with an MA one below `_STEADY`, describes a fixed season.
_LASTING = 0.95
_STEADY = -0.85


@dataclass(frozen=True)
class Edge(Finding):
    """A warning that estimates lie at the edge of their range, or never settled."""


@dataclass(frozen=True, eq=False)
class _Roots:
    """A factor's inverse roots, in its own power of B."""

    block: Coefficients
    roots: NDArray[np.complex128]

    @property
    def label(self) -> str:
        factor = self.block.factor
        return f"{factor.kind.upper()} factor ({', '.join(factor.names)})"


def cautions(
    objective: Objective, optimum: Optimum, std_errors: Mapping[str, float]
) -> tuple[Finding, ...]:
    """The warnings that go with a fit."""
    space, sample = objective.space, objective.sample
    pairs = list(zip(space.blocks, space.polynomials(optimum.trial.point), strict=True))
    factors = [_Roots(block, _roots(terms)) for block, terms in pairs if block.names]
    found = []
    if period := fixed_period(space.model, space.coefficients(optimum.trial.point)):
        # Its two roots would draw three cautions, none of them the cause.
        factors = [factor for factor in factors if factor.block.factor.lags != (period,)]
        found.append(_fixed_season(space.model, period))
    found += [*_boundaries(factors, space.model), *_cancellations(factors, space.model)]
    if not optimum.converged:
        text = (
            "The search for the maximum stopped before it converged, so the estimates may be "
            "off. The model probably has more coefficients than the data can settle: try "
            "lower orders."
        )
        found.insert(0, Edge(text, "bad"))
    if not period and any(math.isnan(error) for error in std_errors.values()):
        text = (
            "The data cannot pin the AR and MA coefficients down, or push them to the edge of "
            "their range, so they have no standard errors. Try lower orders."
        )
        found.append(Edge(text, "caution"))
    if np.count_nonzero(sample.missing) > len(sample.gaps):
        text = (
            "Some seasons have too few values for seasonal differencing to find their level. "
            "The estimates stand, but forecasts for those seasons are only interpolated from "
            "their neighbours. Try the model without seasonal differencing."
        )
        found.append(Finding(text, "caution"))
    return tuple(found)


def fixed_period(model: Model, coefficients: Mapping[str, float]) -> int | None:
    """The period, if any, whose lone AR and MA terms are near 1 and -1."""
    lone = {
        (factor.kind, factor.lags[0]): coefficients.get(factor.names[0], 0.0)
        for factor in model.factors
        if len(factor.lags) == 1 and factor.lags[0] > 1
    }
    for (kind, period), value in lone.items():
        if kind == "ar" and value > _LASTING and lone.get(("ma", period), 0.0) < _STEADY:
            return period
    return None


def _fixed_season(model: Model, period: int) -> Finding:
    return Edge(
        f"The AR and MA terms at lag {period} are near 1 and −1. Together they describe a fixed "
        f"season: much the same pattern every {period} steps. The forecasts are sound, but "
        "standard errors are only a rough guide there, and may be missing.",
        action=_with_fixed_effects(model, period, p=-1, q=-1),
    )


def _roots(terms: Floats) -> NDArray[np.complex128]:
    """A factor's inverse roots. Of a very long one, only whether any is at the circle is found."""
    if len(terms) <= _MAX_ROOTS:
        return inverse_roots(terms)
    if is_stable(terms, BOUNDARY ** (1 / len(terms))):
        return np.zeros(0, complex)
    return np.array([1 if abs(terms.sum()) < _AT_ONE else 1j])


def _boundaries(factors: list[_Roots], model: Model) -> Iterator[Finding]:
    for factor in factors:
        # The roots of a sparse factor such as ar[1,52] crowd the circle however mild it is.
        limit = BOUNDARY ** (len(factor.block.factor.lags) / max(len(factor.roots), 1))
        edge = factor.roots[np.abs(factor.roots) >= limit]
        if len(edge):
            at_one = bool((np.abs(edge - 1) < _AT_ONE).any())
            yield Edge(
                f"The {factor.label} is at the edge of its allowed range, where standard errors "
                f"are only a rough guide. {_meaning(factor.block, model, at_one)}",
                "caution",
                _off_the_edge(factor.block, model) if at_one else None,
            )


def _meaning(block: Coefficients, model: Model, at_one: bool) -> str:
    which = "a regular difference" if block.step == 1 else f"a difference at lag {block.step}"
    if block.factor.kind == "ar":
        return f"It acts almost as {which}." if at_one else "It describes a nearly fixed cycle."
    if not at_one or not any(lag % block.step == 0 for lag in model.differences):
        return "The model may have more MA terms than it needs."
    if block.step == 1:
        return "It undoes a difference: the series keeps close to a fixed level or trend."
    return "It undoes the seasonal difference: the seasonal pattern is fixed, not changing."


def _cancellations(factors: list[_Roots], model: Model) -> Iterator[Finding]:
    for ar, ma in product(factors, repeat=2):
        kinds = (ar.block.factor.kind, ma.block.factor.kind)
        if kinds != ("ar", "ma") or ar.block.step != ma.block.step:
            continue
        if not (_is_dense(ar) and _is_dense(ma)):
            continue
        distances = np.abs(ar.roots[:, None] - ma.roots)
        if distances.min() < CANCELLING:
            closest = ar.roots[distances.min(axis=1).argmin()]
            by = 2 if closest.imag and len(ma.roots) > 1 else 1
            yield Finding(
                f"The {ar.label} and the {ma.label} have roots that nearly cancel, so their "
                "coefficients may be poorly determined. Compare a model with both orders lowered.",
                "caution",
                _refit(model, ar.block.step, p=-by, q=-by),
            )


def _is_dense(factor: _Roots) -> bool:
    return len(factor.roots) == len(factor.block.factor.lags)


def _off_the_edge(block: Coefficients, model: Model) -> Action | None:
    """Offer a difference for an AR root at 1, or a fixed pattern for an MA root there."""
    if block.factor.kind == "ar":
        return _refit(model, block.step, p=-1, d=1)
    if block.step > 1:
        return _with_fixed_effects(model, block.step, d=-1, q=-1)
    if not (action := _refit(model, 1, d=-1, q=-1)):
        return None
    return Action(action.label, {**action.changes, "constant": len(model.differences) <= 2 or None})


def _with_fixed_effects(model: Model, period: int, **steps: int) -> Action | None:
    """Offer a refit with every harmonic of the period: an effect for each place in the season."""
    if period // 2 > MAX_PAIRS or not (action := _refit(model, period, **steps)):
        return None
    if model.differences.count(period) + steps.get("d", 0):
        return action
    changes = {**action.changes, "+fourier": f"{period}:{period // 2}"}
    # With a regular difference too, the seasonal one had stood for a drift.
    drift = {"constant": True} if model.differences == (1, period) else {}
    return Action("Use fixed seasonal effects", changes | drift)


def _refit(model: Model, period: int, p: int = 0, d: int = 0, q: int = 0) -> Action | None:
    """Offer the model with its orders at one period changed by p, d and q, if it has them."""
    groups = [
        Group(g.p + p, g.d + d, g.q + q, period) if g.period == period else g for g in model.groups
    ]
    if groups == list(model.groups) or min(map(min, groups)) < 0:
        return None
    other = Model.from_groups(groups)
    return Action(
        f"Fit {other}", {"model": str(other), "fix": None} | ({"constant": None} if d else {})
    )
