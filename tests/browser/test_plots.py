"""Axes, zooming, picking lags, and the lab's controls."""

import pytest
from selenium.webdriver import ActionChains, Keys

from components.figures.base import figure
from tests.browser.test_room import PHONE

_TICKS = """const place = document.body.appendChild(document.createElement("div"));
    return Plotly.newPlot(place, arguments[0]).then(() => {
        const ticks = [...place.querySelectorAll(".ytick text")].map((tick) => tick.textContent);
        place.remove();
        return ticks;
    });"""
# A timer that is set later, and for longer, fires after any that a click has set.
_AFTER_TIMERS = "return new Promise((resolve) => setTimeout(resolve, 400))"


def x_range(page, title):
    return page.run("return arguments[0].layout.xaxis.range", page.plot(title))


def test_axes_write_numbers_as_people_do(page):
    page.open(data="airline")
    for values, expected in (
        ([0, 2.6e5], "250,000"),
        ([0, 2.6e6], "2.5M"),
        ([0, 3e9], "3B"),
        ([0, 3e-5], "0.00003"),
        ([-3e-7, 3e-7], "−2e−7"),
    ):
        ticks = page.run(_TICKS, figure([{"y": values}]))
        assert {"0", expected} <= set(ticks)


def test_a_double_click_unzooms_and_opens_no_lag(page):
    page.open(data="recruitment")
    whole = x_range(page, "Correlograms")
    start, end = (page.place_of("Correlograms", lag, 0.1, trace=1) for lag in (2, 12))
    page.mouse("mouseMoved", start, button="none")
    for event, at in (("mousePressed", start), ("mouseMoved", end), ("mouseReleased", end)):
        page.mouse(event, at)
    page.find(".graph.zoomed")
    ActionChains(page.driver).double_click(page.plot("Correlograms")).perform()
    page.run(_AFTER_TIMERS)
    assert x_range(page, "Correlograms") == whole
    assert "lag" not in page.params


def test_the_forecast_opens_on_the_latest_past_and_offers_the_rest(page):
    page.open(data="recruitment", model="(2,0,0)", horizon=12, tab="forecast")
    opening, first = x_range(page, "Forecast"), page.traces("Forecast")[0]["x"][0]
    page.press("Table", '[aria-label="Forecast"]')
    assert len(page.all(".graph-table tbody tr")) == 60 + 12
    page.press("Close", ".graph-table")
    page.press("Whole past")
    assert x_range(page, "Forecast")[0][:10] == first != opening[0][:10]
    page.press("Reset zoom")
    assert x_range(page, "Forecast") == opening


def test_picks_are_typed_or_clicked_on_the_iacf_and_carried_to_build(page):
    page.open(data="cleveland", period=1, tab="inverse")
    page.press("Build from lags 1 and 6")
    assert "Next factor: lags 1 and 6" in page.text()
    page.travel(-1)
    page.enter("pick", "1-3 9")
    for lag in (2, 6):
        page.point_at("IACF", lag, 0, trace=1, click=True)
    assert page.params["pick"] == ["1", "3", "9", "6"]
    page.press("Build from")
    assert "Next factor: lags 1, 3, 6 and 9" in page.text()


def test_a_typed_coefficient_is_used_as_it_is_shown(page):
    page.open(tab="lab", lab_model="(0,0,1)")
    for value in (1.5, 0.555):
        page.enter("lab_fix", value, key="ma1")
        page.click(".lab h2")
        shown = [box.get_property("value") for box in page.all(".lab-coefficient input")]
        assert shown == [str(value)]
        acf = page.traces("Exact correlograms")[0]["y"][0]
        assert acf == pytest.approx(value / (1 + value**2), abs=1e-5)
    page.enter("lab_fix", "half", key="ma1")
    assert "does not give a coefficient a value" in page.text()


def test_a_phone_shows_a_plot_above_the_labs_sliders(page):
    page.resize(*PHONE)
    page.open(tab="lab")
    box = "return arguments[0].getBoundingClientRect().toJSON()"
    plot = page.run(box, page.plot("Exact correlograms"))
    controls = page.run(box, page.find(".lab > :first-child"))
    assert 0 < plot["top"] < controls["top"] - 250
    assert page.run(box, page.all("[role=slider]")[-1])["bottom"] < PHONE[1]


def test_a_second_period_goes_from_the_lab_to_the_season_plots_with_the_focus(page):
    page.waits_for_advice = False
    page.open(tab="lab", lab_model="(0,0,0)(1,0,0)[4](1,0,0)[12]", lab_length=120)
    page.button("Send to Identify").send_keys(Keys.ENTER)
    page.wait_for_text("120 points.")
    assert (page.params["period"], page.params["second_period"]) == ("4", "12")
    assert page.run("return document.activeElement.id") == "main"
    page.tab("Trend and season")
    assert len(page.traces("Second season plot")[0]["x"]) == 12
    assert {"Season 4", "Season 12"} < {one["name"] for one in page.traces("STL decomposition")}
