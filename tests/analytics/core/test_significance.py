import pytest

from analytics.core.significance import TestResult


@pytest.mark.parametrize(
    ("p", "bound", "text", "rejects"),
    [
        (0.0321, None, "0.032", True),
        (1e-9, None, "< 0.001", True),
        (0.05, None, "0.050", False),
        (0.1, ">", "> 0.1", False),
        (0.01, "<", "< 0.01", True),
    ],
)
def test_p_values_and_bounds(p, bound, text, rejects):
    result = TestResult("T", "all is well", 1.0, p, bound)
    assert (result.p_text, result.rejects) == (text, rejects)


@pytest.mark.parametrize(("p", "phrase"), [(0.0321, "p = 0.032"), (1e-9, "p < 0.001")])
def test_a_p_value_in_a_sentence(p, phrase):
    assert TestResult("T", "all is well", 1, p).p_phrase == phrase
