import pytest

from services.store import results as module
from tests.services.uploads import upload


@pytest.fixture
def store(workspace):
    return workspace.store


def keep(store, key, content, data="airline"):
    store.jobs.add(key, "ann", "task", {"data": data})
    store.results.take_from(store.jobs.claim().id, content)


def test_a_result_takes_the_place_of_everyones_job(store):
    store.jobs.add("key", "bob", "task", {})
    keep(store, "key", b"file")
    assert store.results.get("key") == b"file"
    assert store.jobs.find("key", "ann") is store.jobs.find("key", "bob") is None


def test_a_running_job_keeps_what_it_found_unless_its_data_is_deleted(workspace, store):
    data = upload(workspace).source.data
    store.jobs.add("job", "ann", "task", {"data": data})
    job = store.jobs.claim()
    store.results.keep("found", data, b"choice")
    assert (store.results.get("found"), store.jobs.is_running(job.id)) == (b"choice", True)
    store.datasets.delete(data, "ann")
    store.results.keep("late", data, b"choice")
    assert store.results.get("found") is store.results.get("late") is None


def test_a_cancelled_job_leaves_nothing(store):
    store.jobs.add("key", "ann", "task", {})
    job = store.jobs.claim()
    store.jobs.cancel("key", "ann")
    store.results.take_from(job.id, b"late")
    assert store.results.get("key") is None


@pytest.mark.parametrize(
    ("limit", "value", "left"),
    [
        ("MOST_BYTES", 9, "bc"),
        ("MOST_BYTES", 1, "c"),
        ("MOST_ROWS", 2, "bc"),
        ("KEPT_SECONDS", -1, "c"),
    ],
)
def test_the_oldest_go_first_and_the_newest_always_stays(store, monkeypatch, limit, value, left):
    monkeypatch.setattr(module, limit, value)
    for number, key in enumerate("abc"):
        monkeypatch.setattr(module, "now", lambda connection, time=number: time)
        keep(store, key, b"four")
    assert "".join(key for key in "abc" if store.results.get(key)) == left


def test_results_are_erased_with_their_data(workspace, store):
    data = upload(workspace).source.data
    keep(store, "own", b"file", data)
    keep(store, "other", b"file")
    store.datasets.delete(data, "ann")
    assert (store.results.get("own"), store.results.get("other")) == (None, b"file")
