"""The page reads a model as the server does, and so keeps it in step with the sidebar."""

from itertools import product

import pytest

from analytics.arima.model import Group
from analytics.arima.notation import parse_model
from analytics.settings.reconciliation import implied_by
from tests.notations import CANONICAL, MISTYPED

_ENTERED = """const { reconciled, readOrder } = Lagscope.notation;
    const before = { diff: 0, seasonal_diff: 0, period: 12 };
    return arguments[0].map((model) => {
        const after = { ...before, ...reconciled(before, { model }, false) };
        return {
            sidebar: [after.diff, after.seasonal_diff, after.period],
            second: [after.second_period ?? 1, after.second_seasonal_diff ?? 0],
            orders: [..."pqPQ"].map((key) => readOrder(after, key)),
            rewritten: reconciled(after, { diff: 3, seasonal_diff: 2 }, false).model ?? null,
        };
    });"""


def test_both_parsers_agree_on_every_case(page):
    page.open()
    for text, seen in zip(CANONICAL, page.run(_ENTERED, list(CANONICAL)), strict=True):
        model = parse_model(CANONICAL[text])
        period, second = [*sorted(model.periods or [12]), 1][:2]
        orders = [""] * 4
        if model.groups:
            seasons = {group.period: group for group in model.groups}
            regular, seasonal = seasons[1], seasons.get(period, Group(0, 0, 0))
            orders = [str(order) for order in (regular.p, regular.q, seasonal.p, seasonal.q)]
        differences = [model.differences.count(1), model.differences.count(period)]
        assert (seen["sidebar"], seen["orders"]) == ([*differences, period], orders), text
        assert seen["second"] == [second, model.differences.count(second) * (second > 1)], text
        assert parse_model(seen["rewritten"]) == model.with_differences(3, 2, period), text

    untouched = {"sidebar": [0, 0, 12], "second": [1, 0], "orders": [""] * 4, "rewritten": None}
    for text, seen in zip(MISTYPED, page.run(_ENTERED, MISTYPED), strict=True):
        assert seen == untouched, text


def test_orders_without_brackets_move_the_sidebar(page):
    page.open(data="airline", tab="fit")
    page.enter("model", "0,1,1")
    assert page.params["diff"] == "1"
    page.choose("seasonal_diff", "1")
    assert page.params["model"] == "(0,1,1)(0,1,0)[12]"


TWO = "(1,0,0)(0,1,1)[24](0,1,1)[168]"
IN_STEP = {
    "period": "24",
    "seasonal_diff": "1",
    "second_period": "168",
    "second_seasonal_diff": "1",
}


@pytest.mark.parametrize(
    ("model", "steps", "expected"),
    [
        (
            TWO,
            [{"second_period": text} for text in ("3", "33", "336")],
            {"model": "(1,0,0)(0,1,1)[24](0,1,1)[336]", "second_period": "336"},
        ),
        (
            TWO,
            [{"period": "1"}, {"period": "12"}],
            {"model": "(1,0,0)(0,1,1)[12](0,1,1)[168]", "period": "12"},
        ),
        (
            TWO,
            [{"period": "168"}],
            {
                "model": "(1,0,0)(0,1,1)[168]",
                "period": "168",
                "second_period": None,
                "second_seasonal_diff": None,
            },
        ),
        (
            TWO,
            [{"model": "(1,0,0)(0,1,1)[168]"}, {"seasonal_diff": "1"}],
            {"model": "(1,0,0)(0,1,0)[24](0,1,1)[168]"},
        ),
        (
            TWO,
            [{"model": "(1,0,0)(0,1,1)[24]"}],
            {"model": "(1,0,0)(0,1,1)[24]", "second_seasonal_diff": "0"},
        ),
        (
            "ar[1] diff[24] diff[168]",
            [{"second_period": "48"}, {"second_seasonal_diff": "2"}],
            {
                "model": "ar[1] diff[24] diff[48] diff[48]",
                "second_period": "48",
                "second_seasonal_diff": "2",
            },
        ),
        (
            "ar[1] diff[24] diff[168]",
            [{"second_period": "1"}],
            {"model": "ar[1] diff[24]", "second_period": "1", "second_seasonal_diff": None},
        ),
    ],
)
def test_changes_to_a_model_of_two_seasons(page, model, steps, expected):
    page.open(model=model, **IN_STEP)
    page.run("for (const changes of arguments[0]) Lagscope.change(changes)", steps)
    found = page.run("return Lagscope.params()")
    assert {name: found.get(name) for name in ("model", *IN_STEP)} == IN_STEP | expected


def test_a_constant_lasts_as_long_as_its_model_and_differences(page):
    def is_kept_by(act, *arguments, **options):
        page.choose("constant", "Yes")
        act(*arguments, **options)
        return "constant" in page.params

    page.open(data="airline", tab="fit")
    assert not is_kept_by(page.choose, "diff", "1")
    assert is_kept_by(page.enter, "model", "(1,1,0)")
    assert is_kept_by(page.enter, "model", 1, key="q")
    assert is_kept_by(page.enter, "model", "ARIMA(1, 1, 1)")
    assert is_kept_by(page.enter, "model", "(0,1,1)")
    assert not is_kept_by(page.enter, "model", "(0,2,1)")
    assert not is_kept_by(page.choose, "seasonal_diff", "1")
    assert not is_kept_by(page.enter, "model", "")
    assert not is_kept_by(page.enter, "model", "(1,0,0)")
    assert is_kept_by(page.run, "Lagscope.change({ model: '(0,1,1)', constant: true })")
    page.tab("Build by lags")
    page.press("Start again")
    assert "constant" not in page.params


def test_the_page_and_the_server_draw_the_same_settings_from_a_model(page):
    seasons = ["", "[12]", "[24]", "[168]", "[12]+[24]", "[24]+[168]", "[12]+[24]+[168]"]
    models = ["(0,2,1)" + "".join(f"(0,1,1){x}" for x in one.split("+") if x) for one in seasons]
    cases = list(product([*models, "ar[1] diff[24] diff[24]"], [(24, None), (24, 168), (7, 24)]))
    script = """return arguments[0].map(([model, [period, second_period]]) => {
        const before = { period, ...(second_period && { second_period }) };
        return { ...before, ...Lagscope.notation.reconciled(before, { model }, false) };
    });"""
    unset = {"diff": 0, "seasonal_diff": 0, "second_seasonal_diff": 0, "second_period": 1}
    page.open()
    for (model, periods), seen in zip(cases, page.run(script, cases), strict=True):
        before = {"period": periods[0], "second_period": periods[1] or 1}
        expected = unset | before | implied_by(parse_model(model), *periods)
        assert {name: seen.get(name) or unset[name] for name in expected} == expected, model


def type_with_pauses(page, name, *pieces):
    """Replace a box's text, waiting after each piece until the page has taken it."""
    box, text = page.find(f'[data-control="{name}"][data-key=""] input'), ""
    page.run("arguments[0].focus(); arguments[0].select()", box)
    for piece in pieces:
        page.driver.switch_to.active_element.send_keys(piece)
        text += piece
        page.wait(lambda typed=text: page.params.get(name) == typed)
        page.settle()


def test_a_pause_in_typing_loses_nothing(page):
    page.waits_for_advice = page.waits_for_slow_work = False
    two = {"period": 4, "seasonal_diff": 1, "second_period": 12, "second_seasonal_diff": 1}
    page.open(data="airline", tab="fit", model="(1,0,0)(0,1,1)[4](0,1,1)[12]", **two)
    type_with_pauses(page, "second_period", "1", "6")
    assert page.params["model"] == "(1,0,0)(0,1,1)[4](0,1,1)[16]"
    assert page.params["second_seasonal_diff"] == "1"

    page.open(data="airline", tab="fit", model="(1,1,0)", constant="true")
    type_with_pauses(page, "model", "(2,", "0,1)")
    assert "constant" not in page.params
    page.open(data="airline", tab="fit", model="(1,1,0)", constant="true")
    type_with_pauses(page, "model", "ar[1]", " diff[1]")
    assert page.params["constant"] == "true"


def test_the_steppers_reach_both_seasons_and_spare_a_subset_model(page):
    def one_more(key):
        page.click(f'[data-control="model"][data-key="{key}"] [data-step="1"]')

    page.waits_for_advice = False
    page.open(data="airline", tab="fit", period=4, second_period=12)
    for key in ("P2", "Q", "Q2"):
        one_more(key)
    assert page.params["model"] == "(0,0,0)(0,0,1)[4](1,0,1)[12]"
    page.enter("model", "ar[1,6] diff[1]")
    one_more("q")
    assert page.params["model"] == "ar[1,6] diff[1]"
    assert "Edit its text" in page.control("model", "q").get_attribute("title")
    page.enter("model", "(1,1,0)")
    one_more("q")
    assert page.params["model"] == "(1,1,1)"


def test_a_link_that_gives_a_period_still_shows_its_models_differences(page):
    page.open(data="airline", tab="export", period=12, model="(0,1,1)(0,1,1)[12]")
    assert (page.params["diff"], page.params["seasonal_diff"]) == ("1", "1")
    page.open(data="airline", tab="export", period=4, model="(0,1,1)(0,1,1)[12]")
    assert page.params["period"] == "4"
