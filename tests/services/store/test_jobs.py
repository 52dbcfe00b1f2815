import time
from dataclasses import replace

import numpy as np
import pytest

from analytics.core.errors import InputError
from services.store import jobs as module


@pytest.fixture
def queue(workspace):
    return workspace.store.jobs


def claimed(queue, key="key", owner="ann"):
    queue.add(key, owner, "task", {"data": "airline"})
    return queue.claim()


def test_a_job_is_queued_once_and_claimed_once(queue):
    queue.add("key", "ann", "task", {"data": "airline"})
    assert claimed(queue).params == {"data": "airline"}
    assert queue.claim() is None


def test_a_result_is_json_and_is_shared_but_a_running_job_is_not(queue):
    job = claimed(queue)
    assert queue.find("key", "bob") is None
    queue.end(job.id, "done", {"values": np.array([1.5, np.nan, 0, 2])[::3], "n": np.int64(2)})
    assert queue.find("key", "bob").outcome == {"values": [1.5, 2], "n": 2}


def test_only_the_owner_cancels_and_a_late_result_is_ignored(queue):
    job = claimed(queue)
    queue.cancel("key", "bob")
    assert queue.beat(job.id, 1, 2)
    queue.cancel("key", "ann")
    assert not queue.beat(job.id, 2, 2)
    queue.end(job.id, "done", "late")
    assert queue.find("key", "ann").state == "cancelled"


def test_an_attended_job_is_dropped_once_nobody_watches_it(queue, monkeypatch):
    for key in ("running", "waiting", "watched"):
        queue.add(key, "ann", "task", {}, attended=True)
    queue.add("asked for", "ann", "task", {})
    running = queue.claim()
    assert queue.beat(running.id, 0, 0)
    with monkeypatch.context() as later:
        later.setattr(module, "UNWATCHED_SECONDS", -1)
        for key in ("running", "waiting", "watched"):
            queue.attend(replace(queue.find(key, "ann"), wanted_for=-9))
    queue.attend(queue.find("watched", "ann"))
    assert not queue.beat(running.id, 0, 0)
    left = {queue.claim().id, queue.claim().id}
    assert left == {queue.find(key, "ann").id for key in ("watched", "asked for")}
    assert queue.find("running", "ann") is queue.find("waiting", "ann") is None


def test_attended_jobs_have_a_limit_of_their_own(queue):
    for number in range(module.MAX_ATTENDED_EACH):
        queue.add(f"key {number}", "ann", "task", {}, attended=True)
    queue.add("asked for", "ann", "task", {})
    with pytest.raises(InputError, match="24 computations"):
        queue.add("one more", "ann", "task", {}, attended=True)


def test_urgent_jobs_go_first_and_alone_to_a_worker_that_takes_no_others(queue):
    queue.add("search", "ann", "search", {})
    assert not queue.has_waiting(urgent_only=True)
    assert queue.claim(urgent_only=True) is None
    queue.add("fit", "ann", "fit", {}, urgent=True)
    assert queue.has_waiting(urgent_only=True)
    assert [queue.claim().task, queue.claim().task] == ["fit", "search"]


def test_whoever_has_nothing_running_goes_first(queue):
    claimed(queue, "first")
    queue.add("second", "ann", "task", {})
    assert claimed(queue, "third", "bob").id == queue.find("third", "bob").id


def test_a_silent_worker_fails_its_job(queue):
    claimed(queue)
    queue.settle(60, "lost")
    assert queue.find("key", "ann").state == "running"
    queue.settle(-1, "lost")
    job = queue.find("key", "ann")
    assert (job.state, job.outcome) == ("failed", "lost")


def check_that_wrong_clocks_do_no_harm(queue, monkeypatch):
    """The worker's clock is a month slow, and the server's a month fast."""
    right, month = time.time, 30 * 24 * 3600
    monkeypatch.setattr(time, "time", lambda: right() - month)
    job = claimed(queue)
    for alive in (lambda: True, lambda: queue.beat(job.id, 1, 2)):
        monkeypatch.setattr(time, "time", lambda: right() - month)
        assert alive()
        monkeypatch.setattr(time, "time", lambda: right() + month)
        queue.settle(600, "lost")
        queue.add("other", "bob", "task", {})
        found = queue.find("key", "ann")
        assert found.state == "running"
        assert 0 <= found.age < 600
        assert found.created == pytest.approx(right(), abs=600)


def test_wrong_clocks_do_no_harm(queue, monkeypatch):
    check_that_wrong_clocks_do_no_harm(queue, monkeypatch)


def test_jobs_at_once_are_limited_for_each_owner_and_in_all(queue, monkeypatch):
    monkeypatch.setattr(module, "MAX_JOBS", module.MAX_JOBS_EACH + 1)
    for number in range(module.MAX_JOBS_EACH):
        queue.add(str(number), "ann", "task", {})
    with pytest.raises(InputError, match="most at once"):
        queue.add("more", "ann", "task", {})
    queue.add("more", "bob", "task", {})
    with pytest.raises(InputError, match="This server has"):
        queue.add("more", "cy", "task", {})


def test_a_split_job_lets_others_by_and_ends_with_its_last_part(queue):
    batch = claimed(queue)
    queue.split(batch, "part", [("a", {}, None), ("bad", {}, "unreadable"), ("c", {}, None)])
    assert claimed(queue, "search", "bob").task == "task"
    for expected in [("split", 2), ("done", 3)]:
        queue.end(queue.claim().id, "done", 1)
        queue.settle(60, "lost")
        job = queue.find("key", "ann")
        assert (job.state, job.done) == expected
    outcomes = [(part.label, part.outcome) for part in queue.parts(batch.id)]
    assert outcomes == [("a", 1), ("bad", "unreadable"), ("c", 1)]


def test_old_results_are_forgotten(queue, monkeypatch):
    monkeypatch.setattr(module, "KEPT_ROWS", 1)
    for key in "abcd":
        queue.end(claimed(queue, key).id, "done", key)
    assert [key for key in "abcd" if queue.find(key, "ann")] == ["b", "c", "d"]
