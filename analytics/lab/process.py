"""A model with a value for every coefficient, and what follows from it exactly."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from analytics.arima.equation import lag_operators
from analytics.arima.model import KINDS, Factor, Model
from analytics.arima.notation import parse_fixed, parse_model
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.polynomials import ROUNDING_MARGIN, is_stable
from analytics.correlation.theory import ModelCorrelations, model_correlations
from analytics.patterns.approximations import Approximations, pattern_approximations
from analytics.settings.correlograms import MAX_LAGS
from analytics.settings.lab import LabOptions
from analytics.settings.preparation import MAX_PERIOD

# The longest lag of a process, since its exact ACF solves a dense system of that size.
MAX_DEGREE = 1500
# The largest size of a coefficient: far past any useful one, and safe from overflow.
MAX_SIZE = 1000


@dataclass(frozen=True, eq=False)
class Process:
    """A model and its coefficients by name, with shocks of variance 1."""

    model: Model
    coefficients: Mapping[str, float]

    def __post_init__(self) -> None:
        if (degree := max(map(self.model.degree, KINDS))) > MAX_DEGREE:
            raise InputError(
                f"{self.model} reaches back {degree:,} lags, and exact correlations are worked out "
                f"up to {MAX_DEGREE:,}. Lower the seasonal orders.",
                "model",
            )
        for name, value in self.coefficients.items():
            if abs(value) > MAX_SIZE:
                raise InputError(f"{name} is too large. Keep it within ±{MAX_SIZE}.", "fix")

    @classmethod
    def from_text(cls, notation: str, entries: Sequence[str]) -> Self:
        """The process in which NAME=VALUE entries give every coefficient, and nothing else."""
        model, given = parse_model(notation), parse_fixed(entries)
        given = {name.lower(): value for name, value in given.items()}
        if unknown := [name for name in given if name not in model.names]:
            names = f"Its coefficients are {', '.join(model.names)}." if model.names else ""
            raise InputError(
                f"{model} has no coefficient '{unknown[0][:40]}'. {names or 'It has none.'}", "fix"
            )
        if missing := [name for name in model.names if name not in given]:
            raise InputError(
                f"{model} needs a value for {', '.join(missing)}, such as {missing[0]}=0.5.", "fix"
            )
        return cls(model, {name: given[name] for name in model.names})

    @classmethod
    def from_lab(cls, options: LabOptions) -> Self:
        """The lab's process. Values outlive a change of model, and new terms get mild ones."""
        try:
            model, given = parse_model(options.lab_model), parse_fixed(options.lab_fix)
            start = _starting_values(model)
            return cls(model, {name: given.get(name, start[name]) for name in model.names})
        except InputError as error:
            setting = "lab_fix" if error.setting == "fix" else "lab_model"
            raise InputError(
                str(error), setting, [Action("Start again", {setting: None})]
            ) from None

    @property
    def polynomials(self) -> tuple[Floats, Floats]:
        return self.model.polynomials(self.coefficients)

    def entries(self, **changed: float | str) -> list[str]:
        """Every coefficient as NAME=VALUE, some of them changed."""
        return [f"{name}={changed.get(name, value)}" for name, value in self.coefficients.items()]

    def in_own_steps(self, factor: Factor) -> tuple[int, Floats]:
        """The step s between a factor's lags, and the factor as a polynomial in B^s."""
        step = math.gcd(*factor.lags)
        return step, factor.polynomial(self.coefficients)[::step]

    @property
    def unstable(self) -> tuple[Factor, ...]:
        """The factors with a root on or inside the unit circle."""
        factors = self.model.factors
        return tuple(
            f for f in factors if not is_stable(self.in_own_steps(f)[1], margin=ROUNDING_MARGIN)
        )

    @property
    def stationary(self) -> bool:
        """Whether the ARMA part is stationary. Differences are left out of account."""
        return all(factor.kind == "ma" for factor in self.unstable)

    @property
    def equation(self) -> str:
        left, right = lag_operators(self.model, self.coefficients)
        return f"{left} y_t = {f'{right} e_t'.strip()}".strip()

    @property
    def periods(self) -> tuple[int, ...]:
        """The two shortest seasons, from the orders, the differences or a factor's common step.

        A factor's step counts as a second season only if it is a multiple of the first.
        """
        named = set(self.model.periods)
        steps = {self.in_own_steps(factor)[0] for factor in self.model.factors}
        first = min((step for step in named or steps if step > 1), default=math.inf)
        found = named | {step for step in steps if step % first == 0}
        return tuple(sorted(step for step in found if 1 < step <= MAX_PERIOD)[:2])

    @property
    def period(self) -> int | None:
        return min(self.periods, default=None)

    @property
    def spectrum_points(self) -> int:
        """A grid that lands on the seasonal frequencies, whose peaks are sharp."""
        season = max((self.in_own_steps(factor)[0] for factor in self.model.factors), default=1)
        return season * max(4, -(-480 // season)) + 1

    @property
    def default_lags(self) -> int:
        """Enough lags to show three seasons, and three lags beyond."""
        longest = max((factor.lags[0] for factor in self.model.factors), default=1)
        return min(max(24, 3 * longest + 3, *(self.model.degree(k) + 3 for k in KINDS)), MAX_LAGS)


@dataclass(frozen=True, eq=False)
class Theory:
    """The exact correlograms of a process's ARMA part, and the approximations to its PACF."""

    correlations: ModelCorrelations
    patterns: Approximations


def theory_of(process: Process, lags: int | None) -> Theory:
    """A process's exact correlograms and patterns. Raises InputError unless it is stationary."""
    lags = lags or process.default_lags
    return Theory(
        model_correlations(*process.polynomials, lags),
        pattern_approximations(process.model, process.coefficients, lags),
    )


def _starting_values(model: Model) -> dict[str, float]:
    """Default coefficients, after Hamilton and Watts's Figure 1.

    Each factor's sizes sum to under 1, which keeps it stable.
    """
    values = {}
    for position, factor in enumerate(model.factors):
        first, *rest = factor.names
        values[first] = 0.6 if position else 0.7
        values |= {name: round(factor.sign * 0.25 / len(rest), 3) for name in rest}
    return values
