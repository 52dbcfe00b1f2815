"""What the partial pattern says: which spikes are echoes, and which seasonal part makes them."""

import numpy as np

from analytics.advice.interpretation.wording import orders_at, signed
from analytics.arima.model import Model
from analytics.core.arrays import Floats
from analytics.core.findings import Finding
from analytics.core.formatting import MOST_LISTED, name_lags
from analytics.correlation.correlograms import Correlograms
from analytics.patterns import PatternFit
from analytics.patterns.cepstrum import Order, name_order

# The seasonal partials that a sentence quotes, and reads a shape from.
QUOTED_PARTIALS = 3
# The share of a spike that the pattern must explain for it to be called an echo. Set by judgement.
_ECHO_SHARE = 1 / 3


def read_season(
    correlograms: Correlograms, pattern: PatternFit | None, model: Model | None
) -> Finding | None:
    """Describe the PACF's echoes and the first `model`'s seasonal part, or say that it has none."""
    period = correlograms.period
    if period is None:
        return None
    if pattern is None:
        return Finding(too_short(correlograms, period), "caution")
    sentences = _echo_sentences(correlograms, pattern) if pattern.structure.seasonal.size else []
    order = orders_at(model, period)
    if order and any(order):
        sentences.append(
            name_seasonal_part(pattern.seasonal_partials, pattern.seasonal_band, order)
        )
    elif model and order:
        sentences = [_no_term(correlograms, pattern, model)]
    if (second := correlograms.second_period) and (order := orders_at(model, second)):
        partials, band = pattern.second_partials, pattern.second_band
        if any(order) and len(partials):
            sentences.append(
                f"At period {second}, t{name_seasonal_part(partials, band, order)[1:]}"
            )
        elif not any(order):
            sentences.append(f"No AR or MA term pays its way at period {second}.")
    return Finding(" ".join(sentences)) if sentences else None


def too_short(correlograms: Correlograms, period: int) -> str:
    return (
        f"With {correlograms.n:,} points, too little can be seen at lag {period} to read the "
        f"season: that takes at least {2 * period} points."
    )


def _no_term(correlograms: Correlograms, pattern: PatternFit, model: Model) -> str:
    period = pattern.period
    if period in model.differences:
        return f"Beyond the difference at lag {period}, no seasonal term pays its way."
    if abs(correlograms.long_pacf[period - 1]) > correlograms.band:
        return (
            f"The PACF stands out at lag {period}, but a seasonal term there does not pay its way."
        )
    if model.periods:
        return f"No AR or MA term pays its way at period {period}."
    if pattern.structure.wave or pattern.structure.seasonal.size:
        return "There are hints of a season, but no seasonal term pays its way."
    return f"There is no seasonal evidence: the PACF is within its band at lag {period}."


def echoes(correlograms: Correlograms, pattern: PatternFit) -> dict[int, int]:
    """The significant partials that a copy of the pattern explains, each with its offset."""
    found = {}
    for lag in correlograms.significant("pacf"):
        copies = pattern.copies[:, lag - 1]
        offset = lag - pattern.period * (int(np.argmax(np.abs(copies))) + 1)
        echo, regular = copies.sum(), pattern.regular_pacf[lag - 1]
        if (
            lag % pattern.period
            and abs(pattern.unexplained[lag - 1]) <= correlograms.band
            and echo / correlograms.pacf[lag - 1] > _ECHO_SHARE
            and abs(echo) > abs(regular)
            and abs(offset) < pattern.period
        ):
            found[lag] = offset
    return found


def name_seasonal_part(partials: Floats, band: Floats, order: Order) -> str:
    """Read the seasonal partials like an ordinary PACF, as far as they bear out the order."""
    partials = partials[:QUOTED_PARTIALS].round(2)
    standing, signs = np.abs(partials) > band[:QUOTED_PARTIALS], np.sign(partials)
    several = len(partials) > 1
    subject = f"The seasonal {'partials' if several else 'partial'} ({signed(partials)})"
    shrinks = np.diff(np.abs(partials)) < 0
    leads = order == (0, 1) and several and standing[0] and shrinks[0] and signs.all()
    p, q = order
    if leads and (signs == signs[0]).all():
        shape = "fade with one sign" if shrinks.all() else "keep one sign"
    elif leads and shrinks.all() and (signs[1:] == -signs[:-1]).all():
        shape = "fade with alternating signs"
    elif not q and len(partials) > p and standing[p - 1] and not standing[p:].any():
        shape = f"cut off after {'one season' if p == 1 else 'two seasons'}"
    else:
        verb = "have" if several else "has"
        return f"{subject} {verb} no textbook shape; a seasonal {name_order(order)} fits best."
    return f"{subject} {shape}, which points to a seasonal {name_order(order)}."


def _echo_sentences(correlograms: Correlograms, pattern: PatternFit) -> list[str]:
    found = echoes(correlograms, pattern)
    if not found:
        return []
    if len(found) > MOST_LISTED + 1:
        return [
            f"In the PACF, {len(found)} spikes are seasonal echoes of early lags, not new terms."
        ]
    sources = name_lags(sorted({abs(offset) for offset in found.values()}))
    lags = name_lags(list(found))
    if len(found) > 1:
        return [f"In the PACF, {lags} are seasonal echoes of {sources}, not new terms."]
    return [f"In the PACF, {lags} is a seasonal echo of {sources}, not a new term."]
