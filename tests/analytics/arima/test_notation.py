import pytest

from analytics.arima.notation import parse_model
from analytics.core.errors import InputError
from tests.notations import CANONICAL, MISTYPED


@pytest.mark.parametrize(
    ("text", "names", "differences"),
    [
        (" ( 2, 0, 0 ) ", "ar1 ar2", ()),
        ("(1,1,0)(0,0,1)[5]", "ar1 sma1", (1,)),
        ("(1,0,1)(0,1,1)[24](0,1,1)[168]", "ar1 ma1 sma1 sma1_168", (24, 168)),
        ("AR[1,3,5] ar[12] ma[1] diff[1] DIFF[12]", "ar1 ar3 ar5 ar12 ma1", (1, 12)),
        ("ar[1,12] ar[12]", "ar1 ar12 ar12_2", ()),
    ],
)
def test_names_and_differences(text, names, differences):
    model = parse_model(text)
    assert (model.names, model.differences) == (tuple(names.split()), differences)
    assert parse_model(str(model)) == model


@pytest.mark.parametrize("text", CANONICAL)
def test_every_way_of_writing_a_model(text):
    assert str(parse_model(text, 12)) == CANONICAL[text]


@pytest.mark.parametrize("text", [*MISTYPED, "", "(1,0,0)(1,0,0)", "ar[0]", "ar[]", "(999,0,0)"])
def test_a_mistyped_model_is_refused(text):
    with pytest.raises(InputError) as raised:
        parse_model(text)
    assert raised.value.setting in ("model", "period")
