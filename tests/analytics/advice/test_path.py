"""The steps from a series to a model."""

import numpy as np
import pytest
from statsmodels.datasets import nile
from statsmodels.stats.diagnostic import acorr_ljungbox

from analytics.advice.interpretation import interpret
from analytics.advice.interpretation.first_model import first_model
from analytics.advice.interpretation.stationarity import read_differences, read_transform
from analytics.advice.models import search, suggestions_for
from analytics.advice.path import advise
from analytics.advice.steps import DECISIONS, next_step
from analytics.analysis import Analysis
from analytics.forecasting import forecast_of
from tests.analytics.advice.series import preparing_kinds, varied
from tests.analytics.analyses import analyse, from_book, of_values, textbook
from tests.samples import arma, example
from tests.shared_data import shared_file

AIRLINE = "(0,1,1)(0,1,1)[12]"
ORDER = ["seasons", "disruptions", "transform", "differences", "calendar", "constant", "model"]
NILE = nile.load_pandas().data.astype({"year": int})


def kinds(advice):
    return [step.kind for step in advice.steps]


def test_raw_airline_is_taken_to_the_log_airline_model():
    advice = advise(analyse("airline"))
    assert kinds(advice) == ["transform", "differences", "calendar", "model"]
    assert advice.outcome == f"{AIRLINE} on logs (plus calendar effects)"
    advice = advise(analyse("airline", calendar="none"))
    assert kinds(advice) == ["transform", "differences", "model"]
    assert advice.outcome == f"{AIRLINE} on logs"
    assert (advice.passes, advice.remaining) == (True, ())


def test_a_column_at_the_wrong_lag_is_among_what_remains():
    advice = advise(analyse("gas_furnace", column="co2", period=1, regressor="gas_rate"))
    assert "The residuals still follow 'gas_rate'" in advice.remaining[0].text


def test_the_nile_is_taken_to_its_shift_which_the_forecast_allows_for():
    analysis = analyse(NILE)
    fit = advise(analysis).end.fit
    before, after = NILE.volume[NILE.year < 1899].mean(), NILE.volume[NILE.year >= 1899].mean()
    assert fit.coefficients == pytest.approx({"mean": before, "shift_1899": after - before})
    assert forecast_of(analysis).line.values[-1] == pytest.approx(after, abs=5)


def test_drug_sales_end_with_white_residuals():
    advice = advise(analyse(shared_file("data/a10.csv").read_bytes()))
    fit = advice.end.fit
    test = acorr_ljungbox(
        fit.residuals[~np.isnan(fit.residuals)], [24], model_df=fit.estimated_arma
    )
    assert advice.end.prepared.transform.name == "log"
    assert test.lb_pvalue.item() > 0.05


@pytest.mark.parametrize("seed", range(24))
def test_steps_keep_their_order_and_the_rest_follow_from_any_of_them(seed):
    analysis = varied(seed)
    advice = advise(analysis)
    assert kinds(advice) == sorted(set(kinds(advice)), key=ORDER.index)
    assert analysis.changed(advice.changes).settings == advice.end.settings
    for at, settings in enumerate(advice.settings, 1):
        assert advise(Analysis(analysis.reading, settings)).steps == advice.steps[at:]


@pytest.mark.parametrize("seed", range(24))
def test_all_other_advice_agrees_with_the_path(seed):
    analysis = varied(seed)
    end = advise(analysis).end
    lags, lead = end.model.differences, forecast_of(analysis).members[0]
    assert lead.prepared.transform == end.prepared.transform
    assert lead.fit.model.differences == read_differences(analysis)[0].lags == lags
    suggested = suggestions_for(analysis)
    if fix := [note.action for note in suggested.notes if "fixed effects" in note.text]:
        suggested = suggestions_for(analysis.changed(fix[0].changes))
    assert suggested.chosen.fit.model.differences == lags

    settled = end.changed({"model": None})
    assert suggestions_for(settled).chosen.fit.model == end.model
    assert read_transform(settled).action is read_differences(settled)[1][0].action is None
    readiness = interpret(settled).readiness
    assert readiness is None or "split" in readiness.text


@pytest.mark.parametrize("seed", range(8))
def test_a_skipped_step_is_not_offered_again(seed):
    analysis, skipped = varied(seed), []
    while (step := next_step(analysis, DECISIONS)).decline:
        assert step.action not in skipped
        skipped.append(step.action)
        analysis = analysis.changed(step.decline)
    assert step.kind == "model"


@pytest.mark.parametrize(
    ("given", "steps", "outcome"),
    [
        ({"transform": "sqrt"}, ["differences", "constant", "model"], "on square roots"),
        ({"transform": "log", "model": "(1,1,0)(0,1,1)[12]"}, [], "(1,1,0)(0,1,1)[12] on logs"),
        ({"model": AIRLINE}, ["transform"], f"{AIRLINE} on logs"),
        ({"transform": "log", "model": "(0,1,1)"}, ["differences", "model"], AIRLINE),
        ({"transform": "log", "model": "(0,0,1)(0,0,1)[12]"}, ["differences"], AIRLINE),
        ({"transform": "log", "diff": 2, "seasonal_diff": 1}, ["model"], ",2,"),
    ],
)
def test_it_goes_on_from_what_the_analyst_chose(given, steps, outcome):
    advice = advise(analyse("airline", calendar="none", **given))
    assert kinds(advice) == steps
    assert outcome in advice.outcome


def test_drift_is_found_in_a_named_model_and_its_size_is_the_mean_change():
    values = (0.7 + arma([1], [1], 80)).cumsum() - 30
    (step,) = advise(of_values(values, model="(0,1,0)")).steps
    assert step.action.changes == {"constant": True}
    assert f"rises by {np.diff(values).mean():.3f} each step" in step.text
    declined = advise(of_values(values, model="(0,1,0)", constant=False, keep_outliers=True))
    assert not declined.end.fit.constant


def test_the_books_drift_is_found():
    advice = advise(from_book("wei_W5"))
    assert advice.outcome == "(0,1,0) with drift"


def test_a_mistyped_value_is_found_with_its_size():
    values = example("airline").copy()
    values[70] *= 2
    step = advise(of_values(values, period=12)).steps[0]
    assert (step.kind, step.action.changes) == ("disruptions", {"leave_out": ["71"]})
    due = int(step.text.partition("(406, where about ")[2].partition(" ")[0])
    assert due == pytest.approx(example("airline")[70], rel=0.05)


def test_a_season_that_never_changes_is_given_fixed_effects():
    fixed = 0
    for seed in range(10):
        values = np.resize(3 * arma([1], [1], 12), 240) + arma([1, -0.5], [1], 240, seed)
        end = advise(of_values(values, period=12)).end
        fixed += end.settings.inputs.fourier == ("12:6",) and not end.model.periods
        # Where chance keeps the estimate off the edge, the difference is not undone.
        assert end.fit.coefficients.get("sma1", 0) > -0.97
    assert fixed >= 5


def test_a_lasting_season_that_noise_hides_is_differenced():
    season = (0.15 * arma([1], [1], 600)).reshape(-1, 12).cumsum(axis=0).ravel()
    analysis = of_values(season + arma([1], [1], 600, 1), period=12)
    decision = read_differences(analysis)[0]
    assert decision.strengths[12] < 0.64
    assert decision.lags == (12,)


def test_clean_series_are_given_no_disruptions():
    clean = (of_values(arma([1, -0.5], [1], 100, seed)) for seed in range(30))
    assert not any("disruptions" in preparing_kinds(analysis) for analysis in clean)


def test_changing_variance_is_said_to_be_beyond_arima():
    advice = advise(of_values(arma([1], [1], 600) * np.tile(np.repeat([1, 2.5], 50), 6)))
    assert any("No ARIMA term mends that" in one.text for one in advice.remaining)


def test_a_choice_against_the_evidence_is_named_where_the_model_fails():
    advice = advise(analyse("airline", transform="none"))
    assert any("points to logs" in one.text for one in advice.remaining)


@pytest.mark.parametrize("n", [3, 5, 8, 14, 26])
def test_a_short_series_gets_a_model(n):
    advice = advise(of_values(50 + arma([1], [1], n).cumsum(), period=12))
    assert kinds(advice)[-1] == "model"
    assert np.isfinite(advice.end.fit.bic)


def test_first_models_and_searches_match_the_textbooks():
    first = searched = 0
    for name in textbook():
        analysis = from_book(name, "transform", "diff", "seasonal_diff")
        limit = from_book(name, "transform", "model", "constant").fit.bic + 2
        first += first_model(analysis)[0].bic < limit
        searched += search(analysis, analysis.differences).chosen.fit.bic < limit
    assert first >= 38
    assert searched >= 40


def test_no_harm_is_advised_for_the_books_series():
    hare = suggestions_for(from_book("cc_hare", "transform")).candidates[0]
    returns = suggestions_for(from_book("tsay_decile1")).candidates[0]
    assert hare.fit.model.order[0] >= 2  # The cycle is kept.
    assert str(returns.fit.model).endswith("(1,0,1)[12]")
    assert "a season that hardly changes" in returns.reason
