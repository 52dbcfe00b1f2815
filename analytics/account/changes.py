"""What has been changed in an analysis since it came by a link, and what that did."""

from collections.abc import Iterator

import numpy as np

from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.core.formatting import counted, listed, number
from analytics.forecasting import forecast_of
from analytics.forecasting.assumptions import assumptions_of
from analytics.forecasting.future_regressors import future_regressors
from analytics.forecasting.typed_values import Entry
from analytics.heading import label_for, series_name
from analytics.reading.notes import quoted, shortened
from analytics.settings import FIELDS, Settings, from_entries, is_repeatable, stages
from analytics.settings.reconciliation import DIFFERENCES
from analytics.verdict import verdict_of

_LONGEST_VALUE = 60  # Characters quoted of a setting's value.
# Smaller changes in a forecast's total, and in its intervals' width, would be shown as zero.
_SAME_TOTAL, _SAME_WIDTH = 0.0005, 0.005


def as_received(settings: Settings) -> Settings:
    """The settings as they came. An entry without a value stands for one that was not set."""
    entries = settings.received.was
    unset = {f"{name}=" for name in stages.SENT}
    old = from_entries([x for x in entries if x not in unset], "was", stages.SENT)
    names = (entry.partition("=")[0] for entry in entries)
    return settings.changed({**dict.fromkeys(names), **old, "was": None})


def changes_between(before: Settings, after: Settings) -> list[str]:
    """Say how each setting has changed, such as "Transform: log → none"."""
    names = [name for name in stages.SENT if _value(before, name) != _value(after, name)]
    if before.model.model and after.model.model:  # A model carries its differences.
        names = [name for name in names if name not in DIFFERENCES]
    return [f"{FIELDS[name].title}: {_change(name, before, after)}" for name in names]


def consequences(before: Analysis, after: Analysis) -> Iterator[str]:
    """Say what the changes did to the verdict and to the forecast."""
    was, now = _graded(before), _graded(after)
    if was or now:
        yield (
            f"The model is still {now}."
            if was == now
            else f"The model was {was or 'not graded'}, and is {now or 'not graded'}."
        )
    try:
        if _value(before.settings, "future_values") != _value(after.settings, "future_values"):
            yield from _of_the_assumptions(before, after)
        yield _of_the_forecast(before, after)
    except InputError as error:
        yield f"The forecasts cannot be compared. {error}"


def _value(settings: Settings, name: str) -> object:
    # A transfer function brings its column in, whether or not that is listed too.
    value = settings.inputs.columns if name == "regressor" else settings.value(name)
    return set(value) if is_repeatable(name) else value


def _change(name: str, before: Settings, after: Settings) -> str:
    old, new = before.value(name), after.value(name)
    if name == "note":
        return "rewritten" if old and new else "added" if new else "removed"
    if name == "future_values":  # `consequences` has the data, and so can say which.
        columns = sorted({quoted(Entry.parse(entry).column) for entry in set(old) ^ set(new)})
        return f"changed for {listed(columns)}"
    if not is_repeatable(name):
        return f"{_shown(old)} → {_shown(new)}"
    parts = (
        (verb, [_entry(one, settings) for one in own if one not in other])
        for verb, own, other, settings in (
            ("added", new, old, after),
            ("removed", old, new, before),
        )
    )
    return "; ".join(f"{verb} {listed(entries)}" for verb, entries in parts if entries)


def _entry(text: str, settings: Settings) -> str:
    name = label_for(settings, text)
    return f"{name} ({text})" if name else _shown(text)


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.10g}"
    return "not set" if value is None else shortened(str(value), _LONGEST_VALUE)


def _graded(analysis: Analysis) -> str:
    """The grade and its summary, or nothing without a model that can be checked."""
    try:
        verdict = verdict_of(analysis) if analysis.settings.model.model else None
    except InputError:
        return ""
    return f"{verdict.grade} ({verdict.summary})" if verdict else ""


def _of_the_assumptions(before: Analysis, after: Analysis) -> Iterator[str]:
    """Name the first typed value that differs, and count the others."""
    old, new = (
        {
            (date, column.name): (column.field(at).shown, column.sources[at])
            for assumed in [assumptions_of(one, future_regressors(one))]
            for at, date in enumerate(assumed.dates)
            for column in assumed.columns
        }
        for one in (before, after)
    )
    differing = (key for key in new if old.get(key, new[key]) != new[key])
    if cells := [key for key in differing if "typed" in (old[key][1], new[key][1])]:
        (date, name), *others = cells
        more = f", with {counted(len(others), 'more such change')}" if others else ""
        was, now = old[date, name][0], new[date, name][0]
        yield f"{quoted(name)} at {date} is {now}, where it was {was}{more}."


def _of_the_forecast(before: Analysis, after: Analysis) -> str:
    """Compare the two forecasts' means and intervals, over the steps that both reach."""
    if len({series_name(x.settings, x.reading.series) for x in (before, after)}) > 1:
        return "The forecast is of another series."
    old, new = forecast_of(before), forecast_of(after)
    old_steps, new_steps = (
        [one.ahead.label(at) for at in range(len(one.ahead))] for one in (old, new)
    )
    shared, in_old, in_new = np.intersect1d(old_steps, new_steps, return_indices=True)
    if not len(shared):
        return "The forecast has no step in common with the one that came."
    first, last = (new.ahead.label(int(at)) for at in (in_new.min(), in_new.max()))
    span = " to ".join(dict.fromkeys((first, last)))
    was, now = old.distribution.mean[in_old].sum(), new.distribution.mean[in_new].sum()
    widths = [
        np.ptp(one.interval(new.level), axis=0)[at].mean()
        for one, at in ((old, in_old), (new, in_new))
    ]
    text = f"The forecast for {span} "
    if abs(now - was) <= _SAME_TOTAL * abs(was):
        text += f"still totals {number(now)}"
    else:
        share = f" ({_signed(now / was - 1)})" if 0 < was < np.inf and 0 < now < np.inf else ""
        text += f"totals {number(now)}, where it was {number(was)}{share}"
    if 0 < widths[0] < np.inf and _SAME_WIDTH <= abs(ratio := widths[1] / widths[0] - 1) < np.inf:
        text += f", with intervals {abs(ratio):.0%} {'wider' if ratio > 0 else 'narrower'}"
    return f"{text}."


def _signed(share: float) -> str:
    return f"{share:+.1%}".replace("-", "−")
