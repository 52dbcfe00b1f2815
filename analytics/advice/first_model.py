"""The models that a reading points to, each one click from its fit."""

from analytics.advice.seasonal_part import is_faint
from analytics.advice.wording import describe_interactions
from analytics.arima.model import Model
from analytics.core.findings import Action, Finding, FollowUp
from analytics.core.formatting import name_lags
from analytics.core.significance import bic_evidence
from analytics.correlation.correlograms import Correlograms
from analytics.correlation.subsets import iacf_interactions, subset_autoregression
from analytics.patterns.cepstrum import Component
from analytics.patterns.structure import NOTHING, Structure

MOST_SUBSET_LAGS = 5
POOR_MATCH = 0.01


def first_models(
    correlograms: Correlograms, structure: Structure, diff: int, seasonal_diff: int
) -> list[Finding]:
    """The best match first, then a near tie if there is one."""

    def model(regular: Component, seasonal: Component) -> Model:
        (p, q), (sp, sq) = regular.order, seasonal.order
        return Model.from_orders((p, diff, q), (sp, seasonal_diff, sq), correlograms.period)

    regular, seasonal = structure.regular, structure.seasonal
    best = model(regular, seasonal)
    subset = _subset_finding(correlograms, structure, best)
    if subset:
        return [*subset, Finding(f"The best simple model is {best}.", action=fit_action(best))]
    if structure.p_value < POOR_MATCH:
        text = f"Start from {best}, but check its residuals: no simple model explains every lag."
    elif best.factors:
        text = f"A good first model is {best}."
    else:
        text = f"The working series looks like white noise, so {best} may be all that it needs."
    findings = [
        Finding(text, "info" if structure.p_value < POOR_MATCH else "good", fit_action(best))
    ]

    if seasonal.size and is_faint(correlograms, structure):
        rival, text = model(regular, NOTHING), "leaves out the season, which is faint, and"
    elif structure.seasonal_rival:
        rival, text = model(regular, structure.seasonal_rival), "differs in its seasonal part, and"
    elif structure.regular_rival:
        rival, text = model(structure.regular_rival, seasonal), "differs in its regular part, and"
    else:
        return findings
    text = f"{rival} {text} may do as well: fit both and compare."
    return [*findings, Finding(text, action=fit_action(rival))]


def fit_action(model: Model | str) -> Action:
    """Coefficients held fixed belonged to the model before, so they are let go."""
    return FollowUp(f"Fit {model}", {"model": str(model), "fix": None}, "estimation")


def _subset_finding(correlograms: Correlograms, structure: Structure, best: Model) -> list[Finding]:
    """A longer or sparser autoregression, where it clearly beats every simple model."""
    subset = subset_autoregression(correlograms)
    lags = subset.lags
    if not lags or bic_evidence(structure.bic - subset.bic) == "slight":
        return []
    if lags[-1] == len(lags):
        model = Model.from_orders((len(lags), 0, 0))
        text = f"The PACF calls for a longer autoregression: AR({len(lags)}) matches better."
    elif len(lags) > MOST_SUBSET_LAGS:
        return []
    else:
        model = Model.from_lags([("ar", lags)])
        text = f"An autoregression on {name_lags(lags)} alone matches better than any simple model."
    if found := iacf_interactions(correlograms):
        text += f" {describe_interactions(found, 'IACF')}"
    regular = best.differences.count(1)
    model = model.with_differences(regular, len(best.differences) - regular, correlograms.period)
    return [Finding(text, "good", fit_action(model))]
