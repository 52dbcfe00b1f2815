"""Retakes the manual's screenshots: `make screenshots`."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from services.examples import EXAMPLES
from tests.browser.page import Page
from tests.browser.server import Server

IMAGES = Path(__file__).parent / "images"
DIFFERENCED = {"data": "airline", "transform": "log", "diff": 1, "seasonal_diff": 1}
AIRLINE = {**DIFFERENCED, "model": "(0,1,1)(0,1,1)[12]", "calendar": "none"}
SEATBELTS = {"data": "seatbelts", "column": "drivers", "transform": "log"}
LINKS: dict[str, dict[str, object]] = {
    "identify": {**DIFFERENCED, "calendar": "none"},
    "spans": {**DIFFERENCED, "data": "restaurants", "leave_out": "2020-03..2021-06"},
    "fit": {**AIRLINE, "tab": "fit"},
    "forecast": {**AIRLINE, "tab": "forecast"},
    "inverse": {"data": "cleveland", "period": 1, "tab": "inverse"},
    "effects": {
        **SEATBELTS,
        "model": "(0,1,3)(0,1,1)[12]",
        "regressor": "law",
        "cross_column": "law",
        "tab": "inputs",
    },
    "relations": {
        **SEATBELTS,
        "diff": 1,
        "seasonal_diff": 1,
        "related": ["front", "rear"],
        "tab": "relations",
    },
    "lab": {"tab": "lab"},
}
SENT_BACK = {
    **LINKS["spans"],
    "model": AIRLINE["model"],
    "tab": "forecast",
    "title": "Restaurant sales for the budget",
    "note": "Please check how much of 2020 and 2021 to leave out.",
    "label": "2020-03..2021-06=Lockdown",
    "was": "leave_out=2020-03..2020-06",
}
SHOP = Path(__file__).parents[1] / "tests/data/faults/shop.csv"
ASSUMING = {
    "column": "sales",
    "regressor": ["price", "adspend", "promo"],
    "model": "(1,0,0)(0,1,1)[12]",
    "future_values": ["price=2025-01: 3.4 3.4 3.6", "adspend=2025-01..2025-12: 1250000"],
    "horizon": 12,
    "tab": "forecast",
}


def _untidy_file() -> str:
    """Simulated sales as a German spreadsheet saves them, with a title, a note and a gap."""
    steps = np.arange(84)
    noise = np.random.default_rng(0).normal(size=(2, len(steps)))
    sales = 100 + 0.5 * steps + 20 * np.sin(steps * np.pi / 6) + 2 * noise[0]
    months = pd.period_range("2015-01", periods=len(steps), freq="M").strftime("%m.%Y")
    table = pd.DataFrame({"Monat": months, "Umsatz": sales, "Kosten": 60 + 3 * noise[1]}).round(1)
    table.loc[30, "Umsatz"] = np.nan
    rows = table.to_csv(index=False, sep=";", decimal=",", na_rep="..")
    return f"Shop sales, monthly\n\n{rows}Source: simulated\n"


def scenes(page: Page, folder: Path) -> Iterator[str]:
    """Brings the page to each picture in turn, and gives its name."""

    def upload(name: str, text: str) -> None:
        (folder / name).write_text(text, "utf-8")
        page.upload(folder / name)

    # This comes first, or the airline example would be the analysis that is offered.
    page.open()
    lines = EXAMPLES["airline"].content().decode().splitlines(keepends=True)
    upload("september.csv", "".join(lines[:-3]))
    page.open(**{**AIRLINE, "data": page.params["data"]})
    upload("december.csv", "".join(lines))
    page.press("Keep the analysis")
    yield "news"

    for name, params in LINKS.items():
        page.open(**params)
        if page.all("#reasoning"):
            page.press("Close", "#reasoning")
        yield name

    page.open(**SENT_BACK)
    page.press("Disruptions", "#reasoning")
    yield "sent-back"

    page.open(data="seatbelts", tab="batch", apart="true", for_all="horizon=12")
    page.press("Model every series")
    page.find("main table")
    yield "batch"

    page.open(**AIRLINE, tab="backtest", compare="(1,1,0)(0,1,1)[12];transform=log")
    page.press("Close", "#reasoning")
    page.press("Run the backtest")
    page.find("main table")
    yield "backtest"

    upload("shop.csv", SHOP.read_text("utf-8"))
    page.open(data=page.params["data"], **ASSUMING)
    page.press("Close", "#reasoning")
    yield "assumptions"

    upload("sales.csv", _untidy_file())
    page.tab("Data")
    yield "data"

    page.resize(1440, 1300)
    page.open(data="caffeine", period=5, tab="pattern")
    yield "pattern"


def main() -> None:
    with TemporaryDirectory() as name:
        folder = Path(name)
        with Server(folder / "home") as server, Page(server.url, folder / "downloads") as page:
            for scene in scenes(page, folder):
                page.run("document.activeElement.blur(); scrollTo(0, 0)")
                page.mouse("mouseMoved", {"x": 0, "y": 0}, button="none")
                page.settle()
                page.driver.save_screenshot(IMAGES / f"{scene}.png")


if __name__ == "__main__":
    main()
