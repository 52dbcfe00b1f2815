"""Tables and columns of other libraries, such as polars and Arrow, as those of pandas."""

from typing import Any

import narwhals.stable.v2 as nw
import pandas as pd

from lagscope._errors import InputError


def as_pandas(data: Any) -> Any:
    """Convert what narwhals knows, with its dates, zones and gaps. Anything else is left as it is.

    It goes a column at a time, since converting a whole table would need pyarrow.
    """
    if isinstance(data, pd.DataFrame | pd.Series | pd.Index):
        return data
    if (arrow := nw.dependencies.get_pyarrow()) and isinstance(data, arrow.RecordBatch):
        data = arrow.table(data)
    known = nw.from_native(data, allow_series=True, pass_through=True)
    if isinstance(known, nw.LazyFrame):
        raise InputError("This table is a query that has not been run. Collect it first.")
    if isinstance(known, nw.DataFrame):
        return pd.DataFrame({column.name: _column(column) for column in known.iter_columns()})
    return _column(known).rename(known.name or None) if isinstance(known, nw.Series) else data


def _column(column: Any) -> pd.Series:
    kind = column.dtype
    if isinstance(kind, nw.Datetime):
        utc = column.dt.convert_time_zone("UTC") if kind.time_zone else column
        times = pd.Series(utc.dt.replace_time_zone(None).to_numpy())
        return (
            times.dt.tz_localize("UTC").dt.tz_convert(kind.time_zone) if kind.time_zone else times
        )
    values = pd.Series(column.to_list())
    return values.astype("category") if isinstance(kind, nw.Categorical | nw.Enum) else values
