import pytest

from analytics.core.errors import InputError
from services.store.recents import MAX_UNNAMED


@pytest.fixture
def recents(workspace):
    return workspace.store.recents


def test_an_unnamed_entry_follows_the_work_and_a_named_one_stays(recents):
    recents.visit("ann", {"data": "airline"})
    recents.name("ann", {"data": "airline", "diff": "1"}, " First try ")
    recents.visit("ann", {"data": "airline", "diff": "2"})
    listed = [(entry.title, entry.params["diff"]) for entry in recents.of("ann")]
    assert listed == [(None, "2"), ("First try", "1")]


def test_naming_again_renames(recents):
    for title in ("Draft", "Final"):
        recents.name("ann", {"data": "airline"}, title)
    assert [entry.title for entry in recents.of("ann")] == ["Final"]
    with pytest.raises(InputError, match="empty"):
        recents.name("ann", {"data": "airline"}, " \n")


def test_each_owner_has_a_list_of_their_own(recents):
    recents.visit("ann", {"data": "airline"})
    recents.remove("bob", recents.of("ann")[0].key)
    assert (len(recents.of("ann")), recents.of("bob")) == (1, [])


def test_only_old_unnamed_entries_drop_off(recents):
    recents.name("ann", {"data": "kept"}, "Kept")
    for number in range(MAX_UNNAMED + 2):
        recents.visit("ann", {"data": str(number)})
    expected = [*map(str, range(MAX_UNNAMED + 1, 1, -1)), "kept"]
    assert [entry.data for entry in recents.of("ann")] == expected


def test_changes_at_one_instant_are_listed_in_order(recents, monkeypatch):
    monkeypatch.setattr("services.store.recents.now", lambda _: 4e9)
    for name in "bca":
        recents.visit("ann", {"data": name})
    assert [entry.data for entry in recents.of("ann")] == ["a", "c", "b"]


def test_at_the_limit_a_new_name_is_refused_but_an_old_one_can_change(recents, monkeypatch):
    monkeypatch.setattr("services.store.recents.MAX_NAMED", 1)
    recents.name("ann", {"data": "airline"}, "Draft")
    with pytest.raises(InputError, match="Remove one first"):
        recents.name("ann", {"data": "caffeine"}, "Other")
    recents.name("ann", {"data": "airline"}, "Final")
    assert [entry.title for entry in recents.of("ann")] == ["Final"]
