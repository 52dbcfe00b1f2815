"""Which analysis a new file is offered."""

import io

import pandas as pd
import pytest

from analytics.core.errors import InputError
from analytics.settings import Settings
from analytics.update.carrying import earlier_settings
from analytics.update.news import news
from services.examples import EXAMPLES
from services.keeping import chosen_for, misfits, offer_for
from services.sharing import portable, project
from services.visits import note_visit
from tests.analytics.reading.files import workbook
from tests.services.uploads import keep_result, monthly_csv, panel_csv, upload

WORK = {"transform": "log", "model": "(1,0,0)", "compare": ["(0,0,1)"], "horizon": "6"}


def offer(workspace, content, left=None, owner="ann", **chosen):
    data = upload(workspace, content, owner).source.data
    return offer_for(workspace, data, left.to_params() if left else {}, owner, chosen)


def visited(workspace, settings, **changes):
    note_visit(workspace, "ann", [settings.changed(changes).to_params()])
    return settings.changed(changes)


def with_costs(length):
    def costed(table):
        return table.assign(cost=table.index**2 % 11, staff=table.index**2 % 7)

    return edited(panel_csv(length), costed)


def what_is_new(workspace, kept):
    return news(workspace.analysis(earlier_settings(kept)), workspace.analysis(kept))


def edited(content, change, **options):
    return change(pd.read_csv(io.BytesIO(content))).to_csv(index=False, **options).encode()


def test_every_setting_is_kept_and_the_old_analysis_is_recorded(workspace):
    old = upload(workspace, monthly_csv(48), **WORK, tab="fit", guide="airline")
    found = offer(workspace, monthly_csv(49), old)
    assert found.question.startswith("Keep the transform, the model (1,0,0) and the comparisons,")
    params = found.settings.to_params()
    assert params.keys() - WORK.keys() == {"data", "tab", "earlier"}
    assert {name: params[name] for name in WORK} == WORK
    assert len(workspace.reading(found.settings).series) == 49
    assert len(workspace.reading(earlier_settings(found.settings)).series) == 48


def test_the_owners_analysis_of_the_same_series_comes_before_a_later_one(workspace):
    for seed, model in ((1, "(1,0,0)"), (2, "(2,0,0)")):
        last = upload(workspace, monthly_csv(48, seed), model=model)
        workspace.store.recents.visit("ann", last.to_params())
    assert offer(workspace, monthly_csv(49, 1), last).settings.model.model == "(1,0,0)"
    assert offer(workspace, monthly_csv(49, 1), owner="bob") is None


def test_the_latest_data_come_before_the_latest_visit_and_the_latest_upload(workspace):
    november = upload(workspace, monthly_csv(48), model="(1,0,0)")
    december = visited(workspace, upload(workspace, monthly_csv(49), model="(2,0,0)"))
    visited(workspace, november)
    october = visited(workspace, upload(workspace, monthly_csv(47), model="(3,0,0)"))
    assert offer(workspace, monthly_csv(50), october).old == december


def test_a_model_that_was_given_up_or_mistyped_is_not_offered(workspace):
    old = visited(workspace, upload(workspace, monthly_csv(48), transform="log", model="(1,0,0)"))
    assert offer(workspace, monthly_csv(49), old.changed({"model": "(1,0"})).old == old
    automatic = visited(workspace, old, model=None)
    assert offer(workspace, monthly_csv(49)).old == automatic


def test_a_panel_stays_on_its_series(workspace):
    north = visited(workspace, upload(workspace, panel_csv(48), where=["region=North"], **WORK))
    glance = visited(workspace, Settings(north.source), where=["region=South"])
    assert offer(workspace, panel_csv(49), glance).old == north
    south = visited(workspace, glance, model="(0,0,1)")
    for old in (north, south):
        assert offer(workspace, panel_csv(49), south, where=list(old.reading.where)).old == old


def test_a_column_that_was_chosen_is_offered_only_its_own_analysis(workspace):
    content = monthly_csv(48, columns=("a", "b"))
    first = visited(workspace, upload(workspace, content, **WORK))
    assert offer(workspace, content, column="a").old == first
    assert offer(workspace, content, column="b") is None


def test_headings_in_another_case_are_known_and_taken_up(workspace):
    inputs = {"regressor": ["cost"], "regressor_lag": ["cost:1"], "related": ["cost", "staff"]}
    inputs |= {"column": "sales", "where": ["region=South"], "compare": ["(0,0,1);regressor=cost"]}
    old = upload(workspace, with_costs(48), model="(1,0,0)", **inputs)
    later = edited(with_costs(49), lambda one: one.drop(columns="staff").rename(columns=str.upper))
    kept = offer(workspace, later, old).settings
    assert {name: kept.to_params()[name] for name in inputs} == {
        "regressor": ["COST"],
        "regressor_lag": ["COST:1"],
        "related": ["COST"],
        "column": "SALES",
        "where": ["REGION=South"],
        "compare": ["(0,0,1);regressor=COST"],
    }
    found = what_is_new(workspace, kept)
    assert found.findings[0].text.startswith("1 point is added")
    assert any("COST" in move.name for move in found.moves)


def test_a_dropped_column_stops_the_offer_only_if_it_was_used(workspace):
    later = edited(with_costs(49), lambda table: table.drop(columns="cost"))
    old = upload(workspace, with_costs(48), where=["region=North"], model="(1,0,0)")
    assert offer(workspace, later, old).old == old
    assert offer(workspace, later, old.changed({"regressor": ["cost"]})) is None


def test_the_analysts_words_are_kept_but_not_what_was_received(workspace):
    words = {"title": "Budget", "note": "For Bo", "label": ["pulse:2002-03=Strike"]}
    old = upload(workspace, monthly_csv(48), event=["pulse:2002-03"], was=["event="], **words)
    kept = offer(workspace, monthly_csv(49), old).settings
    assert (kept.description, kept.received.was) == (old.description, ())
    assert kept.earlier.earlier == (f"data={old.source.data}", "event=pulse:2002-03")


def test_an_analysis_that_is_not_offered_can_be_chosen(workspace):
    old = upload(workspace, monthly_csv(48), column="sales", **WORK)
    renamed = upload(workspace, monthly_csv(49, columns=("turnover",)))
    kept = chosen_for(workspace, renamed, old).settings
    assert (workspace.reading(kept).series.name, kept.model) == ("turnover", old.model)
    assert "of another series: sales" in what_is_new(workspace, kept).findings[0].text
    yearly = renamed.changed({"frequency": "yearly"})
    with pytest.raises(InputError, match="other steps: 5 years"):
        chosen_for(workspace, yearly, old)


def test_another_sheet_clears_only_the_columns_that_it_lacks(workspace):
    def sheet(*names):
        return [["year", *names], *([1990 + at, at * at % 7, at * at % 5] for at in range(30))]

    book = workbook(A=sheet("a", "b"), B=sheet("a", "b"), C=sheet("x", "y"))
    own = {"column": "b", "time": "year", "regressor": ["a"], "regressor_lag": ["a:1"]}
    settings = upload(workspace, book, **own)
    assert misfits(workspace, settings.changed({"sheet": "B"})) == {}
    cleared = misfits(workspace, settings.changed({"sheet": "C"}))
    assert cleared == {"column": None, "regressor": None, "regressor_lag": None}


def test_other_values_in_the_same_columns_are_offered_only_the_analysis_that_was_open(workspace):
    old = upload(workspace, monthly_csv(48, 1), **WORK)
    workspace.store.recents.visit("ann", old.to_params())
    assert offer(workspace, monthly_csv(49, 2), old).settings.model.model == "(1,0,0)"
    assert offer(workspace, monthly_csv(49, 2)) is None


@pytest.mark.parametrize(
    "content",
    [
        edited(monthly_csv(49), lambda table: table, sep=";", decimal=","),
        edited(monthly_csv(49), lambda table: table[::-1]),
        edited(monthly_csv(49), lambda table: table.assign(cost=table.sales**2).iloc[:, [0, 2, 1]]),
    ],
    ids=["semicolons", "newest first", "a further column"],
)
def test_a_file_that_was_saved_another_way_is_known(workspace, content):
    found = offer(workspace, content, upload(workspace, monthly_csv(48), **WORK))
    series = workspace.reading(found.settings).series
    assert (series.name, len(series)) == ("sales", 49)


@pytest.mark.parametrize(
    "content",
    [
        monthly_csv(49, columns=("cost",)),
        edited(
            monthly_csv(49), lambda table: table.assign(month=pd.date_range("2001", periods=49))
        ),
    ],
    ids=["other columns", "another frequency"],
)
def test_another_kind_of_file_has_no_offer(workspace, content):
    assert offer(workspace, content, upload(workspace, monthly_csv(48), **WORK)) is None


def test_one_series_of_a_panel_is_kept(workspace):
    found = offer(
        workspace, panel_csv(49), upload(workspace, panel_csv(48), where=["region=South"])
    )
    assert found.settings.reading.where == ("region=South",)
    for tab in ("batch", "data"):
        every = upload(workspace, panel_csv(48), for_all=["horizon=6"], apart=True)
        batch = offer(workspace, panel_csv(49), every.changed({"tab": tab})).settings
        assert (batch.navigation.tab, batch.batch.for_all) == ("batch", ("horizon=6",))
    assert project.unpack(project.pack(workspace, batch)).settings.batch == batch.batch


def test_a_batchs_range_and_future_values_move_on(workspace):
    def table(length):
        return edited(monthly_csv(length), lambda one: one.assign(price=one.index % 7))

    own = ["end=2004-12", "regressor=price", "future_values=price=1 2 3", "horizon=6"]
    old = upload(workspace, table(48), for_all=own, apart=True, tab="batch")
    kept = offer(workspace, table(50), old).settings.batch.for_all
    assert set(kept) == {"regressor=price", "future_values=price=3", "horizon=6"}


def test_a_batchs_end_moves_on_though_it_is_its_only_date(workspace):
    old = upload(workspace, monthly_csv(48), for_all=["end=2004-12"], apart=True, tab="batch")
    assert offer(workspace, monthly_csv(50), old).settings.batch.for_all == ()


def test_a_glance_at_the_batch_does_not_hide_what_is_new(workspace):
    old = upload(workspace, monthly_csv(48), **WORK, apart=True, tab="batch")
    assert offer(workspace, monthly_csv(49), old).settings.navigation.tab == "data"


def test_a_file_that_was_only_looked_at_gives_way_to_an_analysis(workspace):
    workspace.store.recents.visit("ann", upload(workspace, monthly_csv(48), **WORK).to_params())
    looked_at = upload(workspace, monthly_csv(49))
    assert offer(workspace, monthly_csv(50), looked_at).settings.model.model == "(1,0,0)"


def test_without_settings_there_is_an_offer_only_if_something_is_new(workspace):
    old = upload(workspace, monthly_csv(48))
    assert offer(workspace, monthly_csv(48), old) is None
    assert offer(workspace, monthly_csv(49), old).question == "See what is new since then?"


def test_an_example_can_be_kept_but_a_later_or_a_deleted_file_cannot(workspace):
    example = Settings.from_params({"data": "airline", "transform": "log"})
    assert offer(workspace, EXAMPLES["airline"].content() + b"1961-01,450\n", example)
    first, later = upload(workspace, monthly_csv(48)), upload(workspace, monthly_csv(49), **WORK)
    assert offer_for(workspace, first.source.data, later.to_params(), "ann") is None
    workspace.store.datasets.delete(later.source.data, "ann")
    assert offer(workspace, monthly_csv(50), later) is None


def test_deleting_the_earlier_file_erases_a_drawing_that_quotes_it_and_no_other(workspace):
    old, store = upload(workspace, monthly_csv(48), **WORK), workspace.store
    later = offer(workspace, monthly_csv(49), old).settings
    store.jobs.add("news", "ann", "draw:news", later.to_params())
    store.results.take_from(store.jobs.claim().id, b"quotes the earlier file")
    keep_result(store, later.source.data, b"a fit")
    store.datasets.delete(old.source.data, "ann")
    assert (store.results.get("news"), store.results.get("result")) == (None, b"a fit")


def test_deleting_the_later_file_erases_that_drawing_too(workspace):
    old, store = upload(workspace, monthly_csv(48), **WORK), workspace.store
    later = offer(workspace, monthly_csv(49), old).settings
    store.jobs.add("news", "ann", "draw:news", later.to_params())
    store.results.take_from(store.jobs.claim().id, b"quotes the earlier file")
    store.datasets.delete(later.source.data, "ann")
    assert store.results.get("news") is None


def test_what_is_sent_elsewhere_does_not_name_the_earlier_file(workspace):
    kept = offer(workspace, monthly_csv(49), upload(workspace, monthly_csv(48), **WORK)).settings
    for parcel in (
        project.unpack(project.pack(workspace, kept)),
        portable.unpack(portable.pack(workspace, kept).encode()),
    ):
        assert (parcel.settings.earlier.earlier, parcel.settings.model.model) == ((), "(1,0,0)")
