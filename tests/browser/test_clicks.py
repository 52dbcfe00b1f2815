"""Nothing that the user does is lost or undone, however it falls against the page's redraws."""

from contextlib import contextmanager

import pytest
from selenium.webdriver import Keys

from tests.browser.test_reading import upload
from tests.services.uploads import monthly_csv

PICKING = "Correlograms to pick from"

_DELAY = """
    const prompt = window.fetch;
    const gate = new Promise((resolve) => {
        window.letAnswersIn = () => ((window.fetch = prompt), resolve());
    });
    window.fetch = (...request) => gate.then(() => prompt(...request));
"""
_CENTRE = """const box = arguments[0].getBoundingClientRect();
    return { x: box.left + box.width / 2, y: box.top + box.height / 2 };"""
_SWEEP_AND_CLICK = """
    const [passed, clicked] = arguments;
    const area = document.elementFromPoint(clicked.x, clicked.y);
    const send = (type, { x, y }) =>
        area.dispatchEvent(new MouseEvent(type, { clientX: x, clientY: y, bubbles: true }));
    send("mousemove", passed);
    for (const type of ["mousemove", "pointerdown", "mousedown", "pointerup", "mouseup"]) {
        send(type, clicked);
    }
"""
_COUNT_ANSWERS = """{
    const native = window.fetch;
    window.answers = 0;
    window.fetch = (...request) => native(...request).finally(() => window.answers++);
}"""


@contextmanager
def slow_server(page):
    """No request is answered until the block ends."""
    page.run(_DELAY)
    yield
    page.run("letAnswersIn()")
    page.settle()


def place_of(page, label):
    return page.run(_CENTRE, page.button(label))


def test_the_first_click_confirms_a_guess(page, tmp_path):
    upload(page, tmp_path, "year;x\n" + "".join(f"{1950 + x};10{x % 7}.070\n" for x in range(30)))
    page.click("#panel-guesses > button")
    page.press("100.07 is right")
    assert page.params["decimal"] == "point"
    assert not page.all("#panel-guesses > button")


@pytest.mark.parametrize(
    ("tab", "name", "value"),
    [("pattern", "regular", "ar[1]"), ("inputs", "regressor", "3"), ("batch", "by", "1")],
)
def test_a_list_keeps_and_shows_a_value_that_it_does_not_offer(page, tmp_path, tab, name, value):
    upload(page, tmp_path, monthly_csv(columns=("north", "south")))
    page.open(data=page.params["data"], tab=tab, **{name: value})
    assert page.params[name] == value
    assert value in page.control(name).text


def test_the_last_tick_in_a_list_can_be_taken_off(page, tmp_path):
    upload(page, tmp_path, monthly_csv(columns=("north", "south")))
    page.open(data=page.params["data"], tab="inputs", regressor="south")
    page.choose("regressor", "south")
    assert "regressor" not in page.params


def test_typing_counts_without_enter(page):
    page.open(data="airline", tab="fit")
    page.find('[data-control="model"][data-key=""] input').send_keys("(1,1,0)")
    page.wait_for_text("ar1")
    assert (page.params["model"], page.params["diff"]) == ("(1,1,0)", "1")


def test_an_order_is_stepped_down_and_up_from_the_model_that_was_given(page):
    page.open(data="airline", tab="fit", model="(0,1,2)")
    page.press("−", '[data-key="q"]')
    assert page.params["model"] == "(0,1,1)"
    page.press("−", '[data-key="p"]')
    page.enter("model", 2, key="p")
    page.press("+", '[data-key="p"]')
    assert page.params["model"] == "(3,1,1)"
    assert page.find('[data-key="p"] input').get_property("value") == "3"
    page.find('[data-key="p"] input').send_keys(Keys.DOWN)
    page.wait(lambda: page.params["model"] == "(2,1,1)")


def test_typing_outlasts_a_redraw_of_its_panel(page):
    page.open(data="airline")
    page.press("144 points. About")
    page.run(
        """const [box] = arguments;
        box.focus();
        document.execCommand("insertText", false, "6");
        Lagscope.redraw("period");""",
        page.find('[data-control="period"] input'),
    )
    page.wait_for_text("multiples of 6")
    assert page.find('[data-control="period"] input').get_property("value") == "6"


def test_quick_clicks_on_a_plot_and_a_button_all_count_in_order(page):
    page.open(data="cleveland", period=1, tab="build", pick=1)
    places = [page.place_of(PICKING, lag, trace=1) for lag in (3, 6, 3, 9)]
    places.append(place_of(page, "Add as an AR factor"))
    with slow_server(page):
        for at in places[:-1]:
            page.mouse("mouseMoved", at, button="none")
            page.click_at(at)
        page.click_at(places[-1])
        assert page.params.get("model") is None
        assert page.all("button[data-held]")
    assert page.params["model"] == "ar[1,6,9]"
    assert not page.all("[data-held]")


def test_a_click_straight_after_a_move_is_on_the_point_under_the_pointer(page):
    page.open(data="recruitment")
    passed, clicked = (page.place_of("Correlograms", lag, 0.1, trace=1) for lag in (20, 4))
    page.run(_SWEEP_AND_CLICK, passed, clicked)
    page.settle()
    assert page.params["lag"] == "4"


def test_a_click_on_a_plot_may_slip(page):
    page.open(data="recruitment")
    at = page.place_of("Correlograms", 4, 0.1, trace=1)
    slipped = {"x": at["x"] + 3, "y": at["y"] + 2}
    page.mouse("mousePressed", at)
    page.mouse("mouseMoved", slipped)
    page.mouse("mouseReleased", slipped)
    page.settle()
    assert page.params["lag"] == "4"


def test_a_tap_on_a_plot_counts_once(page):
    page.open(data="cleveland", period=1, tab="build")
    for event, points in (("touchStart", [page.place_of(PICKING, 6, trace=1)]), ("touchEnd", [])):
        touch = {"type": event, "touchPoints": points}
        page.driver.execute_cdp_cmd("Input.dispatchTouchEvent", touch)
    page.wait_for_text("Next factor: lag 6")
    assert page.params["pick"] == "6"


def test_a_stale_button_does_what_its_successor_offers(page):
    page.open(data="recruitment", lag=1)
    page.run("arguments[0].scrollIntoView({ block: 'center' })", page.button("Next"))
    at = place_of(page, "Next")
    with slow_server(page):
        for _ in range(3):
            page.click_at(at)
    assert page.params["lag"] == "4"


def test_an_offer_that_has_lapsed_is_not_taken_and_the_page_says_so(page):
    page.open(data="airline", transform="log", seasonal_diff=1)
    at = place_of(page, "Take this difference")
    with slow_server(page):
        page.run("Lagscope.change({ diff: 2 })")
        page.click_at(at)
    assert page.params["diff"] == "2"
    assert "“Take this difference” was not applied" in page.text("#status")


def test_a_waiting_click_is_dropped_when_its_view_is_left(page):
    page.open(data="airline", model="(1,1,0)", tab="fit")
    at = place_of(page, "Check the residuals")
    with slow_server(page):
        page.run("Lagscope.change({ transform: 'log' })")
        page.click_at(at)
        page.run("Lagscope.change({ tab: 'forecast' })")
    page.tab("Fit")
    assert (page.params["tab"], page.all("[data-held], #status p")) == ("fit", [])


def test_an_answer_does_not_move_a_button_that_is_being_pressed(new_page, server):
    page = new_page(server)
    page.driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": _COUNT_ANSWERS})
    page.open(data="airline")
    at, answers = place_of(page, "Take logs"), page.run("return answers")
    page.mouse("mousePressed", at)
    page.run("Lagscope.change({ diff: 1 })")
    page.wait(lambda: page.run("return answers") > answers)
    page.next_frame()
    assert place_of(page, "Take logs") == at
    page.mouse("mouseReleased", at)
    page.settle()
    assert (page.params["diff"], page.params["transform"]) == ("1", "log")


def test_a_button_that_is_replaced_under_the_pointer_still_works(page):
    page.open()
    report = """Lagscope.status("Sending", {
        progress: arguments[0], action: ["Cancel", () => (window.cancelled = true)] })"""
    page.run(report, 0.1)
    at = place_of(page, "Cancel")
    page.mouse("mousePressed", at)
    page.run(report, 0.2)
    page.mouse("mouseReleased", at)
    assert page.run("return window.cancelled")


def test_a_search_starts_on_coming_back_to_a_view_that_was_left_before_it_was_drawn(page):
    page.open(data="recruitment", period=1, end=100)
    with slow_server(page):
        page.run("Lagscope.change({ tab: 'suggest' })")
        page.find("#panel-suggest[aria-busy=true]")
        page.run("Lagscope.change({ tab: 'identify' })")
    page.tab("Suggestions")
    page.wait_for_text("Compare these")
    assert page.all("tr.highlight")
