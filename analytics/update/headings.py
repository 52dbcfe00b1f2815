"""Settings under the headings of a later file, which may spell them in another case."""

from collections.abc import Sequence
from contextlib import suppress

from analytics.comparison.entries import entry_for, settings_for
from analytics.core.errors import InputError
from analytics.reading import Survey
from analytics.reading.cells.words import fold
from analytics.settings import Params, Settings, names_in
from analytics.settings.comparison import Comparison

# The settings that name a column, each with the mark that follows its name.
_NAMING = dict.fromkeys(("column", "time", "by", "regressor", "related", "cross_column"), "")
_NAMING |= dict.fromkeys(("regressor_lag", "regressor_form", "transfer"), ":")
_NAMING |= dict.fromkeys(("where", "future_values"), "=")


def respelled(settings: Settings, survey: Survey) -> Settings:
    """Spell columns as a file does, and stop studying the links with any that it has dropped."""
    own, there = _respelled(settings, survey.columns), set(survey.columns)
    tools = own.input_tools
    return own.changed(
        {
            "related": [name for name in tools.related if name in there],
            "cross_column": tools.cross_column if tools.cross_column in there else None,
            **{
                name: [_entry(entry, survey.columns) for entry in settings.value(name)]
                for name in names_in(Comparison)
            },
        }
    )


def _entry(entry: str, headings: Sequence[str]) -> str:
    with suppress(InputError):
        fit = settings_for(entry, Settings())
        if (later := _respelled(fit, headings)) != fit:
            return entry_for(later)
    return entry


def _respelled(settings: Settings, headings: Sequence[str]) -> Settings:
    spellings = {fold(name): name for name in headings} | {name: name for name in headings}

    def spell(text: str, mark: str) -> str:
        cut = text.rfind(mark) if mark == ":" else text.find(mark) if mark else len(text)
        name = text[:cut]
        return spellings.get(name, spellings.get(fold(name), name)) + text[cut:]

    changes: Params = {}
    for name, given in settings.to_params().items():
        if (mark := _NAMING.get(name)) is not None:
            is_one = isinstance(given, str)
            changes[name] = spell(str(given), mark) if is_one else [spell(x, mark) for x in given]
    return settings.changed(changes)
