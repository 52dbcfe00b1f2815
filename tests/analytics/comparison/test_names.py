import pytest

from analytics.comparison.entries import DESCRIBED
from analytics.comparison.names import entry_names, in_words
from analytics.settings import Settings

NAMES = {
    "(0,1,1)": "(0,1,1)",
    "(1,0,0)": "(1,0,0) with a mean",
    "(1,0,0);constant=false": "(1,0,0) without a mean",
    "(0,1,1)(0,1,1)[12];transform=log;period=12": "(0,1,1)(0,1,1)[12] on logs",
    "(0,1,1);period=12": "(0,1,1) at period 12",
    "(0,1,1);transform=log;constant=true;event=shift:1983-02": (
        "(0,1,1) with drift, on logs, with a level shift at 1983-02"
    ),
    "(0,1,1);transform=boxcox;boxcox_lambda=0.25;detrend=1;start=1950;end=1959;method=css": (
        "(0,1,1) on a Box-Cox scale (lambda 0.25), less a straight trend, from 1950 up to 1959, "
        "by least squares"
    ),
    "(0,1,0);regressor=a%3Bb;regressor=x;regressor_lag=x:0;regressor_lag=x:2;fourier=12:2": (
        "(0,1,0) with 'a;b', 'x' at lags 0 and 2 and 2 Fourier pairs of period 12"
    ),
    "(1,1,0);fix=ar1=0.5;fix=mean=2": "(1,1,0) with ar1 held at 0.5 and the drift held at 2",
    "(0,1,1)(0,1,1);constant=true": "(0,1,1)(0,1,1) with a constant",
    ";diff=2": "No AR or MA terms, with 2 differences",
    "(0,1,1);event=soon": "(0,1,1) with event 'soon'",
    "(0,1,1);method=guess": "(0,1,1) with a damaged setting",
}
VALUES = {
    "start": "5",
    "end": "5",
    "transform": "sqrt",
    "boxcox_lambda": "0.5",
    "detrend": "0",
    "period": "1",
    "second_period": "24",
    "diff": "1",
    "seasonal_diff": "1",
    "second_seasonal_diff": "1",
    "leave_out": "5..7",
    "model": "(1,0,0)",
    "constant": "false",
    "method": "css",
    "fix": "ar1=0",
    "regressor": "z",
    "regressor_lag": "x:1",
    "fourier": "12:1",
    "event": "pulse:5",
    "regressor_form": "x:log",
    "transfer": "x:3,2,1",
    "calendar": "easter:8",
    "holidays": "NYSE",
    "holiday_before": "1",
    "holiday_after": "1",
    "holiday_effects": "shared",
    "days_in_lieu": "own",
    "recurring": "12-25",
    "week_ends": "false",
}


def test_entries_are_said_in_words():
    assert entry_names(NAMES) == NAMES


@pytest.mark.parametrize("name", DESCRIBED)
def test_every_setting_of_a_fit_shows_in_its_words(name):
    base = Settings.from_params({"transform": "boxcox", "regressor": "x", "holidays": "US"})
    assert in_words(base.changed({name: VALUES[name]})) != in_words(base)


def test_entries_that_read_alike_are_numbered():
    names = entry_names(["(0,1,0);x", "(0,1,0);y", "(0,1,0);x"])
    damaged = "(0,1,0) with a damaged setting"
    assert list(names.values()) == [damaged, f"{damaged} (no. 2)"]
