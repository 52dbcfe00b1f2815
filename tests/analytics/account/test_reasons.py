"""How we got here."""

import pytest

from analytics.account.reasons import in_force, reasons_for
from analytics.advice.path import advise
from tests.analytics.analyses import analyse, of_values, recurring_case

AIRLINE = "(0,1,1)(0,1,1)[12]"


def by_topic(analysis):
    return {reason.topic: reason for reason in reasons_for(analysis)}


def departures(analysis):
    return [reason.topic for reason in reasons_for(analysis) if reason.differs]


@pytest.mark.parametrize(
    "open_it",
    [
        lambda: analyse("airline"),
        lambda: analyse("restaurants"),
        lambda: analyse("recruitment"),
        lambda: analyse("gas_furnace", column="co2"),
        lambda: recurring_case("weekly_easter"),
    ],
)
def test_after_every_step_each_reason_is_there_and_nothing_differs(open_it):
    advice = advise(open_it())
    reasons = reasons_for(advice.end)
    assert all(reason.advised == reason.taken for reason in reasons)
    evidence = " ".join(reason.evidence for reason in reasons)
    assert [step.text for step in advice.steps if step.text not in evidence] == []


def test_the_decisions_are_in_plain_words_before_the_adviser_is_asked():
    analysis = analyse(
        "airline",
        start="1950",
        transform="log",
        model=AIRLINE,
        leave_out=["1955-03-01..1955-04-01"],
        event=["shift:1958-01"],
        label=["1955-03..1955-04=Strike"],
    )
    assert {reason.topic: reason.line(analysis) for reason in in_force(analysis)} == {
        "Range": "1950-01 to 1960-12",
        "Season": "every 12 months",
        "Disruptions": "Strike (1955-03 to 1955-04 left out) and a level shift at 1958-01",
        "Transform": "logs",
        "Differences": "one regular difference and one at lag 12",
        "Model": AIRLINE,
    }


@pytest.mark.parametrize(
    ("changes", "topic", "words"),
    [
        ({"transform": "sqrt"}, "Transform", "would have logs in place of square roots"),
        ({"calendar": ["none"]}, "Calendar", "would have weekdays"),
        ({"event": ["pulse:1952-05"]}, "Disruptions", "would do without a pulse at 1952-05"),
        ({"model": "(2,1,0)(0,1,1)[12]"}, "Model", f"would have {AIRLINE} in place of (2,1,0)"),
    ],
)
def test_a_departure_is_marked_with_what_the_adviser_would_have(changes, topic, words):
    analysis = advise(analyse("airline")).end.changed(changes)
    reason = by_topic(analysis)[topic]
    assert reason.differs
    assert words in reason.explanation(analysis)
    assert departures(analysis)[0] == topic


def test_what_follows_from_a_departure_is_not_held_against_the_analyst():
    analysis = advise(analyse("restaurants", keep_outliers=True)).end
    assert departures(analysis) == ["Disruptions"]


def test_an_open_decision_is_no_departure_until_a_model_passes_it_over():
    assert list(by_topic(analyse("airline"))) == ["Season"]
    assert departures(analyse("airline", transform="none")) == ["Transform"]
    assert "Transform" in departures(analyse("airline", model=AIRLINE))


def test_a_long_list_is_counted_in_the_line_and_whole_in_the_evidence():
    analysis = analyse("airline", event=[f"pulse:195{year}-05" for year in range(5)])
    reason = by_topic(analysis)["Disruptions"]
    assert reason.line(analysis) == "a pulse at 1950-05, a pulse at 1951-05 and 3 more"
    assert "and a pulse at 1954-05." in reason.explanation(analysis)


def test_a_series_too_short_for_advice_still_lists_its_decisions():
    assert by_topic(of_values([1, 3, 2, 5], model="(0,1,0)"))["Model"].taken
