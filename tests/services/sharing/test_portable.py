import base64
import json
import zlib

import numpy as np
import pandas as pd
import pytest

from analytics.core.errors import InputError
from analytics.forecasting import forecast_of
from analytics.reading import read
from analytics.settings import Settings
from services.sharing import portable, receive
from tests.recurring_samples import four_columns
from tests.services.uploads import assert_same_series, monthly_csv, upload

RNG = np.random.default_rng(7)
FILES = {
    "monthly with a gap": monthly_csv().replace(b"\n2002-03-01", b"\n2005-02-01"),
    "undated at full precision": pd.Series(RNG.normal(size=portable.MAX_VALUES), name="é <b>")
    .to_csv(index=False)
    .encode(),
    "trading days": pd.Series(RNG.normal(size=2000), pd.bdate_range("2010-01-04", periods=2000))
    .to_csv(index_label="day", header=["close"])
    .encode(),
}


@pytest.fixture
def elsewhere(open_workspace, tmp_path):
    return open_workspace(home=tmp_path / "elsewhere")


def carried(settings, workspace, elsewhere):
    fragment = portable.pack(workspace, settings).encode()
    return Settings.from_params(receive(elsewhere, fragment, ""))


def test_a_category_and_the_related_columns_can_be_read_afresh(workspace, elsewhere):
    table = pd.DataFrame(np.random.default_rng(1).normal(size=(60, 4)), columns=[*"yxzw"])
    table["sky"] = ["sun", "light, rain", "sun"] * 20
    given = {"column": "y", "regressor": "sky", "transfer": "x:1,0,1", "related": "z"}
    sent = Settings.from_params(workspace.add(table.to_csv(index=False).encode(), "a.csv")).changed(
        given
    )
    received = carried(sent, workspace, elsewhere)
    assert elsewhere.analysis(received).fit.loglik == workspace.analysis(sent).fit.loglik
    afresh = elsewhere.reading(received, ["z", "sky"])
    assert (afresh.levels, afresh.value_columns) == (
        {"sky": ("sun", "light, rain")},
        ("y", "x", "z"),
    )


def payload_of(fragment):
    return json.loads(zlib.decompress(base64.urlsafe_b64decode(fragment.partition(".")[2] + "==")))


def fragment_of(text):
    return b"lagscope=1." + base64.urlsafe_b64encode(zlib.compress(text.encode()))


@pytest.mark.parametrize("kind", FILES)
def test_a_series_arrives_exactly_with_its_settings(workspace, elsewhere, kind):
    sent = upload(workspace, FILES[kind], diff=1, model="(0,1,1)", tab="fit")
    opened = carried(sent, workspace, elsewhere)
    before, after = workspace.reading(sent), elsewhere.reading(opened)
    assert_same_series(after.series, before.series)
    assert after.period == before.period
    assert (opened.model, opened.differencing) == (sent.model, sent.differencing)
    assert (opened.navigation.tab, elsewhere.dataset(opened.source.data).name) == (
        "fit",
        "sales.csv",
    )


def test_regressors_travel_and_other_columns_stay_behind(workspace, elsewhere):
    content = monthly_csv(columns=("salary", "price", "sales")) + b"2005-01-01,,7,\n"
    sent = upload(workspace, content, column="sales", regressor=["price"])
    assert "salary" not in json.dumps(payload_of(portable.pack(workspace, sent)))
    opened = carried(sent, workspace, elsewhere)
    with elsewhere.opened(opened.source.data) as file:
        afresh = read(file, opened.reading, ["price"])
    expected = workspace.analysis(sent).reading
    for reading in (elsewhere.analysis(opened).reading, afresh):
        assert_same_series(reading.series, expected.series)
        np.testing.assert_array_equal(reading.regressors["price"], expected.regressors["price"])


def test_a_long_series_is_sent_to_the_project_file(workspace):
    settings = upload(workspace, b"x\n" + b"1.5\n2.5\n" * portable.MAX_VALUES)
    with pytest.raises(InputError, match="project file"):
        portable.pack(workspace, settings)


def test_a_link_cut_anywhere_is_called_damaged(workspace):
    fragment = portable.pack(workspace, upload(workspace)).encode()
    for length in range(len(portable.MARK), len(fragment)):
        with pytest.raises(InputError, match="damaged"):
            portable.unpack(fragment[:length])


@pytest.mark.parametrize(
    "change",
    [
        {"values": []},
        {"values": [1e999] * 48},
        {"times": [0]},
        {"times": [2**70] * 48},
        {"times": [0] * 48},
        {"step": "nonsense"},
        {"period": -4},
        {"regressors": {"short": [1]}},
        {"column": " " * portable.MAX_UNPACKED_BYTES},
    ],
)
def test_contents_are_checked_and_bounded(workspace, change):
    payload = payload_of(portable.pack(workspace, upload(workspace)))
    assert portable.unpack(fragment_of(json.dumps(payload))).name == "sales.csv"
    with pytest.raises(InputError, match="damaged"):
        portable.unpack(fragment_of(json.dumps(payload | change)))


def test_a_later_version_asks_for_an_upgrade():
    with pytest.raises(InputError, match="newer Lagscope"):
        portable.unpack(b"lagscope=2.abcd")


def test_a_column_that_the_automatic_forecast_takes_travels_too(workspace, elsewhere):
    table, driver = four_columns(4, driven=True)
    table["y"][-6:] = np.nan
    sent = upload(workspace, pd.DataFrame(table).to_csv(index=False).encode(), column="y")
    assert list(payload_of(portable.pack(workspace, sent))["regressors"]) == [driver]
    opened = carried(sent, workspace, elsewhere)
    here, there = forecast_of(workspace.analysis(sent)), forecast_of(elsewhere.analysis(opened))
    assert there.chosen["regressor"] == [driver]
    assert there.line.values == pytest.approx(here.line.values)
