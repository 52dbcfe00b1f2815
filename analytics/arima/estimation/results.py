"""A fitted model, in the data's own units."""

import math
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from analytics.arima.estimation.cautions import cautions
from analytics.arima.estimation.objective import Objective, Trial
from analytics.arima.estimation.refinement import Optimum
from analytics.arima.likelihood.banded import innovations
from analytics.arima.likelihood.budget import Method
from analytics.arima.likelihood.regressors import MEAN
from analytics.arima.likelihood.sample import Sample
from analytics.arima.model import Model
from analytics.arima.transfers import Transfer
from analytics.core.arrays import Floats
from analytics.core.findings import Finding
from analytics.core.polynomials import impulse_response

# Bounds the memory of the banded matrix behind exact residuals. This many floats take 112 MB.
_MAX_INNOVATION_CELLS = 14_000_000


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted model: its estimates, with the data that they came from.

    `coefficients` holds the ARMA coefficients, then the mean, then the regressors. `std_errors`
    has the same names, with NaN for those that are `fixed` or that the data do not determine.
    `spread` has a row for each too: times its transpose, it is the covariance of the estimates.
    `n` counts the observations left by differencing. `residuals` and `fitted` line up with
    `values`. `fitted` holds the one-step predictions. As in R, the residuals are their errors
    scaled to one variance, which shrinks those near the start and after a gap.
    With `transfers`, `regressors` have passed through their denominators, and `inputs` have not.
    """

    model: Model
    constant: bool
    method: Method
    coefficients: dict[str, float]
    std_errors: dict[str, float]
    spread: Floats
    fixed: dict[str, float]
    sigma2: float
    loglik: float
    n: int
    converged: bool
    warnings: tuple[Finding, ...]
    residuals: Floats
    fitted: Floats
    values: Floats
    regressors: dict[str, Floats]
    transfers: tuple[Transfer, ...] = ()
    inputs: dict[str, Floats] = field(default_factory=dict)

    @property
    def polynomials(self) -> tuple[Floats, Floats]:
        """The fitted AR and MA polynomials, without the differences."""
        return self.model.polynomials(self.coefficients)

    @property
    def intercept(self) -> float:
        """The constant term of the model's equation: the mean times the AR polynomial at 1."""
        return self.coefficients.get(MEAN, 0.0) * float(self.polynomials[0].sum()) + 0.0

    def response(self, steps: int) -> Floats:
        """The psi weights: what a shock does to the undifferenced series at each step."""
        ar, ma = self.polynomials
        return impulse_response(ma, np.convolve(ar, self.model.difference_polynomial), steps)

    def t_ratio(self, name: str) -> float:
        """A coefficient in standard errors, or 0 if it has none."""
        error = self.std_errors[name]
        return self.coefficients[name] / error if error > 0 else 0.0

    @property
    def estimated_arma(self) -> int:
        """The number of ARMA coefficients that were not held fixed."""
        return sum(name not in self.fixed for name in self.model.names)

    @property
    def parameters(self) -> int:
        """The number of things estimated, the variance included."""
        return len(self.coefficients) - len(self.fixed) + 1

    @property
    def aic(self) -> float:
        return -2 * self.loglik + 2 * self.parameters

    @property
    def aicc(self) -> float:
        spare = self.n - self.parameters - 1
        correction = 2 * self.parameters * (self.parameters + 1)
        return self.aic + correction / spare if spare > 0 else math.inf

    @property
    def bic(self) -> float:
        return -2 * self.loglik + math.log(self.n) * self.parameters


def summarise(
    objective: Objective,
    optimum: Optimum,
    values: Floats,
    regressors: dict[str, Floats],
    constant: bool,
) -> Fit:
    """Build the `Fit` at a maximum of the likelihood."""
    sample, space, evaluation = objective.sample, objective.space, optimum.trial.evaluation
    found = estimates(objective, optimum.trial)
    spread = _spread(objective, optimum)
    rows = dict(zip((*space.names, *sample.names), spread, strict=True))
    errors = {name: math.hypot(*row) or math.nan for name, row in rows.items()}
    names = [*space.model.names, *([MEAN] if constant else []), *regressors]
    coefficients = {name: objective.fixed.get(name, found.get(name, math.nan)) for name in names}
    residuals, misses = (
        _lined_up(part, sample, len(values)) for part in _innovations(objective, optimum.trial)
    )
    return Fit(
        model=space.model,
        constant=constant,
        method=objective.method,
        coefficients=coefficients,
        std_errors={name: errors.get(name, math.nan) for name in names},
        spread=np.array([rows.get(name, np.zeros(len(rows))) for name in names]).reshape(
            len(names), len(rows)
        ),
        fixed=dict(objective.fixed),
        sigma2=float(evaluation.variance * sample.scale**2),
        loglik=log_likelihood(objective, evaluation.deviance),
        n=sample.size,
        converged=optimum.converged,
        warnings=cautions(objective, optimum, errors),
        residuals=residuals,
        fitted=values - misses,
        values=values,
        regressors=regressors,
    )


def estimates(objective: Objective, trial: Trial) -> dict[str, float]:
    """The ARMA coefficients at a trial, and the free ones of the regression."""
    sample = objective.sample
    regression = sample.least_squares - sample.from_basis @ trial.evaluation.weights[:-1]
    named = dict(zip(sample.names, regression.tolist(), strict=True))
    return objective.space.coefficients(trial.point) | named


def log_likelihood(objective: Objective, deviance: float) -> float:
    """The log-likelihood of the differenced series in its own units."""
    per_value = 1 + math.log(2 * math.pi) + 2 * math.log(objective.sample.scale)
    return -0.5 * float(deviance + objective.sample.size * per_value)


def _spread(objective: Objective, optimum: Optimum) -> Floats:
    """A root of the inverse of the observed information, found by blocks.

    The ARMA coefficients come first, and have zeros if the data do not determine them.
    """
    sample, space, evaluation = objective.sample, objective.space, optimum.trial.evaluation
    arma = len(space.names)
    spread = np.zeros((arma + len(sample.names),) * 2)
    root = sample.from_basis @ evaluation.whitener[:-1, :-1]
    spread[arma:, arma:] = root / abs(evaluation.whitener[-1, -1]) / math.sqrt(sample.size)
    hessian, slopes = optimum.derivatives.hessian, optimum.derivatives.regression_slopes
    if arma and np.isfinite(hessian).all():
        with suppress(np.linalg.LinAlgError):
            root = np.linalg.inv(np.linalg.cholesky(hessian / 2)).T
            spread[:arma, :arma] = space.jacobian(optimum.trial.point) @ root
            spread[arma:, :arma] = -sample.from_basis @ slopes[:-1] @ root
    return spread


def _innovations(objective: Objective, trial: Trial) -> tuple[Floats, Floats]:
    """The one-step prediction errors, standardised and plain.

    Far into a long series the estimated shocks stand for both.
    """
    sample, evaluation = objective.sample, trial.evaluation
    residuals = evaluation.shocks() if evaluation.shocks else np.full(len(sample.columns), np.nan)
    if evaluation.corrections is None:
        return residuals, residuals
    arma = objective.space.arma(objective.space.factors(trial.point))
    errors = sample.filled(evaluation.corrections, evaluation.weights).columns[:, 0]
    head, effects = _MAX_INNOVATION_CELLS // (arma.degree + sample.start_up + 1) // 2, None
    if len(sample.gaps):
        # After each gap they differ again, so they are worked out for as long as memory allows.
        width = sample.depth(arma) + 1
        head = 2 * _MAX_INNOVATION_CELLS // width if evaluation.shocks else len(errors)
        effects = sample.gap_effects[:head]
    misses = residuals.copy()
    with suppress(np.linalg.LinAlgError):
        residuals[:head], misses[:head] = innovations(errors[:head], arma, effects)
    return residuals, misses


def _lined_up(errors: Floats, sample: Sample, length: int) -> Floats:
    """Place the sample's errors at the series' own times, and in its units."""
    placed = np.full(length, np.nan)
    stretch = placed[sample.first : sample.first + len(sample.missing)]
    stretch[sample.start_up :] = sample.scale * errors
    stretch[sample.missing] = np.nan
    return placed
