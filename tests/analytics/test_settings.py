import pytest

from analytics.core.errors import InputError
from analytics.settings import FIELDS, SECTIONS, Settings


def test_names_are_unique_and_every_setting_is_explained():
    assert len(FIELDS) == sum(len(section.model_fields) for section in SECTIONS.values())
    assert [name for name, field in FIELDS.items() if not (field.title and field.description)] == []


@pytest.mark.parametrize(
    ("name", "value"),
    [("diff", "9"), ("lags", "1e9"), ("boxcox_lambda", "nan"), ("model", "x" * 999), ("fix", [3])],
)
def test_a_bad_value_names_its_setting_and_offers_the_default(name, value):
    with pytest.raises(InputError) as refusal:
        Settings.from_params({name: value})
    assert refusal.value.setting == name
    assert refusal.value.actions[0].changes == {name: None}


@pytest.mark.parametrize(
    ("given", "lags"),
    [
        ("1 6", [1, 6]),
        ("1-3", [1, 2, 3]),
        (["12; 3 – 1", "2", "5..6"], [1, 2, 3, 5, 6, 12]),
        (["6", "1"], [1, 6]),
        (" ", []),
    ],
)
def test_picked_lags_may_be_listed_or_given_as_ranges(given, lags):
    settings = Settings.from_params({"pick": given})
    assert settings.selection.picked == lags
    assert Settings.from_params(settings.to_params()) == settings


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ("1 six", "'six': write lags .* such as 1 6 or 1-3"),
        ("0-2", "'0-2'"),
        ("1.5", "'1.5'"),
        ("1-100", "60 times at most"),
    ],
)
def test_picked_lags_that_cannot_be_read_are_refused(given, said):
    with pytest.raises(InputError, match=said):
        Settings.from_params({"pick": given})
