"""The series and the columns beside it, ready to be compared."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.analysis import Analysis
from analytics.core.arrays import Floats, standardised
from analytics.core.errors import InputError
from analytics.core.findings import Finding
from analytics.core.formatting import listed
from analytics.core.gaps import interpolate
from analytics.core.polynomials import difference
from analytics.preparation.differences import STRONG_SEASON, seasonal_strength, unit_root_tests
from analytics.regressors.columns import forms_of, over_the_range
from analytics.regressors.matrix import within

# The fewest differenced values from which a link is judged. A judgement: two years of months.
FEWEST_POINTS = 24
# Only this many of the latest points are used, which bounds the time taken.
MOST_POINTS = 20_000
LONGEST_SEASON = 60
"""The longest period that gets a term for each of its steps. It takes in 52 weeks."""
NO_COLUMNS = dict.fromkeys(("regressor", "regressor_lag", "regressor_form", "transfer"))
# What is left of a standardised column is rounding error if its spread is under this.
_ROUNDING = 1e-7
# The KPSS statistic above which a column wanders whatever ADF says: twice KPSS's 1% point. Below
# it, ADF may say that a column is only persistent.
_PLAIN_TREND = 1.5

Fault = tuple[str, str]
"""Why a column is left out, as it is said of one and of several."""
_LABELS = ("holds labels", "hold labels")
_FEW = (
    f"has fewer than {FEWEST_POINTS} values beside the rest, after any differences",
    f"have fewer than {FEWEST_POINTS} values beside the rest, after any differences",
)
_EXACT = (
    "is constant, a straight line or an exact season, and so has no surprises to trace",
    "are constant, straight lines or exact seasons, and so have no surprises to trace",
)
_REPEATS = ("only repeats the other columns or inputs", "only repeat the other columns or inputs")


@dataclass(frozen=True, eq=False)
class Columns:
    """The series and the columns that it is compared with, over the same times.

    `values` has the series first, and is undifferenced, as are the `others`: the calendars, waves
    and events in use. `notes` say what was left out.
    """

    names: tuple[str, ...]
    values: Floats
    others: dict[str, Floats]
    differences: tuple[int, ...]
    period: int | None
    notes: tuple[Finding, ...]

    def differenced(self, more: Sequence[int] = ()) -> Floats:
        """The columns after their differences and `more`, less what the other inputs explain."""
        lags = (*self.differences, *more)
        values = difference(self.values, lags)
        if not self.others:
            return values
        return less(values, difference(np.column_stack(list(self.others.values())), lags))

    def lacking(self, column: int) -> tuple[int, ...]:
        """The further differences that would give a column a fixed level."""
        values, period = difference(self.values[:, column], self.differences), self.period
        seasonal: tuple[int, ...] = ()
        if period and period not in self.differences and len(values) > FEWEST_POINTS + 2 * period:
            is_strong = (seasonal_strength(values, period) or 0) > STRONG_SEASON
            seasonal = (period,) if is_strong else ()
        first = next(iter(unit_root_tests(values, seasonal)), None)
        doubted = first and first.adf.rejects and first.kpss.statistic < _PLAIN_TREND
        return (1, *seasonal) if first and first.wanders and not doubted else seasonal


def columns_of(analysis: Analysis, wanted: Sequence[str]) -> Columns:
    """The latest points of the series, and of those columns that add something."""
    prepared, reading, lags = analysis.prepared, analysis.reading, analysis.model.differences
    n, forms = len(prepared.series), forms_of(analysis.settings.inputs)
    first = max(n - MOST_POINTS, 0)
    kept = {prepared.original.name: prepared.series.values[first:]}
    left_out: dict[Fault, list[str]] = {}
    inputs = analysis.changed(NO_COLUMNS).regressors
    explained = list(within(inputs, first, n).values())
    for name in dict.fromkeys(wanted):
        values = over_the_range(reading, prepared, name, logged=forms.get(name) == "log")[first:]
        is_category = name in reading.levels or forms.get(name) == "category"
        known = [*kept.values(), *explained]
        if fault := _LABELS if is_category else _fault(values, known, lags, prepared.period):
            left_out.setdefault(fault, []).append(f"'{name}'")
        else:
            kept[f"{name} " if name in kept else name] = values
    notes = [
        f"Left out: {listed(names)}, which {several if names[1:] else one}."
        for (one, several), names in left_out.items()
    ]
    if len(kept) < 2:
        raise InputError(
            " ".join([*notes, "Choose other columns of numbers, or widen the range."]), "related"
        )
    table = np.column_stack(list(kept.values()))
    whole = np.flatnonzero(~np.isnan(table).any(axis=1))
    others = within(inputs, first + whole[0], first + whole[-1] + 1)
    if first:
        notes.append(f"Only the last {MOST_POINTS:,} points are used.")
    table = table[whole[0] : whole[-1] + 1]
    return Columns(tuple(kept), table, others, lags, prepared.period, tuple(map(Finding, notes)))


def fixed_terms(length: int, period: int | None) -> Floats:
    """A level, a line and, if there are seasons enough, a level for each step of the season."""
    steps = np.arange(length)
    period = period if period and period <= min(LONGEST_SEASON, length // 4) else 1
    return np.column_stack((steps / length, steps[:, None] % period == np.arange(period)))


def less(values: Floats, terms: Floats) -> Floats:
    """The residuals of each column's least-squares regression on the terms and a constant."""
    design = np.column_stack((np.ones(len(terms)), *map(standardised, terms.T)))
    seen = ~np.isnan(values).any(axis=1)
    return values - design @ np.linalg.lstsq(design[seen], values[seen], _ROUNDING)[0]


def _fault(
    values: Floats, known: Sequence[Floats], lags: Sequence[int], period: int | None
) -> Fault | None:
    """Why a column adds nothing to those `known`, of which the series is first, or else None."""
    table = np.column_stack((*known, values))
    if len(table) <= sum(lags) or (
        np.count_nonzero(~np.isnan(difference(table, lags)).any(axis=1)) < FEWEST_POINTS
    ):
        return _FEW
    table = difference(np.column_stack([standardised(column) for column in table.T]), lags)
    fixed = fixed_terms(len(table), period)
    if np.nanstd(less(table[:, -1:], fixed)) < _ROUNDING:
        return _EXACT
    if np.nanstd(less(table[:, :1], fixed)) < _ROUNDING:
        raise InputError("The series is an exact line or season, so nothing is left to explain.")
    earlier = np.column_stack([interpolate(column) for column in table.T[:-1]])
    own = np.where(np.isnan(table).any(axis=1), np.nan, table[:, -1])
    if np.nanstd(less(own[:, None], np.hstack((fixed, earlier)))) < _ROUNDING:
        return _REPEATS
    return None
