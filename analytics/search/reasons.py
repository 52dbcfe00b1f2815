"""Why a model is on the short list, in a sentence or two."""

from collections.abc import Collection, Sequence

from analytics.arima.estimation.cautions import fixed_period
from analytics.arima.fitting import Fit
from analytics.core.formatting import name_lags
from analytics.core.significance import bic_evidence
from analytics.search.penalties import caution_count, picked_lags
from analytics.search.tentative import Tentative


def reason(fit: Fit, ranked: Sequence[Fit], unproven: Collection[Fit], tentative: Tentative) -> str:
    """Say how a fit stands against the first of `ranked`, and what in the correlograms backs it.

    The `unproven` have picked lags that do not hold up outside the sample.
    """
    first = ranked[0]
    standing = _leading(ranked) if fit is first else _following(fit, first, fit in unproven)
    sentences = [standing, _support(fit, tentative)]
    if fit is first and fixed_period(fit.model, fit.coefficients):
        sentences.append("Its two seasonal terms together describe a season that hardly changes.")
    return " ".join(filter(None, sentences))


def _leading(ranked: Sequence[Fit]) -> str:
    if len(ranked) == 1:
        return "The best balance of fit and size among the models tried."
    first, rival = ranked[0], min(ranked[1:], key=lambda other: other.bic)
    lead = rival.bic - first.bic
    if lead < 0:
        why = "firmer estimates" if caution_count(rival) > caution_count(first) else "plainer terms"
        return f"Its BIC is {-lead:.1f} above the lowest listed, but it has {why}."
    if bic_evidence(lead) == "slight":
        return f"The lowest BIC listed, but by only {lead:.1f}: a near tie."
    return f"The lowest BIC listed, by {lead:.1f}."


def _following(fit: Fit, first: Fit, unproven: bool) -> str:
    behind = fit.bic - first.bic
    if behind < 0 and unproven:
        verdict = f"its BIC is {-behind:.1f} lower, but its picked lags do not earn their place"
    elif behind < 0 and caution_count(fit) > caution_count(first):
        verdict = f"its BIC is {-behind:.1f} lower, but its estimates are in doubt"
    elif behind < 0:
        verdict = f"its BIC is {-behind:.1f} lower, which so elaborate a model can gain by chance"
    elif bic_evidence(behind) == "slight":
        verdict = f"its BIC is only {behind:.1f} higher, a near tie"
    else:
        verdict = f"its BIC is {behind:.1f} higher"
    return f"{_contrast(fit, first)}; {verdict}."


def _contrast(fit: Fit, first: Fit) -> str:
    added, dropped = _terms_beyond(fit, first), _terms_beyond(first, fit)
    if added and dropped:
        return f"Has {added} where the first has {dropped}"
    if added:
        return f"Adds {added} to the first"
    return f"Leaves out the first's {dropped}" if dropped else "Has the first's terms, regrouped"


def _terms_beyond(fit: Fit, other: Fit) -> str:
    """Name the terms that `fit` has and `other` lacks, such as "AR at lags 1 and 2 plus drift"."""
    terms = []
    for kind in ("ar", "ma"):
        own, others = (
            [lag for factor in model.factors if factor.kind == kind for lag in factor.lags]
            for model in (fit.model, other.model)
        )
        if lags := sorted({lag for lag in own if own.count(lag) > others.count(lag)}):
            terms.append(f"{kind.upper()} at {name_lags(lags)}")
    if fit.constant and not other.constant:
        terms.append("drift")
    return " plus ".join(terms)


def _support(fit: Fit, tentative: Tentative) -> str:
    model = fit.model
    if lags := sorted(set(picked_lags(model, tentative.screening.periods))):
        if tentative.subset and model == tentative.subset.model:
            return (
                f"The autoregression behind the IACF picks out {name_lags(model.factors[0].lags)}."
            )
        return f"It reaches {name_lags(lags)} without the lags before."
    return "The correlograms point to it too." if model == tentative.first.model else ""
