"""The maximum of the likelihood over the denominators of transfer functions.

Each step is Gauss and Newton's: the effect's derivatives in the denominator's coefficients join
the regressors, and their own coefficients say how far to move. The ARMA coefficients move too.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from analytics.arima.estimation.bfgs import Run, bfgs
from analytics.arima.estimation.multistart import highest_maximum, local_maximum
from analytics.arima.estimation.objective import Objective, Trial
from analytics.arima.estimation.refinement import MAX_FIT_SECONDS, Optimum
from analytics.arima.estimation.results import Fit, estimates
from analytics.arima.estimation.starting_values import first_start
from analytics.arima.likelihood.sample import Sample
from analytics.arima.transfers import SLOWEST, Transfer, derivatives, filtered
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.polynomials import is_stable

Rates = dict[str, float]
"""The denominators' coefficients by name."""

# At a rate of zero, a fading pulse would repeat a plain one.
_FIRST_RATE, _OTHER_RATES = 0.6, (-0.3, 0.92)
# With some coefficients held, only such values of the others may be stable.
_FALLBACKS = (0.0, -0.6, -0.95)
_TOLERANCE = 1e-4
_MOST_STEPS, _MOST_HALVINGS = 40, 6
_NUDGE = 1e-3


def first_rates(
    transfers: Sequence[Transfer], fixed: Mapping[str, float], start: Mapping[str, float] | None
) -> Rates:
    """Those held; then those of `start`, or else a middling rate, as far as that is stable."""
    rates: Rates = {}
    for transfer in transfers:
        tried = [start] if start and start.keys() >= set(transfer.rates) else []
        tried.append(dict.fromkeys(transfer.rates[:1], _FIRST_RATE))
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
        """With the derivatives among the regressors, a rate's entry is the step to take."""
        return {**self.objective.fixed, **estimates(self.objective, self.trial)}


@dataclass(frozen=True, eq=False)
class Denominators:
    """`objective` is at the first rates. `sample_of` makes the sample for some regressors."""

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
            point = Point(rates, objective, run.trial)
            point = self._descend(point if near is not None else self._scan(point), run.hessian)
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

        They are zeros if the data do not determine the rates.
        """
        count, steps = len(self.free), _NUDGE * np.eye(len(self.free))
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
                shared = np.linalg.solve(np.linalg.cholesky(2 * optimum.hessian), cross.T / _NUDGE)
                hessian -= 2 * shared.T @ shared
                rows = [names.index(name) for name in fit.coefficients]
                slopes[rows] -= fit.spread[:, :arma] @ shared
            return slopes @ np.linalg.inv(np.linalg.cholesky(hessian / 2)).T
        return np.zeros((len(names), count))

    def _moved(self, rates: Rates, step: Floats) -> Rates:
        return rates | {name: rates[name] + by for name, by in zip(self.free, step, strict=True)}

    def _is_stable(self, rates: Rates) -> bool:
        return all(is_stable(one.denominator(rates), SLOWEST) for one in self.transfers)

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
        """The best of a few rates for each denominator in turn."""
        for first in (one.rates[0] for one in self.transfers if one.order):
            for rate in _OTHER_RATES * (first in self.free):
                rates = best.rates | {first: rate}
                other = self._plain(rates, best.trial.point) if self._is_stable(rates) else None
                if other and other.value < best.value:
                    best = other
        return best

    def _descend(self, start: Point, hessian: Floats) -> Point:
        here = self._linear(start.rates, start.coefficients, start.trial.point)
        rates, arma = start.rates, start.trial.point
        last, stretch = None, 1.0
        for _ in range(_MOST_STEPS):
            if here is None or self.objective.spent > MAX_FIT_SECONDS:
                break
            value = self._without_the_step(here)
            run = bfgs(here.objective.at, here.trial, hessian, _TOLERANCE, lambda *_: False, 2)
            hessian, target = run.hessian, Point(here.rates, here.objective, run.trial)
            step = np.array([target.coefficients[name] for name in self.free])
            # Near the maximum, the last two steps show how far each falls short or overshoots.
            if last is not None and value - target.value < 1:
                stretch = np.clip(stretch / max(1 - step @ last / (last @ last), 0.1), 0.2, 5)
            else:
                stretch = 1.0
            ahead = self._moved(here.rates, stretch * step)
            if value - target.value < 10 * _TOLERANCE and self._is_stable(ahead):
                rates, arma = ahead, run.trial.point
                break
            here, share = self._along(here, target, stretch * step, value)
            last, stretch = step, stretch * share
            if here:
                rates, arma = here.rates, here.trial.point
                if value - self._without_the_step(here) < _TOLERANCE:
                    break
        end = self._plain(rates, arma)
        return end if end and end.value <= start.value else start

    def _along(
        self, here: Point, target: Point, step: Floats, value: float
    ) -> tuple[Point | None, float]:
        """A lower point on the way to the target, and the share of the step that it takes."""
        share = 1.0
        while not self._is_stable(self._moved(here.rates, share * step)) and share > 1e-9:
            share /= 2
        for halving in range(_MOST_HALVINGS):
            arma = here.trial.point + (target.trial.point - here.trial.point) / 2**halving
            rates = self._moved(here.rates, share * step)
            trial = self._linear(rates, target.coefficients, arma)
            if trial and self._without_the_step(trial) < value:
                return trial, share
            share /= 2
        return None, share

    def _without_the_step(self, linear: Point) -> float:
        """The deviance were the derivatives, which are the last regressors, left out."""
        sample, own = linear.objective.sample, slice(-len(self.free), None)
        taken_out = np.linalg.solve(sample.from_basis[own, own], sample.least_squares[own])
        block = linear.trial.evaluation.whitener[own.start - 1 :, own.start - 1 :]
        squares = np.linalg.solve(block, np.append(taken_out, 1.0)) ** 2
        return linear.value + sample.size * math.log(squares.sum() / squares[-1])
