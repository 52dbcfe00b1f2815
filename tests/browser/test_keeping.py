"""Next month's file."""

import pytest

from services.examples import EXAMPLES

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
    page.wait_for_text("same columns as <b>november.csv", "#offer")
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


def test_a_link_whose_earlier_file_is_gone_still_opens(page):
    page.open(data="airline", tab="data", earlier=[f"data={'0' * 32}"])
    assert "The earlier file cannot be compared" in page.text()
    assert page.traces("Series as read")
