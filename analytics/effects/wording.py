"""Effects as sentences, tables and records, in the data's own units or in percent."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from analytics.analysis import Analysis
from analytics.arima.diagnostics import residuals_pass
from analytics.arima.estimation.transfer_results import is_at_the_edge
from analytics.arima.fitting import Fit
from analytics.core.findings import Finding, FollowUp
from analytics.core.formatting import MISSING, counted, number
from analytics.effects.responses import settling_time, unfolds
from analytics.effects.sizes import LOG_RISE, Effect, effects_of, event_name, is_switch, own_values
from analytics.preparation.prepare import Prepared
from analytics.regressors.terms import Input

# The most effects that are put into sentences. The table has them all.
MOST_HEADLINES = 3
ASSOCIATION = (
    "These are associations. An input is a cause only if it was outside the series' control, and "
    "nothing else changed with it."
)
_WHEN = {"pulse": " for one step", "temporary": " at first", "decay": " at first"}


def in_logs(prepared: Prepared) -> bool:
    return prepared.transform.name == "log" or prepared.transform.power == 0


def sentence(analysis: Analysis, effect: Effect) -> str:
    """State an effect: "'law' lowered drivers by 22% (95% interval 14% to 29%, p < 0.001)"."""
    prepared, test, subject = analysis.prepared, effect.test, _subject(effect, analysis)
    if math.isnan(effect.estimate):
        return f"{subject} had an effect that never settles, so it has no final size."
    size, low, high = _changes(prepared, effect)
    series, when = prepared.original.name, _when(effect.input, prepared)
    if test is None:
        return f"{subject} is put at {_signed(prepared, size)} on {series}{when}, with no interval."
    if not test.rejects:
        return (
            f"{subject} made no clear difference to {series}{when}: {_signed(prepared, size)} (95% "
            f"interval {_signed(prepared, low)} to {_signed(prepared, high)}, {test.p_phrase})."
        )
    moved = f"{'raised' if size > 0 else 'lowered'} {series} by {_amount(prepared, size)}{when}"
    least, most = (_amount(prepared, end) for end in sorted((abs(low), abs(high))))
    evidence = f"95% interval {least} to {most}, {test.p_phrase}"
    return f"{subject} {moved} ({evidence}). {_shape(analysis.fit, effect.input)}".strip()


def headlines(analysis: Analysis) -> list[Finding]:
    """Sentences on the clearest effects, with each input's best before any input's second."""
    ranked = sorted(
        effects_of(analysis), key=lambda one: -abs(one.test.statistic if one.test else 0)
    )
    best = list({one.input.name: one for one in reversed(ranked)}.values())
    ranked.sort(key=lambda one: one not in best or not (one.test and one.test.rejects))
    return [Finding(sentence(analysis, effect)) for effect in ranked[:MOST_HEADLINES]]


def caveats(analysis: Analysis) -> Iterator[Finding]:
    """Cautions that say why the effects' intervals may be too narrow."""
    fit, onward = analysis.fit, FollowUp("Choose a model", {}, "estimation")
    narrow = "the intervals are likely too narrow, and the p-values too small."
    if analysis.settings.model.model is None:
        text = f"No noise model has been chosen, so the series' own memory is ignored: {narrow}"
        yield Finding(text, "caution", onward)
    elif not residuals_pass(fit, *analysis.prepared.periods):
        text = f"The residuals of the noise model {fit.model} fail their check, so {narrow}"
        yield Finding(text, "caution")


def effects_table(analysis: Analysis) -> tuple[list[str], list[list[str]]]:
    """The table of effects, as headings and rows of text."""
    prepared, rows = analysis.prepared, []
    for effect in effects_of(analysis):
        size, low, high = (_signed(prepared, x) for x in _changes(prepared, effect))
        label = _subject(effect, analysis).removesuffix(",")
        label = label if effect.input.column or event_name(effect.input, analysis) else effect.label
        label += _when(effect.input, None)
        inference = [f"{low} to {high}", effect.test.p_text] if effect.test else [MISSING] * 2
        rows.append([label, size, *inference])
    return ["Input", "Effect", "95% interval", "p-value"], rows


def record(analysis: Analysis, effect: Effect) -> dict[str, Any]:
    """An effect as plain values for JSON, for a rise of 1 in the regressor."""
    sizes = {"": effect.estimate, "_lower": effect.lower, "_upper": effect.upper}
    percents = {f"percent{end}": _percent(size) for end, size in sizes.items()}
    return {
        "name": effect.name,
        "estimate": effect.estimate,
        "lower": effect.lower,
        "upper": effect.upper,
        "p": effect.test.p if effect.test else None,
        **(percents if in_logs(analysis.prepared) else {}),
        "text": sentence(analysis, effect),
    }


def _percent(size: float) -> float:
    with np.errstate(over="ignore"):
        return 100 * float(np.expm1(size))


def _changes(prepared: Prepared, effect: Effect) -> Sequence[float]:
    """The effect and its limits: in percent, or in the data's units at their median."""
    sizes = effect.step * np.array([effect.estimate, effect.lower, effect.upper])
    if in_logs(prepared):
        sizes = np.array([_percent(size) for size in sizes])
    elif prepared.transform.name != "none":
        typical = np.nanmedian(prepared.original.values, keepdims=True)
        sizes = prepared.transform.invert(prepared.transform.apply(typical) + sizes) - typical
    return float(sizes[0]), *sorted(sizes[1:].tolist())


def _amount(prepared: Prepared, size: float) -> str:
    return f"{number(abs(size), 2)}%" if in_logs(prepared) else number(abs(size), 3)


def _signed(prepared: Prepared, size: float) -> str:
    return ("−" if size < 0 else "+") + _amount(prepared, size) if math.isfinite(size) else MISSING


def _subject(effect: Effect, analysis: Analysis) -> str:
    one = effect.input
    if one.labels:
        return f"{effect.label}," if ", " in effect.label else effect.label
    if one.column is None:
        what, name = f"{one.label[0].lower()}{one.label[1:]}", event_name(one, analysis)
        return f"{name} (the {what})" if name else f"The {what}"
    if is_switch(one):
        return f"'{one.column}', if left on," if unfolds(one) else f"'{one.column}'"
    rise = f"{LOG_RISE:.0%}" if one.kind == "log" else f"{effect.step:,.10g}"
    about = f" from {number(own_values(one).mean(), 3)}" if one.kind == "square" else ""
    return f"{'A lasting' if unfolds(one) else 'A'} rise of {rise} in '{one.column}'{about}"


def _when(one: Input, prepared: Prepared | None) -> str:
    when = _WHEN.get(one.kind, "")
    if unfolds(one) and not when:
        when = " in the end"
    elif one.lag and not one.labels:
        when = f" {counted(one.lag, 'step')} later"
    if prepared is None:
        return when and f",{when}"
    plain = in_logs(prepared) or prepared.transform.name == "none"
    return when if plain else f"{when}, at its typical level"


def _shape(fit: Fit, one: Input) -> str:
    """A sentence on how the effect unfolds over time, or how it curves."""
    if one.kind == "square":
        linear, square = (fit.coefficients[name] for name in one.regressors)
        values, turn = own_values(one), -linear / (2 * square) if square else math.inf
        if abs(fit.t_ratio(one.names[1])) < 2:
            return "Its square adds no clear bend."
        if values.min() < turn < values.max():
            return f"The effect is a curve, which turns at {number(turn, 3)}."
        return "The effect is a curve."
    if not one.transfer or not unfolds(one) or is_at_the_edge(fit, one.transfer):
        return ""
    if one.kind == "decay":
        rate = abs(fit.coefficients[one.transfer.rates[0]])
        halved = math.ceil(math.log(0.5) / math.log(rate)) if rate else 1
        return f"Half of that had gone after {counted(halved, 'step')}."
    start = f"after {counted(one.lag, 'step')}" if one.lag else "at once"
    settled = settling_time(fit, one.transfer)
    if settled <= one.lag:
        return f"Nearly all of that came {start}."
    return (
        f"It began {start}, and was within 10% of its final size after {counted(settled, 'step')}."
    )
