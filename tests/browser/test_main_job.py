"""Upload, prepare, read, fit, check and share, as an analyst does."""

import numpy as np
import pytest
from statsmodels.tsa.stattools import acf

from services.examples import EXAMPLES
from tests.browser.server import Server
from tests.samples import example

AIRLINE = "(0,1,1)(0,1,1)[12]"
ASKED_FOR_A_FIT = "return document.getElementById('panel-estimates').dataset.answered"


def drawn(page, name, graph="Correlograms"):
    return next(trace["y"] for trace in page.traces(graph) if trace["name"] == name)


def test_from_an_upload_to_a_link_that_outlives_the_server(new_page, tmp_path):
    file = tmp_path / "airline.csv"
    file.write_bytes(EXAMPLES["airline"].content())
    with Server(tmp_path / "server") as server:
        page = new_page(server)
        page.visit(server.url)
        page.upload(file)
        assert "144 months, 1949-01 to 1960-12" in page.text("#header")
        assert "Monthly dates, so period 12." in page.text("#sidebar")
        assert drawn(page, "ACF")[:5] == pytest.approx(acf(example("airline"))[1:6], abs=1e-4)

        page.choose("transform", "Log")
        page.choose("diff", "1")
        page.choose("seasonal_diff", "1")
        logs = np.diff(np.log(example("airline")))
        expected = acf(logs[12:] - logs[:-12], nlags=12)[1:]
        assert drawn(page, "ACF")[:12] == pytest.approx(expected, abs=1e-4)
        assert len(drawn(page, "Partial pattern")) == len(drawn(page, "IACF"))
        bottom = page.run(
            "return arguments[0].getBoundingClientRect().bottom", page.plot("Correlograms")
        )
        assert bottom <= 900

        page.tab("Fit")
        page.enter("model", AIRLINE)
        assert all(figure in page.text() for figure in ("−0.4018", "−0.5569", "244.70"))
        assert drawn(page, "Model", "Model and sample correlograms")[0] == pytest.approx(
            -0.4018 / (1 + 0.4018**2), abs=1e-3
        )
        page.tab("Residual checks")
        assert "look like white noise" in page.text()
        assert len(page.all("main .graph")) == 6

        page.press("Share link")
        link = page.find("#share [data-link]").get_property("value")
        assert link == page.link
        assert "only on this computer" in page.text("#share")
        requests = page.run("return performance.getEntriesByType('resource').map((e) => e.name)")
        assert all(address.startswith(server.url) for address in requests)
        page.driver.get("about:blank")

        server.stop()
        server.start()
        other = new_page(server)
        other.visit(link)
        assert f"residuals of {AIRLINE}" in other.text()
        other.press("The tests")
        assert "23.91" in other.text()
        assert "Log" in other.control("transform").text
        other.driver.get("about:blank")


def test_columns_range_trend_and_period_follow_their_controls(page, tmp_path):
    file = tmp_path / "two.csv"
    rows = (f"{1900 + at},{at % 7},{at * at + at % 3}" for at in range(60))
    file.write_text("\n".join(["year,a,b", *rows]))
    page.open()
    page.upload(file)
    assert not page.all("#panel-guesses > button")
    page.choose("column", "b")
    page.enter("start", "1910")
    page.enter("end", "1949")
    assert page.traces("Working series")[0]["y"] == [at * at + at % 3 for at in range(10, 50)]
    page.press("More options")
    page.choose("detrend", "Remove a quadratic")
    page.enter("period", 3)
    assert max(np.abs(page.traces("Working series")[0]["y"])) < 1.2
    page.press("40 points. About")
    assert "multiples of 3" in page.text()
    page.choose("time", "None")
    assert "60 points" in page.text("#header")


def test_the_orders_the_text_and_the_sidebar_stay_in_step(page):
    page.open(data="caffeine", period=5, tab="fit")
    page.choose("diff", "1")
    page.enter("model", 1, key="p")
    page.enter("model", 1, key="Q")
    assert page.params["model"] == "(1,1,0)(0,0,1)[5]"
    page.press("Method and fixed")
    page.choose("method", "Least squares")
    page.choose("constant", "Yes")
    assert "0.313" in page.text(".equation")
    page.enter("fix", 0.5, key="ar1")
    assert "0.500" in page.text(".equation")
    page.enter("fix", "", key="ar1")
    page.enter("model", "ar[1,3] ma[5]")
    assert page.params["diff"] == "0"
    assert "ar3" in page.text()


def test_hover_and_zoom_are_shared_without_a_request(page):
    page.open(data="recruitment")
    count = """return performance.getEntriesByType("resource")
        .filter((entry) => /update/.test(entry.name)).length"""
    before = page.run(count)
    start = page.point_at("Correlograms", 2, 0.1, trace=1)
    page.wait(lambda: "IACF" in page.text(".hoverlayer") and "PACF" in page.text(".hoverlayer"))
    page.mouse("mousePressed", start)
    for shift in (100, 200):
        page.mouse("mouseMoved", {**start, "x": start["x"] + shift})
    page.mouse("mouseReleased", {**start, "x": start["x"] + 200})
    page.find(".graph.zoomed")
    assert page.run("return arguments[0].layout.xaxis.range[1]", page.plot("Correlograms")) < 20
    assert page.run(count) == before


def test_back_forward_and_reload(page):
    page.open(data="airline")
    page.choose("diff", "1")
    page.tab("Fit")
    page.travel(-1)
    assert "131" not in page.text() and "143 points" in page.text()
    page.travel(-1)
    assert "144 points" in page.text()
    page.travel(1)
    page.driver.refresh()
    page.settle()
    assert "143 points" in page.text()
    assert page.find('[data-control="diff"] [aria-pressed=true]').get_attribute("value") == "1"


def test_quick_changes_end_on_the_last_and_hidden_tabs_do_no_work(page):
    page.open(data="airline", model=AIRLINE, tab="fit")
    page.tab("Identify")
    asked = page.run(ASKED_FOR_A_FIT)
    page.run("for (const diff of [0, 2, 3, 0, 1, 2]) Lagscope.change({ diff })")
    page.settle()
    assert "130 points" in page.text()
    assert page.run(ASKED_FOR_A_FIT) == asked
