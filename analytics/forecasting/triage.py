"""A batch as a whole: what to say once, and which series to look at first."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import mode
from typing import NamedTuple, get_args

from analytics.forecasting.batch_row import AnyRow, BatchRow, FailedRow
from analytics.forecasting.concerns import Concern, Kind
from analytics.reading.notes import quoted

_GRAVITY: tuple[Kind, ...] = get_args(Kind)
_ALWAYS_ON_THE_ROW = ("error", "fallback", "character", "latest")
# A concern about so large a share of so many series tells none of them from the others.
_MOST, _FEWEST_FOR_MOST = 0.75, 4
_LOST = "It was lost to a fault, and may yet be forecast."
_PARTICULARS = re.compile(r" \(lines? [^)]*\)|'[^']*'|\d[\d,.:/-]*|s\b")


class _End(NamedTuple):
    next_time: str
    label: str


@dataclass(frozen=True)
class Flagged:
    """One series, with the `concerns` that set it apart from the others, the gravest first."""

    series: AnyRow
    concerns: tuple[Concern, ...]


@dataclass(frozen=True)
class Common:
    """A concern about most of the series. `text` is the sentence that says it for them all."""

    concern: Concern
    text: str
    first: BatchRow


@dataclass(frozen=True)
class Triage:
    """A batch's series in the file's order, and the concerns that most of them share."""

    rows: tuple[Flagged, ...]
    common: tuple[Common, ...]

    @property
    def gravest_first(self) -> list[Flagged]:
        def gravity(row: Flagged) -> list[int]:
            return [*(_GRAVITY.index(one.kind) for one in row.concerns), len(_GRAVITY)]

        return sorted(self.rows, key=gravity)

    @property
    def headline(self) -> str:
        """Sum the batch up, as in "40 series. 3 need a look, and 1 has no forecast"."""
        flagged = sum(bool(row.concerns) for row in self.rows)
        failed = sum(isinstance(row.series, FailedRow) for row in self.rows)
        if flagged:
            text = f"{flagged:,} {'needs' if flagged == 1 else 'need'} a look"
        elif any(common.concern.kind != "reading" for common in self.common):
            text = "They share a caution"
        else:
            text = "None stands out" + (", but they share a caution" if self.common else "")
        if failed:
            text += f", and {failed:,} {'has' if failed == 1 else 'have'} no forecast"
        return f"{len(self.rows):,} series. {text}."


def losses_among(rows: Sequence[AnyRow]) -> str | None:
    """Say how many series were lost to a fault, and the commonest cause, if any were."""
    if not (causes := _causes_of_loss(rows)):
        return None
    were = "was" if len(causes) == 1 else "were"
    return f"{len(causes):,} series {were} not modelled. {mode(causes)}"


def _causes_of_loss(rows: Sequence[AnyRow]) -> list[str]:
    return [row.error for row in rows if isinstance(row, FailedRow) and row.lost]


def triage(rows: Sequence[AnyRow]) -> Triage:
    """Tell the concerns that single a series out from those that are said once for all."""
    forecast = [row for row in rows if isinstance(row, BatchRow)]
    common = dict(_common(forecast))
    ends, said_once = _usual_ends(forecast), mode(_causes_of_loss(rows) or [""])

    def own(row: AnyRow) -> Iterator[Concern]:
        if isinstance(row, FailedRow):
            yield Concern("error", _LOST if row.lost and row.error == said_once else row.error)
            return
        yield from (one for one in row.concerns if _likeness(one) not in common)
        if (usual := ends.get(row.dates.step or "")) and (end := _end(row)) < usual:
            text = f"It ends at {end.label}, and most of the series at {usual.label}."
            yield Concern("ended", text)

    flagged = (
        Flagged(row, tuple(sorted(own(row), key=lambda one: _GRAVITY.index(one.kind))))
        for row in rows
    )
    return Triage(tuple(flagged), tuple(common.values()))


def _common(rows: Sequence[BatchRow]) -> Iterator[tuple[str, Common]]:
    alike: dict[str, list[tuple[BatchRow, Concern]]] = defaultdict(list)
    for row in rows:
        for likeness, concern in {_likeness(one): one for one in row.concerns}.items():
            if concern.kind not in _ALWAYS_ON_THE_ROW:
                alike[likeness].append((row, concern))
    for likeness, found in alike.items():
        (first, concern), count = found[0], len(found)
        same = all(other == concern for _, other in found)
        everywhere = same and count == len(rows)
        if everywhere and concern.kind == "reading":
            yield likeness, Common(concern, concern.text, first)
        elif count >= max(_MOST * len(rows), 2 if everywhere else _FEWEST_FOR_MOST):
            which = f"{count:,} of the" if count < len(rows) else "Each of the"
            example = "" if same else f", such as {quoted(first.name)}"
            text = f"{which} {len(rows):,} series{example}: {concern.text}"
            yield likeness, Common(concern, text, first)


def _likeness(concern: Concern) -> str:
    """Give a key shared by concerns that differ only in their numbers, names and plurals."""
    return _PARTICULARS.sub("", concern.text)


def _usual_ends(rows: Sequence[BatchRow]) -> dict[str, _End]:
    """Find where over half of the dated series with each step end, if they end together."""
    by_step: dict[str, Counter[_End]] = defaultdict(Counter)
    for row in rows:
        if row.times and row.dates.step:
            by_step[row.dates.step][_end(row)] += 1
    return {
        step: end
        for step, ends in by_step.items()
        for end, count in ends.items()
        if count > ends.total() / 2
    }


def _end(row: BatchRow) -> _End:
    return _End(row.times[0] if row.times else "", row.dates.ended)
