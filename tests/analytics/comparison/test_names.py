from functools import partial

import pytest

from analytics.comparison.entries import DESCRIBED, entry_for
from analytics.comparison.names import entry_names, in_words
from analytics.heading import label_for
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
        "(0,1,1) on a Box-Cox scale, less a straight trend, from 1950 up to 1959, by least squares"
    ),
    "(0,1,0);regressor=a%3Bb;regressor=x;regressor_lag=x:0;regressor_lag=x:2;fourier=12:2": (
        "(0,1,0) with 'a;b', 'x' and Fourier terms"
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


EVENTS = [f"pulse:2012-01-{day:02}" for day in range(1, 11)]
BUSY = {
    "model": "(1,0,1)(0,1,1)[7]",
    "transform": "log",
    "leave_out": ["2012-02-01..2012-02-09", "2013-05-01"],
    "fourier": "365.25:2",
    "holidays": "AU-VIC",
    "holiday_effects": "shared",
    "recurring": ["12-24", "12-31"],
    "event": EVENTS,
}


def named(*changes, **description):
    entries = [entry_for(Settings.from_params(BUSY | one)) for one in changes]
    names = entry_names(entries, partial(label_for, Settings.from_params(description)))
    return [name.removeprefix(BUSY["model"]).strip() for name in names.of.values()], names.common


@pytest.mark.parametrize("entry", NAMES)
def test_an_entry_is_said_in_words(entry):
    assert entry_names([entry]) == ({entry: NAMES[entry]}, "")


@pytest.mark.parametrize("name", DESCRIBED)
def test_every_setting_of_a_fit_tells_it_apart(name):
    base = Settings.from_params({"transform": "boxcox", "regressor": "x", "holidays": "US"})
    entries = [entry_for(one) for one in (base, base.changed({name: VALUES[name]}))]
    first, second = entry_names(entries).of.values()
    assert second not in (first, f"{first} (no. 2)")


def test_several_of_a_kind_are_counted():
    assert in_words(Settings.from_params(BUSY)) == (
        "(1,0,1)(0,1,1)[7] on logs, without 2 spans, with Fourier terms, AU-VIC holidays, "
        "2 recurring days and 10 events"
    )


def test_what_models_share_is_said_once_and_their_differences_in_full():
    names, common = named(
        {},
        {"model": "(0,1,1)"},
        {"event": [*EVENTS, "shift:2013-01-01"]},
        {"event": [*EVENTS, "pulse:5", "pulse:6", "pulse:7"]},
        {"fourier": "365.25:3"},
    )
    assert names == [
        "with 2 Fourier pairs of period 365.25",
        "(0,1,1) with 2 Fourier pairs of period 365.25",
        "with Fourier terms and a level shift at 2013-01-01",
        "with Fourier terms and 3 more events",
        "with 3 Fourier pairs of period 365.25",
    ]
    assert common == (
        "on logs, without 2012-02-01 to 2012-02-09 and 2013-05-01, with AU-VIC holidays, "
        "recurring 12-24, recurring 12-31 and 10 events"
    )


def test_equal_counts_of_different_events_are_told_apart():
    names, _ = named({}, {"event": [*EVENTS[1:], "shift:2013-01-01"]}, {"event": []})
    assert names == [
        "with a pulse at 2012-01-01 and 9 more events",
        "with a level shift at 2013-01-01 and 9 more events",
        "",
    ]


def test_a_difference_goes_by_its_label():
    labels = ["shift:2013-01-01=New <b>law", "2013-05-01=Strike"]
    other = {"event": [*EVENTS, "shift:2013-01-01"], "leave_out": BUSY["leave_out"][:1]}
    names, _ = named({}, other, label=labels)
    assert names == ["without 'Strike'", "with the level shift 'New <b>law'"]


def test_entries_that_read_alike_are_numbered():
    names = entry_names(["(0,1,0);x", "(0,1,0);y", "(0,1,0);x"])
    damaged = "(0,1,0) with a damaged setting"
    assert list(names.of.values()) == [damaged, f"{damaged} (no. 2)"]
