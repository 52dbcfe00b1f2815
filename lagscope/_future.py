"""Future values as the setting holds them: on their dates, if they have any."""

from collections.abc import Callable, Iterator, Mapping

import pandas as pd

from analytics.analysis import Analysis
from lagscope._errors import InputError
from lagscope._foreign import as_pandas
from lagscope._frames import Frame
from lagscope._labels import Labels
from lagscope._numbered import YEARS
from lagscope._options import as_text, each

_UNDATED = "give a plain list, which starts at the first step ahead."


def future_entries(given: object, opened: Callable[[], tuple[Analysis, Labels]]) -> object:
    """Write values that are given by column. The data is `opened` only for those with an index."""
    given = as_pandas(given)
    if isinstance(given, pd.DataFrame) and not given.empty:
        dated = [at for at in range(given.shape[1]) if Frame.are_dates(given.iloc[:, at])]
        given = given.set_index([given.columns[dated[0]]]) if dated else given
    if not isinstance(given, Mapping | pd.Series | pd.DataFrame):
        return given
    return [entry for key, one in given.items() for entry in _entries(as_text(key), one, opened)]


def _entries(
    name: str, given: object, opened: Callable[[], tuple[Analysis, Labels]]
) -> Iterator[str]:
    from analytics.forecasting.steps import places_of, timelines
    from analytics.forecasting.typed_numbers import as_list, beyond_doubt
    from analytics.forecasting.typed_values import entries_of

    given = pd.Series(given) if isinstance(given, Mapping) else given
    words = [beyond_doubt(x) if pd.api.types.is_float(x) else as_text(x) for x in each(given)]
    index = given.index if isinstance(given, pd.Series) and words else None
    if index is None or (times := _times(name, index, opened()[0])) is None:
        yield f"{name}={as_list(words)}"
        return
    analysis, labels = opened()
    for steps in timelines(analysis):
        at = places_of(times, labels.times(steps), steps)
        if not (astray := (at < 0) | pd.Index(at).duplicated()).any():
            yield from entries_of(name, dict(zip(at.tolist(), words, strict=True)), steps)
            return
    raise InputError(
        f"The future values of '{name}' have {index.astype(str)[astray][0]}, which is not a "
        f"step of its own in the series. Give one value for each step, or {_UNDATED}",
        "future_values",
    )


def _times(name: str, index: pd.Index, analysis: Analysis) -> pd.Index | None:
    """The times that an index stands for. None if it only numbers the rows."""
    series = analysis.reading.series
    in_years = index.dtype.kind in "iu" and index.max() in YEARS
    if index.dtype.kind in "iuf" and (
        series.times is None or (in_years and series.frequency != "yearly")
    ):
        return None
    times = Frame.times_of(index, analysis.settings.reading.date_order)
    if times is not None and series.times is None:
        raise InputError(
            f"The future values of '{name}' have dates, and the series has none. Date the series, "
            f"or {_UNDATED}",
            "future_values",
        )
    return times
