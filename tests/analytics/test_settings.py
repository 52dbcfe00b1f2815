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
