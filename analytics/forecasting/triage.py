"""A batch as a whole: what to say once, and which series to look at first."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, get_args

from analytics.forecasting.concerns import Concern, Kind
from analytics.reading.notes import quoted

Record = dict[str, Any]
"""A series' `name`, with its `error` or the record of its outcome."""

_GRAVITY: tuple[Kind, ...] = get_args(Kind)
_ALWAYS_ON_THE_ROW = ("error", "fallback", "character", "latest")
# A concern about so large a share of so many series tells none of them from the others.
_MOST, _FEWEST_FOR_MOST = 0.75, 4
_PARTICULARS = re.compile(r" \(lines? [^)]*\)|'[^']*'|\d[\d,.:/-]*|s\b")


class _End(NamedTuple):
    next_time: str
    label: str


@dataclass(frozen=True)
class Row:
    """`concerns` are those that set it apart, the gravest first."""

    record: Record
    concerns: tuple[Concern, ...]


@dataclass(frozen=True)
class Common:
    """A concern about most of the series. `text` is the sentence that says it for them all."""

    concern: Concern
    text: str
    first: Record


@dataclass(frozen=True)
class Triage:
    """`rows` are in the file's order."""

    rows: tuple[Row, ...]
    common: tuple[Common, ...]

    @property
    def gravest_first(self) -> list[Row]:
        def gravity(row: Row) -> list[int]:
            return [*(_GRAVITY.index(one.kind) for one in row.concerns), len(_GRAVITY)]

        return sorted(self.rows, key=gravity)

    @property
    def headline(self) -> str:
        """Such as "40 series. 3 need a look, and 1 has no forecast"."""
        flagged = sum(bool(row.concerns) for row in self.rows)
        failed = sum("error" in row.record for row in self.rows)
        text = f"{flagged:,} need{'s' * (flagged == 1)} a look" if flagged else "None stands out"
        text += ", but they share a caution" * bool(self.common and not flagged)
        if failed:
            text += f", and {failed:,} {'has' if failed == 1 else 'have'} no forecast"
        return f"{len(self.rows):,} series. {text}."


def triage(records: Sequence[Record]) -> Triage:
    forecast = [record for record in records if "error" not in record]
    common = dict(_common(forecast))
    ends = _usual_ends(forecast)

    def own(record: Record) -> Iterator[Concern]:
        if "error" in record:
            yield Concern("error", record["error"])
            return
        yield from (one for one in _concerns(record) if _likeness(one) not in common)
        if (usual := ends.get(record["row"]["step"])) and (end := _end(record)) < usual:
            text = f"It ends at {end.label}, and most of the series at {usual.label}."
            yield Concern("ended", text)

    rows = (
        Row(record, tuple(sorted(own(record), key=lambda one: _GRAVITY.index(one.kind))))
        for record in records
    )
    return Triage(tuple(rows), tuple(common.values()))


def _common(records: Sequence[Record]) -> Iterator[tuple[str, Common]]:
    alike: dict[str, list[tuple[Record, Concern]]] = defaultdict(list)
    for record in records:
        for likeness, concern in {_likeness(one): one for one in _concerns(record)}.items():
            if concern.kind not in _ALWAYS_ON_THE_ROW:
                alike[likeness].append((record, concern))
    for likeness, found in alike.items():
        (first, concern), count = found[0], len(found)
        same = all(other == concern for _, other in found)
        everywhere = same and count == len(records)
        if everywhere and concern.kind == "reading":
            yield likeness, Common(concern, concern.text, first)
        elif count >= max(_MOST * len(records), 2 if everywhere else _FEWEST_FOR_MOST):
            which = f"{count:,} of the" if count < len(records) else "Each of the"
            example = "" if same else f", such as {quoted(first['name'])}"
            text = f"{which} {len(records):,} series{example}: {concern.text}"
            yield likeness, Common(concern, text, first)


def _concerns(record: Record) -> list[Concern]:
    return [Concern(**one) for one in record["concerns"]]


def _likeness(concern: Concern) -> str:
    """Equal for concerns that differ only in their numbers, names and plurals."""
    return _PARTICULARS.sub("", concern.text)


def _usual_ends(records: Sequence[Record]) -> dict[str, _End]:
    """Where over half of the dated series with each step end, if they end together at all."""
    by_step: dict[str, Counter[_End]] = defaultdict(Counter)
    for record in records:
        if record["times"] and record["row"]["step"]:
            by_step[record["row"]["step"]][_end(record)] += 1
    return {
        step: end
        for step, ends in by_step.items()
        for end, count in ends.items()
        if count > ends.total() / 2
    }


def _end(record: Record) -> _End:
    return _End(record["times"][0], record["row"]["ended"])
