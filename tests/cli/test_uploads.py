from contextlib import closing

import pytest
from sqlalchemy import update

from analytics.core.errors import InputError
from services.config import Config
from services.store import Store
from services.store.schema import datasets
from tests.services.uploads import keep_result


@pytest.fixture
def store():
    store = Store(Config())
    with closing(store.database):
        yield store


@pytest.fixture
def ids(store):
    """An upload of a hundred days ago, and one of today."""
    old, new = (store.datasets.add(b"12345", name, "ann", {}) for name in ("old.csv", "new.csv"))
    earlier = datasets.c.created - 100 * 24 * 3600
    with store.database.writing() as connection:
        connection.execute(update(datasets).where(datasets.c.id == old).values(created=earlier))
    return old, new


def listed(outcome):
    return tuple(upload["id"] for upload in outcome.json["uploads"])


def test_uploads_are_listed_oldest_first(lagscope, ids):
    assert listed(outcome := lagscope("uploads", "--json")) == ids
    assert outcome.json["uploads"][0].items() >= {"name": "old.csv", "bytes": 5}.items()
    assert "2 uploads, of 10 bytes." in lagscope("uploads").out


@pytest.mark.parametrize("options", [[], ["--json"]])
def test_a_name_cannot_command_the_terminal(lagscope, store, options):
    store.datasets.add(b"1", "a\x1b[2J\n\x9b\u202eb", "ann", {})
    assert "a[2Jb" in lagscope("uploads", *options).out


def test_a_deleted_upload_takes_its_jobs_and_its_link_says_who_did_it(lagscope, store, ids):
    keep_result(store, ids[1], b"a fit")
    store.jobs.add("key", "ann", "batch", {"data": ids[1]})
    assert "Deleted 1 upload," in lagscope("uploads", "--delete", ids[1]).out
    assert listed(lagscope("uploads", "--json")) == ids[:1]
    assert not store.jobs.has_waiting()
    assert store.results.get("result") is None
    with pytest.raises(InputError, match="by whoever runs this server"):
        store.datasets.get(ids[1])


def test_expiry_is_a_trial_until_it_is_confirmed(lagscope, store, ids):
    assert "Add --yes to delete 1 upload" in lagscope("uploads", "--expire", 90).out
    assert listed(lagscope("uploads", "--json")) == ids
    expired = lagscope("uploads", "--expire", 90, "--yes", "--json")
    assert (listed(expired), expired.json["deleted"]) == (ids[:1], True)
    assert listed(lagscope("uploads", "--json")) == ids[1:]
    with pytest.raises(InputError, match="cleared out old uploads"):
        store.datasets.get(ids[0])


def test_a_mistake_deletes_nothing(lagscope, ids):
    lagscope("uploads", "--delete", ids[0], "--delete", "abc").refused("'abc'")
    lagscope("uploads", "--delete", ids[0], "--expire", 1).refused("not both")
    lagscope("uploads", "--yes").refused("--expire")
    for days in ("-1", "nan"):
        lagscope("uploads", "--expire", days, "--yes").refused("number of days")
    assert listed(lagscope("uploads", "--json")) == ids


def test_no_store_is_made_by_looking(lagscope):
    lagscope("uploads").refused("no Lagscope store", "LAGSCOPE_HOME")
    assert not Config().home.exists()
