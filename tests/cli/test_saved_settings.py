"""--settings: an analysis made on the page, run against another file."""

import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pandas as pd
import pytest

from analytics.settings import FIELDS, Settings
from services.config import Config
from services.library import Library
from services.links import link_path, settings_from_link
from services.sharing import portable, project
from services.sharing.saved import applied
from tests.shared_data import ROOT

MODEL = "(0,1,1)(0,1,1)[12]"
DIFFERENCED = ["--transform", "log", "--diff", "1", "--seasonal-diff", "1"]
NAMED = ["--transform", "log", "--model", MODEL]
PAGE = {"transform": "log", "diff": "1", "seasonal_diff": "1", "model": MODEL, "horizon": "6"}


def link(**changes):
    params = {"data": "0" * 32, **PAGE, "compare": ["(1,1,0)"], "tab": "check", **changes}
    return "https://lagscope.example" + link_path({k: v for k, v in params.items() if v})


@pytest.fixture
def library(tmp_path):
    with closing(Library(Config(home=tmp_path / "other"))) as opened:
        yield opened


@pytest.mark.parametrize(
    ("command", "options"),
    [
        ("read", ["--transform", "log"]),
        ("identify", DIFFERENCED),
        ("suggest", DIFFERENCED),
        ("advise", [*DIFFERENCED, "--model", MODEL]),
        ("fit", NAMED),
        ("forecast", [*NAMED, "--horizon", "6"]),
    ],
)
def test_a_link_stands_for_the_options(lagscope, command, options):
    by_link = lagscope(command, "airline.csv", "--settings", link(), "--json")
    assert by_link.json == lagscope(command, "airline.csv", *options, "--json").json
    assert by_link.err == ""


def test_a_report_and_a_batch_take_a_link(lagscope):
    lagscope("report", "airline.csv", "--settings", link(), "-o", "a.html")
    assert f"--model &#39;{MODEL}&#39; --horizon 6" in Path("a.html").read_text("utf-8")
    row = lagscope("batch", "airline.csv", "--settings", link(), "--json").json
    assert (row["model"], row["transform"], len(row["mean"])) == (MODEL, "log", 6)


def test_a_link_that_gives_only_a_model_implies_its_differences(lagscope):
    bare = link(diff=None, seasonal_diff=None)
    by_link = lagscope("identify", "airline.csv", "--settings", bare, "--json").json
    assert by_link == lagscope("identify", "airline.csv", *DIFFERENCED, "--json").json


def test_the_settings_of_a_project_or_a_portable_link_apply_to_the_fresh_file(lagscope, library):
    saved = Settings.from_params({"data": "airline", **PAGE})
    Path("a.lagscope").write_bytes(project.pack(library, saved))
    fragment = portable.pack(library, saved)
    Path("mailed.txt").write_text(f"<http://localhost/#{fragment[:70]}\n{fragment[70:]}>\n")
    Path("fresh.csv").write_text(Path("airline.csv").read_text() + "1961-01,450\n")
    expected = lagscope("forecast", "fresh.csv", *NAMED, "--horizon", 6, "--json").json
    assert expected["times"][0] == "1961-02-01"
    for source in ("a.lagscope", "mailed.txt", f"http://localhost/#{fragment}"):
        outcome = lagscope("forecast", "fresh.csv", "--settings", source, "--json")
        assert outcome.json == expected
        assert ("does not say how its file was read" in outcome.err) == (source != "a.lagscope")


def test_a_portable_link_keeps_to_its_column(lagscope, library):
    fragment = portable.pack(
        library, Settings.from_params({"data": "gas_furnace", "column": "co2"})
    )
    read = lagscope("read", "gas_furnace.csv", "--settings", f"/#{fragment}", "--json").json
    assert read["name"] == "co2"


@pytest.mark.parametrize("name", ["link.txt", "project.lagscope"])
def test_what_the_first_release_saved_gives_its_settings(lagscope, name):
    source = ROOT / "tests/data/formats/1" / name
    assert lagscope("fit", "airline.csv", "--settings", source, "--json").json["model"] == MODEL


def test_options_override_and_an_empty_one_restores_the_default(lagscope):
    saved = link(event=["pulse:1960-03"], fix=["ma1=-0.5"], constant="true", end="1960-06")
    given = ["--model", "(1,1,0)", "--event", "", "--end", "", "--level", "80"]
    outcome = lagscope("forecast", "airline.csv", "--settings", saved, *given, "--json")
    plain = ["--transform", "log", "--model", "(1,1,0)", "--horizon", "6", "--level", "80"]
    assert outcome.json == lagscope("forecast", "airline.csv", *plain, "--json").json
    assert outcome.err == ""


def test_a_saved_end_is_kept_with_a_note(lagscope):
    outcome = lagscope("forecast", "airline.csv", "--settings", link(end="1959-12"), "--json")
    assert outcome.json["times"][0] == "1960-01-01"
    assert "ends at 1959-12, so later values are not used" in outcome.err
    assert "--end" in outcome.err


def test_a_new_link_keeps_the_whole_analysis(lagscope):
    path = lagscope("link", "airline.csv", "--settings", link(), "--json").json["path"]
    old, new = (settings_from_link(one).to_params() for one in (link(), path))
    assert old.pop("data") != new.pop("data")
    assert new == old


def test_a_batch_and_a_series_say_which_settings_they_pass_over(lagscope):
    saved = link(apart="true", for_all=["model=(1,0,0)(1,0,0)[6]"])
    batch = lagscope("batch", "airline.csv", "--settings", saved, "--json")
    direct = lagscope("batch", "airline.csv", "--model", "(1,0,0)(1,0,0)[6]", "--json")
    assert batch.json == direct.json
    assert "for one series are not used here: transform, model and horizon" in batch.err
    forecast = lagscope("forecast", "airline.csv", "--settings", saved, "--json")
    assert forecast.json["model"] == MODEL
    assert "for a batch are not used here: model" in forecast.err


def test_the_page_takes_a_batchs_settings_and_the_series():
    saved = link(apart="true", for_all=["horizon=3"])
    assert applied(saved, {}, FIELDS).settings == settings_from_link(saved).changed({"data": None})


def test_a_batch_of_a_panel_is_linked_with_no_series_open(lagscope):
    rows = (f"{shop},{2000 + at},{at % 5}" for shop in "AB" for at in range(20))
    Path("shops.csv").write_text("\n".join(["shop,year,sales", *rows]))
    assert "tab=batch" in lagscope("link", "shops.csv", "--tab", "batch", "--json").json["path"]


def test_regressors_that_are_cleared_take_their_lags_with_them(lagscope):
    saved = "/?v=1&data=a&column=co2&model=(1,0,0)&regressor=gas_rate&regressor_lag=gas_rate:3"
    fit = lagscope("fit", "gas_furnace.csv", "--settings", saved, "--regressor", "", "--json").json
    assert list(fit["coefficients"]) == ["ar1", "mean"]


def test_saved_times_of_day_get_a_note():
    cautions = applied("/?v=1&data=a&event=pulse:2024-09-23+09:00", {}).cautions
    assert "this file's clock" in cautions["event"]
    assert applied("/?v=1&data=a&event=pulse:2024-09-23", {}).cautions == {}


def test_relate_takes_the_related_columns(lagscope):
    saved = "/?v=1&data=gas_furnace&column=co2&related=gas_rate"
    by_link = lagscope("relate", "gas_furnace.csv", "--settings", saved, "--json").json
    options = ["--column", "co2", "--regressor", "gas_rate", "--json"]
    assert by_link == lagscope("relate", "gas_furnace.csv", *options).json


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("missing.lagscope", "neither a file nor a link"),
        ("airline.csv", "neither a file nor a link"),
        ("http://127.0.0.1:8050/?v=1", "in quotes"),
        ("/?v=1&data=airline&trans=log", "no setting called 'trans'"),
        ("/?v=2&data=airline", "newer Lagscope"),
        ("/#lagscope=1.eJw", "damaged"),
        (".", "Cannot open"),
    ],
)
def test_what_holds_no_settings_is_refused(lagscope, source, words):
    lagscope("read", "airline.csv", "--settings", source).refused(words)


def test_a_project_in_the_place_of_the_data_is_named_as_one(lagscope):
    source = ROOT / "tests/data/formats/1/project.lagscope"
    lagscope("forecast", source).refused("is a project file", "--settings")


def test_telling_a_workbook_from_a_project_loads_no_store(tmp_path):
    book = tmp_path / "book.xlsx"
    pd.DataFrame({"y": [1, 3, 2]}).to_excel(book)
    script = "import sys, cli.files as f; f.content_of(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script, book], cwd=ROOT, text=True)
    assert "cli.files" in loaded.split()
    assert "sqlalchemy" not in loaded.split()
