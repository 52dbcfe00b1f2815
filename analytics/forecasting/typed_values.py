"""The future values that were typed, each on its date and with its series.

An entry of the setting is COLUMN=FROM..TO [SERIES]: VALUES. Without the series it is for any, and
without the dates it starts at the first step ahead.
"""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from analytics.advice.preparation import with_seasons
from analytics.analysis import Analysis, stage
from analytics.core.arrays import Floats, Integers
from analytics.core.days import has_days
from analytics.core.errors import InputError
from analytics.core.findings import Action, Changes, Finding
from analytics.core.series import Series, Span
from analytics.forecasting.steps import open_steps, stop_of, timeline, timelines
from analytics.forecasting.typed_numbers import GAP, InDoubt, Past, as_list, in_words
from analytics.heading import series_name
from analytics.preparation.spans import BETWEEN, indices_of, span_text
from analytics.reading.cells.words import fold
from analytics.reading.notes import quoted
from analytics.recurring import with_recurring
from analytics.settings import stages
from analytics.settings.forecast import LONGEST_ENTRY

Values = dict[int, float]
"""A column's values, by the index of their step in the file."""

_DATE = r"[0-9][-0-9QT: ]{0,20}?(?:\.[0-9]+)?"
_HEAD = re.compile(rf" *({_DATE}(?:\.\.{_DATE})?)(?: \[([^\]]*)\])?:(?:\s|$)")
_ROOM_FOR_DATES = 80  # Characters.
_LONGEST_GAP = 60  # Steps. After a longer one, a new entry is the shorter way to write.


@dataclass(frozen=True)
class Entry:
    """The parts of one entry. The `dates` and the `series` may be empty."""

    column: str
    text: str
    dates: str = ""
    series: str = ""

    def __str__(self) -> str:
        series = f" [{self.series}]" if self.series else ""
        head = f"{self.dates}{series}: " if self.dates else ""
        return f"{self.column}={head}{self.text}"

    @classmethod
    def parse(cls, entry: str, columns: Collection[str] = ()) -> Self:
        """Split an entry. Any of the `columns` may have an equals sign in its name."""
        named = (column for column in columns if entry.startswith(f"{column}="))
        dated = (x.start() for x in re.finditer("=", entry) if _HEAD.match(entry, x.end()))
        cut = max(map(len, named), default=next(dated, len(entry.partition("=")[0])))
        if head := _HEAD.match(entry, cut + 1):
            return cls(entry[:cut], entry[head.end() :], head[1], head[2] or "")
        return cls(entry[:cut], entry[cut + 1 :])

    def is_for(self, series: str) -> bool:
        return fold(self.series) in ("", fold(series))


@dataclass(frozen=True, eq=False)
class Typed:
    """The `values` that were typed for a series' columns, and the entries that they were `read` in.

    The entries that were `refused` have their errors. Those in `doubt` could have been read
    otherwise. The `others` are for another series, or for a column that is no regressor.
    """

    values: dict[str, Values] = field(default_factory=dict)
    read: dict[str, Entry] = field(default_factory=dict)
    refused: dict[str, InputError] = field(default_factory=dict)
    doubt: dict[str, Finding] = field(default_factory=dict)
    others: dict[str, Entry] = field(default_factory=dict)


def series_key(analysis: Analysis) -> str:
    """What tells a series from the others of its file, in whatever order its keys were chosen."""
    series, survey, settings = analysis.reading.series, analysis.reading.survey, analysis.settings
    in_order = settings.changed({"where": sorted(settings.reading.where, key=fold)})
    sheet = survey.guesses.get("sheet") if settings.reading.sheet else None
    parts = [
        series_name(in_order, series),
        sheet if sheet in survey.sheets[1:] else None,
        None if series.times is None else series.frequency,
    ]
    return " ".join(", ".join(filter(None, parts)).replace("[", "(").replace("]", ")").split())


def typed_values(analysis: Analysis) -> Typed:
    """Read the setting's entries, and put their values on their steps. Later ones prevail."""
    return _typed_values(analysis) if analysis.settings.forecast.future_values else Typed()


@stage((*stages.INPUTS, "future_values", "closed_on"))
def _typed_values(analysis: Analysis) -> Typed:
    typed, key, columns = Typed(), series_key(analysis), analysis.settings.inputs.columns
    entries = {
        text: Entry.parse(text, columns) for text in analysis.settings.forecast.future_values
    }
    last_undated = {entry.column: text for text, entry in entries.items() if not entry.dates}
    for text, entry in entries.items():
        if "=" in text and not (entry.column in columns and entry.is_for(key)):
            typed.others[text] = entry
            continue
        try:
            if "=" not in text:
                raise ValueError("Write a column and its values, as in price=1.5 1.6.")
            entry, values = _read(analysis, entry, text, typed.doubt)
        except ValueError as error:
            if isinstance(error, InputError) and error.setting == "closed_on":
                raise
            ways = error.readings if isinstance(error, InDoubt) else ()
            typed.refused[text] = InputError(
                f"The future values {quoted(text, 40)} cannot be read. {error}",
                "future_values",
                [
                    *(_reading(analysis, text, entry, way) for way in ways),
                    Action("Clear them", {"-future_values": text}),
                ],
            )
            continue
        typed.read[text] = entry
        if entry.dates or last_undated.get(entry.column, text) == text:
            typed.values.setdefault(entry.column, {}).update(values)
    return typed


def _read(
    analysis: Analysis, entry: Entry, text: str, doubt: dict[str, Finding]
) -> tuple[Entry, Values]:
    past, whole = Past.of(analysis, entry.column), text[len(entry.column) + 1 :]
    if any(":" in level and fold(whole).startswith(fold(level)) for level in past.levels):
        entry = entry if entry.series else Entry(entry.column, whole)  # A label, and no date.
    span = span_of(analysis, entry.dates) if entry.dates else None
    count = len(span) if span is not None and BETWEEN in entry.dates else None
    values, *rivals = past.read_list(entry.text, count)
    if rivals:
        said = f"{quoted(text, 40)} was read as {in_words(values)}, but could be "
        other = _reading(analysis, text, entry, rivals[0])
        doubt[text] = Finding(f"{said}{in_words(rivals[0])}.", "caution", other)
    if count and len(values) not in (1, count):
        raise ValueError(
            f"Their dates span {count:,} steps, and there are {len(values):,} values. Give one "
            "for each step, or one for all."
        )
    if span is None:
        at: Integers = stop_of(analysis.prepared) + open_steps(analysis, len(values))
    else:
        at = span.start + np.arange(count or len(values))
    placed = zip(at.tolist(), np.resize(values, len(at)).tolist(), strict=True)
    return entry, {index: value for index, value in placed if not np.isnan(value)}


def _reading(analysis: Analysis, text: str, entry: Entry, values: Floats) -> Action:
    """Offer one reading of an entry, written so that it has no other."""
    words = as_list([*map(Past.of(analysis, entry.column).written, values)])
    entries = analysis.settings.forecast.future_values
    own = [str(replace(entry, text=words)) if one == text else one for one in entries]
    return Action(f"It is {in_words(values)}", {"future_values": own})


def span_of(analysis: Analysis, dates: str) -> Span:
    """The steps of a date, or of FROM..TO, by their indices in the file."""
    first, *last = dates.split(BETWEEN)
    for steps in timelines(analysis):
        (start, after), (_, stop) = (
            indices_of(steps, one, "future_values") for one in (first, *(last or [first]))
        )
        if stop < len(steps):
            break
    if not (start < after and start < stop < len(steps)):
        raise ValueError(
            f"{quoted(dates)} names no steps of the series within reach of a forecast. The first "
            f"step ahead is {steps.label(stop_of(analysis.prepared))}."
        )
    return Span(start, stop)


def entries_of(
    column: str, words: Mapping[int, str], steps: Series, series: str = ""
) -> Iterator[str]:
    """Write a column's values, given by their indices among some steps, as dated entries."""
    room = LONGEST_ENTRY - len(column) - len(series) - _ROOM_FOR_DATES
    runs: list[list[int]] = []
    length = 0
    for index in sorted(words):
        gap = index - runs[-1][-1] - 1 if runs else 0
        length += len(words[index]) + 2 + 3 * gap
        if not runs or gap > _LONGEST_GAP or length > room:
            runs.append([])
            length = len(words[index])
        runs[-1].append(index)
    for run in runs:
        text = as_list([words.get(index, GAP) for index in range(run[0], run[-1] + 1)])
        yield str(Entry(column, text, span_text(steps, Span(run[0], run[-1] + 1)), series))


def with_values(analysis: Analysis, edits: Mapping[str, Values]) -> list[str]:
    """The setting with these columns' values changed, and all of theirs dated. NaN removes one."""
    typed, key = typed_values(analysis), series_key(analysis)
    replaced = {text for text, entry in typed.read.items() if entry.column in edits}
    entries = [text for text in analysis.settings.forecast.future_values if text not in replaced]
    for column, edit in edits.items():
        past, values = Past.of(analysis, column), typed.values.get(column, {}) | edit
        words = {at: past.written(value) for at, value in values.items() if not np.isnan(value)}
        entries += entries_of(column, words, timeline(analysis, max(words, default=0) + 1), key)
    return entries


def pinned(analysis: Analysis) -> Changes:
    """The change that gives dates and a series to the entries that lack them, if there are any."""
    typed = typed_values(analysis)
    loose = {entry.column for entry in typed.read.values() if not entry.series}
    loose -= {typed.read[text].column for text in typed.doubt if text in typed.read}
    if loose and not analysis.settings.model.model and has_days(analysis.prepared.original):
        # The automatic forecast may find holidays to skip, and the values then skip them too.
        analysis = with_recurring(with_seasons(analysis))
    edits: dict[str, Values] = {column: {} for column in sorted(loose)}
    return {"future_values": with_values(analysis, edits)} if edits else {}


def of_one_series(entries: Sequence[str], series: str) -> list[str]:
    """The entries that are for one series, written for any, as when it travels alone."""
    parsed = ((text, Entry.parse(text)) for text in entries)
    own = ((text, entry) for text, entry in parsed if entry.is_for(series))
    return [str(replace(entry, series="")) if entry.series else text for text, entry in own]
