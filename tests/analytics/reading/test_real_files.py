import json

import numpy as np
import pytest

from analytics.reading import read
from analytics.settings.reading import ReadingOptions
from tests.shared_data import shared_file


@pytest.mark.parametrize("index", range(26))
def test_a_real_file_gives_the_expected_series(index):
    expected = json.loads(shared_file("data/files/expected.json").read_text())[index]
    name = expected["file"]
    options = ReadingOptions(
        column=expected["column"] or ("4" if "sunspots" in name else None),
        where=tuple(f"{key}={value}" for key, value in (expected["filter"] or {}).items()),
    )
    series = read(shared_file(f"data/files/{name}").read_bytes(), options).series
    assert (series.frequency, series.observed) == (expected["frequency"], expected["n_observed"]), (
        name
    )
    assert [series.values[0], series.values[-1], np.nansum(series.values)] == pytest.approx(
        [expected["first_value"], expected["last_value"], expected["sum"]]
    )
    if expected["start"]:
        assert str(series.times[0].date()) == expected["start"]
