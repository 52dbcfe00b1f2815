"""A named model carries its own differences and seasons."""

import pytest

from tests.analytics.analyses import analyse

AIRLINE = "(0,1,1)(0,1,1)[12]"
QUARTERS = "(0,2,1)(0,1,1)[4]"
NAMES = ("period", "second_period", "diff", "seasonal_diff", "second_seasonal_diff")


@pytest.mark.parametrize(
    ("given", "overriding", "expected"),
    [
        ({}, False, (None, None, None, None, None)),
        ({"model": AIRLINE}, False, (None, None, 1, 1, None)),
        ({"model": AIRLINE, "diff": 0}, False, (None, None, 0, 1, None)),
        ({"model": AIRLINE, "diff": 0}, True, (None, None, 1, 1, None)),
        ({"model": QUARTERS}, False, (4, None, 2, 1, None)),
        ({"model": QUARTERS}, True, (None, None, 2, 0, None)),
        ({"model": AIRLINE, "period": 4}, False, (4, 12, 1, 0, 1)),
        ({"model": "ar[1] diff[3] diff[12]"}, False, (3, 12, 0, 1, 1)),
        ({"model": "(0,5,0)"}, False, (None, None, 3, 0, None)),
    ],
)
def test_what_a_model_implies(given, overriding, expected):
    settings = analyse("airline", **given).reconciled(overriding=overriding).settings
    assert tuple(map(settings.value, NAMES)) == expected
