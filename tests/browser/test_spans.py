"""Leaving a span out on the page, and what the sidebar says of automatic choices."""

import pytest

RESTAURANTS = {"data": "restaurants", "transform": "log", "diff": 1, "seasonal_diff": 1}
AIRLINE = "(0,1,1)(0,1,1)[12]"


def drag(page, title, first, last, y=0):
    start, end = (page.place_of(title, x, y) for x in (first, last))
    page.mouse("mouseMoved", start, button="none")
    page.mouse("mousePressed", start)
    page.mouse("mouseMoved", end)
    page.mouse("mouseReleased", end)
    page.find(".graph.zoomed")


def lag_1(page, title="Correlograms"):
    return next(trace for trace in page.traces(title) if trace["name"] == "ACF")["y"][0]


def shaded(page, title):
    script = "return arguments[0].layout.shapes.filter((shape) => shape.name === 'Left out')"
    return [(one["x0"][:7], one["x1"][:7]) for one in page.run(script, page.plot(title))]


def test_a_lockdown_is_dragged_out_fitted_and_sent_to_a_colleague(page, new_page, server):
    page.open(**RESTAURANTS)
    assert lag_1(page) == pytest.approx(0.14, abs=0.005)
    assert page.text().count("A few points decide") == 1
    assert lag_1(page, "Correlograms without the disruptions") == pytest.approx(-0.5, abs=0.05)

    drag(page, "Working series", "2020-02-15", "2021-06-15")
    page.press("Leave out", ".graph.zoomed")
    assert page.params["leave_out"] == "2020-03..2021-06"
    assert lag_1(page) == pytest.approx(-0.5, abs=0.05)
    assert shaded(page, "Working series") == [("2020-02", "2021-06")]
    assert "Left out" in [trace["name"] for trace in page.traces("Working series")]
    assert "A few points decide" not in page.text()

    page.tab("Fit")
    page.enter("model", AIRLINE)
    assert "From 2020-03 to 2021-06, sales came to" in page.text()
    colleague = new_page(server)
    colleague.visit(page.link)
    assert colleague.text("[data-panel=estimates]") == page.text("[data-panel=estimates]")
    assert shaded(colleague, "Fitted against observed") == [("2020-02", "2021-06")]


def test_a_span_is_typed_moved_and_put_back(page):
    page.open(**RESTAURANTS, model=AIRLINE, tab="check")
    page.enter("leave_out", "2008-10, 2021-06..2020-03")
    assert "ends before it starts" in page.control("leave_out").text
    page.press("Swap its ends")
    drag(page, "Residuals", "2020-02-15", "2020-12-15")
    page.press("Move the span here", ".graph.zoomed")
    assert page.params["leave_out"] == ["2008-10", "2020-03..2020-12"]
    page.press("Put back", "#sidebar")
    assert "leave_out" not in page.params
    assert "The model is poor" in page.text()


def test_a_stretch_of_an_undated_series_is_left_out_by_position(page):
    page.open(data="cleveland", period=1)
    drag(page, "Working series", 99.5, 130.5)
    page.press("Leave out", ".graph.zoomed")
    ends = [int(end) for end in page.params["leave_out"].split("..")]
    assert ends == pytest.approx([100, 130], abs=1)  # A pixel is wider than a step.


def test_the_sidebar_says_that_a_forecast_chooses_and_can_overrule_it(page):
    page.open(data="airline")
    assert "None" in page.control("transform").text
    page.tab("Forecast")
    assert "Automatic" in page.control("transform").text
    assert page.text("[data-control=diff] [aria-pressed=true]") == "Auto"
    assert "log(passengers)" in page.text()
    page.choose("transform", "None")
    assert page.params["transform"] == "none"
    assert "log(passengers)" not in page.text()
