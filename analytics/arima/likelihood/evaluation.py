"""A likelihood's value, with the variance and the regression coefficients concentrated out."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dpotrf, dtrtri

from analytics.core.arrays import Floats


@dataclass(frozen=True, eq=False)
class Evaluation:
    """The likelihood at one set of ARMA coefficients, in the sample's scaled units.

    `deviance` is -2 log L less n (1 + log 2π). `whitener` makes the sample's columns orthonormal
    under the model; its last column gives the regression's error. `corrections` are what the
    model adds to the values that stand in the gaps. `shocks` gives the estimated shocks, and
    `slopes` the deviance's gradient in the AR and MA terms, where the method yields them.
    The gradient is `rough` if its rounding errors call for long steps in taking differences.
    """

    deviance: float
    variance: float
    whitener: Floats
    corrections: Floats | None = None
    shocks: Callable[[], Floats] | None = None
    slopes: Callable[[], tuple[Floats, Floats]] | None = None
    rough: bool = False

    @property
    def weights(self) -> Floats:
        """The combination of the sample's columns that is the regression's error."""
        return self.whitener[:, -1] / self.whitener[-1, -1]


def whiten(gram: Floats) -> Floats:
    """The upper triangular W with W' gram W = I. Its diagonal holds 1 / √(residual squares)."""
    factor, failed = dpotrf(gram)
    if failed or not math.isfinite(factor[-1, -1]):
        raise np.linalg.LinAlgError("The cross-products are not positive definite.")
    return dtrtri(factor)[0]
