"""SQLite on a small tmpfs."""

import os

import pytest

from services.store import StoreError
from services.store.faults import DiskFull
from tests.disks import fill, free, small_disk
from tests.services.uploads import keep_result, upload

SECRET = b"a value that must not outlive its upload "
LARGE = 8_000_000


@pytest.fixture
def disk(tmp_path):
    with small_disk(tmp_path / "home", 40) as mounted:
        yield mounted


def keep(workspace, content):
    return workspace.store.datasets.add(content, "large", "ann", {})


def test_deleting_frees_a_full_disk_and_leaves_no_trace(disk, workspace, open_workspace):
    datasets, later = workspace.store.datasets, os.urandom(LARGE)
    unwanted = [keep(workspace, SECRET * (LARGE // len(SECRET))) for _ in range(2)]
    wanted = keep(workspace, later)
    for id in unwanted:
        fill(disk)
        with pytest.raises(DiskFull, match="delete an upload"):
            upload(workspace)
        datasets.delete(id, "ann")
        assert free(disk) > 0.99 * LARGE
    assert datasets.content(wanted) == later
    assert len(open_workspace().reading(upload(workspace)).series) == 48
    workspace.close()
    assert not any(SECRET in file.read_bytes() for file in disk.glob("lagscope*"))


def test_a_server_starts_reads_and_deletes_on_a_full_disk(disk, workspace, open_workspace):
    settings, large = upload(workspace), keep(workspace, bytes(LARGE))
    workspace.close()
    fill(disk)
    restarted = open_workspace()
    restarted.store.database.check_health()
    assert len(restarted.reading(settings).series) == 48
    fill(disk)
    restarted.store.datasets.delete(large, "ann")
    assert free(disk) > 0.9 * LARGE


def test_uploads_that_fill_the_disk_themselves_can_be_deleted(disk, workspace):
    kept = []
    with pytest.raises(DiskFull):
        while True:
            kept.append(keep(workspace, bytes(LARGE)))
    workspace.store.datasets.delete(kept[0], "ann")
    assert workspace.store.datasets.content(keep(workspace, b"1" * LARGE)) == b"1" * LARGE


def test_kept_results_make_way_for_an_upload(disk, workspace):
    keep_result(workspace.store, "airline", bytes(LARGE))
    fill(disk)
    assert len(workspace.reading(upload(workspace)).series) == 48
    assert workspace.store.results.get("result") is None


def test_a_store_that_cannot_be_opened_does_not_advise_deleting(disk, workspace):
    fill(disk)
    with pytest.raises(StoreError, match=r"cannot open or create .* free space"):
        workspace.store.database.check()


def test_without_its_reserve_a_deletion_does_not_advise_deleting(disk, workspace):
    id = keep(workspace, bytes(LARGE))
    (disk / "lagscope.sqlite-reserve").unlink()
    fill(disk)
    with pytest.raises(StoreError, match=r"nothing was deleted\. Free a few megabytes of other"):
        workspace.store.datasets.delete(id, "ann")
    assert len(workspace.store.datasets.content(id)) == LARGE
