"""Which character separates a text's cells, judged by which one leaves numbers and dates whole."""

import math
import re
from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import pairwise

from analytics.core.findings import Action
from analytics.reading.account import Account
from analytics.reading.cells.buffer import raw_shape, unquoted
from analytics.reading.cells.kinds import Kind, is_number, kind_of
from analytics.reading.formats.grid import Grid, split
from analytics.reading.formats.spaces import WORD, spaces_to_tabs
from analytics.reading.limits import MAX_ROWS, check_count
from analytics.settings.reading import Delimiter

_CHARACTERS: dict[Delimiter, bytes] = {"tab": b"\t", "semicolon": b";", "pipe": b"|", "comma": b","}
_QUOTED = re.compile(rb'"[^"]*"')
_DIGIT = re.compile(rb"\d")


def split_text(text: bytes, chosen: Delimiter | None, account: Account) -> Grid:
    """Cut text into cells, at the delimiter chosen or else the likeliest."""
    check_count(text.count(b"\n"), MAX_ROWS, "lines")
    delimiter = chosen or _declared(text) or _likeliest(text, account)
    account.settle("delimiter", delimiter)
    if delimiter == "space":
        return split(spaces_to_tabs(text, _sample(text), account), b"\t")
    return split(text, _CHARACTERS.get(delimiter, b"\n"))


def _declared(text: bytes) -> Delimiter | None:
    """The delimiter that Excel's "sep=;" line declares, if the text starts with one."""
    match = re.match(rb'"?sep=(.)', text[:8], re.IGNORECASE)
    return next((name for name, mark in _CHARACTERS.items() if match and match[1] == mark), None)


def _sample(text: bytes) -> list[bytes]:
    """Sample the lines that may be data: those with digits, preferring ones that are not prose."""
    if len(text) > 2**17:
        pieces = [text[at : at + 2**14] for at in range(0, len(text), len(text) // 8 + 1)]
        lines = [line for piece in pieces for line in piece.split(b"\n")[1:-1] or [piece]]
    else:
        lines = text.split(b"\n")
    lines = [line[:2000] for line in lines if _DIGIT.search(line) and not line.startswith(b"#")]
    lines = lines[:: len(lines) // 150 + 1]
    figures = [line for line in lines if _digits(line) > len(line) / 4]
    return figures if len(figures) >= max(2, len(lines) / 5) else lines


def _likeliest(text: bytes, account: Account) -> Delimiter:
    lines = _sample(text)
    if not lines:
        return "comma"
    present = [
        name
        for name, mark in _CHARACTERS.items()
        if _mean(lines, partial(_has_outside_quotes, mark)) >= 0.4
    ]
    if not present:
        whole = _mean(lines, lambda line: kind_of(unquoted(line)) != Kind.TEXT) >= 0.5
        spaced = _mean(lines, lambda line: len(WORD.findall(line)) > 1) >= 0.5
        return "space" if spaced and (not whole or _two_spaced_columns(lines)) else "none"
    best = max(present, key=lambda name: round(_legibility(lines, name), 1))
    if best == "comma" and _commas_are_in_numbers(lines):
        if _mean(lines, lambda line: is_number(unquoted(line))) >= 0.8:
            return _one_column_or_two(text, lines, account)
        if _legibility(lines, "space") > _legibility(lines, "comma"):
            return "space"
    if best == "tab" and _tabs_only_align(lines):
        return "space"
    return best


def _mean(lines: list[bytes], measure: Callable[[bytes], float]) -> float:
    """The mean of a measure over lines. It is taken once for each shape, so must ignore digits."""
    shapes = Counter(map(raw_shape, lines))
    return math.fsum(count * measure(shape) for shape, count in shapes.items()) / len(lines)


def _digits(raw: bytes) -> int:
    return raw_shape(raw).count(b"9")


def _has_outside_quotes(mark: bytes, line: bytes) -> bool:
    return mark in _QUOTED.sub(b"", line).strip(b" ")


def _cut(line: bytes, delimiter: Delimiter) -> list[bytes]:
    if delimiter == "space":
        return WORD.findall(line)
    return re.findall(b'(?:"[^"]*"|[^' + _CHARACTERS[delimiter] + b"])+", line)


def _legibility(lines: list[bytes], delimiter: Delimiter) -> float:
    """The share of a line's digits that end up in numbers and dates."""

    def share(line: bytes) -> float:
        legible = [cell for cell in _cut(line, delimiter) if kind_of(unquoted(cell)) != Kind.TEXT]
        return _digits(b"".join(legible)) / max(1, _digits(line))

    return _mean(lines, share)


def _commas_are_in_numbers(lines: list[bytes]) -> bool:
    def explained(line: bytes) -> bool:
        words = [word for word in WORD.findall(line) if b"," in word]
        return all(is_number(unquoted(word)) for word in words)

    return _mean(lines, explained) >= 0.8


def _counts_up(lines: list[bytes], delimiter: Delimiter) -> bool:
    """Whether the lines start with a row number or a year."""
    firsts = [int(cell) for line in lines if (cell := _cut(line, delimiter)[0][:18]).isdigit()]
    steps = Counter(b - a for a, b in pairwise(firsts)).most_common(1)
    return bool(steps) and steps[0][0] != 0 and steps[0][1] >= 0.8 * (len(lines) - 1)


def _two_spaced_columns(lines: list[bytes]) -> bool:
    """Whether lines such as "1990 12" or "1 250" are two columns, not one date or number."""
    dates = _mean(lines, lambda line: kind_of(unquoted(line)) == Kind.DATE) >= 0.5
    return dates or _counts_up(lines, "space")


def _one_column_or_two(text: bytes, lines: list[bytes], account: Account) -> Delimiter:
    """Decide whether lines such as 12,5 are a decimal or a pair, by a header or a row count."""
    head = [line for line in text[:8192].split(b"\n") if line.strip()]
    start = next((i for i, line in enumerate(head) if is_number(unquoted(line))), 0)
    if start and b"," not in _QUOTED.sub(b"", head[start - 1]):
        return "none"
    if _mean(lines, lambda line: b"," in line) < 0.9 or re.search(rb",0\d", b" ".join(lines)):
        return "none"
    if (start and b", " not in head[start - 1]) or _counts_up(lines, "comma"):
        return "comma"
    account.tell(
        "Each line was read as one number with a comma in it, but could be two columns.",
        setting="delimiter",
        actions=[Action("Read two columns", {"delimiter": "comma"})],
        prominent=True,
    )
    return "none"


def _tabs_only_align(lines: list[bytes]) -> bool:
    """Whether tabs, in varying number or mixed with spaces, merely line the columns up."""
    if _legibility(lines, "tab") < 0.8 and _legibility(lines, "space") > 0.95:
        return True
    tabs = {line.count(b"\t") for line in lines}
    return len(tabs) > 1 and len({len(WORD.findall(line)) for line in lines}) == 1
