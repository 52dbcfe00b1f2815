import pytest

from analytics.core.errors import InputError
from analytics.settings import Settings
from services.links import link_path, settings_from_link


def test_a_link_is_readable():
    settings = Settings.from_params({"data": "airline", "diff": 1, "model": "(0,1,1)"})
    assert link_path(settings.to_params()) == "/?v=1&data=airline&diff=1&model=(0,1,1)"


def test_awkward_text_survives_the_round_trip():
    given = {"column": "a&b=c #é+%", "where": ["k=1,2", "j=;"], "constant": False, "level": 97.5}
    settings = Settings.from_params(given)
    assert settings_from_link(link_path(settings.to_params())) == settings


@pytest.mark.parametrize(
    ("link", "words"), [("/?v=2&data=airline", "newer"), ("/?v=1&seasonal_di=1", "damaged")]
)
def test_a_damaged_link_is_explained(link, words):
    with pytest.raises(InputError, match=words):
        settings_from_link(link)
