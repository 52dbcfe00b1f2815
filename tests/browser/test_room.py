"""What must be in view without scrolling."""

import numpy as np
import pandas as pd
import pytest

from services.examples import EXAMPLES
from tests.samples import arma

LAPTOPS = [(1440, 900), (1280, 720)]
PHONE = (390, 844)


def edges(page, selector):
    """The top of the first match and the foot of the last, from the top of the page."""
    found = [element.rect for element in page.all(selector)]
    return found[0]["y"], found[-1]["y"] + found[-1]["height"]


def open_a_doubtful_file(page, folder):
    """It has a second column of numbers, a code for missing values, and a word among them."""
    north = list(np.round(50 + np.cumsum(arma([1], [1], 120)), 2))
    north[20], north[40], north[60] = -999.99, -999.99, "strike"
    months = pd.period_range("2010-01", periods=120, freq="M")
    pd.DataFrame({"month": months, "north": north, "south": arma([1], [1], 120, seed=1)}).to_csv(
        folder / "sales.csv", index=False
    )
    page.open()
    page.upload(folder / "sales.csv")
    assert "Check 2 guesses" in page.text("#panel-guesses > button")
    assert page.text("#next-step").startswith("Next step")


@pytest.mark.parametrize(("width", "height"), LAPTOPS)
def test_the_plots_fill_the_window_under_cautions_advice_or_a_guide(page, tmp_path, width, height):
    page.resize(width, height)
    open_a_doubtful_file(page, tmp_path)
    assert height - 40 < edges(page, ".graph")[1] <= height
    for banner, link in ((".guide", {"guide": "airline"}), (".notice", {"model": "(0,1"})):
        page.open(data="airline", **link)
        assert page.all(banner)
        assert height - 40 < edges(page, ".graph")[1] <= height


def test_a_phone_shows_the_series_under_cautions_and_advice(page, tmp_path):
    page.resize(*PHONE)
    open_a_doubtful_file(page, tmp_path)
    assert edges(page, '.graph[aria-label="Working series"]')[1] <= PHONE[1]


def test_cautions_are_settled_from_any_tab_and_move_nothing(page, tmp_path):
    page.resize(1280, 720)
    open_a_doubtful_file(page, tmp_path)
    before = edges(page, "#tabs")
    for tab, left in (("Fit", 2), ("Forecast", 1)):
        page.tab(tab)
        page.click("#panel-guesses > button")
        assert len(page.all("#guesses .finding")) == left
        page.press("That is right", "#guesses")
    assert not page.all("#panel-guesses > button, dialog")
    assert edges(page, "#tabs") == before


@pytest.mark.parametrize(("width", "height"), LAPTOPS)
def test_the_first_screen_shows_every_example(page, width, height):
    page.resize(width, height)
    page.open()
    assert len(page.all(".example")) == len(EXAMPLES)
    assert edges(page, ".example")[1] <= height
