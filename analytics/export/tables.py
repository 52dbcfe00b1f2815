"""Results as CSV, at full precision. A missing number is an empty cell."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from analytics.analysis import Analysis
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.series import Series, in_coarsest_unit
from analytics.forecasting import forecast_of
from analytics.forecasting.future_regressors import future_regressors
from analytics.regressors.matrix import regressors_of
from analytics.regressors.terms import Input
from analytics.regressors.timeline import joined

Table = list[tuple[str, np.ndarray]]
"""Columns with their headings, which may repeat since some are the user's."""

# The rows in each piece of a CSV file, which bounds the text that is held in memory.
_ROWS_AT_ONCE = 20_000
# Where the list separator is a semicolon, a spreadsheet starts a new cell after one.
_BEFORE_FORMULA = re.compile(r"""(^|[;\t\r\n])(?=[\s"]*[=+\-@])""")


def correlations(analysis: Analysis) -> Table:
    """The working series' correlograms, with the half-widths of their 95% bands."""
    sample, pattern = analysis.correlograms, analysis.pattern
    return [
        ("lag", np.arange(1, sample.lags + 1)),
        ("acf", sample.acf),
        ("pacf", sample.pacf),
        ("iacf", sample.iacf),
        ("pattern", np.full(sample.lags, np.nan) if pattern is None else pattern.values),
        ("band", np.full(sample.lags, sample.band)),
        ("acf_band", sample.acf_band),
        ("iacf_se", sample.iacf_se),
    ]


def residuals(analysis: Analysis) -> Table:
    """Observed and fitted values in the original units; residuals in those of the model."""
    if analysis.settings.model.model is None:
        raise InputError("Residuals come from a model, and none is chosen.", "model")
    fit, prepared = analysis.fit, analysis.prepared
    return [
        _times(prepared.original),
        ("observed", prepared.original.whole),
        ("fitted", prepared.restore(prepared.series.values - fit.residuals)),
        ("residual", fit.residuals),
        ("standardised", fit.residuals / np.sqrt(fit.sigma2)),
    ]


def forecasts(analysis: Analysis) -> Table:
    """The forecast in the original units, and its standard error in the transformed ones."""
    forecast = forecast_of(analysis)
    table = [_times(forecast.line), (forecast.point, forecast.bands()[0])]
    for level in forecast.levels:
        _, lower, upper = forecast.bands(level)
        table += [(f"lower_{level:g}", lower), (f"upper_{level:g}", upper)]
    actual = [("actual", forecast.ahead.values)] if forecast.ahead.observed else []
    clock = forecast.line.clock
    zone = [("timezone", np.full(len(forecast.line), clock))] if clock else []
    return [*table, ("se", forecast.distribution.se), *actual, *zone]


def series(analysis: Analysis) -> Table:
    """The range as it was read, and the regressors' columns, which run on over the forecast."""
    original, columns = analysis.prepared.original, regressor_columns(analysis)
    if columns:
        ahead = future_regressors(analysis).ahead
        original = joined(original, ahead.with_values(np.full(len(ahead), np.nan)))
    return [_times(original), (original.name, original.whole), *columns.items()]


def regressor_columns(analysis: Analysis) -> dict[str, Floats]:
    """The regressors that no formula gives, lagged, with the future values that are used."""
    if not listed_regressors(analysis.inputs):
        return {}
    supplied = future_regressors(analysis)
    return listed_regressors(supplied.inputs(analysis.prepared, analysis.settings.inputs))


def listed_regressors(inputs: Sequence[Input]) -> dict[str, Floats]:
    return regressors_of(one for one in inputs if one.setting not in ("fourier", "event"))


TABLES: Mapping[str, Callable[[Analysis], Table]] = {
    "correlations": correlations,
    "residuals": residuals,
    "forecasts": forecasts,
    "series": series,
}


def as_csv(table: Table) -> Iterator[str]:
    """Yield a table as CSV a piece at a time, so that a long one is never held whole as text."""
    headings = [_BEFORE_FORMULA.sub(r"\1'", name) for name, _ in table]
    head = pd.DataFrame([headings]).to_csv(header=False, index=False, lineterminator="\r\n")
    # Without the byte order mark, Excel takes UTF-8 for a legacy encoding.
    yield head if head.isascii() else "\ufeff" + head
    for start in range(0, len(table[0][1]), _ROWS_AT_ONCE):
        cells = [_cells(values[start : start + _ROWS_AT_ONCE]) for _, values in table]
        yield "".join(",".join(row) + "\r\n" for row in zip(*cells, strict=True))


def _cells(values: np.ndarray) -> list[str]:
    if values.dtype.kind == "M":
        return [time.replace("T", " ") for time in np.datetime_as_string(values).tolist()]
    if values.dtype.kind == "U":
        return values.tolist()
    return ["" if value != value else repr(value) for value in values.tolist()]


def _times(series: Series) -> tuple[str, np.ndarray]:
    """Dates in the coarsest unit that loses nothing, or else positions."""
    if series.times is None:
        return "position", series.first_position + np.arange(len(series))
    return "time", in_coarsest_unit(series.times)
