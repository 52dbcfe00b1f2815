"""`show` from callers of every kind, with real servers and workers."""

import os
import pty
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import urlsplit

import pandas as pd
import psutil
import pytest
from dash.testing.wait import until

import lagscope
from services.links import settings_from_link
from tests.client import Client
from tests.shared_data import ROOT

AIRLINE = "(0,1,1)(0,1,1)[12]"
SCRIPT = f"""import os, lagscope
print("ran", flush=True)
page = lagscope.show({str(ROOT / "services/example_data/airline.csv")!r}, transform="log")
print(page.url, flush=True)
"""


def visit(url):
    parts = urlsplit(url)
    return Client(f"http://{parts.netloc}"), settings_from_link(url).to_params()


def finished(url, task):
    client, params = visit(url)
    client.job("start", task, params)
    job = client.wait_for(task, params)
    assert job["state"] == "done", job
    return client, params


def assert_ended(processes):
    def running(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    assert processes
    until(lambda: not any(map(running, processes)), 60)


@pytest.fixture(autouse=True)
def temporary(tmp_path, monkeypatch):
    """Where a page keeps its data. The browser is a command that does nothing."""
    folder = tmp_path / "temporary"
    folder.mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setenv("BROWSER", "true")
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    return folder


def test_two_pages_at_once_leave_nothing_behind(airline, temporary, monkeypatch):
    monkeypatch.setenv("LAGSCOPE_HOST", "0.0.0.0")
    monkeypatch.setenv("LAGSCOPE_DATABASE_URL", f"sqlite:///{temporary}/team.db")
    earlier, handler = set(psutil.Process().children(True)), signal.getsignal(signal.SIGTERM)
    panel = pd.concat({"A": airline, "B": airline}, names=["shop"])
    with (
        ThreadPoolExecutor() as pool,
        pool.submit(lagscope.show, panel, open_browser=False).result() as other,
        lagscope.show(airline, transform="log", model=AIRLINE, open_browser=False) as page,
    ):
        client, params = finished(page.url, "advice")
        assert (params["diff"], params["seasonal_diff"], params["tab"]) == ("1", "1", "fit")
        assert "244.70" in client.panel("estimates", params)
        exported = lagscope.analyse(
            airline, **{n: params[n] for n in params.keys() - {"data", "tab"}}
        )
        assert exported.fit().loglik == pytest.approx(244.70, abs=0.01)
        assert page.url.startswith("http://127.0.0.1:") and page.url in repr(page)
        processes = set(psutil.Process().children(True)) - earlier
        page.close()
        assert "closed" in page._repr_html_()
        socket.create_server(("127.0.0.1", urlsplit(page.url).port)).close()
        client, params = visit(other.url)
        assert "144 months" in client.panel("summary", params | {"where": "shop=B"})
    assert_ended(processes)
    assert signal.getsignal(signal.SIGTERM) == handler
    assert not list(temporary.iterdir())
    assert not Path(os.environ["LAGSCOPE_HOME"]).exists()


@pytest.mark.parametrize("ending", ["ends", "is killed"])
def test_a_script_without_a_guard_runs_once_and_takes_its_page_with_it(ending, tmp_path, temporary):
    (tmp_path / "app.py").write_text(SCRIPT + "input()")
    (tmp_path / "cli.py").write_text("raise SystemExit('not ours')")
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, "app.py"], cwd=tmp_path, text=True, **pipes) as script:
        assert script.stdout.readline() == "ran\n"
        client, params = finished(script.stdout.readline().strip(), "suggest")
        assert AIRLINE in client.panel("suggest", params)
        processes = psutil.Process(script.pid).children(True)
        if ending == "is killed":
            script.kill()
        printed, said = script.communicate("\n", 120)
    assert printed == ""
    if ending == "ends":
        assert (
            said == "Lagscope closes with the script. To keep it open, call wait() on the page.\n"
        )
    assert_ended(processes)
    assert not list(temporary.iterdir())


def test_at_a_terminal_a_script_keeps_its_page_until_it_is_interrupted():
    keyboard, terminal = pty.openpty()
    code = f"import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n{SCRIPT}"
    with subprocess.Popen(
        [sys.executable, "-c", code], stdin=terminal, stderr=subprocess.PIPE, text=True
    ) as script:
        url = script.stderr.readline().split()[-1]
        client, params = visit(url)
        assert "144 months" in client.panel("summary", params)
        processes = psutil.Process(script.pid).children(True)
        script.send_signal(signal.SIGINT)
        assert script.stderr.read() == "Press Ctrl+C to stop it.\n"
    assert script.returncode == 0
    assert_ended(processes)
    os.close(keyboard)
    os.close(terminal)


def test_a_port_in_use_is_refused(airline, temporary):
    with (
        socket.create_server(("127.0.0.1", 0)) as taken,
        pytest.raises(lagscope.InputError, match=r"in use.*port="),
    ):
        lagscope.show(airline, port=taken.getsockname()[1], open_browser=False)
    assert not list(temporary.iterdir())


@pytest.mark.parametrize(
    "options", [{"port": -1}, {"column": "z"}, {"model": "("}, {"dif": 1}, {"start": "2050"}]
)
def test_bad_options_start_nothing(airline, options, monkeypatch):
    monkeypatch.delattr(subprocess, "Popen")
    with pytest.raises(lagscope.InputError):
        lagscope.show(airline, **options)


def test_no_worker_inherits_the_pipe_that_the_server_waits_on(airline, temporary):
    """On Windows, a process would hang as it started."""
    earlier = set(psutil.Process().children(True))
    with lagscope.show(airline, open_browser=False) as page:
        finished(page.url, "suggest")
        started = set(psutil.Process().children(True)) - earlier
        if not Path("/proc/self/fd").exists():
            pytest.skip("This needs /proc")
        inputs = {str(Path(f"/proc/{one.pid}/fd/0").readlink()) for one in started}
    assert len(started) > 1 and inputs == {os.devnull}


def test_waiting_never_blocks_on_the_process_without_a_limit(airline, temporary, monkeypatch):
    """On Windows, Ctrl+C could not interrupt that."""
    page, wait, limits = lagscope.show(airline, open_browser=False), subprocess.Popen.wait, []

    def interrupt(seconds):
        monkeypatch.setattr(time, "sleep", sleep)
        raise KeyboardInterrupt

    def recorded(process, timeout=None):
        limits.append(timeout)
        return wait(process, timeout or 0)

    sleep = time.sleep
    monkeypatch.setattr(subprocess.Popen, "wait", recorded)
    monkeypatch.setattr(time, "sleep", interrupt)
    page.wait()
    assert "closed" in repr(page) and None not in limits
