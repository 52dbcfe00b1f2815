"""The page reads a model as the server does, and so keeps it in step with the sidebar."""

from analytics.arima.model import Group
from analytics.arima.notation import parse_model
from tests.notations import CANONICAL, MISTYPED

_ENTERED = """const { reconciled, readOrder } = Lagscope.notation;
    const before = { diff: 0, seasonal_diff: 0, period: 12 };
    return arguments[0].map((model) => {
        const after = { ...before, ...reconciled(before, { model }, false) };
        return {
            sidebar: [after.diff, after.seasonal_diff, after.period],
            orders: [..."pqPQ"].map((key) => readOrder(after, key)),
            rewritten: reconciled(after, { diff: 3, seasonal_diff: 2 }, false).model ?? null,
        };
    });"""


def test_both_parsers_agree_on_every_case(page):
    page.open()
    for text, seen in zip(CANONICAL, page.run(_ENTERED, list(CANONICAL)), strict=True):
        model = parse_model(CANONICAL[text])
        period = 12 if 12 in model.periods else min(model.periods, default=12)
        orders = [""] * 4
        if model.groups:
            seasons = {group.period: group for group in model.groups}
            regular, seasonal = seasons[1], seasons.get(period, Group(0, 0, 0))
            orders = [str(order) for order in (regular.p, regular.q, seasonal.p, seasonal.q)]
        differences = [model.differences.count(1), model.differences.count(period)]
        assert (seen["sidebar"], seen["orders"]) == ([*differences, period], orders), text
        assert parse_model(seen["rewritten"]) == model.with_differences(3, 2, period), text

    untouched = {"sidebar": [0, 0, 12], "orders": [""] * 4, "rewritten": None}
    for text, seen in zip(MISTYPED, page.run(_ENTERED, MISTYPED), strict=True):
        assert seen == untouched, text


def test_orders_without_brackets_move_the_sidebar(page):
    page.open(data="airline", tab="fit")
    page.enter("model", "0,1,1")
    assert page.params["diff"] == "1"
    page.choose("seasonal_diff", "1")
    assert page.params["model"] == "(0,1,1)(0,1,0)[12]"
