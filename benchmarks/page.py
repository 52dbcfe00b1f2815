"""What a user waits for in Chromium: a redraw, a link in a new browser, and the first upload.

The bare Dash app has the same figures, ready-made. Each of Lagscope's is computed afresh.

Usage: python -m benchmarks.page
"""

import logging
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import urlencode

import pandas as pd

from benchmarks.bare_dash import serve_bare
from benchmarks.speed import simulated
from benchmarks.stopwatch import pause, time_click, time_link, time_upload
from tests.browser.page import Page
from tests.browser.server import Server
from tests.client import Client

POINTS = 1000
PERIOD = 12
ORDERS = ("1", "2", "3", "0")
REDRAW_ROUNDS = 10
LINKS = 7
UPLOADS = 3
REST_SECONDS = 0.4
BROWSER_START_SECONDS = 1  # A browser that has just opened is still busy with itself.
READING_SECONDS = 3

_GRAPHS = """return [...document.querySelectorAll(".js-plotly-plot")].map((plot) => ({
    figure: JSON.parse(JSON.stringify({ data: plot.data, layout: plot.layout })),
    style: { width: plot.offsetWidth, height: plot.offsetHeight } }))"""


def new_series(server: Server, number: int) -> dict[str, Any]:
    """The parameters of a series that the server has stored, and has never analysed."""
    values = simulated(POINTS + number, PERIOD)[number:]
    params = Client(server.url).upload("\n".join(map(str, values)).encode())
    return {**params, "period": PERIOD}


def redraws(server: Server, folder: Path) -> tuple[float, float]:
    """From a click on the differences, in Lagscope and then in the bare app."""
    ours, bare = [], []
    with Page(server.url, folder, flags=()) as page, Page(server.url, folder, flags=()) as other:
        page.open(**new_series(server, 0))
        ready = dict.fromkeys(ORDERS, page.run(_GRAPHS))
        time_link(other, serve_bare(ready, ORDERS[-1]))
        for round in range(REDRAW_ROUNDS + 1):
            page.run("Lagscope.open(arguments[0])", new_series(server, round))
            page.settle()
            for order in ORDERS:
                pause(page, REST_SECONDS)
                mine = time_click(page, f'[data-control="diff"] [value="{order}"]')
                page.settle()
                ready[order] = page.run(_GRAPHS)
                pause(other, REST_SECONDS)
                theirs = time_click(other, f'#diff [value="{order}"]')
                # The first round warms both up, and the last order has been seen before.
                if round and order != ORDERS[-1]:
                    ours.append(mine)
                    bare.append(theirs)
    return median(ours), median(bare)


def links(server: Server, folder: Path) -> tuple[float, float]:
    """Each in a browser of its own, with nothing cached, from a server that has had visitors."""
    ours, bare = [], []
    for round in range(LINKS):
        link = f"{server.url}/?{urlencode(new_series(server, 100 + round))}"
        with Page(server.url, folder, flags=()) as page:
            pause(page, BROWSER_START_SECONDS)
            ours.append(time_link(page, link))
            page.settle()
            bare_url = serve_bare({"0": page.run(_GRAPHS)}, "0")
        with Page(bare_url, folder, flags=()) as page:
            pause(page, BROWSER_START_SECONDS)
            bare.append(time_link(page, bare_url))
    return median(ours), median(bare)


def first_upload(folder: Path) -> float:
    """Of a dated file, to a new server from a new browser, once the first screen has been read."""
    with Server(folder) as server, Page(server.url, folder, flags=()) as page:
        file = folder / "monthly.csv"
        months = pd.date_range("1940-01-01", periods=POINTS, freq="MS", name="month")
        pd.Series(simulated(POINTS, PERIOD), months, name="value").to_csv(file)
        page.visit(server.url)
        pause(page, READING_SECONDS)
        return time_upload(page, file)


def report(what: str, ours: float, base: float, base_name: str) -> None:
    print(f"{what}: {ours:,.0f} ms, {ours / base:.2f} times the {base:,.0f} ms of {base_name}")


def main(folder: Path) -> None:
    with Server(folder) as server:
        redraw, bare_redraw = redraws(server, folder)
        report("A redraw", redraw, bare_redraw, "bare Dash")
        report("A link in a new browser", *links(server, folder), "bare Dash")
    upload = median(first_upload(folder / f"new-{round}") for round in range(UPLOADS))
    report("The first upload", upload, redraw, "a redraw")


if __name__ == "__main__":
    logging.getLogger("waitress").setLevel(logging.ERROR)
    with TemporaryDirectory() as folder:
        main(Path(folder))
