import numpy as np
import pytest

from tests.analytics.analyses import reference

FURNACE = ["gas_furnace.csv", "--column", "co2"]


def test_the_matrices_are_in_the_order_of_the_columns(lagscope):
    found = lagscope(
        "relate", *FURNACE, "--regressor", "gas_rate", "--iacf-order", 6, "--json"
    ).json
    expected = np.array(reference("multivariate_inverse")["gas_furnace"]["inverse_correlations"])
    assert found["columns"] == ["co2", "gas_rate"]
    np.testing.assert_allclose(
        found["inverse_correlations"][:9], expected[:, ::-1, ::-1], atol=1e-6
    )
    assert found["cross_correlations"][5][0][1] == pytest.approx(-0.95, abs=0.005)
    assert [link["kind"] for link in found["links"]] == ["direct"]


def test_a_proposal_can_be_fitted_as_it_is_written(lagscope):
    given = [*FURNACE, "--regressor", "gas_rate"]
    first = lagscope("relate", *given, "--json").json["proposals"][0]
    assert f"--transfer {first}" in lagscope("relate", *given).out
    fitting = ["fit", *given, "--transfer", first, "--model", "(2,0,0)"]
    fit = lagscope(*fitting, "--json").json
    assert fit["loglik"] == pytest.approx(2.129, abs=0.002)
    assert "B^3 / (1 - 0.549 B)] x_{1,t}" in fit["equation"]
    (effect,) = fit["effects"]
    assert set(effect) == {"name", "estimate", "lower", "upper", "p", "text"}
    assert (effect["name"], round(effect["estimate"], 2)) == ("gas_rate", -3.17)
    assert "lowered co2 by 3.17 in the end" in lagscope(*fitting).out


def test_a_report_has_the_effects(lagscope, tmp_path):
    given = ["--transfer", "gas_rate:3,2,1", "--model", "(2,0,0)", "--output", "out.html"]
    assert lagscope("report", *FURNACE, *given).status == 0
    text = (tmp_path / "out.html").read_text("utf-8")
    for words in ("lowered co2 by 3.17", "The responses to gas_rate", "These are associations"):
        assert words in text


def test_it_needs_a_column(lagscope):
    lagscope("relate", *FURNACE).refused("--regressor")
