"""Every series of a file, on the page."""

import csv
import io
import subprocess
import sys

import psutil
import pytest
from dash.testing.wait import until

from tests.batches import kill_workers
from tests.browser.server import Server
from tests.browser.test_reading import upload
from tests.client import Client
from tests.services.uploads import monthly_csv
from tests.shared_data import ROOT

TABLE = ".view-batch"
NAMES = ("north", "<b>south</b>", "low")


def wide_file():
    """The last column crosses zero, so it has no logs."""
    lines = monthly_csv(60, columns=NAMES[:2]).decode().split()
    lows = (line.split(",")[1] for line in monthly_csv(60, 1, NAMES[2:], 0).decode().split())
    return "\n".join(map(",".join, zip(lines, lows, strict=True)))


def model_them(page):
    page.press("Model every series")
    page.wait_for_text("Save every forecast")


def save(page, label, pattern):
    page.press(label, "main")
    file = page.downloaded(pattern)
    content = file.read_bytes()
    file.unlink()
    return content


def rows_of(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))[1:]


def cells(page, name):
    row = next(row for row in page.all(f"{TABLE} tbody tr") if row.text.startswith(name))
    return page.run("return [...arguments[0].cells].map((cell) => cell.innerText)", row)


def open_row(page, name):
    page.press(name, f"{TABLE} tbody")
    page.wait_for_text("The numbers")


@pytest.mark.parametrize("model", ["", "(0,1,1)(0,1,1)[12]"])
def test_the_download_equals_each_series_opened_by_itself(page, tmp_path, model):
    upload(page, tmp_path, wide_file())
    page.tab("Data", "All its series")
    page.enter("for_all", model, "model")
    page.choose("transform", "Log")
    page.press("Apply to all")
    model_them(page)
    page.enter("for_all", 4, "horizon")
    page.enter("for_all", 80, "level")
    page.wait_for_text("are 80% intervals")
    assert page.all("tbody th")[0].text.startswith("low\nFell back on the automatic forecast")
    assert page.text().count("Fell back") == 1
    drawn = "return arguments[0].map((image) => image.naturalWidth > 0 && image.alt !== '')"
    assert page.run(drawn, page.all(f"{TABLE} img")) == [True] * 3
    whole = save(page, "Save every forecast", "all-data-forecasts.csv")

    one_by_one = []
    for name in NAMES:
        _, _, first, last, words, _ = cells(page, name)
        open_row(page, name)
        assert words.splitlines()[0] in page.text(".view-forecast")
        assert not page.all("#reasoning")  # Nobody sent it.
        steps = [row.text.split() for row in page.all('[aria-label="Forecasts"] tbody tr')]
        shown = ["{1}\n{2} to {3}".format(*step) for step in (steps[0], steps[-1])]
        assert shown == [first.strip(), last.strip()]
        own = rows_of(save(page, "Save all 4", "data-forecasts.csv"))
        one_by_one += [[name, *row[:4], "mean" if name == "low" else "median"] for row in own]
        page.tab("Data", "All its series")
    assert rows_of(whole) == one_by_one

    options = ["--transform", "log", "--model", model, "--horizon", "4", "--level", "80"]
    command = [sys.executable, ROOT / "app.py", "batch", "data.csv", *options, "-o", "out.csv"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert (tmp_path / "out.csv").read_bytes() == whole


def test_work_on_one_series_leaves_the_table_as_it_was(page, tmp_path):
    rows = (
        f"{2001 + at},{shop},{20 + at * at % 7 + len(shop)},{at * at % 11}"
        for shop in ("x", "yy")
        for at in range(20)
    )
    upload(page, tmp_path, "\n".join(["year,shop,sales,returns", *rows]))
    page.choose("transform", "Log")
    page.press("All its series", "main")
    assert "Set for the open series only: Transform: log." in page.text()
    model_them(page)
    table = page.text(f"{TABLE} .card")
    assert "2 series. " in table and "logs" not in table
    assert "also has 'returns'" in table and not page.all(f"{TABLE} .finding.caution")

    page.run("Lagscope.change({ title: 'Shop x', note: 'Of x', label: ['pulse:2010=Fire'] })")
    page.settle()
    open_row(page, "yy")
    assert page.params["where"] == "shop=yy"
    assert not page.params.keys() & {"title", "note", "label"}
    page.driver.back()
    page.wait_for_text("Save every forecast")
    assert page.text(f"{TABLE} .card") == table

    open_row(page, "yy")
    page.enter("model", "(1,1,0)")
    page.enter("horizon", 3)
    page.enter("end", 2015)
    page.choose("column", "returns")
    page.run("Lagscope.change({ event: ['pulse:2010'], gaps: 'zero' })")
    page.tab("Data", "All its series")
    assert page.text(f"{TABLE} .card") == table
    page.visit(page.link)
    assert page.text(f"{TABLE} .card") == table
    assert page.params["model"] == "(1,1,0)"


def test_a_link_of_release_1_sets_every_series_and_that_can_be_undone(page, tmp_path):
    upload(page, tmp_path, wide_file())
    page.open(data=page.params["data"], tab="batch", transform="log", model="(1,1,0)")
    model_them(page)
    assert cells(page, "north")[4].splitlines()[:2] == ["(1,1,0)", "60 values · logs"]
    table = page.text(f"{TABLE} .card")
    page.tab("Identify")
    page.choose("transform", "None")
    page.tab("Data", "All its series")
    assert page.text(f"{TABLE} .card") == table

    page.press("Transform: log", "main")
    model_them(page)
    assert cells(page, "north")[4].splitlines()[:2] == ["(1,1,0)", "60 values"]
    assert "Fell back" not in page.text()


def test_a_choice_of_rows_can_be_applied_unless_it_singles_out_a_series(page, tmp_path):
    rows = (
        f"{2001 + at},{a},{b},{at * at % 7 + ord(a) + 2 * ord(b)}"
        for a in "NS"
        for b in "xy"
        for at in range(20)
    )
    upload(page, tmp_path, "\n".join(["year,region,shop,sales", *rows]))
    page.tab("Data", "All its series")
    page.choose("where", "N", "region")
    assert "only: Rows: region=N." in page.text()
    page.choose("where", "x", "shop")
    assert "Apply to all" not in page.text()


def test_bad_settings_are_refused_before_any_work(page):
    page.open(data="seatbelts", tab="batch")
    page.enter("for_all", "0", "horizon")
    assert "Horizon cannot be '0'" in page.text()
    page.press("Use the default")
    page.enter("for_all", "(0,1", "model")
    assert page.all(".problem") and not page.all(".job")


def test_a_caution_about_the_file_is_said_once_with_its_remedy(page, tmp_path):
    rows = (
        f"2024-01-{day:02},{1 + day * day % 11},{1 + day % 5}" for day in range(1, 31) if day % 4
    )
    upload(page, tmp_path, "\n".join(["day,a,b", *rows]))
    page.open(data=page.params["data"], tab="batch", model="(0,0,0)")
    model_them(page)
    assert page.text().count("7 times of 30 had no row") == 1
    page.click("main .notice button")
    assert "Gaps: zero" in page.text()
    assert "gaps" not in page.params


def test_the_download_has_every_page(page, tmp_path):
    names = [f"s{at}" for at in range(101)]
    upload(page, tmp_path, monthly_csv(14, columns=names))
    page.open(data=page.params["data"], tab="batch", model="(0,1,0)", horizon=1, rank="file")
    model_them(page)
    page.press("Next 100")
    assert page.text(f"{TABLE} tbody a") == "s100"
    saved = save(page, "Save every forecast", "all-data-forecasts.csv")
    assert [row[0] for row in rows_of(saved)] == names


def test_series_that_were_lost_are_named_and_one_button_models_them(new_page, tmp_path):
    with Server(tmp_path / "home", LAGSCOPE_WORKERS="1") as server:
        page = new_page(server)
        page.waits_for_advice = False
        data = Client(server.url).upload(monthly_csv(columns=[f"s{at}" for at in range(20)]))[
            "data"
        ]
        page.open(data=data, tab="batch")
        page.button("Model every series").click()
        page.wait(lambda: page.run(f"return document.querySelector('{TABLE} progress').value"))

        def has_given_up():
            kill_workers(psutil.Process(server.process.pid))
            return page.all(f"{TABLE} tbody")

        until(has_given_up, 240, poll=0.02)
        page.wait_for_text("were not modelled. The worker stopped", TABLE)
        assert "No forecast" in page.text(f"{TABLE} tbody")
        page.press("Model the lost series")
        page.wait(lambda: len(page.all(f"{TABLE} tbody img")) == 20)
        page.settle()
        assert "No forecast" not in page.text(TABLE) and not page.all(f"{TABLE} .job")
