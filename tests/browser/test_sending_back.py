"""An analysis goes to a colleague with its reasoning, and comes back changed."""

import base64
import re
from xml.etree import ElementTree

from tests.browser.test_next_step import STRIP
from tests.cli.test_words import HOSTILE

AIRLINE = {"data": "airline", "transform": "log", "model": "(0,1,1)(0,1,1)[12]"}


def shared_link(page):
    page.press("Share link")
    link = page.find('#share [aria-label="Link"]').get_property("value")
    page.press("Close", "#share")
    return link


def test_title_note_send_change_and_send_back(page, new_page, server):
    page.open(data="restaurants")
    assert not page.all("#reasoning")
    page.press("Take all", STRIP)
    page.tab("Forecast")
    span = page.params["leave_out"]
    page.run("""window.asked = [];
        const plain = window.fetch;
        window.fetch = (to, options) => (asked.push(String(to)), plain(to, options));""")
    page.click(".summary")
    page.enter("title", HOSTILE)
    page.enter("label", "<i>Lockdown", span)
    page.find("#share textarea[aria-label=Note]").send_keys("Too steep?\n<b>Say.")
    page.press("Close", "#share")
    assert not [address for address in page.run("return asked") if "_job" in address]
    assert not page.all("#received")
    sent = shared_link(page)

    other = new_page(server)
    other.visit(sent)
    assert other.text(".summary strong") == HOSTILE
    assert HOSTILE in other.driver.title
    assert other.text(".own-note") == "Too steep?\n<b>Say."
    assert other.text(".annotation-text") == "<i>Lockdown"
    assert not other.all("#page :is(img, b, i)")
    other.run("arguments[0].click()", other.find(".tool-svg"))
    drawn = ElementTree.parse(other.downloaded("forecast.svg")).getroot()
    assert HOSTILE in ["".join(one.itertext()) for one in drawn.iterfind(".//{*}text")]
    assert "not as advised" not in other.text("#reasoning")
    other.press("Disruptions <i>Lockdown", "#reasoning")
    assert "far off the series' course" in other.text("#reasoning")

    other.choose("transform", "None")
    other.enter("horizon", 6)
    changes = other.text("#received")
    assert "Transform: log → none\nHorizon: not set → 6" in changes
    assert re.search(r"The model (was|is still) .* totals [\d,]+, where it was [\d,]+", changes)

    page.visit(shared_link(other))
    assert page.text("#received") == changes
    assert "Transform none not as advised" in page.text("#reasoning")
    page.press("Go back")
    assert not page.all("#received")
    assert (page.params["transform"], "horizon" in page.params) == ("log", False)


def test_changes_count_from_the_latest_link_and_outlast_a_reload(page):
    page.open(**AIRLINE, tab="forecast", horizon=6, was="horizon=")
    arrived = page.params
    page.driver.refresh()
    page.settle()
    page.enter("level", 90)
    assert page.text("#received li") == "Level: 95 → 90"
    page.press("Go back")
    assert page.params == arrived
    page.enter("horizon", 9)
    assert page.text("#received li") == "Horizon: 6 → 9"
    page.press("Put this away")
    page.enter("horizon", 10)
    assert "was" not in page.params


def test_a_title_past_its_limit_is_kept_and_the_limit_is_said(page):
    page.open(**AIRLINE)
    page.press("Share link")
    page.enter("title", "x" * 130)
    assert "120 characters at most, and has 130" in page.text("#share")
    assert page.params["title"] == "x" * 130
    assert page.all(".graph")


def test_the_reports_answer_is_one_page_of_a4_or_letter_with_the_longest_words(page):
    page.open(**AIRLINE, tab="export", title="Sales " * 20, note="A long note on it.\n" * 52)
    page.press("Save the report")
    page.driver.get(page.downloaded("*-report.html").as_uri())
    page.wait(lambda: len(page.all(".js-plotly-plot")) == len(page.all(".plot")))
    page.run("document.querySelectorAll('body > :not(#answer)').forEach((one) => one.remove())")
    for width, height in ((8.27, 11.69), (8.5, 11)):
        paper = {"paperWidth": width, "paperHeight": height}
        pdf = base64.b64decode(page.driver.execute_cdp_cmd("Page.printToPDF", paper)["data"])
        assert len(re.findall(rb"/Type /Page\b", pdf)) == 1
