"""The grid of future values."""

import pandas as pd
from selenium.webdriver import Keys

from tests.shared_data import ROOT

SHOP = ROOT / "tests/data/faults/shop.csv"
MODEL = {"column": "sales", "model": "(0,0,0)(0,1,1)[12]"}


def cell(page, column, date):
    return page.find(f'[data-grid] input[aria-label^="{column} at {date},"]')


def paste(page, column, date, text):
    script = """const [cell, text] = arguments, clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", text);
        cell.focus();
        cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));"""
    page.run(script, cell(page, column, date), text)
    page.settle()


def shown(page, column):
    """Each date's text and source, as they are on show."""
    script = """return [...document.querySelectorAll(`[data-grid] input[name^="${arguments[0]}="]`)]
        .map((x) => [x.closest("tr").cells[0].textContent, [x.value, x.nextSibling.textContent]])"""
    return {date: tuple(pair) for date, pair in page.run(script, column)}


def forecasts(page):
    """The first twelve rows of the forecast."""
    return page.text(".forecasts tbody tr").splitlines()[:12]


def test_a_year_of_pasted_prices_stays_on_its_dates_when_the_range_ends_early(page, tmp_path):
    table = pd.read_csv(SHOP).assign(price=lambda shop: (1000 * shop.price).round() + 0.25)
    table.to_csv(tmp_path / "shop.csv", index=False)
    page.open()
    page.upload(tmp_path / "shop.csv")
    page.open(data=page.params["data"], **MODEL, regressor="price", tab="forecast", end="2023-12")
    from_the_file = forecasts(page)
    page.enter("end", "")
    assert shown(page, "price")["2025-01"] == ("3,330.25", "held")

    prices = {f"2025-{month:02}": f"{3400.5 + 10 * month:,}" for month in range(1, 13)}
    paste(page, "price", "2025-01", "".join(f"$\xa0{x}0\r\n" for x in prices.values()))
    pasted = {date: (text, "typed") for date, text in prices.items()}
    assert pasted.items() <= shown(page, "price").items()

    page.enter("end", "2023-12")
    real = {x.month: (f"{x.price:,}", "file") for x in table[-12:].itertuples()}
    assert shown(page, "price") == real | pasted
    assert forecasts(page) == from_the_file and len(from_the_file) == 12

    page.click(cell(page, "price", "2025-01"))
    page.driver.switch_to.active_element.send_keys(Keys.DELETE, Keys.ENTER)
    page.settle()
    assert shown(page, "price")["2025-01"] == ("3,330.25", "held")
    assert page.driver.switch_to.active_element == cell(page, "price", "2025-02")
    page.press("Clear what was typed")
    assert "future_values" not in page.params and not page.console()


def test_a_link_is_dated_quietly_and_what_is_refused_is_kept(page):
    page.open()
    page.upload(SHOP)
    page.open(
        data=page.params["data"],
        **MODEL,
        regressor=["price", "adspend"],
        future_values=["price=3.5 3.6", "adspend=lots"],
        horizon=3,
        tab="data",
    )
    assert "price=2025-01..2025-02 [sales, monthly]: 3.5 3.6" in page.params["future_values"]
    assert "was" not in page.params

    page.tab("Forecast")
    assert "'lots' is not a number" in page.text() and shown(page, "price")["2025-02"][0] == "3.6"
    page.press("Clear them")
    assert "future_values=adspend=lots" in page.params["was"]

    block = "3.7\t1,250,000\t1\n3.8\t1,300,000\t2\n"
    paste(page, "price", "2025-02", block)
    assert "3 columns of values" in page.text(".refusal")
    box = page.find(".refusal textarea")
    assert box.get_property("value") == block
    page.run("arguments[0].value = arguments[0].value.replace(/\\t\\d$/gm, '')", box)
    page.press("Try it again")
    assert shown(page, "adspend")["2025-03"] == ("1,300,000", "typed")
    assert "pasted" not in page.params and not page.all(".refusal")
