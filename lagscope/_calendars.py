"""What a pandas index knows of its calendar, beyond its dates, as settings."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.settings.reading import ReadingOptions

# The holidays that are passed on from before the last date, and from after it. A setting has room
# for 545, and the longest horizon is eight years of working days.
_HOLIDAYS_BEFORE, _HOLIDAYS_AFTER = 340, 200
_DAILY_OR_FINER = (None, "daily", "business-daily", "hourly")


def calendar_options(times: pd.Index, reading: ReadingOptions) -> dict[str, Any]:
    """The fiscal year or the week of some periods, or the holidays of custom business days."""
    freq: Any = getattr(times, "freq", None)
    if isinstance(times, pd.PeriodIndex):
        if isinstance(freq, pd.offsets.Week):  # A period is written as its first day.
            return {"week_ends": False} if freq.weekday in (3, 4, 5) else {}
        last = getattr(freq, "startingMonth", None) or getattr(freq, "month", 12)
        return {} if last == 12 else {"fiscal_year_end": last}
    custom = isinstance(freq, pd.offsets.CustomBusinessDay | pd.offsets.CustomBusinessHour)
    if not custom or abs(freq.n) > 1 or reading.frequency not in _DAILY_OR_FINER:
        return {}
    holidays = np.array(freq.holidays, "M8[D]")
    first, last = np.searchsorted(holidays, np.sort(times[[0, -1]].date).astype("M8[D]"))
    near = holidays[max(first, last - _HOLIDAYS_BEFORE) : last + _HOLIDAYS_AFTER]
    return {"closed_on": " ".join(near.astype(str))}
