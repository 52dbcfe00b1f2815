import numpy as np
import pytest
from pytest import approx
from scipy.signal import lfilter

from analytics.core.errors import InputError
from analytics.correlation.multivariate import multivariate_correlations
from analytics.relations.study import likeliest, study_of
from analytics.relations.wording import proposals, read_column, read_links
from analytics.settings.inputs import InputOptions
from tests.analytics.analyses import analyse, reference
from tests.relation_samples import UNRELATED, common_driver, delayed, study, unrelated
from tests.samples import arma, with_gaps
from tests.shared_data import input_table

A, B, C = (arma([1, -0.5], [1], 300, seed) for seed in range(3))
INVERSE = reference("multivariate_inverse") | reference("simulated_inverse")


def of_file(name, series, column, **params):
    data = name if name == "gas_furnace" else input_table(name)
    return study_of(analyse(data, column=series, regressor=column, period=1, **params), [column])


def words(found):
    each = (x for link in found.ranked for x in read_column(found, link, InputOptions()))
    return " ".join(one.text for one in (*read_links(found, found.correlations()), *each))


@pytest.mark.parametrize(
    "case", ["gas_furnace", *(key for key in INVERSE if "_differenced" in key)]
)
def test_inverse_correlations_are_those_of_rs_autoregression(case):
    expected = INVERSE[case]
    name = case.removesuffix("_differenced")
    found = of_file(name, *expected["columns"], diff=int(name != case))
    inverse = found.correlations(expected["order"], 8).inverse
    np.testing.assert_allclose(inverse, expected["inverse_correlations"], atol=1e-6)


def test_the_bands_are_the_spread_of_unrelated_series():
    def estimate(seed):
        table = np.column_stack(
            [arma([1, -a], [1], 400, 3 * seed + at) for at, a in enumerate((0.6, -0.3))]
        )
        found = multivariate_correlations(table, 3, 3)
        return np.array(found.pair(0, 1))

    draws = np.array(list(map(estimate, range(400))))
    assert draws[:, :, 1].mean(axis=0) == approx(draws[:, :, 0].std(axis=0), rel=0.15)


def test_the_furnaces_first_proposal_is_box_and_jenkinss():
    found = of_file("gas_furnace", "co2", "gas_rate")
    assert str(proposals(found)[0]) == "gas_rate:3,2,1"
    assert "acts after 3 steps, and lowers 'co2'. The bars leave the band at lag 3." in words(found)
    assert "feedback" not in words(found)


@pytest.mark.parametrize("diff", [0, 1])
@pytest.mark.parametrize("name", ["sales_lead", "indicator"])
def test_the_leading_indicators_too_differenced_or_not(name, diff):
    assert str(proposals(of_file(name, "sales", "lead", diff=diff))[0]) == "lead:3,0,1"


@pytest.mark.parametrize("name", ["pinkham", "feedback"])
def test_advertising_follows_sales(name):
    assert "There is feedback" in words(of_file(name, "sales", "advertising", diff=1))


def test_a_law_is_found_by_fitting_it():
    analysis = analyse("seatbelts", column="drivers", transform="log", regressor="law")
    found = study_of(analysis, ["law"])
    assert str(proposals(found)[0]) == "law:0,0,0"
    assert "'law' acts at once, and lowers 'drivers'" in words(found)


def test_a_step_that_did_nothing_is_seldom_called_linked():
    step = np.arange(200) > 120
    tables = ({"y": unrelated(seed, "walks")[0]["y"], "x": step} for seed in range(30))
    assert sum(study(table).links[0].kind != "none" for table in tables) <= 3


def test_the_true_delay_comes_first():
    def first(seed):
        table, delay = delayed(seed)
        return [one.orders.delay for one in proposals(study(table))[:1]] == [delay]

    assert sum(map(first, range(30))) >= 27


@pytest.mark.parametrize("kind", UNRELATED)
def test_unrelated_series_are_seldom_called_linked(kind):
    tables = (unrelated(seed, kind) for seed in range(40))
    assert sum(study(x, period=period).links[0].kind != "none" for x, period in tables) <= 4


def test_series_that_wander_are_sent_to_be_differenced():
    found = study(unrelated(1, "walks")[0])
    caution = next(read_links(found, found.correlations()))
    assert (caution.tone, caution.action.changes) == ("caution", {"diff": 1})
    assert not proposals(found)


def test_a_link_through_a_common_driver_is_called_indirect():
    links = [study(common_driver(seed)).links[1] for seed in range(40)]
    assert sum((link.kind, link.through) == ("indirect", (1,)) for link in links) >= 36
    found = study(common_driver(0))
    assert "between 'b' and 'y' is indirect: it runs through 'a'" in words(found)
    assert {one.column for one in proposals(found)} == {"a"}


def test_two_causes_of_one_effect_are_not_called_linked():
    found = study({"y": np.roll(A, 1) + np.roll(B, 2) + 0.4 * C, "a": A, "b": B})
    assert [link.kind for link in found.links] == ["direct", "direct", "joint"]
    assert set(map(str, proposals(found)[:2])) == {"a:1,0,0", "b:2,0,0"}


def test_of_two_columns_that_say_the_same_one_is_proposed():
    found = study({"y": np.roll(A, 2) + B, "a": A + C / 50, "twin": A - C / 50})
    assert "a route that the data cannot tell" in words(found)
    assert len({one.column for one in proposals(found)}) == 1
    assert proposals(found)[0].orders.delay == 2


def test_feedback_is_warned_of():
    y, x = np.zeros((2, 300))
    for t in range(2, 300):
        x[t], y[t] = A[t] - 0.5 * y[t - 1], B[t] + 0.6 * x[t - 2]
    assert "There is feedback: 'x' also responds" in words(study({"y": y, "x": x}))


def test_a_column_that_only_follows_is_not_proposed():
    found = study({"y": A, "x": np.roll(A, 2) + B})
    assert not proposals(found)
    assert "'x' moves after 'y' does" in words(found)


def test_the_column_that_acts_is_ranked_first_wherever_it_stands_and_despite_gaps():
    table = {f"c{at}": arma([1, -0.5], [1], 300, 10 + at) for at in range(12)}
    table |= {"y": with_gaps(lfilter([0, 0, 1], [1, -0.5], table["c10"]) + A, 0.03)}
    names = [name for name in table if name != "y"]
    analysis = analyse(table, column="y", period=1, regressor=names)
    found = study_of(analysis, likeliest(analysis, names, ["c0"]))
    assert len(found.columns.names) == 9
    assert (found.columns.names[1], str(proposals(found)[0])) == ("c0", "c10:2,0,1")
    with pytest.raises(InputError, match="Up to 8 columns"):
        study_of(analysis, names)


def test_columns_that_add_nothing_are_left_out_with_the_reason():
    few = np.r_[A[:9], np.full(291, np.nan)]
    found = study({"y": A, "b": B, "line": np.arange(300), "sum": A + B, "few": few})
    assert found.columns.names == ("y", "b")
    assert [note.text.split("'")[1] for note in found.columns.notes] == ["line", "sum", "few"]
    with pytest.raises(InputError, match="can be 99 at most"):
        found.correlations(150)


def test_the_reason_agrees_with_the_number_of_columns_left_out():
    lines = {"up": np.arange(300), "down": -2.0 * np.arange(300)}
    several, one = study({"y": A, "b": B, **lines, "sum": A + B}).columns.notes
    assert several.text.startswith("Left out: 'up' and 'down', which are constant")
    assert one.text.startswith("Left out: 'sum', which only repeats")
