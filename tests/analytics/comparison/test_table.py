import numpy as np
import pytest
from pytest import approx
from scipy import stats
from statsmodels.tools import eval_measures

from analytics.comparison.table import compare
from analytics.settings import Settings
from tests.analytics.analyses import analyse
from tests.samples import arma

Y = 50 + arma([1, -0.8], [1], 120)
X = arma([1], [1], 120, 1)


def table_of(*entries, tried=(), **options):
    settings = Settings.from_params({"column": "y", "compare": entries, "tried": tried})
    return compare(settings, lambda own: analyse({"y": Y, "x": X}, **own.to_params()), **options)


def grouped(*entries, **options):
    groups = table_of(*entries, **options).groups
    return [[fit.entry for fit in group.fits] for group in groups]


def row_of(entry):
    return table_of(entry).groups[0].fits[0]


def test_a_transfer_function_is_compared_only_with_fits_that_lose_as_many_points():
    plain, instant, late = "(1,0,0)", "(1,0,0);transfer=x:0,0,1", "(1,0,0);transfer=x:2,0,1"
    assert grouped(plain, instant, late) == [[plain, instant], [late]]
    assert row_of(late).parameters == row_of(plain).parameters + 3


def test_fits_to_the_same_numbers_are_ranked_together_by_bic():
    ranked = ["(1,0,0)", "(1,0,0);regressor=x", "(3,0,0)", "(0,0,0)"]
    assert grouped(*ranked[::-1]) == [ranked]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        pytest.param("(0,2,0)", "(0,0,0)(0,1,0)[2]", id="differences"),
        pytest.param("(1,0,0)", "(1,0,0);transform=log", id="transform"),
        pytest.param("(1,0,0)", "(1,0,0);detrend=1", id="trend"),
        pytest.param(
            "(1,0,0);transform=boxcox;boxcox_lambda=0.50001",
            "(1,0,0);transform=boxcox;boxcox_lambda=0.50002",
            id="lambda",
        ),
        pytest.param("(1,0,0);start=2", "(1,0,0);end=119", id="start"),
        pytest.param(
            "(1,0,0);end=119", "(1,0,0);regressor=x;regressor_lag=x:1", id="length of the range"
        ),
        pytest.param("(1,0,0)", "(1,0,0);regressor=x;regressor_lag=x:1", id="points used"),
        pytest.param("(1,0,0)", "(1,0,0);method=css", id="method"),
    ],
)
def test_likelihoods_of_different_numbers_are_never_ranked_together(one, other):
    assert grouped(one, other) == [[one], [other]]


def test_a_group_says_what_its_fits_share():
    (group,) = table_of("(1,1,0)(0,1,0)[4];transform=log;start=11;method=css").groups
    assert (group.operator, group.series) == ("(1 - B)(1 - B^4)", "log(y)")
    assert group.basis == "105 points from 11 to 120, by conditional least squares"


def test_a_row_holds_the_figures_of_its_fit():
    loglik = stats.norm(Y.mean(), Y.std()).logpdf(Y).sum()
    assert vars(row_of("(0,0,0)")) == {
        "entry": "(0,0,0)",
        "model": "(0,0,0)",
        "parameters": 2,
        "sigma2": approx(np.var(Y)),
        "loglik": approx(loglik),
        "aicc": approx(eval_measures.aicc(loglik, 120, 2)),
        "bic": approx(eval_measures.bic(loglik, 120, 2)),
        "passes": False,
        "warnings": [],
    }


def test_a_row_carries_the_verdict_and_the_cautions():
    assert row_of("(1,0,0)").passes
    assert "undoes a difference" in row_of("(0,2,1)").warnings[0]


def test_an_entry_that_cannot_be_fitted_is_set_aside_with_its_reason():
    table = table_of("(1,0,0);fix=ma1=0", "(1,0,0)")
    assert table.failures["(1,0,0);fix=ma1=0"].startswith("(1,0,0) has no coefficient 'ma1'")
    assert [len(group.fits) for group in table.groups] == [1]


def test_an_entry_both_pinned_and_tried_is_fitted_once():
    assert grouped("(0,0,0)", tried=["(1,0,0)", "(0,0,0)"]) == [["(1,0,0)", "(0,0,0)"]]
