"""Why a model is on the short list, in a sentence or two."""

from collections.abc import Sequence

from analytics.arima.fitting import Fit
from analytics.arima.model import Model
from analytics.core.formatting import name_lags
from analytics.core.significance import bic_evidence
from analytics.search.penalties import picked_lags
from analytics.search.tentative import Tentative


def reason(fit: Fit, ranked: Sequence[Fit], tentative: Tentative | None, period: int | None) -> str:
    """How a fit stands against the first of `ranked`, and what in the correlograms backs it."""
    standing = _leading(ranked) if fit is ranked[0] else _following(fit, ranked[0])
    return " ".join(filter(None, (standing, _support(fit.model, tentative, period))))


def _leading(ranked: Sequence[Fit]) -> str:
    if len(ranked) == 1:
        return "The best balance of fit and size among the models tried."
    lead = min(other.bic for other in ranked[1:]) - ranked[0].bic
    if lead < 0:
        return f"Within {-lead:.1f} of the lowest BIC, with a plainer structure."
    if bic_evidence(lead) == "slight":
        return f"The lowest BIC, but by only {lead:.1f}, so the data hardly separate it."
    return f"The lowest BIC, by {'a clear ' if bic_evidence(lead) == 'strong' else ''}{lead:.1f}."


def _following(fit: Fit, first: Fit) -> str:
    behind = fit.bic - first.bic
    if behind < 0:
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
    return f"Leaves out the first's {dropped}" if dropped else "Groups the first's terms otherwise"


def _terms_beyond(fit: Fit, other: Fit) -> str:
    """Such as "AR at lags 1 and 2, a drift"."""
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


def _support(model: Model, tentative: Tentative | None, period: int | None) -> str:
    if tentative is None:
        return ""
    if model == tentative.matched:
        if not model.factors:
            return "The correlograms show nothing beyond chance."
        if period and model.seasonal_order and any(model.seasonal_order[::2]):
            return "The partial pattern in the PACF points to it too."
        return "The ACF and PACF point to it too."
    if [(factor.kind, factor.lags) for factor in model.factors] == [("ar", tentative.ar_lags)]:
        return f"The autoregression behind the IACF needs only {name_lags(tentative.ar_lags)}."
    if lags := sorted(set(picked_lags(model, period))):
        return f"It reaches {name_lags(lags)} without the lags before."
    return ""
