"""Which analysis a new file is offered."""

import io

import pandas as pd
import pytest

from analytics.settings import Settings
from analytics.update.carrying import earlier_settings
from services.examples import EXAMPLES
from services.keeping import offer_for
from services.sharing import portable, project
from tests.services.uploads import keep_result, monthly_csv, upload

WORK = {"transform": "log", "model": "(1,0,0)", "compare": ["(0,0,1)"], "horizon": "6"}


def offer(workspace, content, left=None, owner="ann"):
    data = upload(workspace, content, owner).source.data
    return offer_for(workspace, data, left.to_params() if left else {}, owner)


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
    def panel(length):
        shops = [
            pd.read_csv(io.BytesIO(monthly_csv(length, at))).assign(shop=x)
            for at, x in enumerate("AB")
        ]
        return pd.concat(shops).to_csv(index=False).encode()

    found = offer(workspace, panel(49), upload(workspace, panel(48), where=["shop=B"]))
    assert found.settings.reading.where == ("shop=B",)
    for tab in ("batch", "data"):
        every = upload(workspace, panel(48), for_all=["horizon=6"], apart=True)
        batch = offer(workspace, panel(49), every.changed({"tab": tab})).settings
        assert (batch.navigation.tab, batch.batch.for_all) == ("batch", ("horizon=6",))
    assert project.unpack(project.pack(workspace, batch)).settings.batch == batch.batch


def test_a_batchs_range_and_future_values_move_on(workspace):
    def table(length):
        return edited(monthly_csv(length), lambda one: one.assign(price=one.index % 7))

    own = ["end=2004-12", "regressor=price", "future_values=price=1 2 3", "horizon=6"]
    old = upload(workspace, table(48), for_all=own, apart=True, tab="batch")
    kept = offer(workspace, table(50), old).settings.batch.for_all
    assert set(kept) == {"regressor=price", "future_values=price=3.0", "horizon=6"}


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
