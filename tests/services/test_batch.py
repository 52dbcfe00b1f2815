"""What a batch keeps for the next one."""

import pytest

from analytics.forecasting import automatic
from services.batch import rows_of, was_searched
from services.jobs.pool import LocalPool
from services.jobs.running import run
from tests.services.uploads import monthly_csv, upload


def finish(workspace, settings):
    workspace.jobs.start("batch", settings, "ann")
    while claimed := workspace.store.jobs.claim():
        run(workspace, claimed)
    job = workspace.jobs.watch("batch", settings, "ann")
    return [row.record() for row in rows_of(workspace, job)]


def test_another_horizon_needs_no_search_even_in_another_process(open_workspace, monkeypatch):
    monkeypatch.setattr(LocalPool, "wake", lambda pool: None)
    searches, suggest = [], automatic.suggest
    monkeypatch.setattr(
        automatic, "suggest", lambda *args, **kw: searches.append(1) or suggest(*args, **kw)
    )
    workspace = open_workspace()
    settings = upload(workspace, monthly_csv(columns=("a", "b")))
    shorter = settings.changed({"horizon": 3, "level": 80})
    assert not was_searched(workspace, shorter)
    first = finish(workspace, settings)
    assert len(searches) == 2

    assert was_searched(workspace, shorter)
    assert not was_searched(workspace, shorter.changed({"transform": "log"}))
    second = finish(open_workspace(), shorter)
    assert len(searches) == 2
    assert [one["mean"] for one in second] == [
        pytest.approx(one["mean"][:3], rel=1e-12) for one in first
    ]
    assert [one["level"] for one in second] == [80, 80]
