"""Results as CSV, at full precision. A missing number is an empty cell."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import astuple

import numpy as np
import pandas as pd

from analytics.analysis import Analysis
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.series import Series, in_coarsest_unit
from analytics.forecasting import forecast_of
from analytics.forecasting.future_regressors import future_regressors
from analytics.forecasting.result import existing
from analytics.forecasting.timeline import Change, change_columns
from analytics.preparation.stl import decomposition_of, without_season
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
    units = ("se_units", np.full(len(forecast.line), forecast.se_units))
    se = ("se", forecast.distribution.se)
    return [*table, se, *actual, *zone, units, *_changes(forecast.changes, forecast.level)]


def totals(analysis: Analysis) -> Table:
    """The forecast's totals as the page has them: what is known, what is to come, and their sum."""
    forecast = forecast_of(analysis)
    rows, level = forecast.totals, forecast.level
    sums = np.array([astuple(one.with_observed) for one in rows]).T
    return [
        ("span", np.array([one.label.replace(",", "") for one in rows])),
        ("steps_ahead", np.array([one.steps for one in rows])),
        ("known", np.array([one.observed for one in rows])),
        ("to_come", np.array([one.mean for one in rows])),
        *zip(("mean", f"lower_{level:g}", f"upper_{level:g}"), existing(*sums), strict=True),
        ("average", np.array([one.average.mean for one in rows])),
        *_changes([one.change for one in rows], level),
    ]


def _changes(changes: Sequence[Change | None], level: float) -> Table:
    """The changes on a year before, if there are any."""
    return [
        (f"yearly_{name}" + ("" if key == "mean" else f"_{key}_{level:g}"), values)
        for name, columns in change_columns(changes).items()
        for key, values in columns.items()
        if any(changes)
    ]


def series(analysis: Analysis) -> Table:
    """The range as it was read, the regressors' columns, and the range without its season.

    The regressors run on over the forecast.
    """
    prepared, columns = analysis.prepared, regressor_columns(analysis)
    original = prepared.original
    if columns:
        ahead = future_regressors(analysis).ahead
        original = joined(original, ahead.with_values(np.full(len(ahead), np.nan)))
    table = [_times(original), (original.name, original.whole), *columns.items()]
    with suppress(InputError):  # There is no season to take out, or too little of one.
        adjusted = prepared.restore(without_season(prepared.series, decomposition_of(prepared)))
        adjusted = np.r_[adjusted, np.full(len(original) - len(adjusted), np.nan)]
        table.append((f"{original.name} less its season by STL", adjusted))
    return table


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
    "totals": totals,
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
