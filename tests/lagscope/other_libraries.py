"""Tests that need polars and pyarrow, which tests/test_install.py installs to run them."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from lagscope import InputError, analyse

DAYS = pd.date_range("2020", "2023-12-31", tz="Europe/Berlin")
RANDOM = np.random.default_rng(0)
FRAME = pd.DataFrame(
    {
        "day": DAYS,
        "y": RANDOM.normal(100, 1, len(DAYS)) - 30 * ((DAYS.month == 12) & (DAYS.day == 25)),
        "sky": pd.Categorical(RANDOM.choice(["rain", "sun"], len(DAYS))),
        "staff": pd.array([None, *RANDOM.integers(0, 5, len(DAYS) - 1)], "Int64"),
    }
)
OPTIONS = {"column": "y", "holidays": "DE", "regressor": ["sky", "staff"], "model": "(0,0,0)"}


@pytest.mark.parametrize(
    "convert",
    [
        pl.from_pandas,
        pa.Table.from_pandas,
        pa.RecordBatch.from_pandas,
        lambda frame: frame.convert_dtypes(dtype_backend="pyarrow"),
    ],
)
def test_a_table_keeps_its_zone_labels_and_gaps(convert):
    fit = analyse(convert(FRAME), **OPTIONS).fit()
    assert fit.coefficients["holiday_christmas_day"] == pytest.approx(-30, abs=2)
    assert fit.coefficients.equals(analyse(FRAME, **OPTIONS).fit().coefficients)
    assert fit.residuals.index.equals(DAYS)


@pytest.mark.parametrize("column", [pl.Series, pa.array, lambda values: pa.chunked_array([values])])
def test_a_lone_column(column):
    np.testing.assert_array_equal(analyse(column([1.0, None, 4.5])).series, [1, np.nan, 4.5])


def test_future_values_in_a_polars_frame():
    analysis = analyse(pl.from_pandas(FRAME), **OPTIONS | {"regressor": "staff"})
    theirs = analysis.forecast(future_values=pl.DataFrame({"staff": [1, 9]}))
    assert theirs.equals(analysis.forecast(future_values={"staff": [1, 9]}))


def test_a_query_is_refused_with_its_remedy():
    with pytest.raises(InputError, match="Collect it first"):
        analyse(pl.from_pandas(FRAME).lazy())
