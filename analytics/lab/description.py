"""A process in words: what its correlograms must look like, and what is wrong with it."""

import numpy as np

from analytics.arima.model import Factor
from analytics.core.findings import Action, Finding
from analytics.core.formatting import decimal
from analytics.core.polynomials import damped, inverse_roots, reflected
from analytics.lab.process import Process, Theory

# A root this near the unit circle is on it: coefficients are not chosen so finely.
ON_CIRCLE = 1e-6
# The size to which a remedy shrinks the largest inverse root: stable, yet still persistent.
PULLED_TO = 0.9
# An AR and an MA inverse root this close nearly cancel, by judgement. Smaller roots are ignored.
CANCELLING = 0.1


def explain_instability(process: Process) -> list[Finding]:
    """One finding for each factor that is not stationary or not invertible, with a remedy."""
    return [_instability(process, factor) for factor in process.unstable]


def describe(process: Process, theory: Theory) -> list[Finding]:
    """What to look for in the correlograms of a stationary process, and how the patterns do."""
    return [*describe_shapes(process), *describe_accuracy(theory)]


def describe_shapes(process: Process) -> list[Finding]:
    """What to look for in the correlograms of a stationary process."""
    texts = [_shapes(process), *_cycles(process), _cancellation(process)]
    if process.model.differences:
        texts.append("The correlograms and the spectrum are those of the differenced series.")
    return [Finding(text) for text in texts if text]


def _instability(process: Process, factor: Factor) -> Finding:
    step, polynomial = process.in_own_steps(factor)
    largest = float(np.abs(inverse_roots(polynomial)).max())
    on_circle = largest < 1 + ON_CIRCLE
    place = (
        "on the unit circle"
        if on_circle
        else f"outside the unit circle, {largest ** (1 / step):.3f} from its centre"
    )
    cause = f"the factor with {', '.join(factor.names)} has an inverse root {place}."
    label, mended = "Pull it inside", damped(polynomial, PULLED_TO / largest)
    if factor.kind == "ar":
        effect = "Shocks never fade" if on_circle else "Shocks grow without limit"
        text = f"Not stationary: {cause} {effect}, so there are no correlations and no spectrum."
    elif on_circle:
        text = (
            f"Not invertible: {cause} The spectrum touches zero and the IACF never dies away, "
            "as after over-differencing."
        )
    else:
        text = (
            f"Not invertible: {cause} Its twin, an invertible model with other coefficients, has "
            "exactly the same correlations, and a fit would find that one."
        )
        # The twin of a subset factor has other lags, so the lab's model cannot hold it.
        if len(factor.lags) == len(polynomial) - 1:
            label, mended = "Use the twin", reflected(np.trim_zeros(polynomial, "b"))
            mended = np.pad(mended, (0, len(polynomial) - len(mended)))
    values = {
        name: round(factor.sign * float(mended[lag // step]), 4)
        for lag, name in zip(factor.lags, factor.names, strict=True)
    }
    action = Action(label, {"lab_fix": process.entries(**values)})
    return Finding(text, "bad" if factor.kind == "ar" else "caution", action)


def _shapes(process: Process) -> str:
    p, q = (len(np.trim_zeros(polynomial, "b")) - 1 for polynomial in process.polynomials)
    if p and q:
        return "With both AR and MA terms, all three correlograms tail off."
    if p:
        return f"An autoregression: the ACF tails off, and the PACF and IACF cut off after lag {p}."
    if q:
        return f"A moving average: the ACF cuts off after lag {q}, and the PACF and IACF tail off."
    return "This is white noise: every correlation is zero, and the spectrum is flat."


def _cycles(process: Process) -> list[str]:
    texts = []
    for factor in process.model.factors:
        if factor.kind == "ar" and factor.lags == (1, 2):
            root = inverse_roots(factor.polynomial(process.coefficients))[0]
            if abs(root.imag) > ON_CIRCLE:
                texts.append(
                    "The AR(2) factor has complex roots, so it makes a wave of about "
                    f"{2 * np.pi / abs(np.angle(root)):.1f} steps, which keeps {abs(root):.0%} "
                    "of its size at each step."
                )
    return texts


def _cancellation(process: Process) -> str | None:
    roots = [
        (factor.kind, step, root)
        for factor in process.model.factors
        for step, polynomial in [process.in_own_steps(factor)]
        if len(polynomial) <= 4
        for root in inverse_roots(polynomial)
        if abs(root) > CANCELLING
    ]
    if any(
        (kind, other_kind) == ("ar", "ma") and step == other_step and abs(root - other) < CANCELLING
        for kind, step, root in roots
        for other_kind, other_step, other in roots
    ):
        return (
            "An AR root and an MA root nearly cancel, so a smaller model has almost the same "
            "correlations, and data could hardly tell the two apart."
        )
    return None


def describe_accuracy(theory: Theory) -> list[Finding]:
    """How far each partial pattern is from the exact PACF, if the process has a season."""
    if theory.patterns.period is None:
        return []
    paper, refined = (
        decimal(float(np.abs(values - theory.correlations.pacf).max()), 3)
        for values in (theory.patterns.paper, theory.patterns.refined)
    )
    text = (
        f"The partial pattern misses the exact PACF by at most {refined} in its refined form, "
        f"and by {paper} in Hamilton and Watts's own."
    )
    return [Finding(text)]
