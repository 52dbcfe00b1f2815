import csv
import io
import json
import os
import stat
from pathlib import Path

import pandas as pd
import pytest

from cli.destination import Destination
from tests.services.uploads import monthly_csv

RELEASE_1_KEYS = "name model times mean lower upper se level n residuals_pass mase notes"


def wide(*columns, flat=False):
    head, *rows = monthly_csv(columns=columns).decode().split()
    lines = [f"{head},flat", *(f"{row},1" for row in rows)] if flat else [head, *rows]
    Path("wide.csv").write_text("\n".join(lines), "utf-8")


def rows_of(path):
    return list(csv.reader(io.StringIO(Path(path).read_text("utf-8-sig"))))


def test_a_batch_matches_single_forecasts_and_carries_a_constant_on(
    lagscope, tmp_path, monkeypatch
):
    monkeypatch.setenv("LAGSCOPE_WORKERS", "2")
    wide("a", "b", flat=True)
    options = ("--horizon", 5, "--level", 80, "--json")
    lines = lagscope("batch", "wide.csv", *options, "--output", "out.csv").out.splitlines()
    records, expected = [json.loads(line) for line in lines], []
    assert [record["name"] for record in records] == ["a", "b", "flat"]
    for record in records:
        single = lagscope("forecast", "wide.csv", "--column", record["name"], *options).json
        assert {key: record[key] for key in single} == single
        assert set(RELEASE_1_KEYS.split()) <= set(record) and "row" not in record
        steps = zip(*(single[key] for key in ("times", "mean", "lower", "upper")), strict=True)
        expected += [[record["name"], *map(str, step)] for step in steps]
    assert rows_of("out.csv") == [["name", "time", "mean", "lower", "upper"], *expected]
    assert set(records[2]["mean"]) == {1}
    assert not (tmp_path / "home").exists()


def test_a_batch_says_first_where_it_fell_back(lagscope):
    wide("a", flat=True)
    lines = lagscope("batch", "wide.csv", "--model", "(1,0,0)").out.splitlines()
    assert lines[0] == "2 series. 1 needs a look."
    assert lines[2].startswith("- flat: Fell back on the automatic forecast")
    assert not any(line.startswith("- a:") for line in lines)
    assert [line.split()[0] for line in lines[-2:]] == ["flat", "a"]


def test_a_batch_of_a_long_file(lagscope):
    rows = (f"{shop},{at % 5 + at * len(shop)}" for shop in ("x", "yy") for at in range(40))
    Path("long.csv").write_text("\n".join(["shop,sales", *rows]))
    outcome = lagscope("batch", "long.csv", "--by", "shop", "--model", "(1,1,0)", "-o", "out.csv")
    table = [line.split() for line in outcome.out.split("\n\n")[-2].splitlines()[1:]]
    assert [(row[0], row[-1]) for row in table] == [("x", "(1,1,0)"), ("yy", "(1,1,0)")]
    assert [row[:2] for row in rows_of("out.csv")[1:3]] == [["x", "41"], ["x", "42"]]
    lagscope("batch", "long.csv", "--by", "store").refused("no column 'store'", "--by")


def test_names_stay_text_and_a_failed_series_stays_in_the_file(lagscope):
    names = ["=1+1", 'Łódź, "Main"', "a;@b", "empty"]
    months = pd.date_range("2020-01-01", periods=14, freq="MS")
    rows = [
        (name, month, None if name == "empty" else at * at % 7)
        for name in names
        for at, month in enumerate(months)
    ]
    pd.DataFrame(rows, columns=["shop", "month", "sales"]).to_csv("long.csv", index=False)
    options = ("--by", "shop", "--model", "(0,1,0)", "--horizon", 1, "--output", "out.csv")
    outcome = lagscope("batch", "long.csv", *options)
    assert "1 has no forecast" in outcome.out and "- empty: " in outcome.out
    assert Path("out.csv").read_bytes().startswith(b"\xef\xbb\xbfname,")
    written = rows_of("out.csv")[1:]
    assert [row[0] for row in written] == ["'=1+1", names[1], "a;'@b", "empty"]
    assert (written[0][1:3], written[3][1:]) == (["2021-03-01", "1.0"], [""] * 4)


def test_hours_keep_their_zone(lagscope):
    rows = (f"2024-01-01T{at:02}:00+01:00,{at * at % 7}" for at in range(20))
    Path("hours.csv").write_text("\n".join(["time,y", *rows]))
    lagscope("batch", "hours.csv", "--model", "(0,1,0)", "--horizon", 1, "--output", "out.csv")
    head, row = rows_of("out.csv")
    assert (head[-1], row[1], row[-1]) == ("timezone", "2024-01-01 20:00:00", "UTC+01:00")


@pytest.mark.parametrize(
    ("output", "words"),
    [
        ("./airline.csv", "overwrite the data"),
        ("alias.csv", "overwrite the data"),
        ("no/out.csv", "Cannot write"),
        ("caffeine.csv/out.csv", "Cannot write"),
        ("new/", "is a folder"),
        (".", "is a folder"),
        ("x" * 300, "Cannot write"),
        ("-", "name of a file"),
    ],
)
def test_a_bad_output_is_refused_before_the_work(lagscope, output, words):
    os.link("airline.csv", "alias.csv")
    # With --json, a series that had been modelled would have been printed.
    lagscope("batch", "airline.csv", "--json", "--output", output).refused(words, "--output")


@pytest.mark.parametrize(
    "fault", [("--by", "store"), ("--model", "(0,1"), ("--regressor", "passengers")]
)
def test_a_failed_run_leaves_an_earlier_output(lagscope, fault):
    Path("out.csv").write_text("earlier")
    lagscope("batch", "airline.csv", *fault, "--output", "out.csv").refused()
    assert Path("out.csv").read_text() == "earlier"


def test_an_output_is_replaced_whole_or_not_at_all(tmp_path):
    def interrupted():
        yield "half"
        raise KeyboardInterrupt

    (path := tmp_path / "out.csv").write_text("earlier")
    path.chmod(0o640)
    (link := tmp_path / "latest.csv").symlink_to(path)
    destination = Destination.checked(str(link), "data.csv")
    with pytest.raises(KeyboardInterrupt):
        destination.write(interrupted())
    assert (path.read_text(), set(tmp_path.iterdir())) == ("earlier", {path, link})
    destination.write(["whole"])
    assert (path.read_text(), stat.S_IMODE(path.stat().st_mode)) == ("whole", 0o640)


def test_a_link_gives_the_batch_its_own_settings(lagscope):
    link = "/?v=1&transform=log&horizon=9&apart=true&for_all=horizon%3D2&for_all=model%3D(0,1,1)"
    record = lagscope("batch", "airline.csv", "--settings", link, "--json").json
    assert (record["transform"], record["model"], len(record["mean"])) == ("none", "(0,1,1)", 2)


def test_the_file_says_where_its_mean_is_a_median(lagscope):
    wide("a", "b")
    lagscope("batch", "wide.csv", "--model", "(0,1,1)", "--transform", "log", "--output", "out.csv")
    assert [row[-1] for row in rows_of("out.csv")[:2]] == ["mean_is", "median"]
