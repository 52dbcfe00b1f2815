"""What the adviser sets aside before anything else."""

import numpy as np
import pytest

from analytics.advice.interpretation import interpret
from analytics.advice.models import suggestions_for
from analytics.advice.path import advise
from analytics.advice.preparation import disruptions_for
from analytics.core.polynomials import divided_by
from analytics.forecasting import forecast_of
from analytics.forecasting.span_costs import span_costs
from tests.analytics.advice.series import prepared, preparing_kinds
from tests.analytics.analyses import analyse, dated, of_values
from tests.samples import arma, example
from tests.shared_data import ROOT, shared_file

LOCKDOWN = [0.7, 0.3, 0.5, 0.7, 0.8, 0.85]


def sales(seed=0, n=200):
    """Monthly sales that grow, with a season in proportion and errors of 2%."""
    season = np.resize(0.15 * arma([1], [1], 12, 99), n)
    return 100 * np.exp(season + (0.004 + 0.02 * arma([1], [1, -0.5], n, seed)).cumsum())


def found(values, **params):
    aside = disruptions_for(of_values(values, **{"period": 12, **params}))
    return [(span.start, span.stop) for span in aside.spans], [one.index for one in aside.shifts]


def about(*spans):
    """An end may be out by one, where noise takes the next value the same way."""
    return [pytest.approx(span, abs=1) for span in spans]


def case(name, **params):
    return analyse(shared_file(f"data/disruptions/{name}.csv").read_bytes(), **params)


@pytest.mark.parametrize("seed", range(5))
def test_two_lockdowns_are_two_spans_and_leave_the_advice_as_it_was(seed):
    values = sales(seed)
    values[120:126] *= LOCKDOWN
    values[150:153] *= 0.6
    assert found(values)[0] == about((120, 126), (150, 153))
    end, clean = (prepared(of_values(x, period=12)) for x in (values, sales(seed)))
    assert end.prepared.transform == clean.prepared.transform
    assert end.model.differences == clean.model.differences


@pytest.mark.parametrize("seed", range(5))
def test_a_shift_is_proposed_only_if_the_series_stays_there(seed):
    lasting, resumed, recovering, returning = (sales(seed) for _ in range(4))
    lasting[120:] *= 0.6
    resumed[120:124] *= [0.3, 0.2, 0.3, 0.5]
    resumed[124:] *= 0.7
    recovering[120:132] *= np.linspace(0.5, 1, 12)
    returning[120:135] *= 0.6
    assert found(lasting) in (([], [120]), ([(119, 120)], [120]))
    assert found(resumed) == ([(120, 124)], [124])
    assert found(returning)[0] == [(120, 135)]
    ((start, stop),), _ = found(recovering)
    assert start == 120
    assert 126 <= stop <= 134


def test_a_closure_does_not_hide_the_logs():
    values = sales()
    values[120:124] = 0
    end = advise(of_values(values, period=12)).end
    assert (end.settings.value("leave_out"), end.prepared.transform.name) == (("121..124",), "log")


def test_a_season_that_has_changed_for_good_is_no_disruption():
    values = sales()
    values[150::12] *= 0.85
    assert found(values) == ([], [])


def test_a_lockdown_that_takes_weeks_to_bite_is_found_in_daily_data():
    depth = np.interp(np.arange(900), [400, 420, 470, 520], [0, -60, -55, 0])
    values = 100 + np.resize([0, 2, 2, 2, 4, 9, -9], 900) + depth + 2 * arma([1, -0.5], [1], 900)
    (span,) = disruptions_for(dated(values, "D")).spans
    assert 390 <= span.start <= 410
    assert 480 <= span.stop <= 530


def test_clean_series_get_none():
    assert not any(found(sales(seed, 60 + 5 * seed))[0] for seed in range(40))


def test_the_analysts_own_span_stays_and_is_added_to():
    values = sales()
    values[120:126] *= LOCKDOWN
    changes = disruptions_for(of_values(values, period=12, leave_out="121..122")).changes
    assert changes["leave_out"] == ["121..122", "123..126"]


def test_events_give_way_to_the_span_that_covers_them():
    values = sales()
    values[120:126] *= LOCKDOWN
    advice = advise(of_values(values, period=12, event=["pulse:123", "pulse:30"]))
    assert advice.end.settings.inputs.event == ("pulse:30",)


def test_keeping_outliers_skips_the_step():
    assert "disruptions" not in preparing_kinds(analyse("restaurants", keep_outliers=True))


@pytest.mark.parametrize(("keep", "words"), [(False, "do not allow for"), (True, "better in logs")])
def test_the_suggestions_name_a_disruption_first_unless_it_is_to_be_kept(keep, words):
    values = example("airline").copy()
    values[70] *= 1.4
    found = suggestions_for(of_values(values, period=12, keep_outliers=keep))
    assert words in found.notes[0].text


def test_zeros_before_a_launch_do_not_narrow_the_intervals():
    file = (ROOT / "tests/data/situations/zeros_before_launch.csv").read_bytes()
    result = forecast_of(analyse(file, horizon=12))
    assert result.record()["options"] == ["--leave-out", "2019-01..2022-10"]
    assert np.min(result.interval()[1] - result.line.values) > 24


def test_a_launch_too_recent_for_a_span_moves_the_start():
    values = np.r_[np.zeros(40), 200 + 10 * arma([1], [1], 8)]
    result = forecast_of(of_values(values, period=12, horizon=2))
    assert result.record()["options"] == ["--start", "41"]
    assert result.line.values == pytest.approx([200, 200], abs=15)


def test_the_automatic_forecast_takes_the_advisers_steps():
    analysis = analyse("restaurants")
    result, end = forecast_of(analysis), advise(analysis).end
    assert result.chosen.keys() == {"leave_out", "transform", "calendar"}
    for name in result.chosen:
        assert analysis.changed(result.chosen).settings.value(name) == end.settings.value(name)
    again = forecast_of(analysis.changed(result.chosen))
    assert (again.chosen, again.line.values.tolist()) == ({}, result.line.values.tolist())


def test_the_interpretation_says_once_that_a_few_points_decide_the_bars():
    analysis = analyse("restaurants", transform="log", diff=1, seasonal_diff=1)
    (said,) = interpret(analysis).findings
    after = analysis.changed(said.action.changes)
    assert "lag 1 would go from 0.14 to −0.48" in said.text
    assert interpret(analysis).sway.without.acf == pytest.approx(after.correlograms.acf)
    assert interpret(after).sway is None
    assert interpret(dated(example("airline"), "MS", diff=1)).sway is None


def test_victorias_lockdowns():
    end = advise(case("victoria_cafes", end="2022-03", horizon=12)).end
    assert (str(end.model), end.prepared.transform.name) == ("(0,1,1)(0,1,1)[12]", "log")
    assert forecast_of(end).accuracy.coverage == 1
    (cost,) = span_costs(end)
    assert cost.span.startswith("2020-03..")
    assert cost.lower < -6400 < cost.upper


def test_the_pilots_strike_and_the_hurricane_are_spans_and_no_shifts():
    strike = disruptions_for(case("ansett_melbourne_sydney"))
    assert "1989-08-14..1989-10-02" in strike.changes["leave_out"]
    storm = disruptions_for(case("washington_bikes", column="users", second_period=168))
    assert storm.changes == {"leave_out": ["2012-10-29 06:00..2012-10-30 18:00"]}


@pytest.mark.parametrize("name", ["canadian_gas", "suv_sales"])
def test_a_season_that_moves_is_given_no_picked_lags(name):
    assert advise(case(name)).end.model.groups


def test_a_leap_day_cannot_lower_a_flow():
    def calendar(effect):
        series = dated(100 + 0.2 * arma([1], [1], 240), "MS").prepared.series
        leap = (series.times.month == 2) & series.times.is_leap_year
        return prepared(dated(series.values + effect * leap, "MS")).settings.inputs.calendar

    assert [calendar(effect) for effect in (3.5, -3.5, 40)] == [("leap-year",), (), ()]


def test_victorias_migration_has_no_calendar_effects():
    assert not prepared(case("victoria_migration", keep_outliers=True)).settings.inputs.calendar


def test_no_step_leaves_an_exact_line_with_nothing_to_model():
    values = np.arange(40.0)
    values[20] = 29
    assert "disruptions" not in [step.kind for step in advise(of_values(values, period=1)).steps]


@pytest.mark.parametrize("seed", [9])
def test_a_sharp_turn_of_a_smooth_series_is_no_disruption(seed):
    shocks = arma([1], [1], 150, seed)
    shocks[80] = 7
    assert found(divided_by(shocks, np.array([1, -1.7, 0.8])), period=1) == ([], [])


def test_a_lockdown_that_the_zeros_before_a_launch_hide_is_found_with_them():
    values = sales()
    values[:30] = 0
    values[120:126] *= LOCKDOWN
    assert found(values)[0] == about((0, 30), (120, 126))


@pytest.mark.parametrize("seed", [22])
def test_a_wild_value_is_found_on_a_scale_that_is_nearly_the_best(seed):
    values = 20 + 1.5 * arma([1], [1], 80, seed)
    values[40] = 30
    assert found(values, period=1) == ([(40, 41)], [])
