"""The parts in which a result is laid out, once for every surface.

A result yields blocks. components/kit/blocks.py draws them on the page, components/report/ as HTML
and components/plain_text.py as text. Whatever has a `key` also goes into the result's JSON.
"""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, Self

from analytics.core.findings import Finding
from analytics.core.formatting import number

Surface = Literal["page", "report", "terminal", "json"]
"""Who asks for a result's blocks. A result consults it only where the surfaces must differ."""


class Term(str):
    """A statistical term, which a surface with a glossary explains."""


class Prose(str):
    """Sentences in a table's cell."""


class Maths(str):
    """A formula, such as "x_{1,t}". Never a user's text."""


@dataclass(frozen=True)
class Field:
    """One value, under a `label` for people and a `key` in JSON. Either may be left empty.

    `text` replaces the usual way of showing the value. Where a surface has room for them, `detail`
    goes beneath it and `hint` explains it.
    """

    label: str
    value: Any
    key: str = ""
    text: str | None = None
    detail: str | None = None
    hint: str = ""

    @property
    def shown(self) -> str:
        if self.text is not None:
            return self.text
        if isinstance(self.value, bool):
            return "yes" if self.value else "no"
        if isinstance(self.value, int):
            return f"{self.value:,}"
        return self.value if isinstance(self.value, str) else number(self.value)


@dataclass(frozen=True)
class Sentence:
    """A paragraph. A `quiet` one explains what stands above it. `lead` is its opening, in bold."""

    text: str
    quiet: bool = False
    lead: str = ""


@dataclass(frozen=True)
class Equation:
    """A formula, and the pieces of the sentence that explains its symbols."""

    text: str
    legend: Sequence[str]


@dataclass(frozen=True)
class Facts:
    """Labelled figures, in the lines that a terminal gives them."""

    lines: Sequence[Sequence[Field]]

    @property
    def fields(self) -> list[Field]:
        return [field for line in self.lines for field in line]


@dataclass(frozen=True)
class Table:
    """Rows of fields, whose labels are the headings. It is not shown if it has no rows.

    In JSON it is a list of records, under its `key`. Columns are aligned as numbers, except
    `text_columns`. `highlight` marks rows by index. On the page, a `tall` table scrolls, and one
    that `stacks` shows each row as a block on a narrow screen. It is folded away there under the
    words `folded`, if it has any.
    """

    title: str
    rows: Sequence[Sequence[Field]]
    key: str = ""
    text_columns: Collection[int] = (0,)
    highlight: Collection[int] = ()
    tall: bool = False
    stacks: bool = True
    folded: str = ""

    @classmethod
    def of_text(
        cls, title: str, head: Sequence[str], rows: Iterable[Sequence[str]], **style: Any
    ) -> Self:
        """Make a table of cells that are worded already, and so are for people alone."""
        return cls(title, [list(map(Field, head, row)) for row in rows], **style)

    @property
    def head(self) -> list[str]:
        return [field.label for field in self.rows[0] if field.label]

    @property
    def cells(self) -> list[list[Field]]:
        """The fields that people see, row by row."""
        return [[field for field in row if field.label] for row in self.rows]


@dataclass(frozen=True)
class Findings:
    """A list of findings. The page folds the `lesser` ones away, under `lesser_title`."""

    items: Sequence[Finding]
    lesser: Sequence[Finding] = ()
    lesser_title: str = ""


@dataclass(frozen=True)
class Steps:
    """A numbered list."""

    items: Sequence[Sentence]


Block = Sentence | Equation | Facts | Table | Findings | Steps


def keyed(fields: Iterable[Field]) -> dict[str, Any]:
    """Collect the values of the fields that have a key."""
    return {field.key: field.value for field in fields if field.key}


def recorded(blocks: Iterable[Block]) -> dict[str, Any]:
    """Collect what the blocks add to a result's JSON."""
    record: dict[str, Any] = {}
    for block in blocks:
        if isinstance(block, Facts):
            record |= keyed(block.fields)
        elif isinstance(block, Table) and block.key:
            record[block.key] = [keyed(row) for row in block.rows]
    return record


def finite(record: dict[str, Any]) -> dict[str, Any]:
    """Put None for each number that is not finite, which JSON cannot hold."""
    return {
        key: None if isinstance(value, float) and not math.isfinite(value) else value
        for key, value in record.items()
    }


def as_phrase(fields: Sequence[Field]) -> str:
    """Word fields as "Residual variance 0.0013, log-likelihood 244.70, AIC −483.39"."""
    first, *rest = (f"{field.label} {field.shown}" for field in fields if field.label)
    return ", ".join([first, *(x[0].lower() + x[1:] if x[1].islower() else x for x in rest)])
