"""Whether the series has changed its nature, so that a shorter range would describe it better."""

import numpy as np

from analytics.analysis import Analysis
from analytics.core.arrays import Floats, robust_spread
from analytics.core.findings import Action
from analytics.core.gaps import seasonal_offsets
from analytics.preparation.spans import span_text
from analytics.regressors.events import parse_events
from analytics.verdict.check import Check

# These are judgements. docs/benchmarks.md gives how often true and faulty models fail with them.

# The points that a shorter range must keep.
_FEWEST_POINTS = 48
# The seasons that it must keep.
_FEWEST_SEASONS = 5
# The share of the errors that must lie on each side of a change in their spread.
_LEAST_DROPPED = 0.25
# The ratio of the two spreads from which a change matters.
_OTHER_SPREAD = 1.6
# Twice the log-likelihood that the change must gain. It is high, since the date is the best of
# many.
_LEAST_EVIDENCE = 25.0
# Errors are clipped at so many robust deviations, lest a few outliers pass for a new spread.
_CLIP = 3.5
# The season has changed if its patterns differ by this share of the larger one's size.
_OTHER_SEASON = 0.5


def check_stability(analysis: Analysis, *, in_doubt: bool) -> Check:
    """Check that the errors' spread, and the season, are the same early and late.

    A season that moves is no fault in itself, so it counts only if the model is `in_doubt`, which
    is when its residuals fail.
    """
    prepared = analysis.prepared
    fewest = max(_FEWEST_POINTS, _FEWEST_SEASONS * max(prepared.periods, default=0))
    series = prepared.series
    if in_doubt and prepared.period and (at := _new_season(series.values, prepared.period, fewest)):
        text = (
            f"The season has changed: since {series.label(at)} its pattern is not the earlier one."
        )
    elif found := _new_spread(analysis.fit.residuals, fewest):
        at, ratio = found
        size = f"{ratio:.1f} times" if ratio > 1 else f"{ratio:.0%} of"
        text = (
            f"The series has changed: since {series.label(at)} the errors are {size} their earlier "
            f"size, so intervals from the whole range are too {'narrow' if ratio > 1 else 'wide'}."
        )
    else:
        return Check("stability", True, "The model fits early and late values about alike.")
    return Check("stability", False, text, remedy=_starting_at(analysis, at))


def _new_spread(residuals: Floats, fewest: int) -> tuple[int, float] | None:
    """The likeliest date for a change of variance, and the later spread over the earlier."""
    seen = np.flatnonzero(~np.isnan(residuals))
    n, spread = len(seen), robust_spread(residuals)
    before = np.arange(int(_LEAST_DROPPED * n), n - max(fewest, int(_LEAST_DROPPED * n)) + 1)
    if not len(before) or not spread:
        return None
    sums = np.cumsum(np.clip(residuals[seen] / spread, -_CLIP, _CLIP) ** 2 + 1e-12)
    early, late = sums[before - 1] / before, (sums[-1] - sums[before - 1]) / (n - before)
    evidence = n * np.log(sums[-1] / n) - before * np.log(early) - (n - before) * np.log(late)
    best = int(evidence.argmax())
    ratio = float(np.sqrt(late[best] / early[best]))
    changed = evidence[best] > _LEAST_EVIDENCE and max(ratio, 1 / ratio) > _OTHER_SPREAD
    return (int(seen[before[best]]), ratio) if changed else None


def _new_season(values: Floats, period: int, fewest: int) -> int | None:
    """The start of the last third, if its seasonal pattern is plainly not that of the rest."""
    length = max(len(values) // 3, fewest)
    start = (len(values) - length) // period * period
    if start < length:
        return None
    middle = (start + len(values)) // 2 // period * period
    parts = (values[:start], values[start:], values[start:middle], values[middle:])
    if any(np.isnan(part).all() for part in parts):
        return None
    early, late, *halves = (seasonal_offsets(part, period) for part in parts)
    # The last third's own halves show how much patterns differ by chance.
    change, noise = np.std(late - early), np.std(halves[0] - halves[1])
    return start if change > max(_OTHER_SEASON * max(early.std(), late.std()), noise) else None


def _starting_at(analysis: Analysis, at: int) -> Action:
    """The action that starts the range at `at`, and drops the spans and events before it."""
    series, settings = analysis.prepared.original, analysis.settings
    events = parse_events(settings.inputs.event, series)
    return Action(
        f"Start at {series.label(at)}",
        {
            "start": series.label(at),
            "leave_out": [span_text(series, span) for span in series.left_out if span.stop > at],
            "event": [x for x in settings.inputs.event if x not in events or events[x].index > at],
        },
    )
