from pathlib import Path

import pytest

from tests.analytics.reading.files import dated
from tests.analytics.reading.test_layouts import PANEL


def test_the_record(lagscope):
    Path("gap.csv").write_text("Title\nmonth,x\n2020-04,3\n2020-02,2\n2020-01,1\n")
    record = lagscope("read", "gap.csv", "--json").json
    notes = record.pop("notes")
    assert record == {
        "name": "x",
        "frequency": "monthly",
        "period": 12,
        "times": ["2020-01-01", "2020-02-01", "2020-03-01", "2020-04-01"],
        "timezone": None,
        "values": [1, 2, None, 3],
    }
    assert any("newest first" in note for note in notes)


def test_an_ambiguous_file_names_the_option_that_settles_it(lagscope):
    Path("panel.csv").write_text(PANEL)
    lagscope("read", "panel.csv").refused("several series", "--where")
    chosen = lagscope("read", "panel.csv", "--where", "land=Peru", "--where", "sex=M")
    assert "4 years, 2000 to 2003" in chosen.out


def test_a_guess_goes_to_standard_error(lagscope):
    Path("two.csv").write_text("a,b\n1,5\n7,2\n3,8\n")
    outcome = lagscope("read", "two.csv", "--json")
    assert (outcome.json["times"], outcome.json["values"]) == (None, [1, 7, 3])
    assert "--column" in outcome.err


@pytest.mark.parametrize(
    "command",
    ["read", "identify", "advise", "suggest", "fit", "forecast", "report", "link", "batch"],
)
def test_every_command_gives_the_readers_cautions(lagscope, command):
    years = [*range(1950, 1960), "196O", *range(1961, 1990)]
    Path("typo.csv").write_text(dated(years, "year,y").replace("21.5", "29"))
    model = ["--model", "(1,0,0)"] if command in ("fit", "forecast", "report", "batch") else []
    outcome = lagscope(command, "typo.csv", *model)
    assert outcome.status == 0
    assert "their time could not be read: '196O' (line 12)" in outcome.err
