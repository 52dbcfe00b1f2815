"""The model that the correlograms point to, as its fit bears it out."""

from collections.abc import Sequence

from analytics.advice.first_fits import first_fits
from analytics.advice.interpretation.wording import describe_interactions
from analytics.analysis import Analysis
from analytics.arima.diagnostics import residuals_pass
from analytics.arima.fitting import Fit
from analytics.arima.model import Model
from analytics.arima.presentation import describe
from analytics.core.errors import InputError
from analytics.core.findings import Action, Finding, FollowUp, Tone
from analytics.core.formatting import name_lags
from analytics.core.significance import bic_evidence
from analytics.correlation.correlograms import Correlograms
from analytics.correlation.subsets import iacf_interactions


def first_model(analysis: Analysis) -> Sequence[Fit]:
    """The fits of the first model and its runner-up, or none where nothing can be fitted."""
    pattern = analysis.pattern
    given = (
        pattern.structure.regular.order if pattern and analysis.settings.pattern.regular else None
    )
    try:
        return first_fits(analysis, analysis.differences, given)
    except InputError:
        return ()


def propose(fits: Sequence[Fit], sample: Correlograms, *, surplus: bool = False) -> Finding:
    """Propose the first model, with the action that fits it, and name a runner-up in a near tie.

    It is not called good if it rests on `surplus` differences.
    """
    first, *others = fits
    name, passes = describe(first.model, first.constant), residuals_pass(first, *sample.periods)
    if not passes:
        text = f"The correlograms point to {name}, but its residuals are still correlated."
    elif surplus:
        text = f"If you keep these differences, the correlograms point to {name}."
    elif first.model.factors:
        text = f"A good first model is {name}."
    else:
        text = f"No AR or MA term pays its way, so a good first model is {name}."
    if not first.model.groups:
        text = f"{_subset(first.model, sample)} {text}"
    for rival in others:
        if bic_evidence(gap := abs(rival.bic - first.bic)) == "slight":
            text += (
                f" The runner-up, {describe(rival.model, rival.constant)}, fits about as well: "
                f"their BICs differ by {gap:.1f}."
            )
    tone: Tone = "good" if passes and not surplus else "info"
    return Finding(text, tone, fit_action(first.model, first.constant))


def _subset(model: Model, sample: Correlograms) -> str:
    """Say where a first model by lags came from, which is always the IACF's autoregression."""
    text = f"The autoregression behind the IACF picks out {name_lags(model.factors[0].lags)}."
    found = iacf_interactions(sample)
    return f"{text} {describe_interactions(found, 'IACF')}" if found else text


def fit_action(model: Model | str, constant: bool | None = None) -> Action:
    """The action that fits a model, and clears the earlier model's constant and fixed values."""
    usual = isinstance(model, Model) and constant == (not model.differences)
    changes = {"model": str(model), "constant": None if usual else constant, "fix": None}
    return FollowUp(f"Fit {model}", changes, "estimation")
