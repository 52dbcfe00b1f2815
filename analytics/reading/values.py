"""Which column holds the series, and what its odd cells stand for."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from analytics.core.arrays import Booleans, Floats, Integers
from analytics.core.errors import InputError
from analytics.core.findings import Action, confirming
from analytics.core.formatting import counted
from analytics.reading.account import Account
from analytics.reading.cells.buffer import Cells, Rows
from analytics.reading.cells.kinds import FIGURES, NUMERIC, Kind
from analytics.reading.cells.numbers import Form, Numbers, decimal_votes, parse_numbers
from analytics.reading.cells.words import TRUTHS, fold, name_words, part_named
from analytics.reading.codes import drop_codes, question_codes
from analytics.reading.layout.table import Column, Table, counts_rows
from analytics.reading.notes import listed, quoted
from analytics.settings.reading import Censored, Decimal, ReadingOptions

_VALUE_WORDS = {"value", "valor", "valeur", "valore", "wert", "waarde", "y", "close"}
_LABEL_WORDS = {"id", "code", "index", "rownames", "row", "unnamed", "no", "nr", "obs"}
_CENSORED: dict[Censored, str] = {
    "half": "half the limit",
    "zero": "zero",
    "limit": "the limit",
    "missing": "missing",
}
_REMARKS = {
    Form.SYMBOL: "Currency and percent signs were dropped, as in",
    Form.MARKED: "Flags and units were dropped, as in",
    Form.MULTIPLIED: "Thousands, millions and the like were multiplied out, as in",
    Form.ABOVE: "Cells that give only a lower limit were read as that limit, as in",
}


def value_columns(table: Table, timing: Sequence[Column]) -> list[Column]:
    """The columns of numbers that do not give the time or count the rows."""
    if table.unrolled:
        return [table.columns[-1]]
    numeric = [column for column in table.columns if column.kind in FIGURES]
    numeric = [column for column in numeric if column not in timing]
    if len(numeric) > 1 and numeric[0] is table.columns[0]:
        first = parse_numbers(numeric[0].cells(slice(0, 500))).values
        return numeric[1:] if counts_rows(first) else numeric
    return numeric


def numbers_the_rows(column: Column) -> bool:
    """Whether a column counts the rows, and has no name but one such as "id"."""
    words = name_words(column.name)
    if column.named and words and not {words[0], words[-1]} & _LABEL_WORDS:
        return False
    return counts_rows(parse_numbers(column.cells(slice(0, 500))).values)


def likeliest(columns: Sequence[Column]) -> Column:
    """The likeliest column of values: one so named, or else the first that is no label.

    Constant columns, and those of yes and no, come last.
    """

    def doubt(column: Column) -> tuple[bool, ...]:
        words = set(name_words(column.name))
        named_value = bool(words & _VALUE_WORDS) and len(words) <= 2
        label = bool(part_named(column.name)) or (
            words and name_words(column.name)[-1] in _LABEL_WORDS
        )
        return column.kind == Kind.TRUTH, len(set(column.sample)) < 2, not named_value, bool(label)

    return min(columns[:200], key=doubt)


def read_values(
    table: Table, column: Column, rows: Rows, options: ReadingOptions, account: Account
) -> Floats:
    """A column's numbers at some rows, with NaN for what is missing."""
    cells, lines = column.cells(rows), table.lines[rows]
    numbers = parse_numbers(cells, options.decimal or "point", insist=options.decimal is not None)
    if column.kind == Kind.TRUTH:
        _read_truths(cells, numbers, account)
    if options.decimal is None and not numbers.proven and (numbers.forms == Form.AMBIGUOUS).any():
        numbers = _with_likelier_decimal(table, cells, numbers, account)
    account.settle("decimal", numbers.decimal)
    values, forms = numbers.values, numbers.forms
    values[forms == Form.NIL] = np.nan  # Until the end, or these zeros would seem to be codes.
    if options.missing:
        marked = _marked_missing(cells, values, options.missing, numbers.decimal)
        values[marked], forms[marked] = np.nan, Form.MISSING
    zeros = _read_dashes(cells, forms, lines, options, account)
    counts = np.bincount(forms, minlength=len(Form))
    for form in (form for form in Form if counts[form]):
        _remark_on(form, cells[forms == form], lines[forms == form], len(cells), options, account)
    if counts[Form.BELOW]:
        share = {"half": 0.5, "zero": 0.0, "limit": 1.0, "missing": np.nan}
        values[forms == Form.BELOW] *= share[options.censored or "half"]
    if not options.keep_sentinels:
        drop_codes(values, lines, account)
        question_codes(values, lines, account)
    values[zeros] = 0
    return values


def _read_dashes(
    cells: Cells,
    forms: NDArray[np.int8],
    lines: Integers,
    options: ReadingOptions,
    account: Account,
) -> Booleans:
    """Mark the dashes that are zeros.

    One that stands alone is a gap. That is in doubt among sums of money, or where it is padded as a
    spreadsheet's accounting format pads it.
    """
    dashes, nil = forms == Form.DASH, forms == Form.NIL
    zeros = {None: nil, "zero": nil | dashes, "missing": np.zeros_like(nil)}[options.dash]
    for marked, meaning in ((zeros, "zero"), ((nil | dashes) & ~zeros, "missing")):
        if not marked.any():
            continue
        first, other = cells[marked][:1], "missing" if meaning == "zero" else "zero"
        padded = re.search(rb" \S+ ", first.data[first.starts[0] : first.stops[0]])
        priced = any("%" not in text for text in cells[forms == Form.SYMBOL][:1].texts())
        doubtful = options.dash is None and meaning == "missing" and bool(padded or priced)
        agreed = [confirming({"dash": meaning})] if doubtful else []
        outcome = "had no value" if meaning == "missing" else "became 0"
        account.tell(
            f"{counted(int(marked.sum()), 'cell')} {outcome} ({quoted(first.text(0))})."
            + (" But accounts show zero as a dash." if doubtful else ""),
            lines[marked],
            "dash",
            [Action(f"Read it as {other}", {"dash": other}), *agreed],
            prominent=doubtful,
        )
    return zeros


def _read_truths(cells: Cells, numbers: Numbers, account: Account) -> None:
    codes, texts = cells.factorized()
    truths = np.array([TRUTHS.get(fold(text), np.nan) for text in texts])[codes]
    known = ~np.isnan(truths)
    numbers.values[known], numbers.forms[known] = truths[known], Form.PLAIN
    read = [f"{quoted(text)} as {TRUTHS[fold(text)]:g}" for text in texts if fold(text) in TRUTHS]
    account.tell(f"Words were read as numbers: {', '.join(read[:4])}.")


def _with_likelier_decimal(
    table: Table, cells: Cells, numbers: Numbers, account: Account
) -> Numbers:
    """Choose the decimal mark from other columns or the delimiter, where the cells cannot tell.

    They cannot when every mark has three digits after it.
    """
    example = cells[numbers.forms == Form.AMBIGUOUS].text(0)
    votes: Counter[Decimal] = Counter()
    for column in table.columns[:40]:
        if column.kind in NUMERIC:
            votes += decimal_votes(Cells.of(column.sample))
    delimiter = account.survey.guesses.get("delimiter")
    written: Decimal = "comma" if "," in example else "point"
    if len(votes) == 1:
        return parse_numbers(cells, next(iter(votes)))
    if written == "point" and delimiter in ("comma", None) and '"' not in _raw(cells, numbers):
        return numbers
    # Decimals that lose their trailing zeros would show one or two digits too.
    has_whole = bool((numbers.forms == Form.PLAIN).any())
    thousands = has_whole or (written == "comma" and delimiter != "semicolon")
    other: Decimal = "comma" if written == "point" else "point"
    decimal, rival = (other, written) if thousands else (written, other)
    ours, theirs = (parse_numbers(Cells.of([example]), mark).values[0] for mark in (decimal, rival))
    account.tell(
        f"{quoted(example)} was read as {ours:.10g}, but could be {theirs:.10g}.",
        setting="decimal",
        actions=[
            Action(f"{ours:.10g} is right", {"decimal": decimal}),
            Action(f"It is {theirs:.10g}", {"decimal": rival}),
        ],
        prominent=True,
    )
    return parse_numbers(cells, decimal)


def _raw(cells: Cells, numbers: Numbers) -> str:
    """The first cell as written, to show any quotes, or "" unless some cells are whole numbers.

    Quoted cells among whole numbers are the sign of a thousands mark.
    """
    whole = (numbers.forms == Form.PLAIN).any()
    return cells.data[cells.starts[0] : cells.stops[0]].decode(errors="replace") if whole else ""


def _marked_missing(
    cells: Cells, values: Floats, marks: Sequence[str], decimal: Decimal
) -> np.ndarray:
    numbers = parse_numbers(Cells.of(marks), decimal)
    marked = np.isin(values, numbers.values[numbers.forms != Form.NIL])
    unread = np.flatnonzero(np.isnan(values))
    codes, texts = cells[unread].factorized()
    marked[unread[np.isin(codes, [at for at, text in enumerate(texts) if text in marks])]] = True
    return marked


def _remark_on(
    form: Form, cells: Cells, lines: Integers, total: int, options: ReadingOptions, account: Account
) -> None:
    examples = list(dict.fromkeys(cells[:200].texts()))
    count = counted(len(cells), "cell")
    if form == Form.MISSING:
        marks = [text for text in examples if text]
        account.tell(f"{count} had no value{f' ({listed(marks, 3)})' if marks else ''}.", lines)
    elif form == Form.UNREADABLE:
        account.tell(
            f"{count} held text where a number should be, and became gaps: {listed(examples, 3)}.",
            lines,
            "missing",
            [confirming({"+missing": [text[:100] for text in examples[:5]]})],
            prominent=True,
        )
    elif form == Form.OTHER_DECIMAL:
        text = f"{count} used the other decimal mark, which was accepted: {listed(examples, 3)}."
        account.tell(text, lines, "decimal", prominent=True)
    elif form == Form.BELOW:
        chosen = options.censored or "half"
        account.settle("censored", chosen)
        were = "was" if len(cells) == 1 else "were"
        account.tell(
            f"{count} such as {quoted(examples[0])} {were} read as {_CENSORED[chosen]}.",
            lines,
            "censored",
            [Action(f"Read {words}", {"censored": name}) for name, words in _CENSORED.items()],
            prominent=options.censored is None,
        )
    elif form in _REMARKS:
        account.tell(
            f"{_REMARKS[form]} {quoted(examples[0])}.", lines if len(cells) < total else ()
        )


def require_numbers(values: Floats, column: Column, choices: Sequence[Column]) -> None:
    """Refuse a column in which text outweighs the numbers."""
    if np.isnan(values).all() or (column.kind not in FIGURES and column.sample):
        wordy = column.kind not in FIGURES and column.sample
        holds = f"text such as {quoted(column.sample[0])}" if wordy else ""
        others = [other.name for other in choices if other is not column]
        raise InputError(
            f"The column {quoted(column.name)} holds {holds or 'no number in these rows'}. "
            + (f"Choose a column of numbers: {listed(others)}." if others else "It needs numbers."),
            "column",
            [Action(f"Use {quoted(name, 30)}", {"column": name}) for name in others[:3]],
        )
