import pytest

from analytics.comparison import entry_for, pin_action, recorded, settings_for
from analytics.core.errors import InputError
from analytics.settings import Settings


def settings(**params):
    return Settings.from_params(params)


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
    assert recorded(state) == {}
    for p in range(10):
        state = state.changed({"model": f"({p},0,0)"})
        state = state.changed(recorded(state))
        assert recorded(state) == {}
    assert state.comparison.tried == tuple(f"({p},0,0)" for p in range(2, 10))


def test_pinning_moves_an_entry_and_unpinning_moves_it_back():
    state = settings(model="(1,0,0)", tried=["(1,0,0)"])
    pinned = state.changed(pin_action(state).changes)
    assert (pinned.comparison.compare, pinned.comparison.tried) == (("(1,0,0)",), ())
    assert recorded(pinned) == {}
    assert pinned.changed(pin_action(pinned).changes) == state


def test_nothing_is_offered_that_a_link_cannot_hold():
    assert pin_action(settings(model="(0,0,1)", compare=[f"({p},0,0)" for p in range(12)])) is None
    long = settings(model="(0,0,1)", regressor=["x" * 300, "y" * 300])
    assert (pin_action(long), recorded(long)) == (None, {})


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


def test_an_entry_of_500_characters_is_the_longest_kept():
    longest, too_long = (settings(model="(0,0,1)", regressor="x" * count) for count in (482, 483))
    assert len(entry_for(longest)) == 500
    assert pin_action(longest).changes["compare"] == recorded(longest)["tried"]
    assert (pin_action(too_long), recorded(too_long)) == (None, {})


def test_an_entry_other_than_the_current_fit_can_be_pinned():
    state = settings(model="(1,0,0)", compare=["(2,0,0)"], tried=["(0,0,1)", "(1,0,0)"])
    changes = pin_action(state, "(0,0,1)").changes
    assert changes == {"compare": ["(2,0,0)", "(0,0,1)"], "tried": ["(1,0,0)"]}
