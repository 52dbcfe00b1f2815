"""What any release stored or shared must open whole. Each folder is one format version."""

import sqlite3
from contextlib import closing

import numpy as np
import pytest

from analytics.forecasting.assumptions import assumptions_of
from analytics.forecasting.future_regressors import future_regressors
from analytics.forecasting.plan import plan_of
from analytics.heading import series_name
from analytics.settings import Settings
from analytics.settings.for_all import batch_settings
from analytics.update.carrying import earlier_settings
from services.links import settings_from_link
from services.sharing import receive
from tests.shared_data import ROOT

FORMATS = ROOT / "tests/data/formats"
VERSIONS = sorted(store.parent for store in FORMATS.glob("*/store.sql"))


def assert_is_the_saved_analysis(workspace, settings):
    analysis = workspace.analysis(settings)
    assert analysis.reading.series.extent == "144 months, 1949-01 to 1960-12"
    assert (settings.navigation.tab, settings.comparison.compare) == ("check", ("(1,1,0)",))
    assert analysis.fit.loglik == pytest.approx(244.696, abs=0.001)


@pytest.fixture(autouse=True)
def no_reader(monkeypatch):
    """A stored reading must not depend on today's reader."""
    monkeypatch.setattr("services.library.read", None)


@pytest.mark.parametrize("folder", VERSIONS, ids=lambda folder: folder.name)
def test_a_store_and_a_link_into_it(folder, open_workspace, tmp_path):
    with closing(sqlite3.connect(tmp_path / "lagscope.sqlite")) as store:
        store.executescript((folder / "store.sql").read_text())
    workspace = open_workspace(home=tmp_path)
    settings = settings_from_link((folder / "link.txt").read_text().strip())
    assert_is_the_saved_analysis(workspace, settings)
    assert [entry.title for entry in workspace.store.recents.of("ann")] == ["Airline study"]
    assert workspace.store.datasets.content(settings.source.data).startswith(b"month,passengers")


@pytest.mark.parametrize("name", ["portable.txt", "project.lagscope"])
def test_a_portable_link_and_a_project_file(name, workspace):
    params = receive(workspace, (FORMATS / "1" / name).read_bytes(), name)
    assert_is_the_saved_analysis(workspace, Settings.from_params(params))


def test_holidays_that_the_first_reader_closed_up_stay_closed(workspace):
    params = receive(workspace, (FORMATS / "1/holidays.lagscope").read_bytes(), "holidays")
    reading = workspace.reading(Settings.from_params(params))
    assert (reading.series.extent, reading.period) == (
        "124 trading days, 2024-01-02 to 2024-06-28",
        5,
    )


@pytest.mark.parametrize("name", ["category.txt", "category.lagscope"])
def test_a_category_and_a_transfer_function(name, workspace):
    params = receive(workspace, (FORMATS / "1.1" / name).read_bytes(), name)
    analysis = workspace.analysis(Settings.from_params(params))
    assert analysis.reading.levels == {"sky": ("sun", "rain")}
    assert analysis.fit.coefficients["sky_rain"] == pytest.approx(-3, abs=0.1)
    assert analysis.fit.coefficients["x_d1"] == pytest.approx(0.5, abs=0.02)


@pytest.mark.parametrize("name", ["portable.txt", "project.lagscope"])
def test_a_calendar_a_zone_and_a_caution(name, workspace):
    params = receive(workspace, (FORMATS / "1.1" / name).read_bytes(), name)
    reading = workspace.reading(Settings.from_params(params))
    assert reading.series.extent == "240 points, 2024-01-01 09:00 to 2024-02-09 16:00 UTC+01:00"
    assert reading.series.following(np.zeros(1)).label(0) == "2024-02-12 09:00"
    assert "leaves out 1 value" in reading.cautions[0].text


def test_a_link_with_an_earlier_analysis_and_a_batch():
    settings = settings_from_link((FORMATS / "1.1" / "nested.txt").read_text().strip())
    earlier = {"data": "airline", "end": "1959", "event": ["pulse:1955-03"]}
    assert earlier_settings(settings).to_params() == earlier
    assert batch_settings(settings).to_params() == {"data": "airline", "horizon": "6"}


@pytest.mark.parametrize("name", ["span.txt", "span.lagscope"])
def test_a_span_and_a_ramp(name, workspace):
    params = receive(workspace, (FORMATS / "1.2" / name).read_bytes(), name)
    analysis = workspace.analysis(Settings.from_params(params))
    series = analysis.prepared.original
    assert (len(series), series.observed, np.isnan(series.whole).sum()) == (231, 215, 0)
    assert "ramp_2008-06..2009-06" in analysis.fit.coefficients


def test_a_backtests_dates_and_a_model_that_is_yet_to_be_added(open_workspace, monkeypatch):
    monkeypatch.undo()  # An example is read afresh.
    settings = settings_from_link((FORMATS / "1.2/backtest.txt").read_text().strip())
    assert plan_of(open_workspace().analysis(settings)).origins == (84, 96, 108)
    assert settings.backtest_tools.model_dump() == {"another_model": "(1,1,0)", "measure": "mase"}


def test_rules_and_the_form_of_holidays(workspace):
    params = receive(workspace, (FORMATS / "1.2/rules.txt").read_bytes(), "rules.txt")
    names = workspace.analysis(Settings.from_params(params)).fit.coefficients.keys()
    assert {"holiday", "holiday_in_lieu", "recurring_month-end", "fair"} <= names


@pytest.mark.parametrize("name", ["fiscal.txt", "fiscal.lagscope"])
def test_a_fiscal_year(workspace, name):
    params = receive(workspace, (FORMATS / "1.2" / name).read_bytes(), name)
    analysis = workspace.analysis(Settings.from_params(params))
    series = analysis.prepared.original
    assert (series.span, series.iso_times()[0]) == ("2010Q1 to 2021Q4", "2009-04-01")
    assert analysis.fit.coefficients["pulse_2015Q2"] == pytest.approx(20, abs=3)


@pytest.mark.parametrize("name", ["described.txt", "described.lagscope"])
def test_a_title_a_note_labels_and_what_was_received(workspace, name):
    content = (FORMATS / "1.2" / name).read_bytes()
    settings = Settings.from_params(receive(workspace, content, name))
    words, reading = settings.description, workspace.analysis(settings).reading
    assert (words.title, words.note) == ('=1+1 <b>"South"</b>', "Two lines,\nwith é.")
    assert words.names == {"pulse:2020-02-01": "Sale"}
    assert settings.received.was == ("regressor=price", "transform=")
    assert series_name(settings, reading.series) == "orders, South"
    assert reading.cautions[0].actions[0].changes == {"gaps": "zero"}

    retitled = receive(workspace, content, name, Settings.from_params({"title": "Mine"}))
    assert retitled == settings.to_params() | {"title": "Mine"}


@pytest.mark.parametrize("name", ["assumed.txt", "assumed.lagscope"])
def test_future_values_with_their_dates_and_their_series(workspace, name):
    params = receive(workspace, (FORMATS / "1.2" / name).read_bytes(), name)
    analysis = workspace.analysis(Settings.from_params(params))
    price, promo = assumptions_of(analysis, future_regressors(analysis)).columns
    assert (price.values, price.sources) == ((3.5, 3.5, 3.125), ("typed", "held", "typed"))
    assert promo.values == ("none", "tv", "tv")
    assert ("9.75" in str(params)) == name.endswith(".lagscope")  # That is another series' price.
