"""The short cuts on a long series save work, and change neither the choice nor its figures."""

import numpy as np
import pytest
from pytest import approx

from analytics.arima.estimation.objective import Objective
from analytics.arima.fitting import fit
from analytics.arima.long_series import shared_fit
from analytics.arima.notation import parse_model
from analytics.core import cache
from analytics.search import suggest
from analytics.search.preview import Preview, guess
from analytics.search.screening import Screening
from tests.samples import arma

TRUE = parse_model("(2,0,0)(0,0,1)[7]")


def series(seed, share=0.05):
    y = arma([1, -0.5, -0.3], [1, 0, 0, 0, 0, 0, 0, 0.5], 900, seed)
    return np.where(np.random.default_rng(seed).random(900) < share, np.nan, y)


def test_a_long_series_is_fitted_once_for_the_same_contents():
    y, x = series(1), arma([1], [1], 900, 2)
    first = shared_fit(y, TRUE, regressors={"x": x})
    assert shared_fit(y.copy(), TRUE, constant=True, regressors={"x": x.copy()}) is first
    assert first.coefficients == fit(y, TRUE, regressors={"x": x}).coefficients
    others = [
        shared_fit(np.r_[y[:-1], 9], TRUE, regressors={"x": x}),
        shared_fit(y, TRUE, regressors={"x": np.r_[9, x[1:]]}),
        shared_fit(y, TRUE, regressors={"x": x}, fixed={"ar1": 0.4}),
        shared_fit(y, TRUE, regressors={"x": x}, constant=False),
    ]
    assert all(one.loglik != first.loglik for one in others)


def test_a_rough_fit_has_the_likelihood_and_only_a_long_series_gets_one():
    y = series(2)
    assert shared_fit(y, TRUE, rough=True).loglik == approx(fit(y, TRUE).loglik, abs=0.01)
    assert shared_fit(y[:200], TRUE, rough=True).std_errors == fit(y[:200], TRUE).std_errors


@pytest.mark.parametrize("text", ["(1,0,0)(0,0,1)[7]", "(2,0,0)", "(2,0,1)(0,0,1)[7]"])
def test_a_guess_is_near_the_exact_loss_of_likelihood(text):
    y, model = series(3, share=0), parse_model(text)
    leader = fit(y, TRUE, constant=False)
    preview = Preview.of(TRUE, leader.coefficients, leader.residuals)
    guessed = 900 * (guess(preview.values, model, {}).log_squares - preview.own.log_squares)
    exact = 2 * (leader.loglik - fit(y, model, constant=False).loglik)
    assert guessed == approx(exact, rel=0.1, abs=1)


@pytest.mark.parametrize("seed", [4, 5])
def test_the_best_alone_is_the_lists_first_and_the_named_fit(seed):
    y = series(seed)
    (best,) = suggest(y, [7], [], only_the_best=True).candidates
    listed = suggest(y, [7], []).candidates
    assert (best.fit.model, listed[0].fit.model, len(listed)) == (TRUE, TRUE, 5)
    assert best.fit.coefficients == fit(y, TRUE).coefficients


def test_guesses_spare_exact_steps_and_leave_the_list_as_it_was(monkeypatch):
    def searched(worth_a_guess):
        cache._entries.clear()
        steps = []
        monkeypatch.setattr("analytics.search.screening._WORTH_A_GUESS", worth_a_guess)
        monkeypatch.setattr(Objective, "at", lambda x, y: steps.append(x.method) or at(x, y))
        return [one.fit.model for one in suggest(series(6), [7], []).candidates], steps.count("ml")

    at = Objective.at
    (with_them, fewer), (without, more) = searched(0), searched(np.inf)
    assert with_them == without
    assert fewer < more


@pytest.mark.parametrize("length", [200, 900])
def test_a_search_tries_no_model_twice(length, monkeypatch):
    tried, fit_roughly = [], Screening._fit_roughly

    def counted(screening, objective, constant, start):
        tried.append((objective.space.model, constant))
        return fit_roughly(screening, objective, constant, start)

    monkeypatch.setattr(Screening, "_fit_roughly", counted)
    suggest(series(7)[:length], [7], [])
    assert len(tried) == len(set(tried)) > 10
