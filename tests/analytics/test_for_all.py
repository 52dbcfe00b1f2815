"""A batch's settings beside the open series'."""

import pytest

from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.settings import Settings
from analytics.settings.for_all import batch_settings, for_all, set_for_all, setting_for_all

FILE = {"data": "x", "delimiter": "tab", "missing": ["?"], "by": "shop"}
SERIES = {
    "column": "a",
    "where": ["shop=1"],
    "gaps": "zero",
    "frequency": "yearly",
    "end": "1990",
    "transform": "log",
    "model": "(0,1,1)",
    "event": ["pulse:1980", "shift:1985"],
    "future_values": ["price=1 2"],
    "horizon": "3",
}


def of_the_batch(**params):
    return batch_settings(Settings.from_params(params)).to_params()


def test_a_batch_shares_only_the_reading_of_the_file():
    assert of_the_batch(**FILE, **SERIES, apart=True) == FILE
    assert of_the_batch(**FILE, **SERIES, apart=True, for_all="horizon=6") == FILE | {
        "horizon": "6"
    }
    dating = {"first_date": "1990", "frequency": "quarterly"}
    assert of_the_batch(**dating, apart=True) == dating


def test_a_link_of_release_1_keeps_its_meaning_when_it_is_set_apart():
    old = Settings.from_params({**FILE, **SERIES, "tab": "batch"})
    assert batch_settings(old).to_params() == FILE | SERIES
    moved = old.changed(setting_for_all(set_for_all(old))).changed(dict.fromkeys(SERIES))
    assert batch_settings(moved) == batch_settings(old)


def test_a_batchs_settings_mean_themselves():
    """The download's address holds them as if they had been given directly."""
    batch = of_the_batch(apart=True, for_all=["diff=1", "model=(1,0,0)"])
    assert batch == of_the_batch(**batch) == {"model": "(1,0,0)"}


def test_a_remedy_changes_the_batch_or_the_file_but_not_the_series():
    settings = Settings.from_params({"apart": True, "for_all": ["end=5", "where=a=1"], "end": "9"})
    remedy = Action("Mend", {"gaps": "zero", "end": None, "+where": "b=2", "decimal": "comma"})
    mended = settings.changed(for_all(remedy, settings).changes)
    expected = {"where": ["a=1", "b=2"], "decimal": "comma", "gaps": "zero"}
    assert batch_settings(mended).to_params() == expected
    assert (mended.preparation.end, mended.reading.gaps) == ("9", None)


@pytest.mark.parametrize("entry", ["horizon=0", "level=high", "data=other", "nonsense", "model="])
def test_a_bad_entry_is_refused_with_its_remedy(entry):
    settings = Settings.from_params({"apart": True, "for_all": [entry, "transform=log"]})
    with pytest.raises(InputError) as refusal:
        batch_settings(settings)
    mended = settings.changed(refusal.value.actions[0].changes)
    assert batch_settings(mended).to_params() == {"transform": "log"}
