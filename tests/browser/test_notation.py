"""The page reads a model as the server does, and so keeps it in step with the sidebar."""

import pytest

from analytics.arima.model import Group
from analytics.arima.notation import parse_model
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
    assert not is_kept_by(page.enter, "model", "(0,1,1)")
    assert not is_kept_by(page.choose, "seasonal_diff", "1")
    assert not is_kept_by(page.enter, "model", "")
    assert not is_kept_by(page.enter, "model", "(1,0,0)")
    assert is_kept_by(page.run, "Lagscope.change({ model: '(0,1,1)', constant: true })")
    page.tab("Build by lags")
    page.press("Start again")
    assert "constant" not in page.params
