import math

import pytest

from analytics.core.formatting import counted, decimal, listed, number


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.0013481, "0.001348"),
        (-61.8939, "−61.89"),
        (9.99996, "10.00"),
        (1234567.8, "1,234,568"),
        (3.22e-5, "3.220e−5"),
        (0, "0"),
        (math.nan, "–"),
    ],
)
def test_significant_digits(value, text):
    assert number(value) == text


def test_there_is_no_negative_zero():
    assert decimal(-0.0001) == "0.00"


def test_lists_read_as_phrases():
    assert [listed([6]), listed([1, 2, 6])] == ["6", "1, 2 and 6"]


def test_a_count_agrees_with_its_noun():
    assert [counted(count, "row") for count in (0, 1, 2500)] == ["0 rows", "1 row", "2,500 rows"]
