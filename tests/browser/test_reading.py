import numpy as np
import pytest

from tests.analytics.reading.files import lines, workbook
from tests.shared_data import ROOT


def upload(page, tmp_path, content, name="data.csv"):
    file = tmp_path / name
    file.write_bytes(content if isinstance(content, bytes) else content.encode())
    page.open()
    page.upload(file)


def test_a_panel_asks_which_series_and_the_answer_is_in_the_link(page, tmp_path):
    rows = (
        f"{land},{1950 + at},{at % 5 + base}"
        for land, base in (("Fiji", 0), ("a=b", 50))
        for at in range(30)
    )
    upload(page, tmp_path, lines("Report", "land,year,value", *rows))
    assert "several series" in page.text()
    page.choose("where", "a=b", key="land")
    assert page.params["where"] == "land=a=b"
    assert page.traces("Series as read")[0]["y"][:2] == [50, 51]
    assert "above the data were skipped (line 1)" in page.text()
    assert "a=b" in page.control("where", "land").text


def test_a_guess_is_stated_on_every_tab_and_can_be_overridden(page, tmp_path):
    upload(page, tmp_path, lines("year;x", *(f"{1950 + at};10{at % 7}.070" for at in range(30))))
    assert "but could be 100070" in page.text("#panel-guesses > button")
    page.click("#panel-guesses > button")
    page.press("See how the file was read")
    page.choose("decimal", "Comma")
    assert page.traces("Series as read")[0]["y"][0] == 100070
    assert page.params["decimal"] == "comma"


def test_a_further_column_is_mentioned_without_a_caution(page, tmp_path):
    upload(page, tmp_path, lines("year,a,b", *(f"{1950 + x},{x % 7},{x % 5}" for x in range(30))))
    page.tab("Data")
    assert "The file also has 'b'" in page.text("main .finding.info")
    assert not page.all("main .finding.caution") and "That is right" not in page.text()
    page.press("Dates, numbers and layout")
    page.choose("gaps", "Close them up")
    assert page.params["gaps"] == "close" and "Close them up" in page.control("gaps").text


def test_a_sheet_can_be_chosen(page, tmp_path):
    book = workbook(A=[[at % 5] for at in range(30)], B=[[at % 7] for at in range(40)])
    upload(page, tmp_path, book, "book.xlsx")
    page.choose("sheet", "B")
    assert "40 points" in page.text("#header")


def test_cells_pasted_from_a_spreadsheet(page):
    page.open()
    page.press("Paste data")
    text = lines(*(f"Jan {1990 + at}\t{at % 4},5" for at in range(20)))
    page.run("arguments[0].value = arguments[1]", page.find("dialog textarea"), text)
    page.press("Open", "dialog")
    page.wait_for_text("20 years, 1990 to 2009", "#header")


def test_a_million_points_are_thinned_for_drawing_alone(page, tmp_path):
    values = np.random.default_rng(0).standard_normal(1_000_000).round(2)
    values[654_321] = 40
    page.waits_for_advice = False
    upload(page, tmp_path, "\n".join(map(str, values.tolist())))
    assert "1,000,000 points." in page.text()
    assert 40 in page.traces("Working series")[0]["y"]
    page.point_at("Working series", 500_000)
    zoom = "Plotly.relayout(arguments[0], {'xaxis.range[0]': 1000, 'xaxis.range[1]': 1100})"
    page.run(zoom, page.plot("Working series"))
    page.wait(lambda: set(range(1000, 1100)) <= set(page.traces("Working series")[0]["x"]))
    for tab in ("data", "inverse", "explore", "fit", "check", "inputs", "forecast", "export"):
        page.run("Lagscope.change({ tab: arguments[0], model: '(1,0,0)', lag: 1 })", tab)
        page.settle()
        assert not page.all("main .problem"), tab
    sizes = """return performance.getEntriesByType('resource')
        .filter((e) => /_dash-update/.test(e.name)).map((e) => e.decodedBodySize)"""
    assert 0 < max(page.run(sizes)) < 1_000_000


def test_a_log_of_sales_proposes_zeros_until_they_are_taken(page):
    page.open()
    page.upload(ROOT / "tests/data/situations/absent_zero_days.csv")
    page.tab("Forecast")
    assert "203 times of 358 had no row" in page.text("#panel-guesses > button")
    page.click("#panel-guesses > button")
    page.press("Read them as zero", "#guesses")
    assert (page.params["gaps"], page.text("#panel-guesses > button")) == ("zero", "")
    assert "missing" not in page.text("#header")


def test_an_undated_series_is_given_its_first_date(page, tmp_path):
    upload(page, tmp_path, lines("y", *(str(at % 5) for at in range(36))))
    page.tab("Data")
    page.enter("first_date", "1990-01")
    assert "36 months, 1990-01 to 1992-12" in page.text("#header")


def test_closed_hours_take_no_room_on_the_time_axis(page):
    page.open()
    page.upload(ROOT / "tests/data/situations/office_hours.csv")
    times = ["2024-01-05 15:00", "2024-01-05 16:00", "2024-01-08 09:00", "2024-01-08 10:00"]
    steps = np.diff([page.place_of("Working series", time)["x"] for time in times])
    assert steps == pytest.approx(steps[0], abs=0.05)
    assert steps[0] > 1
