import multiprocessing
import threading

from dash.testing.wait import until

from analytics.settings import Settings
from services.jobs.pool import LocalPool
from services.tasks import TASKS

SLOW = Settings.from_params({"data": "co2", "origins": 100})


def test_a_job_is_cancelled_a_dead_worker_is_reported_and_the_pool_goes_on(open_workspace):
    jobs = open_workspace(workers=1).jobs

    def reached(condition, task="backtest", settings=SLOW):
        return until(lambda: condition(job := jobs.watch(task, settings, "ann")) and job, 120)

    jobs.start("backtest", SLOW, "ann")
    reached(lambda job: job.total)
    jobs.cancel("backtest", SLOW, "ann")
    assert reached(lambda job: not job.active).state == "cancelled"

    jobs.start("backtest", SLOW, "ann")
    reached(lambda job: job.total)
    for worker in multiprocessing.active_children():
        worker.kill()
    assert "worker stopped" in reached(lambda job: not job.active).outcome["message"]

    quick = Settings.from_params({"data": "airline", "transform": "log"})
    jobs.start("suggest", quick, "ann")
    found = reached(lambda job: not job.active, "suggest", quick).outcome
    assert str(TASKS["suggest"].decode(found).models[0].model) == "(0,1,1)(0,1,1)[12]"


def test_a_backtest_drops_those_that_it_supersedes_and_is_not_refused(open_workspace, monkeypatch):
    monkeypatch.setattr(LocalPool, "wake", lambda pool: None)
    jobs = open_workspace().jobs

    def left_after(asked):
        for settings in asked:
            jobs.start("backtest", settings, "ann")
        return [jobs.watch("backtest", settings, "ann") is not None for settings in asked]

    jobs.start("backtest", SLOW, "bob")
    jobs.start("events", SLOW, "ann")
    assert left_after([SLOW.changed({"origins": n}) for n in range(2, 7)]) == [False] * 4 + [True]
    others = [
        SLOW.changed({"data": x}) for x in ("airline", "caffeine", "seatbelts", "recruitment")
    ]
    assert left_after(others) == [False, False, True, True]
    assert jobs.watch("backtest", SLOW, "bob").active
    assert jobs.watch("events", SLOW, "ann").active


def test_no_thread_is_made_before_there_is_work(open_workspace, monkeypatch):
    """A server may fork first, and on Python 3.13.0 a thread made before that cannot start."""
    made = []
    monkeypatch.setattr(threading.Thread, "__init__", lambda thread, **_: made.append(thread))
    open_workspace()
    assert made == []


def test_a_slow_fit_does_not_wait_behind_a_search(open_workspace):
    jobs = open_workspace(workers=1).jobs
    endless = Settings.from_params({"data": "co2", "origins": 100, "horizon": 1})
    jobs.start("backtest", endless, "ann")
    until(lambda: jobs.watch("backtest", endless, "ann").total, 120)
    named = Settings.from_params({"data": "airline", "model": "(0,1,1)"})
    jobs.start("fit", named, "bob")
    until(lambda: jobs.watch("fit", named, "bob") is None, 120)
    assert jobs.watch("backtest", endless, "ann").state == "running"
