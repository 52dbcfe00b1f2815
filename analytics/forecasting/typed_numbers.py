"""Typed text as a column's values. The file's format and the column's past settle any doubt."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Self

import numpy as np

from analytics.analysis import Analysis
from analytics.core.arrays import Booleans, Floats
from analytics.core.formatting import exact, listed
from analytics.reading.cells.buffer import Cells, shape_of
from analytics.reading.cells.number_shapes import number_shape
from analytics.reading.cells.numbers import Form, decimal_votes, parse_numbers
from analytics.reading.cells.words import TRUTHS, fold
from analytics.reading.notes import quoted
from analytics.settings.reading import Decimal

GAP = "_"
"""In a list, a step that is given no value."""

_MARKS: tuple[Decimal, ...] = ("point", "comma")
_BLANK = (Form.MISSING, Form.DASH)
_REFUSED = (Form.UNREADABLE, Form.BELOW, Form.ABOVE)
_BETWEEN_CELLS = re.compile(r",?[\t\r\n;]+|, ")
# A space that does not break parts thousands, and never values.
_BETWEEN_WORDS = re.compile(r",?[ \t\r\n;]+")
_SPACED_THOUSANDS = re.compile(r"-?\d{1,3}( \d{3})+(\.\d+)?")
# A column that is always positive is far out under this share of its least value. A judgement,
# which catches a slip of the decimal mark where the range is too wide to.
_FAR_BELOW = 0.2
# Values are of the size of the past if the largest is within this factor of its largest.
_SAME_SIZE = 100


class InDoubt(ValueError):
    """Text that has several `readings`."""

    def __init__(self, text: str, readings: Sequence[Floats]) -> None:
        ways = ", or as ".join(map(in_words, readings))
        super().__init__(
            f"{quoted(text, 40)} could be read as {ways}. Say which is meant, with a point for "
            "decimals, nothing between thousands, and a space between values."
        )
        self.readings = readings


@dataclass(frozen=True, eq=False)
class Past:
    """A column's past `values`, its `levels` if it has labels, and its file's decimal `mark`."""

    values: Floats
    levels: tuple[str, ...]
    mark: Decimal | None

    @classmethod
    def of(cls, analysis: Analysis, column: str) -> Self:
        reading, prepared = analysis.reading, analysis.prepared
        values = reading.regressors[column][prepared.offset :][: len(prepared.series)]
        return cls(values[~np.isnan(values)], reading.levels.get(column, ()), _mark_of(analysis))

    def is_far(self, values: Floats) -> Booleans:
        """Mark the values that lie outside the past's range by more than its width."""
        if self.levels or not len(self.values):
            return np.zeros(len(values), bool)
        low, high = self.values.min(), self.values.max()
        least = max(2 * low - high, _FAR_BELOW * low if low >= 0 else -np.inf)
        return (values < least) | (values > 2 * high - low)

    def written(self, value: float) -> str:
        """A value as a setting holds it, which reads back the same whatever the file's format."""
        if np.isnan(value):
            return GAP
        return self.levels[int(value)] if self.levels else beyond_doubt(value)

    def shown(self, value: float) -> str:
        """A value as the file would write it."""
        if self.levels:
            return self.levels[int(value)]
        text = exact(value)
        return text.translate(str.maketrans(".,", ",.")) if self.mark == "comma" else text

    def read_cells(self, texts: Sequence[str]) -> Floats:
        """Read a spreadsheet's cells, with NaN for the blank ones."""
        if self.levels:
            return np.array([self._code(text) if text.strip() else np.nan for text in texts])
        readings = [(x, self.mark in (None, mark)) for mark, x in _readings(texts)]
        if any("%" in text for text in texts) and all(self.is_far(x).any() for x, _ in readings):
            shares = ((x / 100, usual) for x, usual in readings)
            readings += [(x, usual) for x, usual in shares if not self.is_far(x).any()]
        return self._settled(next((x for x in texts if _is_ambiguous(x)), ""), readings)[0]

    def read_list(self, text: str, count: int | None = None) -> list[Floats]:
        """Read values on one line: the reading that is taken, and then any that is as likely.

        They are parted by spaces or else by commas, unless that is far from the column's past and
        the file's format reads them otherwise. A `count` of values that is expected decides first.
        """
        if self.levels:
            return [np.array([np.nan if x == GAP else self._code(x) for x in self._labels(text)])]
        words, cells = (
            [word for word in between.split(text.strip(", ")) if word.strip()]
            for between in (_BETWEEN_WORDS, _BETWEEN_CELLS)
        )
        if len(words) == 1 and not (_is_ambiguous(words[0]) or re.search(r",0\d\d", words[0])):
            words = words[0].split(",")
        own = self.mark or "point"
        # A list may be written with points whatever the file has.
        usual = (own, own if "," in "".join(words) else "point")
        try:
            readings = [(x, mark in usual) for mark, x in _readings(words, GAP)]
        except ValueError as fault:
            try:
                readings = [(x, mark == own) for mark, x in _readings(cells, GAP)]
            except ValueError:
                raise fault from None
        with suppress(ValueError):
            # Spaces alone usually part values, but no value starts with a needless zero.
            may_join = bool(re.search(r",| 0\d\d", text))
            whole = ((x, may_join and mark == own) for mark, x in _readings(cells, GAP))
            readings += [x for x in whole if may_join or not self.is_far(x[0]).any()]
        if re.fullmatch(r"\d+,[1-9]\d\d", text.strip()):
            readings.append((np.array(text.split(","), float), False))
        found = self._settled(text, [x for x in readings if len(x[0]) == count] or readings)
        return found if (self.values % 1).any() and "," in text else found[:1]

    def _settled(self, text: str, readings: Sequence[tuple[Floats, bool]]) -> list[Floats]:
        """Take the one usual reading among those near the past, and give the other near ones."""
        distinct = {x.tobytes(): x for x, _ in readings}
        near = [key for key, x in distinct.items() if not self.is_far(x).any()]
        likely = near or [key for key, x in distinct.items() if self._is_of_its_size(x)]
        usual = {x.tobytes() for x, is_usual in readings if is_usual or len(distinct) == 1}
        taken = usual.intersection(likely or distinct)
        if len(taken) != 1:
            raise InDoubt(text, list(distinct.values()))
        return [distinct[key] for key in dict.fromkeys([*taken, *near])]

    def _is_of_its_size(self, values: Floats) -> bool:
        own, past = (np.nanmax(np.abs(x), initial=0) for x in (values, self.values))
        return bool(past / _SAME_SIZE <= own <= past * _SAME_SIZE)

    def _code(self, label: str) -> float:
        for code, level in enumerate(self.levels):
            if fold(level) == fold(label):
                return float(code)
        raise ValueError(f"{quoted(label, 20)} is none of its labels: {listed([*self.levels])}.")

    def _labels(self, text: str) -> list[str]:
        """Split a list of labels. Spaces may part them, and lie within them."""
        known = "|".join(map(re.escape, sorted(map(fold, self.levels), key=len, reverse=True)))
        return re.findall(rf"(?:{known})(?=[\s,;]|$)|[^\s,;]+", fold(text))


def beyond_doubt(value: float) -> str:
    """Write a number with every digit, and never with three decimals that could be thousands."""
    text = repr(float(value)).removesuffix(".0")
    return f"{text}0" if _is_ambiguous(text) and not text.lstrip("-").startswith("0") else text


def as_list(words: Sequence[str]) -> str:
    """Join values by spaces, or by commas too where spaces could lie within one."""
    text = " ".join(words)
    is_plain = not any(" " in word for word in words) and not _SPACED_THOUSANDS.fullmatch(text)
    return text if is_plain else ", ".join(words)


def in_words(values: Floats) -> str:
    """The first few of some values, without commas."""
    words = [f"{value:.10g}" for value in values[~np.isnan(values)]]
    return listed([*words[:3], "more"] if words[4:] else words)


def _readings(texts: Sequence[str], blank: str | None = None) -> Iterator[tuple[Decimal, Floats]]:
    """The cells' numbers under each decimal mark that they allow.

    With `blank`, they are the words of a list: that is the only mark of a gap, and none has a unit.
    """
    texts = [f"{TRUTHS[fold(text)]:g}" if fold(text) in TRUTHS else text for text in texts]
    for mark in _MARKS:
        numbers = parse_numbers(Cells.of(texts), mark)
        for text, form in zip(texts, numbers.forms.tolist(), strict=True):
            is_a_slip = form == Form.MARKED and (blank or re.search(r"\d[^\W\d]", text))
            if form in _REFUSED or is_a_slip or (form in _BLANK and blank not in (None, text)):
                raise ValueError(
                    f"{quoted(text, 20)} is not a number. Give one number for each step."
                )
        yield numbers.decimal, numbers.values


def _is_ambiguous(text: str) -> bool:
    shape = number_shape(shape_of(text.strip()))
    return shape is not None and shape.ambiguous


def _mark_of(analysis: Analysis) -> Decimal | None:
    """The file's decimal mark, if it shows one. The series itself may be of whole numbers."""
    survey, given = analysis.reading.survey, analysis.settings.reading.decimal
    if given or survey.guesses.get("decimal") == "comma":
        return given or "comma"
    first = analysis.reading.series.times is not None  # A date such as 01.2019 is no evidence.
    cells = [cell for row in survey.preview if row.role == "data" for cell in row.cells[first:]]
    if votes := decimal_votes(Cells.of(cells)):
        return votes.most_common(1)[0][0]
    return "point" if survey.guesses.get("delimiter") == "comma" else None
