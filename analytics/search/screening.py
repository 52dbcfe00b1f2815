"""Rough fits of many models to one series, each starting from a similar model's estimates."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from analytics.arima.estimation.bfgs import bfgs
from analytics.arima.estimation.objective import Objective, Trial
from analytics.arima.estimation.results import log_likelihood
from analytics.arima.estimation.validation import check_feasible
from analytics.arima.likelihood.sample import Sample
from analytics.arima.long_series import is_long
from analytics.arima.model import Model
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.search.penalties import penalty
from analytics.search.preview import Preview, guess
from analytics.search.window import Window

# These are judgements, which bound the search's time. Seconds are nominal, as the likelihood's
# budget counts them.

# The most models that one search tries.
MOST_MODELS = 150
# The most seconds that it spends on them.
MOST_SECONDS = 15.0
# A model is not tried if one step of its fit would take more seconds than this.
_LONGEST_STEP_SECONDS = 0.5
# Nor is it tried with fewer points than this for each coefficient.
POINTS_PER_COEFFICIENT = 5
# A rough fit stops once it expects to gain less deviance than this.
_TOLERANCE = 0.02
# It also stops after so many steps.
_MOST_STEPS = 25
# A fit is supposed able to gain up to so many times the deviance that it expects to.
_OPTIMISM = 3.0
# It is dropped if even that would leave its score this far behind the leader's.
_OUT_OF_REACH = 8.0
# On a long series, a model whose step takes over so many seconds is first guessed at.
_WORTH_A_GUESS = 3e-3
# It is not fitted if the guess is this far behind the leader, which leaves room for its error.
_HOPELESS_GUESS = 16.0


@dataclass(frozen=True, eq=False)
class RoughFit:
    """A model near its maximum, or as far as it got before it was seen to have no chance.

    It keeps the estimated `shocks`, where its route gives them, but none of that route's matrices.
    """

    model: Model
    constant: bool
    coefficients: dict[str, float]
    score: float
    deviance: float
    shocks: Floats | None


@dataclass(eq=False)
class Screening:
    """The models tried so far, within a budget of models and of nominal time.

    All have the differences of `bare`. A `constant` that is given holds for them all.
    """

    window: Window
    bare: Model
    periods: tuple[int, ...]
    constant: bool | None = None
    fits: dict[Model, RoughFit] = field(default_factory=dict)
    _samples: dict[bool, Sample] = field(default_factory=dict)
    _seen: set[tuple[Model, bool]] = field(default_factory=set)
    _previews: dict[RoughFit, Preview] = field(default_factory=dict)
    _spent: float = 0.0
    _lowest: float = math.inf

    def copy(self) -> Self:
        """A screening that can go on from here, and leave this one as it is."""
        return replace(self, fits=dict(self.fits), _seen=set(self._seen))

    @property
    def usual_constant(self) -> bool:
        return not self.bare.differences if self.constant is None else self.constant

    @property
    def out_of_time(self) -> bool:
        return self._spent > MOST_SECONDS

    def ranked(self) -> list[RoughFit]:
        """The fits, best first. Each model is with or without its constant, as scores better."""
        return sorted(self.fits.values(), key=lambda rough: rough.score)

    def sample(self, constant: bool) -> Sample:
        if constant not in self._samples:
            self._samples[constant] = self.window.sample(self.bare, constant)
        return self._samples[constant]

    def try_other_constant(self, rough: RoughFit) -> None:
        """Try the same model with drift if it has none, or without, where that is open."""
        # A constant is a level without differences and a drift with one. With more it is a curve.
        if self.constant is None and len(self.bare.differences) == 1:
            self.try_model(rough.model, not rough.constant, rough.coefficients)

    def try_model(self, model: Model, constant: bool, start: Mapping[str, float]) -> None:
        """Fit a model from `start`, unless it has been tried, is too large, or time is up."""
        used = max(len(self._seen) / MOST_MODELS, self._spent / MOST_SECONDS)
        if used >= 1 or (model, constant) in self._seen:
            return
        self._seen.add((model, constant))
        if not (objective := self._objective(model, constant)):
            return
        rough = self._fit_roughly(objective, constant, start)
        self._spent += objective.spent
        earlier = self.fits.get(model)
        if rough and (earlier is None or rough.score < earlier.score):
            self.fits[model] = rough
            self._lowest = min(self._lowest, rough.score)

    def _objective(self, model: Model, constant: bool) -> Objective | None:
        try:
            objective = Objective(self.sample(constant), model, "ml", {})
            check_feasible(objective)
        except InputError:
            return None
        crowded = len(model.names) * POINTS_PER_COEFFICIENT > objective.sample.size
        # A coefficient also needs pairs of points that are as far apart as its lag.
        longest = max((factor.lags[-1] for factor in model.factors), default=0)
        crowded |= longest > 1 and longest + POINTS_PER_COEFFICIENT > objective.sample.size
        slow = bool(model.names) and objective.route.seconds > _LONGEST_STEP_SECONDS
        return None if crowded or slow else objective

    def _fit_roughly(
        self, objective: Objective, constant: bool, start: Mapping[str, float]
    ) -> RoughFit | None:
        space, sample = objective.space, objective.sample
        parameters = len(space.names) + len(sample.names) + 1
        offset = parameters * math.log(sample.size) - 2 * log_likelihood(objective, 0.0)
        offset += penalty(space.model, self.periods)
        guessed = self._guessed(objective, constant, start, offset)
        if guessed and guessed.score > self._lowest + _HOPELESS_GUESS:
            return guessed
        if not (trial := objective.at(space.point_of(start))):
            return None

        def hopeless(trial: Trial, expected: float) -> bool:
            return trial.value + offset - _OPTIMISM * expected > self._lowest + _OUT_OF_REACH

        curvature = objective.curvature(trial.point)
        trial = bfgs(objective.at, trial, curvature, _TOLERANCE, hopeless, _MOST_STEPS).trial
        coefficients = space.coefficients(trial.point)
        shocks = trial.evaluation.shocks() if trial.evaluation.shocks else None
        score = trial.value + offset
        return RoughFit(space.model, constant, coefficients, score, trial.value, shocks)

    def _guessed(
        self, objective: Objective, constant: bool, start: Mapping[str, float], offset: float
    ) -> RoughFit | None:
        """Guess at a fit that would be slow, from the leader's shocks."""
        if not (self.fits and is_long(self.window.values)):
            return None
        leader, model = self.ranked()[0], objective.space.model
        is_slow = objective.route.seconds > _WORTH_A_GUESS
        if not is_slow or leader.constant != constant or leader.shocks is None:
            return None
        if leader not in self._previews:
            self._previews = {leader: Preview.of(leader.model, leader.coefficients, leader.shocks)}
        preview = self._previews[leader]
        if not (preview.own and (found := guess(preview.values, model, start))):
            return None
        lost = objective.sample.size * (found.log_squares - preview.own.log_squares)
        deviance = leader.deviance + lost
        return RoughFit(
            model, constant, found.coefficients, deviance + offset, deviance, found.shocks
        )
