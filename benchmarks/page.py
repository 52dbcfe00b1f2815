"""From a change of differencing to the redrawn correlograms, beside a bare Dash app.

The bare app returns the same figures, ready-made. Each of Lagscope's is computed afresh.

Usage: python -m benchmarks.page
"""

import logging
import socket
import statistics
import threading
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from dash import Dash, Input, Output, dcc, html
from waitress import create_server

from benchmarks.speed import simulated
from components.figures.base import CONFIG
from tests.browser.page import Page
from tests.browser.server import Server

POINTS = 1000
ROUNDS = 8
ORDERS = ("1", "2", "3", "0")

_TIMED_CLICK = """
    const [selector, done] = arguments;
    const heights = () => String([...document.querySelectorAll(".js-plotly-plot .bars path")]
        .slice(0, 3).map((bar) => bar.getAttribute("d")));
    const before = heights();
    const start = performance.now();
    document.querySelector(selector).click();
    const look = () => {
        const now = heights();
        if (now && now !== before) setTimeout(() => done(performance.now() - start));
        else requestAnimationFrame(look);
    };
    look();
"""
_FIGURES = """return [...document.querySelectorAll(".js-plotly-plot")].map((plot) => ({
    figure: JSON.parse(JSON.stringify({ data: plot.data, layout: plot.layout })),
    style: { width: plot.offsetWidth, height: plot.offsetHeight } }))"""


def serve_bare(ready: dict[str, list[dict[str, Any]]]) -> str:
    app, config = Dash("bare", assets_ignore=".*"), dict[str, Any](CONFIG)
    graphs = [dcc.Graph(id=f"g{at}", config=config, **one) for at, one in enumerate(ready["0"])]  # type: ignore[arg-type]
    app.layout = html.Div([dcc.RadioItems(list(ORDERS), "0", id="diff"), *graphs])
    app.callback([Output(f"g{at}", "figure") for at in range(len(graphs))], Input("diff", "value"))(
        lambda order: [one["figure"] for one in ready[order]]
    )
    listener = socket.create_server(("127.0.0.1", 0))
    threading.Thread(target=create_server(app.server, sockets=[listener]).run, daemon=True).start()
    return f"http://127.0.0.1:{listener.getsockname()[1]}"


def timed(page: Page, control: str, order: str) -> float:
    page.driver.execute_async_script("setTimeout(arguments[0], 400)")
    return page.driver.execute_async_script(_TIMED_CLICK, f'{control} [value="{order}"]')


def main(folder: Path) -> None:
    ours: list[float] = []
    bare: list[float] = []
    with (
        Server(folder) as server,
        Page(server.url, folder) as page,
        Page(server.url, folder) as other,
    ):
        page.open()
        for round in range(ROUNDS + 1):
            file = folder / f"{round}.csv"
            file.write_text("\n".join(map(str, simulated(POINTS + round, 12)[round:])))
            page.upload(file)
            page.enter("period", 12)
            times, ready = [], {}
            for order in ORDERS:
                times.append(timed(page, '[data-control="diff"]', order))
                page.settle()
                ready[order] = page.run(_FIGURES)
            if not round:
                other.driver.get(serve_bare(ready))
                other.find(".bars path")
            others = [timed(other, "#diff", order) for order in ORDERS]
            if round:  # The first round warms both up, and the last order has been seen before.
                ours += times[:-1]
                bare += others[:-1]
    medians = statistics.median(ours), statistics.median(bare)
    print(
        f"Lagscope {medians[0]:.0f} ms, bare Dash {medians[1]:.0f} ms: "
        f"{medians[0] / medians[1]:.2f} times"
    )


if __name__ == "__main__":
    logging.getLogger("waitress").setLevel(logging.ERROR)
    with TemporaryDirectory() as folder:
        main(Path(folder))
