"""Slips that must lose nothing."""

from tests.analytics.reading.files import lines, workbook
from tests.browser.test_reading import upload
from tests.client import Client
from tests.services.uploads import monthly_csv

MODEL = "(0,1,1)(0,1,1)[12]"
FIELD = "dialog.question textarea"


def paste(page, text):
    """Press Ctrl+V outside any box."""
    script = """const clipboardData = new DataTransfer();
        clipboardData.setData("text", arguments[0]);
        const event = new ClipboardEvent("paste", { clipboardData, bubbles: true });
        document.body.dispatchEvent(event)"""
    page.run(script, text)
    page.settle()


def test_recent_keeps_the_model_through_a_slip_and_a_click_on_its_upload(page, tmp_path):
    upload(page, tmp_path, monthly_csv(60))
    page.run("Lagscope.change({ title: '<b>Budget</b>', tab: 'fit' })")
    page.enter("model", MODEL)
    page.enter("model", "(0,1")
    page.press("Recent")
    page.wait_for_text(MODEL, "#recent")
    page.press("data.csv", "#recent")
    assert "model" not in page.params
    page.press("Lagscope")
    page.wait_for_text("<b>Budget</b>\ndata.csv · sales · 60 months, 2001-01 to 2005-12")
    page.press("<b>Budget</b>", "main")
    assert page.params["model"] == MODEL


def test_a_deletion_says_what_goes_and_back_does_not_show_it(page, tmp_path):
    upload(page, tmp_path, monthly_csv(60))
    page.choose("diff", "1")
    page.press("Recent")
    page.wait_for_text("Where you left off", "#recent")
    page.press("Delete", "#recent")
    question = page.text("dialog.question")
    for words in ("sales · 60 months, 2001-01 to 2005-12", "uploaded ", "with its analysis"):
        assert words in question
    page.press("Delete", "dialog.question")
    page.wait_for_text("Nothing yet", "#recent")
    page.press("Close", "#recent")
    page.travel(-1)
    assert "was deleted on" in page.text()
    assert not page.all("main .graph")
    assert "data.csv" not in page.text("#header")


def test_only_a_table_or_a_link_is_opened_by_a_paste_outside_a_box(page):
    page.open(data="airline", model="(1,1,0)")
    before = page.params
    for text in (MODEL, "0,1,1", "ar[1,12,13] ma[1,2]", "450, 460, 470", f"{MODEL} on logs\n" * 3):
        paste(page, text)
        assert page.params == before
        assert "Nothing was changed" in page.text("#status")
    paste(page, lines(*(f"{1990 + at}\t{at % 4}" for at in range(20))))
    page.wait_for_text("20 years, 1990 to 2009", "#header")


def test_a_paste_that_fails_keeps_its_text(page):
    page.open()
    cut_short = f"{page.url}/#lagscope=1.eJyrVg"
    paste(page, cut_short)
    assert "link" in page.find("dialog.question .problem").text
    page.press("Open", "dialog.question")
    page.press("Cancel", "dialog.question")
    page.press("Paste data")
    assert page.find(FIELD).get_property("value") == cut_short
    assert ["400" in message for message in page.console()] == [True, True]


def test_another_sheet_drops_the_column_that_it_lacks_and_back_restores_it(page, tmp_path):
    def sheet(*names):
        return [["year", *names], *([1990 + at, at * at % 7, at * at % 5] for at in range(30))]

    upload(page, tmp_path, workbook(A=sheet("a", "b"), B=sheet("x", "y")), "book.xlsx")
    page.choose("column", "b")
    page.choose("sheet", "B")
    assert "column" not in page.params
    assert page.traces("Working series") and not page.all("main .problem")
    page.travel(-1)
    assert page.params["column"] == "b"


def test_only_an_upload_that_brings_settings_counts_as_received(page, server, tmp_path):
    data = Client(server.url).upload(monthly_csv())["data"]
    project = Client(server.url).session.get(f"{server.url}/project?v=1&data={data}&diff=1")
    page.open()
    page.run("window.arrivals = []; Lagscope.received = () => arrivals.push(Lagscope.get('diff'))")
    for name, content in (("plain.csv", monthly_csv()), ("sent.lagscope", project.content)):
        (tmp_path / name).write_bytes(content)
        page.upload(tmp_path / name)
    assert page.run("return arrivals") == ["1"]
