"""Rules for days that recur: a date, a weekday of a month, a feast, own dates and the like."""

import calendar
import re
from dataclasses import dataclass
from datetime import date
from typing import Literal, Self

import numpy as np

from analytics.core.arrays import Booleans, Floats
from analytics.core.days import Days, count_in
from analytics.core.errors import InputError
from analytics.core.feasts import FEASTS, feast_days
from analytics.core.findings import Action
from analytics.core.formatting import counted

Kind = Literal["date", "weekday", "feast", "month", "bridge", "own"]

MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July", "August"),
    *("September", "October", "November", "December"),
)
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
ORDINALS = {"1st": "first", "2nd": "second", "3rd": "third", "4th": "fourth", "last": "last"}
BRIDGE_DAYS = "bridge-days"
MONTH_EDGES = {"month-start": "first", "month-end": "last"}
# The most days between a rule's anchor and a day that it covers: under half a year.
FARTHEST = 180
EVERY_DAY = np.ones(7, bool)
NO_DAYS = np.array([], "M8[D]")

_KNOWN_AS = {
    "easter-3": "Maundy Thursday",
    "easter-2": "Good Friday",
    "easter+1": "Easter Monday",
    "easter+39": "Ascension Day",
    "easter+50": "Whit Monday",
    "easter+60": "Corpus Christi",
    "4th-thu-nov+1": "Black Friday",
}
_MONTH_NUMBERS = {name[:3].lower(): at for at, name in enumerate(MONTHS, 1)}
_WEEKDAY_NAMES = {name[:3].lower(): name for name in WEEKDAYS}
_ANCHORS: dict[Kind, str] = {
    "date": r"\d\d?-\d\d?",
    "weekday": "-".join(f"(?:{'|'.join(x)})" for x in (ORDINALS, _WEEKDAY_NAMES, _MONTH_NUMBERS)),
    "feast": "|".join(FEASTS),
    "month": "|".join(MONTH_EDGES),
}
_OFFSETS = r"(?:([+-]\d{1,4})(?:\.\.([+-]?\d{1,4}))?)?"
_HOW = (
    "Write a date as 12-25, month-start, month-end, a weekday as 4th-thu-nov, a feast as easter, "
    "or a name with dates, as in sale=2023-11-24 2024-11-29."
)


@dataclass(frozen=True)
class Rule:
    """The days from `first` to `last` days after each day of an `anchor`, such as "easter".

    The anchor of the analyst's own rule is its name, and it has `spans`: first and last dates.
    """

    kind: Kind
    anchor: str
    first: int = 0
    last: int = 0
    spans: tuple[tuple[date, date], ...] = ()

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read a rule such as 12-25, 4th-thu-nov+1, easter-7..-1 or sale=2023-11-24."""
        name, is_own, dates = text.partition("=")
        if is_own:
            return cls("own", _own_name(name, text), spans=_own_spans(dates, text))
        plain = re.sub(r"\s", "", text.lower())
        if re.match(r"\d{4}[-/.]", plain):
            return cls("own", "dates", spans=_own_spans(text, text))
        if plain == BRIDGE_DAYS:
            return cls("bridge", plain)
        for kind, pattern in _ANCHORS.items():
            if match := re.fullmatch(f"({pattern}){_OFFSETS}", plain, re.ASCII):
                first, last = int(match[2] or 0), int(match[3] or match[2] or 0)
                if not -FARTHEST <= first <= last <= FARTHEST:
                    fault = f"Give days within {FARTHEST} of it, the earlier first."
                    raise refusal(text, f"{fault} Write them as in easter-7..-1.")
                anchor = _month_and_day(match[1], text) if kind == "date" else match[1]
                return cls(kind, anchor, first, last)
        raise refusal(text, _HOW)

    def __str__(self) -> str:
        """The rule as it is written, but for any own dates."""
        if self.first != self.last:
            return f"{self.anchor}{self.first:+}..{self.last:+}"
        return f"{self.anchor}{self.first:+}" if self.first else self.anchor

    @property
    def description(self) -> str:
        """The rule for people, such as "the last Monday of May"."""
        if name := _KNOWN_AS.get(str(self)):
            return name
        anchor, length = self._anchor_in_words, self.last - self.first + 1
        if self.kind == "date" and length > 1:
            (start, *_), (stop, *_) = self.occurrences(range(2004, 2005))
            days = (day.astype(date) for day in (start, stop - 1))
            return " to ".join(f"{day.day} {MONTHS[day.month - 1]}" for day in days)
        if length == 1:
            return _from(self.first, anchor)
        if self.last == -1:
            return f"the {length} days before {anchor}"
        if self.anchor == "ramadan" and (self.first, self.last) == FEASTS[self.anchor][1:]:
            return "Ramadan"
        if not self.first:
            return f"the {length} days from {anchor}"
        if self.first < 0 < self.last:
            return f"the {length} days about {anchor}"
        if not self.last:
            return f"the {length} days up to {anchor}"
        return f"{abs(self.first)} to {_from(self.last, anchor)}"

    @property
    def _anchor_in_words(self) -> str:
        match self.kind, self.anchor.split("-"):
            case "date", (month, day):
                return f"{int(day)} {MONTHS[int(month) - 1]}"
            case "weekday", (nth, day, month):
                in_month = MONTHS[_MONTH_NUMBERS[month] - 1]
                return f"the {ORDINALS[nth]} {_WEEKDAY_NAMES[day]} of {in_month}"
            case "feast", _:
                return FEASTS[self.anchor].name
            case "bridge", _:
                return "days between a holiday and a weekend"
            case "month", _:
                return f"the {MONTH_EDGES[self.anchor]} open day of the month"
        return f"'{self.anchor}'"

    def occurrences(
        self, years: range, week: Booleans = EVERY_DAY, closed: Days = NO_DAYS
    ) -> tuple[Days, Days]:
        """The first day of each occurrence in these years, and the day after its last.

        A month's edge is counted in open days: those of the `week`, less those that are `closed`.
        A bridge day is a lone working day beside one of those.
        """
        if self.kind == "own":
            first, last = np.array(self.spans, "M8[D]").T
            return first, last + 1
        if self.kind == "bridge":
            near = np.unique(np.r_[closed - 1, closed + 1])
            before, itself, after = (np.is_busday(near + x, holidays=closed) for x in (-1, 0, 1))
            lone = near[itself & ~before & ~after]
            return lone, lone + 1
        if self.kind != "month":
            anchors = self._anchors(years)
            return anchors + self.first, anchors + self.last + 1
        months = np.arange(12 * (years.start - 1970), 12 * (years.stop - 1970)).astype("M8[M]")
        at_start = self.anchor == "month-start"
        edges = months.astype("M8[D]") if at_start else (months + 1).astype("M8[D]") - 1
        first, last = (
            np.busday_offset(edges, offset, "forward" if at_start else "backward", week, closed)
            for offset in (self.first, self.last)
        )
        return first, last + 1

    def _anchors(self, years: range) -> Days:
        if self.kind == "feast":
            return feast_days(self.anchor, years)
        *which, part = self.anchor.split("-")
        month = int(which[0]) if self.kind == "date" else _MONTH_NUMBERS[part]
        months = (12 * (np.array(years) - 1970) + month - 1).astype("M8[M]")
        first = months.astype("M8[D]")
        if self.kind == "date":
            days = first + int(part) - 1
            return days[days.astype("M8[M]") == months]  # Most years have no 29 February.
        nth, weekday = which[0], which[1].capitalize()
        if nth == "last":
            return np.busday_offset((months + 1).astype("M8[D]"), -1, "forward", weekday)
        return np.busday_offset(first, int(nth[0]) - 1, "forward", weekday)


def every_day_of(starts: Days, stops: Days) -> Days:
    """Every day of these occurrences, in order."""
    lengths = (stops - starts).astype(np.int64)
    within = np.arange(lengths.sum()) - np.repeat(lengths.cumsum() - lengths, lengths)
    return np.unique(np.repeat(starts, lengths) + within)


def shares_in(starts: Days, stops: Days, first: Days, after: Days) -> Floats:
    """The share of an occurrence that falls in each step, from its `first` day to before `after`.

    Occurrences that differ in length are counted in days of a usual one.
    """
    if not len(starts):
        return np.zeros(len(first))
    usual = float(np.median((stops - starts).astype(np.int64)))
    return count_in(every_day_of(starts, stops), first, after) / usual


def refusal(text: str, fault: str, *actions: Action) -> InputError:
    """Make the error for a rule that cannot be used. `fault` has the cause and the remedy."""
    return InputError(
        f"The recurring days '{text[:40]}' cannot be used. {fault}",
        "recurring",
        [*actions, Action("Remove them", {"-recurring": text})],
    )


def _from(offset: int, anchor: str) -> str:
    if not offset:
        return anchor
    days = "the day" if abs(offset) == 1 else counted(abs(offset), "day")
    return f"{days} {'before' if offset < 0 else 'after'} {anchor}"


def _month_and_day(anchor: str, text: str) -> str:
    month, day = map(int, anchor.split("-"))
    if not 1 <= month <= len(MONTHS):
        swapped = f"{day:02}-{month:02}"
        plausible = 1 <= day <= len(MONTHS) and 1 <= month <= _longest(day)
        swap = Action(f"Use {swapped}", {"-recurring": text, "+recurring": swapped})
        fault = f"There is no month {month}. Write the month first, as in 12-25."
        raise refusal(text, fault, *([swap] if plausible else []))
    if not 1 <= day <= _longest(month):
        fault = f"{MONTHS[month - 1]} has no day {day}. Give one from 1 to {_longest(month)}."
        raise refusal(text, fault)
    return f"{month:02}-{day:02}"


def _longest(month: int) -> int:
    return calendar.monthrange(2000, month)[1]


def _own_name(name: str, text: str) -> str:
    if not re.search(r"\w", name) or len(name.strip()) > 60:
        raise refusal(text, "Give them a name of up to 60 characters, as in sale=2023-11-24.")
    return " ".join(name.split())


def _own_spans(dates: str, text: str) -> tuple[tuple[date, date], ...]:
    spans = set()
    for word in filter(None, re.split(r"[\s,;]+", dates)):
        start, _, end = word.partition("..")
        first, last = _own_date(start, text)[0], _own_date(end or start, text)[1]
        if not 0 <= (last - first).days <= 2 * FARTHEST:
            fault = (
                f"'{word}' is reversed, or too long. Give the earlier date first, within a year."
            )
            raise refusal(text, fault)
        spans.add((first, last))
    if not spans:
        raise refusal(
            text, "No date follows the name. Write them as in sale=2023-11-24 2024-11-29."
        )
    return tuple(sorted(spans))


def _own_date(word: str, text: str) -> tuple[date, date]:
    """The first and last day of a date, or of a month such as 2023-11."""
    if not (match := re.fullmatch(r"(\d{4})[-/.](\d\d?)(?:[-/.](\d\d?))?", word, re.ASCII)):
        raise refusal(text, f"'{word[:20]}' is not a date. Write the year first, as in 2023-11-24.")
    year, month = int(match[1]), int(match[2])
    try:
        first = date(year, month, int(match[3] or 1))
    except ValueError:
        raise refusal(text, f"The calendar has no {word}. Correct that date.") from None
    return first, first if match[3] else first.replace(day=calendar.monthrange(year, month)[1])
