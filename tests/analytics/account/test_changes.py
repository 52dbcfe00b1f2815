"""What was changed in an analysis that came by a link."""

import pytest

from analytics.account.changes import as_received, changes_between, consequences
from analytics.core.errors import InputError
from analytics.settings import Settings
from tests.analytics.analyses import analyse, of_values

AIRLINE = "(0,1,1)(0,1,1)[12]"


def test_the_old_values_are_restored_and_each_change_is_said():
    sent = {"model": AIRLINE, "diff": 1, "transform": "log", "leave_out": ["1955", "1957"]}
    sent["label"] = ["1955=Strike"]
    now = sent | {"model": "(1,0,0)", "diff": None, "transform": None, "horizon": 6}
    now |= {"leave_out": ["1957", "1959"], "note": "Shorter."}
    was = [f"model={AIRLINE}", "diff=1", "transform=log", "horizon=", "note="]
    after = Settings.from_params(now | {"was": [*was, "leave_out=1955", "leave_out=1957"]})
    assert as_received(after) == Settings.from_params(sent)
    assert changes_between(as_received(after), after) == [
        "Leave out: added 1959; removed Strike (1955)",
        "Transform: log → not set",
        f"Model: {AIRLINE} → (1,0,0)",
        "Horizon: not set → 6",
        "Note: added",
    ]


@pytest.mark.parametrize("entry", ["data=other", "data=", "nonsense", "was=model="])
def test_a_damaged_entry_is_refused_with_a_way_on(entry):
    with pytest.raises(InputError, match="may be damaged") as refusal:
        as_received(Settings.from_params({"was": [entry]}))
    assert refusal.value.actions[0].changes == {"-was": entry}


def test_the_forecasts_are_compared_over_the_steps_that_both_reach():
    # A random walk repeats the last value, 40. With drift it adds the mean step, 2, each time.
    values = [*range(0, 40, 2), 40]
    values[5] += 1
    before = of_values(values, model="(0,1,0)", horizon=3)
    after = before.changed({"constant": True, "horizon": 5})
    said = " ".join(consequences(before, after))
    assert "The forecast for 22 to 24 totals 132.0, where it was 120.0 (+10.0%)" in said
    assert "narrower" in said


def test_the_verdict_is_given_before_and_after():
    before = analyse("airline", model=AIRLINE, transform="log")
    verdict, _ = consequences(before, before.changed({"model": "(0,1,0)"}))
    assert verdict.startswith("The model was good (it passes all 7 checks), and is poor")
    verdict, forecast = consequences(before, before.changed({"level": 80}))
    assert verdict.startswith("The model is still good")
    assert "still totals" in forecast
    assert "intervals" not in forecast


def test_a_change_that_cannot_be_fitted_is_said_so():
    before = analyse("airline", model=AIRLINE)
    _, forecast = consequences(before, before.changed({"model": "(0,1"}))
    assert forecast.startswith("The forecasts cannot be compared.")
