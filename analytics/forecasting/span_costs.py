"""What happened in a span that is left out, against what the model would have expected."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.core.formatting import number
from analytics.core.series import Series, Span
from analytics.forecasting.members import Future, Member, average
from analytics.forecasting.timeline import Timeline
from analytics.heading import named
from analytics.preparation.spans import name_span, span_text
from analytics.settings.forecast import MAX_HORIZON

_LEVEL = 95.0
_FEWEST_BEFORE = 5  # Values needed before a span, after differencing: a bare minimum to forecast.


@dataclass(frozen=True, eq=False)
class SpanCost:
    """A left-out span's observed and expected totals, in the data's units.

    `line` is the forecast over the span. `difference` is what was `observed` less what was
    `expected`, from `lower` to `upper` at 95%.
    """

    span: str
    observed: float
    expected: float
    difference: float
    lower: float
    upper: float
    text: str
    line: Series

    def record(self) -> dict[str, object]:
        """Give the totals and the text as plain values for JSON."""
        return {name: value for name, value in vars(self).items() if name != "line"}


def span_costs(analysis: Analysis) -> Iterator[SpanCost]:
    """Yield the cost of each left-out span that has values, and enough before it to forecast."""
    for span in analysis.prepared.original.left_out:
        with suppress(InputError):
            if cost := _cost(analysis, span):
                yield cost


def _cost(analysis: Analysis, span: Span) -> SpanCost | None:
    """Compare a span with the forecast from just before it, under the whole fit's coefficients."""
    fit, prepared = analysis.fit, analysis.prepared
    series, needed = prepared.original, sum(fit.model.differences) + _FEWEST_BEFORE
    seen = np.flatnonzero(~np.isnan(series.whole[span.start : span.stop]))
    if not len(seen) or len(span) > MAX_HORIZON or series.between(0, span.start).observed < needed:
        return None
    past = replace(
        fit,
        values=fit.values[: span.start],
        regressors={name: x[: span.start] for name, x in fit.regressors.items()},
        inputs={name: x[: span.start] for name, x in fit.inputs.items()},
    )
    ahead = Future({name: x[span.start :] for name, x in (fit.inputs or fit.regressors).items()})
    before = replace(prepared, series=prepared.series.between(0, span.start))
    forecast = average([Member(before, past)], len(span), ahead)
    during = series.between(span.start, span.stop)
    timeline = Timeline(series.between(0, span.start), during, forecast, _LEVEL)
    total = timeline.to_come(timeline.weights_at(span.start + seen))
    observed = float(during.whole[seen].sum())
    difference, lower, upper = (observed - x for x in (total.mean, total.upper, total.lower))
    name = named(analysis.settings, series).get(span_text(series, span))
    dates = f"{name_span(series, span)} ({name})" if name else name_span(series, span)
    text = (
        f"{'From' if len(span) > 1 else 'At'} {dates}, {series.name} "
        f"{'came to' if len(span) > 1 else 'was'} {number(observed)}, where the model would have "
        f"expected {number(total.mean)}: {number(abs(difference), 3)} "
        f"{'more' if difference > 0 else 'less'} (95% interval {_interval(lower, upper)})."
    )
    line = np.full(len(series), np.nan)
    line[span.start : span.stop] = forecast.mean
    figures = (observed, total.mean, difference, lower, upper)
    return SpanCost(span_text(series, span), *figures, text, series.with_values(line))


def _interval(lower: float, upper: float) -> str:
    if lower < 0 < upper:
        return f"{number(-lower, 3)} less to {number(upper, 3)} more"
    return " to ".join(number(end, 3) for end in sorted((abs(lower), abs(upper))))
