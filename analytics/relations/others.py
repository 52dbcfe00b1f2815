"""A file's other columns, read beside the series so that their links can be studied."""

from collections.abc import Sequence
from dataclasses import replace

from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.reading import Reading
from analytics.relations.study import Study, likeliest, study_of

# The most columns that are screened for links, and the most values in them all, to bound the wait.
MOST_SCREENED = 20
_MOST_VALUES = 2_000_000


def other_columns(reading: Reading) -> list[str]:
    """The columns of numbers beside the series."""
    own = reading.survey.guesses.get("column", reading.series.name)
    return [name for name in reading.value_columns if name != own]


def first_few(reading: Reading, names: Sequence[str]) -> list[str]:
    """As many of the columns as are screened."""
    return list(names[: max(min(MOST_SCREENED, _MOST_VALUES // len(reading.series)), 1)])


def read_beside(
    analysis: Analysis, wanted: Sequence[str], kept: Sequence[str] = ()
) -> tuple[Analysis, list[str]]:
    """Read the columns that are `kept`, and those `wanted` that can be. Give their names too."""
    if not (read := analysis.read_columns) or not (wanted or kept):
        return analysis, [name for name in (*wanted, *kept) if name in analysis.reading.regressors]

    def beside(names: Sequence[str]) -> Reading:
        return read(tuple(dict.fromkeys((*analysis.settings.inputs.columns, *names))))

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
    return replace(analysis, reading=reading), list(dict.fromkeys([*wanted, *kept]))


def related(analysis: Analysis, chosen: Sequence[str] = ()) -> Study | None:
    """Study the `related` columns and those `chosen`. None if the file has no other column.

    Where `related` is not set, it studies the columns in use and the likeliest of the first few.
    """
    reading, given = analysis.reading, analysis.settings.input_tools.related
    in_use = (x for x in analysis.settings.inputs.columns if x not in reading.levels)
    kept = [*chosen, *(given or in_use)]
    wide, names = read_beside(
        analysis, [] if given else first_few(reading, other_columns(reading)), kept
    )
    return study_of(wide, likeliest(wide, names, kept)) if names else None
