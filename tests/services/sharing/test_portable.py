import base64
import json
import zlib

import numpy as np
import pandas as pd
import pytest

from analytics.comparison.table import compare
from analytics.core.errors import InputError
from analytics.forecasting import forecast_of
from analytics.heading import series_name
from analytics.reading import read
from analytics.settings import Settings
from services.sharing import portable, project, receive
from services.sharing.remedies import NEEDS_THE_FILE
from services.sharing.saved import applied
from tests.recurring_samples import four_columns
from tests.services.uploads import assert_same_series, monthly_csv, panel_csv, upload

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
        {"remedies": [[{"label": "That is right", "changes": {"data": "airline"}}]]},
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


WIDE = monthly_csv(columns=("sales", "price", "rain", "wind", "salary"))


def test_compared_models_keep_their_columns(workspace, elsewhere):
    kept = {
        "compare": ["(1,0,0);regressor=price", "(1,0,0);regressor=absent", "(1,0,0);x"],
        "tried": ["(0,0,1);transfer=rain:0,0,1"],
    }
    sent = upload(workspace, WIDE, column="sales", model="(0,0,1)", **kept)
    assert list(payload_of(portable.pack(workspace, sent))["regressors"]) == ["price", "rain"]
    here = compare(sent, workspace.analysis)
    there = compare(carried(sent, workspace, elsewhere), elsewhere.analysis)
    assert there.groups == here.groups
    assert list(there.failures) == kept["compare"][1:]


def test_the_analysis_as_it_was_received_travels_with_its_columns(workspace, elsewhere):
    was = ["regressor=price", "transfer=rain:0,0,1", "transform="]
    given = {"column": "sales", "model": "(0,0,1)", "regressor": "wind", "transform": "log"}
    sent = upload(workspace, WIDE, **given, was=[*was, f"earlier=data={'0' * 32}"])
    opened = carried(sent, workspace, elsewhere)
    assert list(opened.received.was) == was
    assert elsewhere.reading(opened).value_columns == ("sales", "wind", "price", "rain")
    back = {"regressor": ["price"], "transfer": ["rain:0,0,1"], "transform": None}
    here, there = workspace.analysis(sent.changed(back)), elsewhere.analysis(opened.changed(back))
    assert there.fit.loglik == here.fit.loglik


def test_only_a_project_file_leads_back_to_another_reading(workspace, elsewhere):
    sent = upload(workspace, WIDE, column="sales", was=["column=salary", "regressor=price"])
    payload = json.dumps(payload_of(portable.pack(workspace, sent)))
    assert [word for word in ('"was"', "salary", "price") if word in payload] == []
    assert project.unpack(project.pack(workspace, sent)).settings.received == sent.received


@pytest.mark.parametrize("more", [{}, {"regressor": "price"}])
def test_a_panels_series_arrives_under_its_whole_name(workspace, elsewhere, more):
    head, *rows = panel_csv(48).decode().split()
    content = "\n".join([f"{head},price", *(f"{row},{at % 7}" for at, row in enumerate(rows))])
    sent = upload(workspace, content.encode(), column="sales", where="region=South", **more)
    opened = carried(sent, workspace, elsewhere)
    for settings in (opened, opened.changed({"gaps": "keep"})):
        assert series_name(settings, elsewhere.analysis(settings).reading.series) == "sales, South"
    assert applied(f"#{portable.pack(workspace, sent)}", {}).settings.reading.column == "sales"


@pytest.mark.parametrize(
    ("name", "saved"),
    [("Q1.final.xlsx", "Q1.final.csv"), ("a.tsv.gz", "a.csv"), ("Sales 1.5", "Sales 1.5.csv")],
)
def test_the_file_is_named_as_the_csv_that_it_is(workspace, elsewhere, name, saved):
    opened = carried(Settings.from_params(workspace.add(monthly_csv(), name)), workspace, elsewhere)
    assert elsewhere.dataset(opened.source.data).name == saved


def test_a_cautions_buttons_do_there_what_they_do_here(workspace, elsewhere):
    days = pd.date_range("2020-01-01", periods=90).delete([5, 16, 17, 40, 58])
    counts = pd.Series(1 + np.arange(85) % 4, days.rename("day"), name="orders")
    sent = upload(workspace, counts.to_csv().encode())
    opened = carried(sent, workspace, elsewhere)
    (here,), (there,) = workspace.reading(sent).cautions, elsewhere.reading(opened).cautions
    assert [one.label for one in there.actions] == [one.label for one in here.actions]
    assert (there.text, there.actions[0].label) == (here.text, "Read them as zero")
    for action in there.actions:
        assert_same_series(
            elsewhere.reading(opened.changed(action.changes)).series,
            workspace.reading(sent.changed(action.changes)).series,
        )


def test_a_caution_that_needs_the_file_says_so_once(workspace, elsewhere):
    lines = monthly_csv().decode().split()
    lines[9] = lines[9].partition(",")[0] + ",<1"
    opened = carried(upload(workspace, "\n".join(lines).encode()), workspace, elsewhere)
    (caution,) = workspace.reading(carried(opened, elsewhere, workspace)).cautions
    assert (caution.text.count(NEEDS_THE_FILE), caution.actions) == (1, ())


@pytest.mark.parametrize("pack", [lambda *given: portable.pack(*given).encode(), project.pack])
def test_an_owner_who_opens_it_again_finds_the_same_upload(workspace, elsewhere, pack):
    sent = upload(workspace)

    def opened(owner, settings=sent):
        return receive(elsewhere, pack(workspace, settings), "", owner=owner)["data"]

    first, bobs = opened("ann"), opened("bob")
    assert opened("ann") == opened("ann", sent.changed({"title": "Again"})) == first != bobs
    assert [one.id for one in elsewhere.store.datasets.owned_by("ann", 9)] == [first]
    assert opened("ann", upload(workspace, monthly_csv(seed=1))) != first
    assert receive(workspace, pack(workspace, sent), "", owner="ann")["data"] != first

    elsewhere.store.datasets.delete(first, "ann")
    assert opened("bob") == bobs
    assert elsewhere.dataset(opened("ann")).id not in (first, bobs)
