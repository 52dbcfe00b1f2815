"""Next month's file."""

import pytest

from services.examples import EXAMPLES
from tests.browser.test_reading import upload
from tests.services.uploads import monthly_csv, panel_csv

MODEL = "(0,1,1)(0,1,1)[12]"
CHART = "New points against the old forecast"


@pytest.fixture
def months(tmp_path):
    lines = EXAMPLES["airline"].content().splitlines(keepends=True)
    files = tmp_path / "<b>november.csv", tmp_path / "december.csv"
    for path, rows in zip(files, (lines[:-1], lines), strict=True):
        path.write_bytes(b"".join(rows))
    return files


def fit(page, path):
    page.open()
    page.upload(path)
    page.choose("transform", "Log")
    page.tab("Fit")
    page.enter("model", MODEL)


def test_the_analysis_is_kept_and_the_new_point_stands_against_the_old_forecast(page, months):
    fit(page, months[0])
    page.press("Pin")
    page.tab("Forecast")
    [forecast] = [one for one in page.traces("Forecast") if one["name"] == "Median"]
    old_link, old = page.link, page.params

    page.upload(months[1])
    page.wait_for_text("<b>november.csv\npassengers · 143 months, 1949-01 to 1960-11", "#offer")
    assert page.params.keys() == {"v", "data"}
    page.press("Keep the analysis")
    own = dict.fromkeys(("data", "tab", "earlier"))
    assert page.params | own == old | own
    assert {"transform", "diff", "seasonal_diff", "model", "compare"} <= old.keys()
    assert not page.all("#offer button")
    for words in (
        "What is new since <b>november.csv",
        "1 point is added: 1960-12. No earlier value is revised.",
        "432, is inside the old forecast's 95% interval, 408.0 to 471.4",
        "The coefficients held",
        "The residuals still pass",
    ):
        assert words in page.text()
    drawn = {one["name"]: one for one in page.traces(CHART)}
    assert (drawn["New"]["x"][0], drawn["New"]["y"][0]) == ("1960-12-01", 432)
    assert drawn["Old forecast"]["y"][:3] == forecast["y"][:3]

    page.press("Share link")
    assert "It opens the earlier file too" in page.text("#share")
    page.press("Close", "#share")
    page.press("Put this away")
    assert "What is new" not in page.text()
    assert "earlier" not in page.params
    page.visit(old_link)
    assert "143 months" in page.text("#header")


def test_the_offer_comes_on_another_day_and_can_be_declined(page, months):
    fit(page, months[0])
    page.press("Lagscope", "#header")
    page.wait_for_text(MODEL)
    page.open()
    page.upload(months[1])
    page.wait_for_text(f"the model {MODEL}", "#offer")
    page.press("Start afresh")
    assert not page.all("#offer button")
    assert page.params.keys() == {"v", "data"}


def test_the_offer_follows_the_series_that_is_chosen_and_another_can_be_taken(page, tmp_path):
    upload(page, tmp_path, panel_csv(48), "old.csv")
    for region, order in (("North", 1), ("South", 2)):
        changes = {"where": [f"region={region}"], "model": f"({order},0,0)", "title": region}
        page.run("Lagscope.change(arguments[0])", changes)
    page.press("Recent")
    page.wait_for_text("sales, South", "#recent")
    upload(page, tmp_path, panel_csv(49), "new.csv")
    page.wait_for_text("sales, South", "#offer")
    page.choose("where", "North", key="region")
    page.wait_for_text("sales, North", "#offer")
    page.press("Choose another")
    page.click('[aria-label="Use on this file South"]')
    page.wait_for_text("1 point is added")
    assert (page.params["where"], page.params["model"]) == ("region=South", "(2,0,0)")

    upload(page, tmp_path, monthly_csv(49, 7, ("turnover",)), "other.csv")
    page.tab("Data")
    page.press("Use an earlier analysis")
    page.click('[aria-label="Use on this file North"]')
    page.wait_for_text("was of another series: sales, North")
    assert (page.params["model"], "where" in page.params) == ("(1,0,0)", False)


def test_a_link_whose_earlier_file_is_gone_still_opens(page):
    page.open(data="airline", tab="data", earlier=[f"data={'0' * 32}"])
    assert "The earlier file cannot be compared" in page.text()
    assert page.traces("Series as read")
