import pytest

from analytics.analysis import Analysis
from analytics.comparison import entry_for, entry_of, pin_action, recorded, settings_for
from analytics.core.errors import InputError
from analytics.reading import read
from analytics.settings import Settings
from analytics.settings.comparison import MAX_LENGTH
from services.examples import EXAMPLES

MONTHLY = read(EXAMPLES["airline"].content(), Settings().reading)


def settings(**params):
    return Settings.from_params(params)


def recording(state):
    return recorded(Analysis(MONTHLY, state))


def pinning(state):
    return pin_action(state, entry_for(state))


def test_an_entry_is_readable_and_canonical():
    given = settings(
        data="airline",
        model=" (0,1,1) (0,1,1) [12]",
        diff=1,
        transform="log",
        constant=False,
        lags=9,
    )
    assert entry_for(given) == "(0,1,1)(0,1,1)[12];transform=log"


def test_an_entry_brings_back_the_whole_fit_and_nothing_else():
    fit = {"model": "ar[1,6]", "method": "css", "fix": ["ar1=0.5"], "regressor": ["a;b=c%3B", "é"]}
    entry = entry_for(settings(**fit))
    elsewhere = settings(data="x", transform="log", model="(1,0,0)", lags=9)
    assert settings_for(entry, elsewhere) == settings(data="x", lags=9, **fit)


def test_differences_alone_are_an_entry():
    assert settings_for(entry_for(settings(diff=1)), Settings()) == settings(diff=1)


@pytest.mark.parametrize("entry", ["(1,0,0);data=other", "(1,0,0);x", "(1,0,0);method=guess"])
def test_a_damaged_entry_is_refused(entry):
    with pytest.raises(InputError):
        settings_for(entry, Settings())


def test_fits_are_recorded_once_and_the_oldest_drop_out():
    state = Settings()
    assert recording(state) == {}
    for p in range(10):
        state = state.changed({"model": f"({p},0,0)"})
        state = state.changed(recording(state))
        assert recording(state) == {}
    assert state.comparison.tried == tuple(f"({p},0,0)" for p in range(2, 10))


def test_pinning_moves_an_entry_and_unpinning_moves_it_back():
    state = settings(model="(1,0,0)", tried=["(1,0,0)"])
    pinned = state.changed(pinning(state).changes)
    assert (pinned.comparison.compare, pinned.comparison.tried) == (("(1,0,0)",), ())
    assert recording(pinned) == {}
    assert pinned.changed(pinning(pinned).changes) == state


def test_nothing_is_offered_that_a_link_cannot_hold():
    assert pinning(settings(model="(0,0,1)", compare=[f"({p},0,0)" for p in range(12)])) is None
    long = settings(model="(0,0,1)", regressor=["é" * 400 + str(n) for n in range(10)])
    assert (pinning(long), recording(long)) == (None, {})


@pytest.mark.parametrize(
    ("params", "entry"),
    [
        ({}, "(0,0,0)"),
        ({"model": "(1,0,0)", "constant": True, "transform": "none"}, "(1,0,0)"),
        ({"model": "(1,1,0)", "constant": True}, "(1,1,0);constant=true"),
        ({"model": "(1,0,0)", "boxcox_lambda": 0.5}, "(1,0,0)"),
        (
            {"model": "(1,0,0)", "transform": "boxcox", "boxcox_lambda": 0.5},
            "(1,0,0);transform=boxcox;boxcox_lambda=0.5",
        ),
        ({"model": "(0,1,1)(0,1,1)", "diff": 1}, "(0,1,1)(0,1,1);diff=1"),
    ],
)
def test_an_entry_spells_out_only_what_changes_the_fit(params, entry):
    assert entry_for(settings(**params)) == entry


def test_models_with_many_events_are_kept_as_far_as_a_link_has_room():
    days = [f"2012-{month:02}-{day:02} 10:00" for month in range(1, 11) for day in range(1, 5)]
    state = settings(event=[f"temporary:{day}" for day in days], leave_out=days, start=days[0])
    state = state.changed({"leave_out": [f"{day}..{day}" for day in days]})
    for p in range(8):
        state = state.changed({"model": f"({p},0,0)"})
        state = state.changed(recording(state))
    tried = state.comparison.tried
    assert [entry[:7] for entry in tried] == [f"({p},0,0)" for p in range(4, 8)]
    assert 2000 < len(tried[0]) < len("".join(tried)) < MAX_LENGTH
    assert settings_for(tried[-1], state) == state
    assert state.changed(pinning(state).changes).comparison.compare == tried[-1:]


@pytest.mark.parametrize(
    "spelling",
    [
        {"model": "(0,1,1)(0,1,1)", "diff": 1, "seasonal_diff": 1},
        {"model": "ARIMA (0,1,1) (0,1,1) [12]", "period": 12},
        {"event": ["shift:1958-01", "pulse:1955-03"]},
    ],
)
def test_one_fit_is_recorded_once_however_it_is_spelled(spelling):
    plain = settings(model="(0,1,1)(0,1,1)[12]", event=["pulse:1955-03", "shift:1958-01"])
    for first, second in [(plain, plain.changed(spelling)), (plain.changed(spelling), plain)]:
        second = second.changed({"tried": ["(1,0,0);damaged", entry_for(first)]})
        assert recording(second) == {}
        assert entry_of(Analysis(MONTHLY, second)) == entry_for(first)


def test_an_entry_other_than_the_current_fit_can_be_pinned():
    state = settings(model="(1,0,0)", compare=["(2,0,0)"], tried=["(0,0,1)", "(1,0,0)"])
    changes = pin_action(state, "(0,0,1)").changes
    assert changes == {"compare": ["(2,0,0)", "(0,0,1)"], "tried": ["(1,0,0)"]}
