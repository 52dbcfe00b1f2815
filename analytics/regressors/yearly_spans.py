"""Whether a span of odd days or weeks comes every year, as the lull after Christmas does.

Such a span is part of the year's shape, and no disruption.
"""

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.days import has_days
from analytics.core.gaps import seasonal_offsets
from analytics.core.series import Span
from analytics.preparation.periods import calendar_cycles
from analytics.preparation.prepare import Prepared

# These are judgements, with no tuning on record.

# So many years on either side are compared. Half of them must show this share of the departure.
_YEARS, _ECHO = 3, 0.4
# The level about a span is from as many steps again on each side, and at least so many weeks.
_FEWEST_WEEKS = 3


def comes_every_year(span: Span, values: Floats, prepared: Prepared) -> bool:
    """Whether other years' values depart in much the same way over the span's dates."""
    series = prepared.series
    year = calendar_cycles(series, prepared.period).get("yearly")
    if not year or series.times is None or len(span) < 2 or len(values) < year:
        return False
    week = max(prepared.periods, default=1) if has_days(series) else 1
    values = values - seasonal_offsets(values, week)[np.arange(len(values)) % week]
    margin = max(len(span), _FEWEST_WEEKS * week)

    def departure(start: int) -> Floats:
        stop = start + len(span)
        sides = (values[max(start - margin, 0) : start], values[stop : stop + margin])
        levels = [np.nanmedian(side) for side in sides if not np.isnan(side).all()]
        return values[start:stop] - (np.mean(levels) if levels else np.nan)

    shifts = (round(x * year / week) * week for x in range(-_YEARS, _YEARS + 1) if x)
    starts = (span.start + x for x in shifts if 0 <= span.start + x <= len(values) - len(span))
    own = np.nan_to_num(departure(span.start))
    others = (one for one in map(departure, starts) if np.isnan(one).mean() < 0.5)
    echoes = [np.nansum(own * one) > _ECHO * own @ own for one in others]
    return bool(echoes and np.mean(echoes) >= 0.5)
