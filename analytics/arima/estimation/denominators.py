"""The maximum of the likelihood over the denominators of transfer functions.

Each step is Gauss and Newton's: the effect's derivatives in the denominator's coefficients join
the regressors, and their own coefficients say how far to move. The ARMA coefficients move too.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, cycle, islice

import numpy as np

from analytics.arima.estimation.bfgs import Run, bfgs
from analytics.arima.estimation.multistart import highest_maximum, local_maximum
from analytics.arima.estimation.objective import Objective, Trial
from analytics.arima.estimation.refinement import MAX_FIT_SECONDS, Optimum
from analytics.arima.estimation.results import Fit, estimates
from analytics.arima.estimation.starting_values import first_start
from analytics.arima.likelihood.sample import Sample
from analytics.arima.transfers import ON_THE_EDGE, SLOWEST, Transfer, derivatives, filtered
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.polynomials import is_stable

Rates = dict[str, float]
"""The denominators' coefficients by name."""

# The inverse roots that the denominators start from. No two are alike, or two filters' starts would
# repeat each other, and none is zero, at which a fading pulse would repeat a plain one.
_FIRST_ROOTS = (0.6, 0.3, 0.8, 0.45, -0.25, 0.9, 0.15, 0.7)
_FURTHER_ROOTS = (0.04, -0.1, -0.4, -0.55, -0.7, -0.8, -0.87, -0.93)
# The rates that are tried where the likelihood is flat: one that alternates, and one that is slow.
_OTHER_RATES = (-0.3, 0.92)
# Starting rates of last resort. With some coefficients held, only these may be stable.
_FALLBACKS = (0.0, -0.6, -0.95)
# The search stops once a step gains less deviance than this, far below what any test can see.
_TOLERANCE = 1e-4
# Caps on the Gauss-Newton steps, and on the halvings of each, so that the search always ends.
_MOST_STEPS = 40
_MOST_HALVINGS = 6
# The step of a numerical derivative in a rate.
_NUDGE = 1e-4
# The most that one step may cover of the distance to the edge of stability.
_TOWARDS_THE_EDGE = 0.9
# A likelihood that rises by less than this, in deviance, may be flat enough to have two peaks,
# so `_OTHER_RATES` are tried too. The value is a judgement.
_DECISIVE = 30


def first_rates(
    transfers: Sequence[Transfer], fixed: Mapping[str, float], start: Mapping[str, float] | None
) -> Rates:
    """Choose stable starting values for the denominators' coefficients.

    Those held keep their values. The others come from `start`, or else are a middling rate.
    """
    rates: Rates = {}
    firsts, further = cycle(_FIRST_ROOTS), cycle(_FURTHER_ROOTS)
    for transfer in (one for one in transfers if one.order):
        tried = [start] if start and start.keys() >= set(transfer.rates) else []
        first = _FIRST_ROOTS[0] if transfer.at_rest else next(firsts)
        terms = np.poly([first, *islice(further, transfer.order - 1)])
        tried.append(dict(zip(transfer.rates, (-terms[1:]).tolist(), strict=True)))
        for given in (*tried, *(dict.fromkeys(transfer.rates, rate) for rate in _FALLBACKS)):
            own = {name: fixed.get(name, given.get(name, 0.0)) for name in transfer.rates}
            if is_stable(transfer.denominator(own), SLOWEST):
                break
        else:
            raise InputError(
                f"With the values held, the denominator of '{transfer.name}' is at or past the "
                "edge of stability, so the effect would never settle. Hold values nearer to zero, "
                "or use a level shift for an effect that lasts.",
                "fix",
                [Action("Estimate every coefficient", {"fix": None})],
            )
        rates |= own
    return rates


def shared_starts(transfers: Sequence[Transfer], fixed: Mapping[str, float]) -> dict[str, float]:
    """The start coefficients to hold at zero, because they would repeat another column's.

    Of columns whose denominators are held alike, one start serves for all.
    """
    held = [one for one in transfers if one.starts and fixed.keys() >= set(one.rates)]
    rates = [[fixed[name] for name in one.rates] for one in held]
    repeats = (one for at, one in enumerate(held) if rates[at] in rates[:at])
    return {name: 0.0 for one in repeats for name in one.starts}


@dataclass(frozen=True, eq=False)
class Point:
    """The likelihood at some rates. `value` is the deviance in the data's own units."""

    rates: Rates
    objective: Objective
    trial: Trial

    @property
    def value(self) -> float:
        sample = self.objective.sample
        return self.trial.value + 2 * sample.size * math.log(sample.scale)

    @cached_property
    def coefficients(self) -> dict[str, float]:
        """The estimates by name. If derivatives are regressors, a rate's entry is its step."""
        return {**self.objective.fixed, **estimates(self.objective, self.trial)}


@dataclass(frozen=True, eq=False)
class Denominators:
    """The search for the denominators' coefficients, or rates, that maximise the likelihood.

    `objective` is at the first rates. `sample_of` makes the sample for some regressors.
    """

    objective: Objective
    inputs: Mapping[str, Floats]
    transfers: Sequence[Transfer]
    sample_of: Callable[[Mapping[str, Floats]], Sample]

    @cached_property
    def free(self) -> list[str]:
        names = (name for transfer in self.transfers for name in transfer.rates)
        return [name for name in names if name not in self.objective.fixed]

    def maximum(self, rates: Rates, near: Floats | None) -> tuple[Rates, Objective, Run] | None:
        """The best rates, the objective there, and the run over the ARMA coefficients.

        With `near`, a point for those, only the nearest maximum is sought.
        """
        objective = self.objective
        run = local_maximum(objective, first_start(objective) if near is None else near)
        for _ in range(2):
            if run is None:
                return None
            first = Point(rates, objective, run.trial)
            point = self._descend(first, run.hessian)
            flat = near is None and first.value - point.value < _DECISIVE
            if flat and (scanned := self._scan(point)) is not point:
                point = self._descend(scanned, run.hessian)
            rates, objective = point.rates, point.objective
            run = Run(point.trial, objective.curvature(point.trial.point), True)
            if near is not None:
                break
            other = highest_maximum(objective, run)
            if other is None or other.value > run.value - 100 * _TOLERANCE:
                break
            run = other
        return (rates, objective, run) if run else None

    def spread(self, fit: Fit, at: Point, optimum: Optimum, names: Sequence[str]) -> Floats:
        """Columns to add to the spread of the `fit` at these rates, from the observed information.

        A denominator that ended on the edge is taken as given. So are all, if the data do not
        determine the others.
        """
        inside = (
            one for one in self.transfers if is_stable(one.denominator(at.rates), ON_THE_EDGE)
        )
        own = {name for transfer in inside for name in transfer.rates}
        steps = _NUDGE * np.eye(len(self.free))[[name in own for name in self.free]]
        count = len(steps)
        pairs = list(combinations(range(count), 2))
        moves = [
            side * move
            for move in (*steps, *(steps[i] + steps[j] for i, j in pairs))
            for side in (1, -1)
        ]
        found = (self._plain(self._moved(at.rates, move), at.trial.point) for move in moves)
        probes = [probe for probe in found if probe]
        if not count or len(probes) < len(moves):
            return np.zeros((len(names), count))
        rises = np.array([probe.value - at.value for probe in probes]) / _NUDGE**2
        bends = rises[::2] + rises[1::2]
        hessian = np.diag(bends[:count])
        for (i, j), bend in zip(pairs, bends[count:], strict=True):
            hessian[i, j] = hessian[j, i] = (bend - bends[i] - bends[j]) / 2
        named = [one.coefficients | one.rates for one in probes[: 2 * count]]
        values = np.array([[one[name] for name in names] for one in named])
        slopes = (values[::2] - values[1::2]).T / (2 * _NUDGE)
        with suppress(np.linalg.LinAlgError):
            if (arma := len(at.trial.point)) and fit.spread[:, :arma].any():
                # The best ARMA coefficients move with the rates, and take the rest with them.
                gradients = np.array([one.trial.gradient for one in probes[: 2 * count]])
                cross = (gradients[::2] - gradients[1::2]) / 2
                shared = np.linalg.solve(
                    np.linalg.cholesky(2 * optimum.derivatives.hessian), cross.T / _NUDGE
                )
                hessian -= 2 * shared.T @ shared
                rows = [names.index(name) for name in fit.coefficients]
                slopes[rows] -= fit.spread[:, :arma] @ shared
            return slopes @ np.linalg.inv(np.linalg.cholesky(hessian / 2)).T
        return np.zeros((len(names), count))

    def _moved(self, rates: Rates, step: Floats) -> Rates:
        return rates | {name: rates[name] + by for name, by in zip(self.free, step, strict=True)}

    def _is_stable(self, rates: Rates) -> bool:
        return all(is_stable(one.denominator(rates), SLOWEST) for one in self.transfers)

    def _is_within_reach(self, rates: Rates, step: Floats) -> bool:
        """Whether a step stops short of the edge, near which there is often a lesser peak."""
        further = self._moved(rates, step / _TOWARDS_THE_EDGE)
        return self._is_stable(further) and self._is_stable(self._moved(rates, step))

    def _point(self, rates: Rates, regressors: Mapping[str, Floats], arma: Floats) -> Point | None:
        self.objective.spent += self.objective.route.seconds
        # At some rates one regressor repeats another.
        with suppress(InputError):
            objective = self.objective.on(self.sample_of(regressors))
            if trial := objective.at(arma):
                return Point(rates, objective, trial)
        return None

    def _plain(self, rates: Rates, arma: Floats) -> Point | None:
        return self._point(rates, filtered(self.inputs, self.transfers, rates), arma)

    def _linear(self, rates: Rates, weights: Mapping[str, float], arma: Floats) -> Point | None:
        regressors = filtered(self.inputs, self.transfers, rates)
        slopes = derivatives(self.inputs, self.transfers, {**weights, **rates})
        return self._point(rates, regressors | {name: slopes[name] for name in self.free}, arma)

    def _scan(self, best: Point) -> Point:
        """Try a few other rates for each denominator in turn, and return the best point."""
        for first in (one.rates[0] for one in self.transfers if one.order):
            for rate in _OTHER_RATES if first in self.free else ():
                rates = best.rates | {first: rate}
                other = self._plain(rates, best.trial.point) if self._is_stable(rates) else None
                if other and other.value < best.value:
                    best = other
        return best

    def _descend(self, start: Point, hessian: Floats) -> Point:
        here = self._linear(start.rates, start.coefficients, start.trial.point)
        rates, arma = start.rates, start.trial.point
        last, stretch, gained = None, 1.0, 0.0
        for _ in range(_MOST_STEPS):
            if here is None or self.objective.spent > MAX_FIT_SECONDS:
                break
            value = self._without_the_step(here)[0]
            run = bfgs(here.objective.at, here.trial, hessian, _TOLERANCE, lambda *_: False, 2)
            hessian, target = run.hessian, Point(here.rates, here.objective, run.trial)
            step = np.array([target.coefficients[name] for name in self.free])
            gain = value - target.value
            # Near the maximum, the last two steps show how far each falls short or overshoots.
            if last is not None and gain < 1:
                stretch = np.clip(stretch / max(1 - step @ last / (last @ last), 0.1), 0.2, 5)
            else:
                stretch = 1.0
            ahead = self._moved(here.rates, stretch * step)
            # What is left after this step, if the gains go on shrinking at their last ratio.
            left = gain * min(gain / gained, 1) if gained > 0 else gain
            if (gain < 10 * _TOLERANCE or left < _TOLERANCE / 2) and self._is_stable(ahead):
                rates, arma = ahead, run.trial.point
                break
            here, share = self._along(here, target, stretch * step)
            last, stretch, gained = step, stretch * share, gain
            if here:
                rates, arma = here.rates, here.trial.point
                if value - self._without_the_step(here)[0] < _TOLERANCE:
                    break
        end = self._plain(rates, arma)
        return end if end and end.value <= start.value else start

    def _along(self, here: Point, target: Point, step: Floats) -> tuple[Point | None, float]:
        """A lower point on the way to the target, and the share of the step that it takes."""
        share, (value, weights) = 1.0, self._without_the_step(here)
        while not self._is_within_reach(here.rates, share * step) and share > 1e-9:
            share /= 2
        for halving in range(_MOST_HALVINGS):
            arma = here.trial.point + (target.trial.point - here.trial.point) / 2**halving
            rates = self._moved(here.rates, share * step)
            guess = {
                name: x + share * (target.coefficients[name] - x) for name, x in weights.items()
            }
            trial = self._linear(rates, guess, arma)
            if trial and (found := self._without_the_step(trial))[0] < value:
                # The derivatives are in proportion to the weights, which a long step misjudges.
                sound = all(_is_near(guess, found[1], one.weights) for one in self.transfers)
                return (trial if sound else self._linear(rates, found[1], arma)), share
            share /= 2
        return None, share

    def _without_the_step(self, linear: Point) -> tuple[float, dict[str, float]]:
        """The deviance and the coefficients, without the derivatives (the last regressors)."""
        sample, whitener = linear.objective.sample, linear.trial.evaluation.whitener
        root, own = sample.from_basis @ whitener[:-1, :-1], slice(-len(self.free), None)
        found = np.array([linear.coefficients[name] for name in sample.names])
        ratios = np.linalg.solve(root[own, own], found[own])
        rise = sample.size * math.log1p(ratios @ ratios * whitener[-1, -1] ** 2)
        weights = dict(zip(sample.names, found - root[:, own] @ ratios, strict=True))
        return linear.value + rise, linear.coefficients | weights


def _is_near(guess: Mapping[str, float], found: Mapping[str, float], names: Sequence[str]) -> bool:
    miss = math.hypot(*(guess[name] - found[name] for name in names))
    return miss <= 0.3 * math.hypot(*(found[name] for name in names))
