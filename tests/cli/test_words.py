"""A title, a note and names, from the command line to the report and the exported code."""

import html
import runpy
import shlex
from pathlib import Path

import pytest

import lagscope as package
from analytics.export.call import calls
from analytics.export.command import command
from analytics.export.python import python_script
from analytics.export.r import r_script
from analytics.heading import series_name
from analytics.settings import Settings
from services.links import settings_from_link
from tests.analytics.analyses import analyse

HOSTILE = """=1+1 <img src=x onerror=alert(1)></script> "it's" $(id) %{y} \\"""
NOTE = f"{HOSTILE}\nraise SystemExit"
MODEL = ["--transform", "log", "--model", "(0,1,1)(0,1,1)[12]", "--event", "shift:1958-01"]
WORDS = ["--title", HOSTILE, "--note", NOTE, "--label", "shift:1958-01-01=<b>Jets</b>"]


def test_the_report_leads_with_the_answer_and_ends_with_provenance(lagscope):
    done = lagscope("report", "airline.csv", *MODEL, *WORDS, "-o", "a.html")
    assert (done.status, done.err) == (0, "")
    text, _, scripts = Path("a.html").read_text("utf-8").partition("<script>")
    assert "<img" not in text
    assert "<b>Jets" not in text + scripts
    assert r"&lt;b&gt;Jets" in scripts  # On the plots.
    shown = html.unescape(text.partition("<body>")[2])
    order = [HOSTILE, "raise SystemExit", 'aria-label="Forecast"', "Next year against last"]
    order += ["Past accuracy", "Verdict", "Assumptions", "</section>", "How we got here"]
    order += ["Diagnostics", "Provenance", "SHA-256"]
    places = [shown.index(part) for part in order]
    assert places == sorted(places)
    assert "<b>Jets</b> (a level shift at 1958-01)</b> <mark>not as advised" in shown
    assert "<b>Jets</b> (the level shift at 1958-01)" in shown


def test_a_link_carries_the_words(lagscope, monkeypatch, tmp_path):
    monkeypatch.setenv("LAGSCOPE_HOME", str(tmp_path))
    path = lagscope("link", "airline.csv", *MODEL, *WORDS, "--json").json["path"]
    words = settings_from_link(path).description
    assert (words.title, words.note) == (HOSTILE, NOTE)
    assert words.names == {"shift:1958-01-01": "<b>Jets</b>"}
    again = lagscope("link", "airline.csv", "--settings", f"{path}&was=transform%3D", "--json")
    reused = settings_from_link(again.json["path"])
    assert (reused.description, reused.received.was) == (words, ())
    plain = lagscope("fit", "airline.csv", *MODEL, "--json").json
    assert lagscope("fit", "airline.csv", "--settings", path, "--json").json == plain


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (["--title", "x" * 121], ["120 characters at most", "--title"]),
        (["--note", "x" * 1001], ["1,000 characters at most", "--note"]),
        (["--label", "Lockdown"], ["shift:1983-02=Law", "--label"]),
        (["--label", "1955=" + "x" * 61], ["60 characters at most"]),
    ],
)
def test_the_limits_are_stated(lagscope, given, words):
    for name in ("link", "report", "serve"):
        lagscope(name, "airline.csv", *given).refused(*words)


def test_a_name_for_nothing_is_pointed_out(lagscope):
    done = lagscope("report", "airline.csv", *MODEL, "--label", "shift:1957-01=Jets")
    assert "'shift:1957-01' is not among the events and spans" in done.err


def test_the_words_stay_text_in_exported_code(lagscope):
    analysis = analyse("airline", model="(1,1,0)", title=HOSTILE, note=NOTE)
    Path("script.py").write_text(python_script(analysis, "airline.csv").text)
    assert runpy.run_path("script.py")["name"] == "passengers"
    for write in (python_script, r_script):
        lines = write(analysis, "airline.csv").text.splitlines()
        assert f"# Title: {HOSTILE}" in lines
        assert all(line.startswith("#") for line in lines if "SystemExit" in line)
    Path("calls.py").write_text(calls("airline.csv", analysis))
    with pytest.warns(package.Caution, match="residuals fail"):
        options = runpy.run_path("calls.py")["analysis"].options
    assert (options["title"], options["note"]) == (HOSTILE, NOTE)
    words = shlex.split(command("report", "airline.csv", analysis.settings))
    assert words[-4:] == ["--title", HOSTILE, "--note", NOTE]


def test_python_takes_names_as_a_dictionary(lagscope):
    options = package.analyse("airline.csv", leave_out="1955", label={"1955": "Strike"}).options
    assert options["label"] == ["1955=Strike"]


def test_control_characters_are_dropped():
    words = Settings.from_params({"title": "a\x1b[2J\u202eb\nc", "note": " a\r\n b "}).description
    assert (words.title, words.note) == ("a[2Jb c", "a\nb")


@pytest.mark.parametrize(
    ("params", "name"),
    [
        ({"column": "PASSENGERS"}, "passengers"),
        ({"column": "2"}, "passengers"),
        ({"column": "USA"}, "passengers, USA"),
        ({"where": ["Region=North", "Store=12"]}, "passengers, North, Store 12"),
    ],
)
def test_a_series_is_named_with_its_keys(params, name):
    assert series_name(Settings.from_params(params), analyse("airline").reading.series) == name
