from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from statsmodels.tsa.stattools import acf, pacf

from tests.samples import example, hourly


def test_correlations_match_statsmodels(lagscope):
    options = ("--transform", "log", "--diff", 1, "--seasonal-diff", 1, "--lags", 30)
    found = lagscope("identify", "airline.csv", *options, "--json").json
    once = np.diff(np.log(example("airline")))
    working = once[12:] - once[:-12]
    assert found["n"] == 131
    assert found["acf"] == approx(acf(working, nlags=30)[1:])
    assert found["pacf"] == approx(pacf(working, nlags=30, method="ldb")[1:])
    assert len(found["iacf"]) == len(found["iacf_se"]) == len(found["pattern"]["values"]) == 30


@pytest.mark.parametrize(("diff", "lags"), [(0, [1, 2, 6, 7, 11]), (1, [1, 3, 5, 6, 10])])
def test_the_caffeine_series_significant_partials(lagscope, diff, lags):
    options = ("--diff", diff, "--period", 5, "--lags", 20)
    found = lagscope("identify", "caffeine.csv", *options, "--json").json
    assert (np.flatnonzero(np.abs(found["pacf"]) > found["band"]) + 1).tolist() == lags


def test_there_is_no_pattern_without_a_period(lagscope):
    assert lagscope("identify", "airline.csv", "--period", 1, "--json").json["pattern"] is None


def test_the_summary_marks_what_is_outside_the_band(lagscope):
    summary = lagscope("identify", "recruitment.csv").out
    assert "453 points, period 12" in summary
    assert "0.922*" in summary


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("", (), ["empty"]),
        ("name\nash\nelm\noak\nyew\n", (), ["number"]),
        ("y\n" + "7\n" * 40, (), ["constant"]),
        ("y\n1\n3\n2\n", (), ["points"]),
        ("y\n" + "1\n0\n3\n" * 9, ("--transform", "log"), ["above zero", "--transform"]),
        ("y\n" + "1\n0\n3\n" * 9, ("--diff", "many"), ["--diff"]),
        ("y\n" + "1\n0\n3\n" * 9, ("--period", "1", "--seasonal-diff", "1"), ["--period"]),
    ],
)
def test_bad_input_is_refused(lagscope, text, options, words):
    Path("bad.csv").write_text(text)
    lagscope("identify", "bad.csv", *options).refused(*words)


def test_two_seasons_are_printed_in_windows_and_recorded_whole(lagscope):
    pd.DataFrame(hourly()).to_csv("load.csv", index=False)
    given = ("identify", "load.csv", "--second-period", 168)
    found = lagscope(*given, "--json").json
    assert (found["period"], found["second_period"], len(found["pacf"])) == (24, 168, 339)
    assert found["pattern"]["second_partials"][0] == approx(0.45, abs=0.1)

    def first_words(*options):
        return [line.split()[0] for line in lagscope(*given, *options).out.splitlines() if line]

    assert first_words()[11:14] == ["10", "...", "21"]
    assert first_words("--lag-view", "all")[11:14] == ["10", "11", "12"]


def test_the_summary_says_why_the_iacf_ends(lagscope):
    assert "exactly zero beyond lag 26" in lagscope("identify", "airline.csv", "--diff", 1).out
    assert "exactly zero" not in lagscope("identify", "airline.csv", "--lags", 20).out


def test_fourier_terms_are_taken_out_unless_the_series_is_asked_for(lagscope):
    plain = ("identify", "airline.csv", "--transform", "log", "--diff", 1)
    waves = (*plain, "--fourier", "12:6")
    assert "log(passengers), less its inputs" in lagscope(*waves).out
    assert lagscope(*waves, "--json").json["acf"][11] < 0.4
    itself = lagscope(*waves, "--correlate", "series", "--json").json
    words = {"reading": itself["reading"], "first_model": itself["first_model"]}
    assert itself == lagscope(*plain, "--json").json | words
    assert "include what the inputs explain" in itself["reading"][0]
