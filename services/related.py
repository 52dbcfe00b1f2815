"""A file's other columns, read beside the series so that their links can be studied."""

from collections.abc import Sequence

from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.reading import Reading
from analytics.relations.study import Study, likeliest, study_of
from analytics.settings import Settings
from services.library import Library

# The most columns that are screened for links, and the most values in them all, to bound the wait.
MOST_SCREENED = 20
_MOST_VALUES = 2_000_000


def other_columns(reading: Reading) -> list[str]:
    """The columns of numbers beside the series."""
    own = reading.survey.guesses.get("column", reading.series.name)
    return [name for name in reading.value_columns if name != own]


def related(library: Library, settings: Settings, chosen: Sequence[str] = ()) -> Study | None:
    """Study the `related` columns and those `chosen`. None if the file has no other column.

    Where `related` is not set, it studies the columns in use and the likeliest of the first few.
    """
    reading, in_use = library.analysis(settings).reading, settings.inputs.columns
    kept = [
        *chosen,
        *(settings.input_tools.related or (x for x in in_use if x not in reading.levels)),
    ]
    room = max(min(MOST_SCREENED, _MOST_VALUES // len(reading.series)), 1)
    wanted = [] if settings.input_tools.related else other_columns(reading)[:room]

    def beside(names: Sequence[str]) -> Reading:
        return library.reading(settings, tuple(dict.fromkeys((*in_use, *names))))

    def is_readable(name: str) -> bool:
        try:
            return bool(beside([name]))
        except InputError:
            return False

    try:
        reading = beside([*wanted, *kept])
    except InputError:
        # One may belong to another table on the same sheet.
        wanted = list(filter(is_readable, wanted))
        reading = beside([*wanted, *kept])
    if not (wanted := list(dict.fromkeys([*wanted, *kept]))):
        return None
    analysis = Analysis(reading, settings)
    return study_of(analysis, likeliest(analysis, wanted, kept))
