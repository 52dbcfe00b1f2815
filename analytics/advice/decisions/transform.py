"""Whether to transform, judged by how likely one simple model makes the original values."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from analytics.arima.fitting import Fit
from analytics.core.arrays import Floats, is_wild
from analytics.core.errors import InputError
from analytics.preparation.prepare import Prepared, prepare_series
from analytics.preparation.shares import is_plainly_a_share, whole_of
from analytics.preparation.spread import spread_by_level
from analytics.search.standard import StandardModels
from analytics.settings.preparation import Preparation, TransformName

NOUNS: dict[TransformName, str] = {"log": "logs", "sqrt": "square roots", "logit": "logits"}

# These are judgements, guided by the textbook and retail series of docs/benchmarks.md.

# The gain in log-likelihood that each transform must bring, and how much more for each point. Logs
# ask less, since a change in them reads as a percentage.
_LEAST_GAIN: dict[TransformName, tuple[float, float]] = {"log": (1.0, 0.0), "sqrt": (3.0, 0.01)}
# The same for logits, over the best of the others: where only the values suggest a share, and where
# it plainly is one. Keeping a share in its bounds is worth some loss.
_LEAST_FOR_LOGITS, _LEAST_FOR_A_PLAIN_SHARE = (8.0, 0.0), (0.0, -0.15)
# Values alone suggest a share only if the room above them shrinks so many times over.
_SHRINKING_ROOM = 4.0
# The log-likelihood that logs may lose in a seasonal series, as in X-13. A season is nearly always
# in proportion to the level.
_SEASONAL_LOG_ALLOWANCE = 1.0
# A transform within this much log-likelihood of the best is also searched for disruptions.
_NEAR_TIE = 2.0
# Where the highest value is within so many times the lowest, either transform is almost a line.
_NARROW_RANGE = 1.4
# With more zeros than this share, the values are counts of rare events, and keep their units.
_MOST_ZEROS = 0.05
# The most wild values that are left out of the comparison.
_MOST_WILD = 10


@dataclass(frozen=True)
class TransformDecision:
    """The transform to take, with a `reason` that agrees with the plot of spread against level.

    `close` are the transforms that suit the series nearly as well.
    """

    name: TransformName
    reason: str
    close: tuple[TransformName, ...] = ()


def decide_transform(
    prepared: Prepared, regressors: Mapping[str, Floats], options: Preparation
) -> TransformDecision:
    """Decide the transform of `prepared.original`, whichever one is in force."""
    values = prepared.original.values[~np.isnan(prepared.original.values)]
    if values.min() < 0:
        return TransformDecision("none", "Some values are negative, so no transform applies.")
    decision, gain = _best_power(prepared, regressors, options, values)
    if _suits_logits(prepared, regressors, options, gain):
        whole = f"{whole_of(values):g}"
        reason = (
            f"The series looks like a share of {whole}, and logits make its forecast bend toward "
            f"{whole} without passing it."
        )
        return TransformDecision("logit", reason, (decision.name,))
    return decision


def _best_power(
    prepared: Prepared, regressors: Mapping[str, Floats], options: Preparation, values: Floats
) -> tuple[TransformDecision, float]:
    """Choose among logs, square roots and neither, and give the choice's net gain."""
    if values.max() <= _NARROW_RANGE * values.min():
        text = "The values keep within a narrow range, where a transform would change little."
        return TransformDecision("none", text), 0.0
    if np.mean(values == 0) > _MOST_ZEROS:
        text = "Many values are zero, so they are best left as they are."
        return TransformDecision("none", text), 0.0
    possible = (name for name in _LEAST_GAIN if name != "log" or values.all())
    gains = {x: _gain(prepared, regressors, options, x, _LEAST_GAIN[x]) for x in possible}
    gains = {"none": 0.0, **gains}
    name, *others = sorted(gains, key=gains.__getitem__, reverse=True)
    close = tuple(other for other in others if gains[name] - gains[other] < _NEAR_TIE)
    return TransformDecision(name, _reason(name, prepared), close), gains[name]


def _suits_logits(
    prepared: Prepared, regressors: Mapping[str, Floats], options: Preparation, rival: float
) -> bool:
    """Whether the series is a share that feels its upper bound: logits must gain over `rival`."""
    series = prepared.original
    least, most, whole = np.nanmin(series.values), np.nanmax(series.values), whole_of(series.values)
    is_plain = is_plainly_a_share(series)
    shrinking = _NARROW_RANGE if is_plain else _SHRINKING_ROOM
    if least <= 0 or most >= whole or whole - least <= shrinking * (whole - most):
        return False
    asked = _LEAST_FOR_A_PLAIN_SHARE if is_plain else _LEAST_FOR_LOGITS
    return _gain(prepared, regressors, options, "logit", asked) > rival


def _gain(
    prepared: Prepared,
    regressors: Mapping[str, Floats],
    options: Preparation,
    name: TransformName,
    least: tuple[float, float],
) -> float:
    """The log-likelihood that a transform gains, less the `least` that it must bring.

    A value that is wild on both scales would decide the matter alone, and is left out.
    """
    fits = _fits(prepared, regressors, options, name)
    if fits and (wild := is_wild(fits[0].residuals) & is_wild(fits[1].residuals)).any():
        values = prepared.original.values.copy()
        values[np.flatnonzero(wild)[:_MOST_WILD] - len(wild)] = np.nan
        tamed = replace(prepared, original=prepared.original.with_values(values))
        fits = _fits(tamed, regressors, options, name)
    if not fits:
        return 0.0
    plain, rival = fits
    used = prepared.original.values[-len(rival.residuals) :][~np.isnan(rival.residuals)]
    gain = (
        rival.loglik
        + _log_slopes(name, used, whole_of(prepared.original.values)).sum()
        - plain.loglik
    )
    if name == "log" and plain.model.periods:
        return float(gain + _SEASONAL_LOG_ALLOWANCE)
    return float(gain - np.dot(least, (1, len(used))))


def _fits(
    prepared: Prepared, regressors: Mapping[str, Floats], options: Preparation, name: TransformName
) -> tuple[Fit, Fit] | None:
    """Fit the same standard model without the transform and with it."""

    def standard(transform: TransformName) -> StandardModels:
        under = options.model_copy(update={"transform": transform})
        return StandardModels.of(
            prepare_series(prepared.original, under, prepared.period), regressors, rough=True
        )

    plain, season = standard("none").wandering_level()
    rival = plain and standard(name).fit((0, 1, 1), season, False, plain.coefficients)
    return (plain, rival) if plain and rival else None


def _log_slopes(name: TransformName, values: Floats, whole: float) -> Floats:
    """The Jacobian, which brings a likelihood back to the original units.

    A zero stands for whatever was too small to record, since the root's slope there is infinite.
    """
    logs = np.log(np.maximum(values, values[values > 0].min() / 2))
    if name == "logit":
        return -logs - np.log1p(-values / whole)
    return -logs if name == "log" else -logs / 2 - np.log(2)


def _reason(name: TransformName, prepared: Prepared) -> str:
    grows = False
    with suppress(InputError):
        grows = spread_by_level(prepared.original.values, prepared.period).grows
    if name != "none":
        if grows:
            return f"The swings grow with the level, and {NOUNS[name]} make them more even."
        return (
            "The swings do not clearly grow with the level, but a simple model fits the series "
            f"about as well or better in {NOUNS[name]}."
        )
    if grows:
        return (
            "The swings grow somewhat with the level, which speaks for a transform, but a simple "
            "model fits about as well or better without one."
        )
    return "The swings do not clearly grow with the level, so no transform is needed."
