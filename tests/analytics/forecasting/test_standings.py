import math

import pytest

from analytics.core.findings import Action
from analytics.forecasting.accuracy import Accuracy
from analytics.forecasting.standings import Contender, adoption, verdict

FURTHER = Action("Test from 1990", {"origins_from": "1990"})
COMPLEXITY = {"Naive": -2, "Small": 1, "Large": 4}


def ranked(*rows):
    return [
        Contender(
            name,
            None if name == "ETS" else {"model": name},
            Accuracy(mae, mae, 1, 1, 0.95),
            (),
            name,
            (mae,) * 6,
            p,
            COMPLEXITY.get(name, math.inf),
        )
        for name, mae, p in rows
    ]


@pytest.mark.parametrize(
    ("rows", "said", "offer"),
    [
        (
            [("Large", 55.0, None), ("Small", 56.3, 0.6), ("Naive", 90, 0.01)],
            "Large has the lowest MAE, but cannot be told apart from Small. Small is the simplest "
            "of those that do as well.",
            "Small",
        ),
        (
            [("Large", 55.0, None), ("Small", 56.3, 0.01), ("Naive", 90, 0.01)],
            "Large has the lowest MAE, and clearly beats all others.",
            "the winner: Large",
        ),
        (
            [("Automatic", 55.0, None), ("Naive", 90, 0.3)],
            "The automatic forecast has the lowest MAE. The naive forecast did much worse, but "
            "over so few dates that could be chance.",
            "the automatic forecast",
        ),
        (
            [("ETS", 40, None), ("Large", 50, 0.01), ("Naive", 90, 0.01)],
            "The rival ETS has the lowest MAE, 20% below that of Large, and clearly beats all "
            "others.",
            "Large",
        ),
    ],
)
def test_the_verdict_and_the_offer(rows, said, offer):
    findings = list(verdict(ranked(*rows), 95, FURTHER))
    assert " ".join(one.text for one in findings) == said
    assert (findings[-1].action is FURTHER) == ("so few dates" in said)
    assert adoption(ranked(*rows)).label == f"Forecast with {offer}"
