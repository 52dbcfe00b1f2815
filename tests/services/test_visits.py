"""What Recent keeps of a browser's work."""

import pytest
from sqlalchemy import update

from analytics.arima import fitting
from services import library
from services.store.keys import digest
from services.store.schema import recents
from services.visits import MOST_OF_ONE_FILE, note_visit, particulars
from tests.analytics.reading.files import workbook
from tests.services.uploads import monthly_csv, panel_csv, upload

FITTED = {"transform": "log", "model": "(1,0,0)"}


def visit(workspace, settings, **changes):
    note_visit(workspace, "ann", [settings.to_params() | changes])


def listed(workspace):
    entries = workspace.store.recents.of("ann")
    return [{name: x for name, x in one.params.items() if name != "data"} for one in entries]


@pytest.mark.parametrize(
    "slip",
    [
        {"model": "(1,0"},
        {"model": "(60,0,0)"},
        {"start": "Janury"},
        {"leave_out": ["2002-13"]},
        {"event": ["shfit:2002-01"]},
        {"fix": ["ma7=0"]},
        {"column": "slaes"},
        {"column": "slaes", "apart": "true"},
        {"regressor": ["price"]},
        {"horizon": "soon"},
    ],
    ids=str,
)
def test_a_mistyped_setting_leaves_the_fitted_analysis(workspace, slip):
    fitted = upload(workspace, **FITTED)
    visit(workspace, fitted)
    visit(workspace, fitted, **slip)
    assert listed(workspace) == [FITTED]


def test_a_model_that_was_mistyped_before_it_rested_is_noted(workspace):
    params = upload(workspace, **FITTED).to_params()
    trail = [params | {"model": model} for model in ("(0,0,1)", "(1,0,0)", "(1,0,0")]
    note_visit(workspace, "ann", trail)
    assert listed(workspace) == [FITTED]


def test_a_model_gives_way_only_to_a_model_and_a_title_only_to_a_title(workspace):
    bare = upload(workspace)
    visit(workspace, bare)
    visit(workspace, bare, **FITTED)
    visit(workspace, bare, tab="data")
    assert listed(workspace) == [FITTED]
    visit(workspace, bare, diff="1")
    assert listed(workspace) == [{"diff": "1"}, FITTED]
    titled = {"model": "(0,0,1)", "title": "Budget"}
    visit(workspace, bare, column="SALES", **titled)
    assert listed(workspace) == [{"column": "SALES", **titled}]
    visit(workspace, bare, **FITTED)
    assert listed(workspace) == [FITTED, {"column": "SALES", **titled}]


def test_each_series_of_a_file_has_its_own_entry_and_so_has_its_batch(workspace):
    panel = upload(workspace, panel_csv(48))
    visit(workspace, panel)
    visit(workspace, panel, tab="batch")
    for region in ("North", "South"):
        visit(workspace, panel, where=[f"region={region}"], **FITTED)
    span = "48 months, 2001-01 to 2004-12"
    assert [[*particulars(workspace, one.params)] for one in workspace.store.recents.of("ann")] == [
        ["sales, South", span],
        ["sales, North", span],
        ["All its series"],
    ]


def test_sheets_with_the_same_headings_are_told_apart(workspace):
    rows = [["sales"], *([at * at % 7 + 1] for at in range(30))]
    book = upload(workspace, workbook(A=rows, B=rows), **FITTED)
    visit(workspace, book)
    visit(workspace, book, sheet="B")
    names = [workspace.outline(one.params).name for one in workspace.store.recents.of("ann")]
    assert names == ["sales in B", "sales in A"]


def test_looking_through_many_series_pushes_out_no_model(workspace):
    names = [f"s{at}" for at in range(MOST_OF_ONE_FILE + 3)]
    wide = upload(workspace, monthly_csv(columns=names))
    visit(workspace, wide, **FITTED)
    for name in names[1:]:
        visit(workspace, wide, column=name)
    entries = listed(workspace)
    assert (len(entries), entries[0], entries[-1]) == (MOST_OF_ONE_FILE, {"column": name}, FITTED)


def test_a_visit_fits_nothing_and_a_list_reads_no_file(workspace, open_workspace, monkeypatch):
    fitted, unread = upload(workspace, **FITTED), upload(workspace, panel_csv(48))
    monkeypatch.delattr(fitting, "_maximum")
    visit(workspace, fitted)
    assert listed(workspace) == [FITTED]
    assert not workspace.store.jobs.has_waiting()
    monkeypatch.delattr(library, "read")
    restarted = open_workspace()
    assert restarted.outline(fitted.to_params()).name == "sales"
    assert restarted.outline(unread.to_params()) is None


def test_an_entry_of_an_earlier_release_is_kept_and_replaced_like_any_other(workspace):
    fitted = upload(workspace, **FITTED)
    visit(workspace, fitted)
    with workspace.store.database.writing() as connection:
        connection.execute(update(recents).values(key=digest(fitted.source.data)))
    note_visit(workspace, "ann", [{"data": fitted.source.data}])
    assert listed(workspace) == [FITTED]
    visit(workspace, fitted, model="(2,0,0)")
    assert listed(workspace) == [FITTED | {"model": "(2,0,0)"}]


def test_a_late_visit_to_deleted_data_stores_nothing(workspace):
    batch = upload(workspace, tab="batch")
    workspace.store.datasets.delete(batch.source.data, "ann")
    visit(workspace, batch)
    assert listed(workspace) == []


def test_a_row_that_names_its_series_is_said_once(workspace):
    years = range(1990, 2010)
    rows = [
        ("Country", *years),
        *((land, *(x * x % 17 for x in years)) for land in ("Fiji", "USA")),
    ]
    content = "\n".join(",".join(map(str, row)) for row in rows).encode()
    settings = upload(workspace, content, where=["Country=USA"])
    assert workspace.outline(settings.to_params()).name == "USA"
