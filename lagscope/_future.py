"""Future values that carry dates, which must be those of the steps ahead."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Self

import pandas as pd

from analytics.analysis import Analysis
from lagscope._errors import InputError
from lagscope._foreign import as_pandas
from lagscope._frames import Frame
from lagscope._labels import Labels
from lagscope._numbered import YEARS
from lagscope._options import as_text

_GRAINS = {"yearly": "Y", "quarterly": "Q", "monthly": "M"}
_GRAINS |= dict.fromkeys(("weekly", "daily", "business-daily"), "D")
_UNDATED = "give a plain list, which starts at the first step ahead."


def by_column(given: object) -> object:
    """Split `future_values` by column, with any dates as the index of each column's Series."""
    given = as_pandas(given)
    if isinstance(given, pd.DataFrame) and not given.empty:
        dated = [at for at in range(given.shape[1]) if Frame.are_dates(given.iloc[:, at])]
        given = given.set_index([given.columns[dated[0]]]) if dated else given
    if not isinstance(given, Mapping | pd.DataFrame):
        return given
    return {key: pd.Series(one) if isinstance(one, Mapping) else one for key, one in given.items()}


@dataclass(frozen=True, eq=False)
class FutureDates:
    """The index of each column's future values. Settings keep the values alone."""

    indexes: dict[str, pd.Index] = field(default_factory=dict)

    def under(self, options: Mapping[str, object]) -> Self:
        """Give the dates of the options' future values, or these dates if the options have none."""
        if "future_values" not in options:
            return self
        given = by_column(options["future_values"])
        pairs = given.items() if isinstance(given, Mapping) else ()
        return type(self)(
            {as_text(key): one.index for key, one in pairs if isinstance(one, pd.Series)}
        )

    def check(self, analysis: Analysis, labels: Labels) -> None:
        """Refuse dates that are not the steps after the range, one by one."""
        series = analysis.reading.series
        for name, index in self.indexes.items():
            if name not in analysis.settings.inputs.columns or index.empty:
                continue
            numbered = index.dtype.kind in "iuf"
            in_years = index.dtype.kind in "iu" and index.max() in YEARS
            if numbered and (series.times is None or (in_years and series.frequency != "yearly")):
                continue  # They only number the rows.
            if (given := Frame.times_of(index, analysis.settings.reading.date_order)) is None:
                continue
            if series.times is None:
                raise InputError(
                    f"The future values of '{name}' have dates, and the series has none. Date the "
                    f"series, or {_UNDATED}",
                    "future_values",
                )
            _check_steps(name, index, given, analysis, labels)


def _check_steps(
    name: str, index: pd.Index, given: pd.Index, analysis: Analysis, labels: Labels
) -> None:
    from analytics.forecasting.future_regressors import future_regressors
    from analytics.settings.forecast import MAX_HORIZON

    given, history = given[:MAX_HORIZON], analysis.prepared.original
    supplied = future_regressors(analysis.changed({"horizon": len(given), "future": None}))
    ahead = supplied.ahead.at(supplied.kept)
    steps = labels.future(history, ahead)
    if not isinstance(steps, pd.DatetimeIndex | pd.PeriodIndex):
        steps = pd.DatetimeIndex(ahead.times)
    if not (same := _same(given, steps, _GRAINS.get(ahead.frequency))).all():
        at = int(same.argmin())
        raise InputError(
            f"The future values of '{name}' have {index.astype(str)[at]} where step {at + 1} "
            f"ahead is {steps.astype(str)[at]}. Give one value for each step after "
            f"{history.label(len(history) - 1)}, in order, or {_UNDATED}",
            "future_values",
        )


def _same(given: pd.Index, steps: pd.Index, grain: str | None) -> pd.Series:
    """Mark the dates that match their steps.

    Any day of a month stands for that month, and a period for the one step within it.
    """
    if isinstance(given, pd.DatetimeIndex) and given.tz and getattr(steps, "tz", None):
        given = given.tz_convert(steps.tz)
        if grain is None:
            return pd.Series(given == steps)
    periods = [one.freq for one in (steps, given) if isinstance(one, pd.PeriodIndex)]
    grain = periods[0] if periods else grain
    ours, theirs = (
        one.start_time if isinstance(one, pd.PeriodIndex) else one.tz_localize(None)
        for one in (given, steps)
    )
    if grain is not None:
        ours, theirs = ours.to_period(grain), theirs.to_period(grain)
    return pd.Series(ours == theirs)
