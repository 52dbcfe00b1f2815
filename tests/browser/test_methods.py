"""The papers' views, the search, the lab and the guides."""

import pytest
from selenium.webdriver import Keys

from components.guides import GUIDES
from tests.browser.test_main_job import drawn


def test_the_pattern_is_read_in_words_and_one_click_fits_it(page):
    page.open(data="caffeine", period=5, tab="pattern")
    assert "lags 6, 7 and 11 are seasonal echoes of lags 1 and 2" in page.text()
    page.choose("regular", "AR(2)")
    refined = drawn(page, "Overlay", "Parts of the overlay")
    page.choose("pattern", "Paper's")
    assert drawn(page, "Overlay", "Parts of the overlay") != refined
    page.choose("diff", "1")
    page.press("Fit (2,1,0)", ".view-pattern")
    assert page.params["tab"] == "fit"
    assert "sma1" in page.text()


def test_a_click_on_a_lag_opens_its_scatter_plots(page):
    page.open(data="recruitment")
    page.point_at("Correlograms", 2, 0.3, trace=1, click=True)
    assert "19.8%" in page.text()
    assert len(page.traces("Forward against backward errors")[0]["x"]) == 451


def test_a_click_sets_the_order_of_the_iacf(page):
    page.open(data="cleveland", period=1, tab="inverse")
    page.point_at("Residual variance by order", 3, 0.2, click=True)
    assert "order 3 is too low" in page.text()


def test_a_model_is_built_from_clicked_lags_and_a_step_undone(page):
    page.open(data="cleveland", period=1, tab="build")
    for lag in (1, 5, 6):
        page.point_at("Correlograms to pick from", lag, 0, trace=1, click=True)
    assert "lag 5 may be only the interaction of lags 1 and 6" in page.text()
    page.press("Unpick")
    page.press("Add as an AR factor")
    assert "white noise" in page.text()
    page.enter("pick", "2, 9")
    page.press("Add as an MA factor")
    assert page.params["model"] == "ar[1,6] ma[2,9]"
    page.press("Undo ma[2,9]")
    assert page.params["model"] == "ar[1,6]"


def test_advice_then_a_search_then_a_comparison(page):
    page.open(data="airline", tab="explore")
    page.press("Take logs", ".view-explore")
    page.press("Apply that")
    page.tab("Suggestions")
    assert page.find("tr.highlight th").text == "(0,1,1)(0,1,1)[12]"
    page.press("Compare these")
    page.wait_for_text("has the lowest BIC")
    page.press("Pin", "tr.highlight")
    assert page.params["compare"] == "(0,1,1)(0,1,1)[12];transform=log"


def test_both_order_tables_are_clickable(page):
    page.open(data="recruitment", tab="orders")
    page.click('[aria-label="Extended autocorrelations"] .best')
    assert page.params["model"] == "(2,0,0)(1,0,1)[12]"  # With the Interpretation's seasonal part.
    page.travel(-1)
    page.click('[aria-label="BIC by order"] tbody tr:nth-child(2) td:nth-child(3) button')
    assert page.params["model"] == "(1,0,1)(1,0,1)[12]"


def test_the_lab_follows_its_sliders_and_triangle_and_sends_its_simulation(page):
    page.open(tab="lab", lab_model="(1,0,0)", lab_fix="ar1=0.5")
    page.find('[data-key="ar1"] [role=slider]').send_keys(Keys.RIGHT, Keys.RIGHT)
    page.wait(lambda: page.params["lab_fix"] == "ar1=0.52")
    page.settle()
    assert drawn(page, "ACF", "Exact correlograms")[:2] == pytest.approx([0.52, 0.52**2])
    page.press("Damped cycle")
    page.point_at("Triangle of ar1 and ar2", 1.5, 0.5, click=True)
    assert "Not stationary" in page.text()
    page.point_at("Triangle of ar1 and ar2", -0.5, -0.5, click=True)
    assert page.params["lab_fix"] == ["ar1=-0.5", "ar2=-0.5"]
    page.enter("lab_length", 500)
    simulated = page.traces("Simulated series")[0]["y"]
    page.press("Send to Identify")
    page.wait_for_text("500 points.")
    assert page.traces("Working series")[0]["y"] == pytest.approx(simulated)


def test_the_lab_starts_from_the_fitted_model_and_its_sliders_show_their_values(page):
    page.open(data="airline", transform="log", model="(0,1,1)(0,1,1)[12]", tab="fit")
    page.press("Try it in the lab")
    values = [box.get_property("value") for box in page.all(".lab-coefficient input")]
    assert values == ["-0.402", "-0.557"]
    assert len(page.traces("Simulated series")[0]["y"]) == 144
    exact = drawn(page, "ACF", "Exact correlograms")
    assert exact[0] == pytest.approx(-0.402 / (1 + 0.402**2), abs=1e-5)
    page.press("Damped cycle")
    page.press("Start from (0,1,1)(0,1,1)[12]")
    assert drawn(page, "ACF", "Exact correlograms") == exact


@pytest.mark.parametrize("name", GUIDES)
def test_a_guide_can_be_followed_to_its_end(page, name):
    page.open()
    page.press(f"Guide: {GUIDES[name].title}")
    for number in range(1, len(GUIDES[name].steps)):
        assert f"step {number} of" in page.text(".guide")
        assert not page.all("main .problem")
        page.press("Next", ".guide")
    page.press("Finish")
    assert not page.all(".guide, main .problem")
