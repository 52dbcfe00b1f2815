"""A model's likelihood, residuals and forecasts by brute force, straight from their definitions.

The first values, which differencing uses up, are taken as given and must not be gaps.
"""

from dataclasses import dataclass, field

import numpy as np
from scipy import linalg, signal
from statsmodels.tsa.arima_process import arma_acovf

from analytics.arima.estimation.objective import Objective
from analytics.arima.fitting import fit
from analytics.arima.likelihood.sample import make_sample
from analytics.arima.notation import parse_model
from tests.samples import arma


@dataclass
class Case:
    """A seeded simulation. `true` may hold a mean, and slopes for regressors called x and z."""

    text: str
    true: dict
    n: int = 70
    gaps: list = field(default_factory=list)
    seed: int = 0

    def __post_init__(self):
        self.model = parse_model(self.text)
        self.regressors = {
            name: 2 + arma([1, -0.6], [1], self.n, seed)
            for seed, name in enumerate("xz", 1000)
            if name in self.true
        }
        differenced = 3 * arma(*self.model.polynomials(self.true), self.n, self.seed)
        differenced += self.true.get("mean", 0)
        self.values = signal.lfilter([1], self.model.difference_polynomial, differenced)
        self.values += self._regression(self.true)
        self.values[list(self.gaps)] = np.nan

    @classmethod
    def with_roots(cls, ar, ma, n=100):
        """The ARMA model with these inverse roots."""
        true = {f"ar{lag}": -term for lag, term in enumerate(np.poly(ar)[1:], 1)}
        true |= {f"ma{lag}": term for lag, term in enumerate(np.poly(ma)[1:], 1)}
        return cls(f"({len(ar)},0,{len(ma)})", true, n)

    def __str__(self):
        return f"{self.text}, {self.n} points, {len(self.gaps)} gaps"

    def fit(self, **options):
        constant = "mean" in self.true
        return fit(
            self.values, self.model, constant=constant, regressors=self.regressors, **options
        )

    def objective(self, method="ml", **held):
        """What the optimiser sees."""
        constant, differences = "mean" in self.true, self.model.differences
        sample = make_sample(self.values, differences, constant, self.regressors, held)
        return Objective(sample, self.model, method, held)

    def loglik(self, coefficients, method="ml"):
        """At the best variance. As in R, least squares counts every differenced value."""
        count = np.count_nonzero(~np.isnan(self.values)) - sum(self.model.differences)
        if method == "css":
            residuals, log_determinant = self.shocks(coefficients), 0
        else:
            residuals, log_determinant = self.innovations(coefficients)
        variance = np.nanmean(residuals**2)
        return -(count * (np.log(2 * np.pi * variance) + 1) + log_determinant) / 2

    def innovations(self, coefficients):
        """The scaled one-step errors, and the log determinant of the observations' covariance."""
        errors, covariance, seen = self._normal(coefficients)
        root = linalg.cholesky(covariance[np.ix_(seen, seen)], lower=True)
        scaled = np.full(self.n, np.nan)
        scaled[seen] = linalg.solve_triangular(root, errors[seen], lower=True)
        return scaled, 2 * np.log(root.diagonal()).sum()

    def shocks(self, coefficients):
        """By recursion from zero. A gap takes its prediction, and what leans on one is NaN."""
        ar, ma = self.model.polynomials(coefficients)
        constant = coefficients.get("mean", 0) * ar.sum()
        leaned_on = np.convolve(
            self.model.polynomials(self.true)[0] != 0, np.abs(self.model.difference_polynomial)
        )
        ar = np.convolve(ar, self.model.difference_polynomial)
        values = self.values - self._regression(coefficients)
        shocks = np.zeros(len(ma) + self.n)
        for t in range(len(ar) - 1, self.n):
            predicted = constant - ar[:0:-1] @ values[t + 1 - len(ar) : t]
            predicted += ma[:0:-1] @ shocks[t + 1 : t + len(ma)]
            if np.isnan(values[t]):
                values[t] = predicted
            shocks[t + len(ma)] = values[t] - predicted
        spoilt = np.convolve(np.isnan(self.values), leaned_on)[: self.n] > 0
        spoilt[: len(ar) - 1] = True
        return np.where(spoilt, np.nan, shocks[len(ma) :])

    def ahead(self, horizon):
        """The mean of the next values given those seen, and their variance over the shocks'."""
        errors, covariance, seen = self._normal(self.true, horizon)
        links = covariance[self.n :, seen]
        weights = linalg.solve(covariance[np.ix_(seen, seen)], links.T).T
        variance = covariance[self.n :, self.n :] - weights @ links.T
        return weights @ errors[seen] - errors[self.n :], variance.diagonal()

    def _regression(self, coefficients):
        return sum(coefficients[name] * column for name, column in self.regressors.items())

    def _normal(self, coefficients, horizon=0):
        """The values, with zeros ahead, less their mean; their covariance; and those observed."""
        given, length = sum(self.model.differences), self.n + horizon
        values = np.r_[self.values - self._regression(coefficients), np.zeros(horizon)]
        column = np.r_[self.model.difference_polynomial, np.zeros(length)][:length]
        differencing = linalg.toeplitz(column, np.zeros(length))
        differencing[:given] = np.eye(length)[:given]
        summing = linalg.inv(differencing)
        mean = summing @ np.r_[values[:given], [coefficients.get("mean", 0)] * (length - given)]
        ar, ma = self.model.polynomials(coefficients)
        stationary = linalg.toeplitz(arma_acovf(ar, ma, length + len(ma))[: length - given])
        covariance = summing[:, given:] @ stationary @ summing[:, given:].T
        seen = given + np.flatnonzero(~np.isnan(self.values[given:]))
        return values - mean, covariance, seen


SCATTERED = [17, 18, 31, 44, 68]
CASES = [
    Case("(0,0,0)", {"mean": 5, "x": 2}),
    Case("(3,0,0)", {"ar1": 0.5, "ar2": -0.4, "ar3": 0.3, "mean": 40}),
    Case("(0,0,2)", {"ma1": 0.5, "ma2": 0.4, "mean": -3, "x": 2, "z": -1}),
    Case("(2,0,1)", {"ar1": 0.9, "ar2": -0.5, "ma1": 0.5, "x": 2}),
    Case("(0,1,1)(0,1,1)[4]", {"ma1": -0.4, "sma1": -0.5}),
    Case("(1,1,0)(1,0,1)[4]", {"ar1": 0.5, "sar1": -0.5, "sma1": -0.4, "mean": 1}),
    Case("ar[1,3] ma[2,6]", {"ar1": 0.5, "ar3": -0.3, "ma2": 0.4, "ma6": 0.2}),
    Case("(2,1,0)", {"ar1": 0.5, "ar2": -0.3, "x": 2}, gaps=SCATTERED),
    Case("(1,0,1)", {"ar1": 0.6, "ma1": 0.4, "mean": 9, "x": -2}, gaps=SCATTERED),
    Case("(1,0,0)(0,1,1)[4]", {"ar1": 0.5, "sma1": -0.4, "mean": 2}, gaps=SCATTERED),
]
