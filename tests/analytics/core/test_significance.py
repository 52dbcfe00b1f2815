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


def test_a_null_is_never_said_to_be_proved():
    assert "do not rule out that all is well" in TestResult("T", "all is well", 1, 0.5).conclusion
    rejected = TestResult("T", "all is well", 9, 0.001, alternative="it is not")
    assert rejected.conclusion == "The data suggest that it is not."
