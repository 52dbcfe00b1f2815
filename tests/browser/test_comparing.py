"""Compare lists each model that was fitted, once, and loses none."""

from selenium.webdriver import Keys

AIRLINE = "(0,1,1)(0,1,1)[12]"


def tried(page):
    return page.run("return Lagscope.get('tried') ?? []")


def type_and_pause(page, *keys, model):
    page.find('[data-control="model"][data-key=""] input').send_keys(*keys)
    page.wait(lambda: page.params.get("model") == model)
    page.settle()


def test_the_advisers_model_and_one_typed_on_forecast_outlast_back(page):
    page.open(data="airline")
    page.press("Take all")
    (advised,) = tried(page)
    assert advised.startswith(page.params["model"])
    page.tab("Forecast")
    page.enter("model", "(1,1,0)")
    page.enter("model", "(1,1,0")
    both = tried(page)
    assert [entry.partition(";")[0] for entry in both] == [advised.partition(";")[0], "(1,1,0)"]

    page.travel(-2)
    assert ("model" in page.params, page.params["tried"]) == (False, both)
    page.tab("Fit", "Compare")
    page.wait_for_text("(1,1,0)", ".view-compare table")
    page.press("Clear all")
    assert tried(page) == []
    page.travel(-1)
    assert tried(page) == both


def test_a_link_is_not_fitted_on_identify_until_it_is_changed(page):
    page.open(data="airline", model=AIRLINE)
    page.tab("Partial pattern")
    assert page.run("return document.getElementById('panel-record').dataset.answered") == ""
    page.choose("transform", "Log")
    assert tried(page) == [f"{AIRLINE};transform=log"]


def test_pauses_in_typing_leave_only_the_finished_models(page):
    page.waits_for_advice = False
    page.open(data="airline", tab="compare")
    type_and_pause(page, "(0,1,1)", model="(0,1,1)")
    assert tried(page) == ["(0,1,1)"]
    type_and_pause(page, "(0,1", model="(0,1,1)(0,1")
    assert "lacks a ')'" in page.text()
    type_and_pause(page, ",1)", model="(0,1,1)(0,1,1)")
    type_and_pause(page, "[12]", model=AIRLINE)
    assert tried(page) == [AIRLINE]
    type_and_pause(page, Keys.BACKSPACE * 6, "2)[12]", model="(0,1,1)(0,1,2)[12]")
    assert tried(page) == [AIRLINE, "(0,1,1)(0,1,2)[12]"]


def test_rows_say_what_differs_and_a_mark_leads_to_a_caution(page):
    page.waits_for_advice = False
    entries = ["(0,2,1);transform=log", "(0,1,1);transform=log;event=pulse:1950-03", "(1,0,0);x"]
    page.open(data="airline", tab="compare", compare=entries, label="pulse:1950-03=<b>Fair")
    page.wait_for_text("with the pulse '<b>Fair'")
    shown = page.text(".view-compare")
    assert (shown.count("on logs"), "undoes a difference" in shown) == (1, False)
    assert "(1,0,0) with a damaged setting cannot be fitted here." in shown
    page.click('[aria-label="See the caution on (0,2,1)"]')
    assert (page.params["model"], page.params["tab"]) == ("(0,2,1)", "check")
