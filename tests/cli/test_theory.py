import pytest


def test_figure_1(lagscope):
    options = ["--model", "(1,0,0)(1,0,0)[6]", "--fix", "ar1=0.7", "--fix", "sar1=0.6"]
    record = lagscope("theory", *options, "--lags", 7, "--json").json
    assert record["pacf"][5:] == pytest.approx([0.372, -0.420], abs=0.001)
    assert record["pattern_paper"][5:] == pytest.approx([0.6, -0.420], abs=0.001)
    assert {len(record[key]) for key in ("acf", "iacf", "pattern_refined")} == {7}


@pytest.mark.parametrize(
    ("fix", "words"), [("ar1=1.2", "Not stationary"), ("ma1=0.5", "no coefficient 'ma1'")]
)
def test_a_bad_coefficient_is_explained(lagscope, fix, words):
    lagscope("theory", "--model", "(1,0,0)", "--fix", fix).refused(words, "--fix")
