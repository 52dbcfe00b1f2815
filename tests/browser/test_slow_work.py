"""Slow work on a real server, whose workers are held still wherever a test must see it wait."""

import socket
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from urllib.parse import urlencode

import numpy as np
import pandas as pd
import pytest
from dash.testing.wait import until

from tests.browser.server import Server
from tests.client import Client
from tests.samples import arma, with_gaps

POINTS = 100_000


@pytest.fixture(scope="module")
def long_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("data") / "load.csv"
    values = with_gaps(arma([1, -0.6], [1, 0.3], POINTS), 0.01).round(3)
    hours = pd.date_range("2001-01-01", periods=POINTS, freq="h", name="hour")
    pd.Series(values, hours, name="load").to_csv(path)
    return path


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture(scope="module")
def params(server, long_file):
    return Client(server.url).upload(long_file.read_bytes(), "load.csv")


def in_store(server, statement):
    with closing(sqlite3.connect(server.home / "lagscope.sqlite", 30)) as store, store:
        return store.execute(statement).fetchall()


def fits_under_way(server):
    where = "task = 'fit' AND state IN ('queued', 'running')"
    return sorted(
        row[0] for row in in_store(server, f"SELECT params->>'model' FROM jobs WHERE {where}")
    )


@contextmanager
def busy_workers(server):
    """Meanwhile each new job stands as if a worker had it, and so never ends."""
    in_store(
        server,
        "CREATE TRIGGER busy AFTER INSERT ON jobs BEGIN "
        "UPDATE jobs SET state = 'running', heartbeat = 9e9 WHERE id = NEW.id; END",
    )
    try:
        yield
    finally:
        in_store(server, "DROP TRIGGER busy")
        in_store(
            server, "UPDATE jobs SET state = 'queued' WHERE state = 'running' AND heartbeat = 9e9"
        )


@pytest.fixture
def page(server, new_page):
    page = new_page(server)
    page.waits_for_advice = page.waits_for_slow_work = False
    return page


def test_a_slow_fit_shows_once_is_dropped_when_superseded_and_can_be_cancelled(
    server, page, params
):
    with busy_workers(server):
        page.open()  # With a link's analysis, the page would go on fitting that too, to compare.
        page.run("Lagscope.open(arguments[0])", {**params, "tab": "fit", "model": "(3,0,1)"})
        page.wait_for_text("Fitting the model…")
        assert len(page.all(".view-fit .job")) == 1

        page.tab("Data")  # The waiting panel is out of view when its settings change.
        page.run("Lagscope.change({model: '(2,0,1)'})")
        until(lambda: fits_under_way(server) == [], 60)
        page.tab("Fit")
        until(lambda: fits_under_way(server) == ["(2,0,1)"], 60)

        page.press("Cancel", ".view-fit")
        page.wait_for_text("Cancelled before it finished.")
        assert fits_under_way(server) == []
    page.press("Try again", ".view-fit")
    page.wait_for_text("Log-likelihood")
    page.wait_for_text("The model against the data")
    page.tab("Residual checks")
    page.wait_for_text("Verdict")


def test_a_slow_download_can_be_cancelled_and_otherwise_ends_in_its_file(server, page, params):
    page.open(**params, tab="data")
    address = "export/residuals?" + urlencode(params | {"model": "(1,0,2)"})
    make = "Lagscope.element('a', { href: arguments[0], download: '' }, 'Residuals')"
    link = page.run(f"return document.querySelector('main').appendChild({make})", address)
    with busy_workers(server):
        link.click()
        page.wait(lambda: "Residuals: Fitting the model…" in page.text("#status"))
        page.press("Cancel", "#status")
        until(lambda: fits_under_way(server) == [], 60)
    link.click()
    assert len(pd.read_csv(page.downloaded("load-residuals.csv"))) == POINTS


def test_a_download_keeps_its_fit_when_the_page_moves_on_and_hides_no_refusal(server, page, params):
    with busy_workers(server):
        page.open(**params, tab="export", model="(2,0,2)")
        page.button("Residuals", ".view-export").click()
        page.wait(lambda: "Residuals: Fitting the model…" in page.text("#status"))
        before = in_store(server, "SELECT id FROM jobs WHERE task = 'fit' AND state = 'running'")

        page.run("Lagscope.change({model: '(0,1,1)(0,1,1)[24]', end: '2001-01-01 20:00'})")
        page.wait(lambda: not page.all("[aria-busy=true]"))
        page.button("Forecasts", ".view-export").click()
        page.wait(lambda: "Nothing was saved." in page.text("#status"))
        assert set(before) <= set(in_store(server, "SELECT id FROM jobs"))
    page.downloaded("load-residuals.csv")
    assert "Nothing was saved." in page.text("#status")
    assert ["400" in line for line in page.console()] == [True]


def test_a_refused_download_says_why(page):
    page.visit(f"{page.url}/any/path?data=airline&tab=export&model=(0,1,1)&start=1960-11")
    page.click(page.button("Residuals", ".view-export"))
    page.wait_for_text("Nothing was saved. The series has 2 values", "#status")
    assert ["400" in line for line in page.console()] == [True]
    assert list(page.downloads.iterdir()) == []


def test_eight_waiting_downloads_hold_up_nothing_and_end_in_their_files(server, params):
    client = Client(server.url)

    def download(number):
        query = params | {"model": "(3,0,1)", "end": f"2012-0{number}-01"}
        return client.session.get(f"{server.url}/export/residuals", params=query, timeout=600)

    with ThreadPoolExecutor(8) as pool:
        with busy_workers(server):
            answers = pool.map(download, range(1, 9))
            until(lambda: len(fits_under_way(server)) == 8, 120)
            assert "Correlograms" in Client(server.url).panel("identify", {"data": "airline"})
            assert b"ok" in server.get("/healthz")
        files = [answer.text for answer in answers]
    assert all(text.startswith("time,") for text in files)
    assert np.all(np.diff([text.count("\n") for text in files]) >= 0)
    assert files[0].count("\n") > 96_000


def test_a_download_whose_caller_has_left_is_dropped(server, params):
    target = "/export/residuals?" + urlencode(params | {"model": "(4,0,1)"})
    with busy_workers(server):
        with socket.create_connection(("127.0.0.1", server.port)) as caller:
            caller.sendall(f"GET {target} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n".encode())
            until(lambda: fits_under_way(server) == ["(4,0,1)"], 60)
        until(lambda: fits_under_way(server) == [], 60)
