import re

import pytest

from analytics.core.errors import InputError
from analytics.settings import Settings
from services import library
from services.store import StoreError
from tests.services.uploads import assert_same_series, monthly_csv, upload


def forbid_reading(monkeypatch):
    monkeypatch.setattr(library, "read", lambda *_: pytest.fail("the file was read again"))


def test_an_upload_keeps_its_bytes_under_a_new_random_id(workspace):
    first, second = upload(workspace), upload(workspace)
    assert first.source.data != second.source.data
    assert re.fullmatch("[0-9a-f]{32}", first.source.data)
    with workspace.opened(first.source.data) as content:
        assert content == monthly_csv()


def test_a_later_reader_cannot_change_an_old_link(open_workspace, monkeypatch):
    before = open_workspace()
    first = upload(before, monthly_csv(columns=("sales", "price")))
    links = [first, first.changed({"column": "price"}), first.changed({"regressor": ["price"]})]
    shown = [before.analysis(link).reading for link in links]
    forbid_reading(monkeypatch)
    after = open_workspace()
    for link, reading in zip(links, shown, strict=True):
        assert after.analysis(link).reading.to_bytes() == reading.to_bytes()
    assert [reading.series.name for reading in shown] == ["sales", "price", "sales"]


def test_the_first_pin_wins(workspace):
    id, datasets = upload(workspace).source.data, workspace.store.datasets
    assert datasets.pin(id, "key", b"first") == b"first"
    assert datasets.pin(id, "key", b"second") == b"first"


def test_a_change_of_control_reuses_the_reading(workspace):
    settings = upload(workspace)
    reading = workspace.analysis(settings).reading
    assert workspace.analysis(settings.changed({"diff": 1})).reading is reading


def test_a_refused_reading_is_not_tried_again(workspace, monkeypatch):
    settings = upload(workspace).changed({"column": "absent"})
    with pytest.raises(InputError) as first:
        workspace.analysis(settings)
    forbid_reading(monkeypatch)
    with pytest.raises(InputError) as second:
        workspace.analysis(settings)
    assert (str(second.value), second.value.setting) == (str(first.value), first.value.setting)
    assert "sales" in workspace.survey(settings).columns


def test_a_file_that_needs_a_choice_is_kept_and_opens_on_the_data_tab(workspace):
    settings = upload(workspace, column="absent")
    assert settings.navigation.tab == "data"
    assert len(workspace.reading(settings.changed({"column": None})).series) == 48


@pytest.mark.parametrize("content", [b"", b"%PDF-1.7\n\x00\xff\xfe"])
def test_a_hopeless_file_is_refused_and_not_kept(workspace, content):
    with pytest.raises(InputError):
        workspace.add(content, "report", owner="ann")
    assert workspace.store.datasets.owned_by("ann", 10) == []


def test_a_deletion_is_seen_by_a_process_that_has_the_data_cached(open_workspace):
    one, other = open_workspace(), open_workspace()
    settings = upload(one)
    other.analysis(settings)
    one.store.datasets.delete(settings.source.data, "ann")
    with pytest.raises(InputError, match="was deleted on"):
        other.analysis(settings)


def test_a_deletion_leaves_no_trace_on_disk(workspace):
    settings = upload(workspace, monthly_csv(400, columns=("secret_margin",)))
    workspace.store.recents.name("bob", settings.to_params(), "secret_margin review")
    workspace.store.datasets.delete(settings.source.data, "ann")
    stored = b"".join(path.read_bytes() for path in workspace.config.home.iterdir())
    assert b"secret_margin" not in stored


def test_nobody_lists_or_deletes_anothers_upload(workspace):
    settings = upload(workspace)
    assert workspace.store.datasets.owned_by("bob", 10) == []
    workspace.store.datasets.adopt(settings.source.data, "bob")
    with pytest.raises(InputError, match="Only the browser that uploaded"):
        workspace.store.datasets.delete(settings.source.data, "bob")
    assert len(workspace.reading(settings).series) == 48


@pytest.mark.parametrize("id", ["0" * 32, "../../notes.csv", "' OR 1=1 --", "a\0b"])
def test_an_unknown_id_gets_a_clear_message(workspace, id):
    upload(workspace)
    with pytest.raises(InputError, match="not on this Lagscope"):
        workspace.dataset(id)


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ("C:\\data\\a.csv", "a.csv"),
        ("../../a.csv", "a.csv"),
        ("a\0\n.csv", "a.csv"),
        ("", "Untitled data"),
    ],
)
def test_a_name_is_only_a_label(workspace, given, kept):
    assert workspace.dataset(workspace.add(monthly_csv(), given)["data"]).name == kept


def test_examples_need_no_store(workspace):
    assert len(workspace.reading(Settings.from_params({"data": "airline"})).series) == 144
    assert not workspace.config.home.exists()


def test_storage_is_limited_and_deleting_makes_room(open_workspace):
    workspace, content = open_workspace(storage_mb=1), b"x\n" + b"1.5\n2.5\n" * 25_000
    first = upload(workspace, content)
    with pytest.raises(StoreError, match="1 MB"):
        upload(workspace, content)
    series = workspace.reading(first).series
    workspace.store.datasets.delete(first.source.data, "ann")
    assert_same_series(workspace.reading(upload(workspace, content)).series, series)
