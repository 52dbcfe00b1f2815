"""What a cell's shape says about the time in it: which digits are the year, the month, ..."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from analytics.reading.cells.words import (
    ERAS,
    FILLERS,
    HOUR_WORDS,
    MARKERS,
    MONTH_SIGNS,
    MONTHS,
    ROMAN,
    SEASONS,
    WEEKDAYS,
    fold,
)

Place = tuple[int, int]
Layout = dict[str, Place | int]
"""For each part of a time, the range of the cell's digits that holds it, or else its value.

Besides the usual parts: `yy` is a short year, `ordinal` a count within the year of some unit yet
to be decided, `zone` minutes east of UTC plus one day, `earlier` years to subtract, and `era` years
to add.
"""

ORDERS = ("dmy", "mdy", "ymd", "dm", "md", "ymd6", "dmy6", "mdy6")
"""`dm` and `md` read a pair of numbers as a day and a month, where the others see a short year.

The last three read six digits as a whole date, where the others see a year and a month.
"""

_ZONES = {
    **dict.fromkeys(("z", "utc", "gmt", "wet"), 0),
    **{"bst": 1, "west": 1, "cet": 1, "mez": 1, "cest": 2, "mesz": 2, "eet": 2, "eest": 3},
    **{"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7},
    **{"msk": 3, "jst": 9, "aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13},
}
_CLOCK = re.compile(
    rf"""(?:(?<=9)t|(?<!9))(?P<hour>9{{1,2}})
    (?:[:h](?P<minute>99)(?::(?P<second>99)(?:[.,:](?P<fraction>9+))?)?|(?=\ ?[ap]\.?m\b))
    (?:\ ?(?P<noon>[ap])\.?\ ?m\b\.?)?(?:\ ?\(?(?P<zone>{"|".join(_ZONES)})\b\)?)?
    (?:\ ?(?P<sign>[-+])(?P<zone_hour>99)(?::?(?P<zone_minute>99))?(?![9:]))?(?!9)""",
    re.VERBOSE,
)
_FLAG = re.compile(r"(?: ?[*†#]+| ?\([^()]*\)| ?\[[^\[\]]*\]| 9\)|(?<=9) ?[pref])$")
_MONTH_ENDS = tuple(map(fold, MONTH_SIGNS))
_BETWEEN = re.compile(r" (?:to|bis|au|al|-) |--|[-/~]")
_ERA_DATE = re.compile(
    rf"""(?P<era>{"|".join(ERAS)})\ ?(?P<year>99?|元)
    (?:[年./-]度?\ ?(?:(?P<month>99?)(?:[月./-]\ ?(?P<day>99?)?日?)?)?)""",
    re.VERBOSE,
)
HOUR_RANGE = re.compile(r"\D*(\d\d?) ?h? ?[-–] ?(\d\d?)\D*")
_TOKEN = re.compile(r"9+|[^\W\d_]+|[^-./,:_' °*]")

# A signature has y for four digits, n for one or two, m for a month's name, and otherwise the
# count of digits. Its parts follow, in each order where the order matters.
_SIGNATURES: dict[str, str | dict[str, str]] = {
    "": "",
    "m": "month",
    "y": "year",
    "yy": "year last_year",
    "ym": "year month",
    "my": "month year",
    "yn": "year ordinal",
    "ny": "ordinal year",
    "y3": "year yday",
    "ynn": "year month day",
    "ymn": "year month day",
    "nmy": "day month year",
    "mny": "month day year",
    "mnn": "month day yy",
    "myn": "month year last_year",
    "ynm": "year last_year month",
    "nny": {"dmy": "day month year", "mdy": "month day year"},
    "nnn": {"dmy": "day month yy", "mdy": "month day yy", "ymd": "yy month day"},
    "nmn": {"dmy": "day month yy", "mdy": "day month yy", "ymd": "yy month day"},
    "mn": {**dict.fromkeys(ORDERS[:3], "month yy"), "dm": "month day", "md": "month day"},
    "nm": {**dict.fromkeys(ORDERS[:3], "yy month"), "dm": "day month", "md": "day month"},
    "nn": dict(
        zip(ORDERS[:5], ["month yy"] * 2 + ["yy month", "day month", "month day"], strict=True)
    ),
}
# Runs of digits with nothing between their parts, and the widths of those parts.
_PACKED: dict[int, dict[str, tuple[int, ...]]] = {
    5: {"ymd": (4, 1)},
    6: {"ymd": (4, 2), "dmy": (2, 4)},
    7: {"ymd": (4, 3)},
    8: {"ymd": (4, 2, 2), "dmy": (2, 2, 4), "mdy": (2, 2, 4)},
    10: {"ymd": (4, 2, 2, 2)},
    12: {"ymd": (4, 2, 2, 2, 2)},
    14: {"ymd": (4, 2, 2, 2, 2, 2)},
}


@dataclass(frozen=True)
class _Token:
    symbol: str
    value: Place | int
    marks: str = ""


@lru_cache(maxsize=8192)
def date_layout(shape: str, order: str) -> Layout | None:
    """How to read the cells of a shape as times in a given order, if they can be."""
    text = _FLAG.sub("", fold(shape).replace("–", "-").replace("‐", "-"))
    if text[:1] in "-.,:" or text.endswith("-"):
        return None
    if order.endswith("6"):
        return _six_digits(text, order[:3])
    if re.match(r"[ivx]9{1,3}(?!9)", text):  # V1 and X12 number columns
        return None
    if era := _era_date(text):
        return era
    text = re.sub(r"^9999:99:", "9999-99-", re.sub(r"^x(?=9999)", "", text))
    text = re.sub(r"(?<![9./-])(99?)\.99( ?- ?99?)\.99$", r"\1:99\2:99", text)  # 08.00-09.00
    text = re.sub(r"^(99?:99) - ", r"\1-", text)  # or 09:00 would be a day and a month
    return _moment(text, 0, order) or _interval(text, order)


def _six_digits(text: str, order: str) -> Layout | None:
    """The layout of a date such as 800102, or 102 where a spreadsheet dropped the year's 00."""
    dropped_year = r"|9{3,4}$" if order == "ymd" else ""
    if not (match := re.match(r"9{6}(?![9.,])|9{5}$" + dropped_year, text)):
        return None
    lead = len(match[0]) - 4
    widths = [max(lead, 0), min(2, lead + 2), 2]
    dashed = "-".join("9" * width for width in widths if width) + text[match.end() :]
    if lead > 0:
        return _moment(dashed, 0, order)
    return {"yy": 0, "month": (0, widths[1]), "day": (widths[1], widths[1] + 2)}


def _era_date(text: str) -> Layout | None:
    """The layout of an era date, such as R4.4.4 or the same in kanji.

    An era's initial counts only in a whole date, or one with the sign for a year.
    """
    match = _ERA_DATE.fullmatch(text)
    if match is None or (match["era"].isascii() and not match["day"] and "年" not in text):
        return None
    layout: Layout = {"era": ERAS[match["era"]], "year": 1}
    for part in ("year", "month", "day"):
        if "9" in (match[part] or ""):
            layout[part] = (
                text.count("9", 0, match.start(part)),
                text.count("9", 0, match.end(part)),
            )
    return layout


def count_in(shape: str, part: str) -> Layout | None:
    """The layout of a cell that is known to hold a part of a time, and is not written as one.

    That is its one number among any words, as in "II kwartał", or the start of hours such as 08-09.
    """
    text = fold(shape)
    if part == "hour" and (hours := HOUR_RANGE.fullmatch(text)):
        return {part: (0, len(hours[1]))}
    words = re.findall(r"\w+", text)
    counts = [word for word in words if word.isdigit() or word in ROMAN]
    if len(counts) != 1 or len(counts[0]) > 3 or len(words) < 2 or date_layout(shape, "dm"):
        return None
    return {part: ROMAN.get(counts[0]) or (0, len(counts[0]))}


def are_hour_ranges(texts: Sequence[str]) -> bool:
    """Whether cells each name an hour by its two ends, as 08-09 and 23-00 do."""
    ends = [match for match in map(HOUR_RANGE.fullmatch, texts) if match]
    hours = [int(one[1]) for one in ends if (int(one[2]) - int(one[1])) % 24 == 1]
    return len(hours) > 0.95 * len(texts) and len(set(hours)) > 2 and max(hours) < 24


def has_year(layout: Layout) -> bool:
    """Whether a layout has a year, as those of "Jan" and "10:30" do not."""
    return "year" in layout or "yy" in layout


def _interval(text: str, order: str) -> Layout | None:
    """The layout of the start of "from - to", or of its end where only that has a year."""
    for between in _BETWEEN.finditer(text):
        left, right = text[: between.start()], text[between.end() :]
        start, end = _moment(left, 0, order), _moment(right, left.count("9"), order)
        if start and end and (start.keys() == end.keys() or "hour" in start.keys() & end.keys()):
            return start
        if end and {"year", "day"} <= end.keys() and (start or left in ("9", "99")):
            return end
    return None


def _moment(text: str, skipped: int, order: str) -> Layout | None:
    def place(span: Place) -> Place:
        return skipped + text.count("9", 0, span[0]), skipped + text.count("9", 0, span[1])

    layout: Layout = {}
    rest = text
    if clock := _CLOCK.search(text):
        digits = ("hour", "minute", "second", "fraction", "zone_hour", "zone_minute")
        layout = {part: place(clock.span(part)) for part in digits if clock[part]}
        layout |= _clock_words(clock)
        rest = text[: clock.start()] + " " * len(clock[0]) + text[clock.end() :]
    words = [(match[0], place(match.span())) for match in _TOKEN.finditer(rest)]
    if clock and clock["sign"] and not words:
        return None  # 10:00-11:00 is an interval, not a time with its zone
    date = _date(words, order)
    if date is None and len(words) > 1 and words[0][0] in WEEKDAYS:
        date = _date(words[1:], order)
    if date is None and len(words) > 3 and words[-1][0] in WEEKDAYS:
        date = _date(words[:-1], order)
    if date is None or (clock and date and ("day" not in date or "hour" in date)):
        return None
    monthly = re.fullmatch(r"9999[-/]99|99[-/]9999|9{6}", text) or text.endswith(_MONTH_ENDS)
    if "ordinal" in date and monthly:
        date["month"] = date.pop("ordinal")
    return layout | date


def _clock_words(clock: re.Match[str]) -> Layout:
    layout: Layout = {}
    if clock["noon"]:
        layout["afternoon"] = int(clock["noon"] == "p")
    if clock["sign"]:
        layout["west"] = int(clock["sign"] == "-")
    elif clock["zone"]:
        layout["zone"] = (24 + _ZONES[clock["zone"]]) * 60
    return layout


def _date(words: list[tuple[str, Place]], order: str) -> Layout | None:
    if len(words) == 1 and words[0][0] in ROMAN:
        return {"ordinal": ROMAN[words[0][0]]}
    if len(words) == 2 and words[0][0] in ("9", "99") and words[1][0] in _MONTH_ENDS:
        return {"month": words[0][1]}
    if [word for word, _ in words] == ["fy", "99"]:
        return {"yy": words[1][1]}
    if len(words) > 1 and len(words[0][0]) == 1 and words[0][0] in FILLERS:
        return None  # A letter in front says something, as an era's initial does.
    if (tokens := _tokens(words, order)) is None:
        return None
    return _marked(tokens) if any(token.marks for token in tokens) else _unmarked(tokens, order)


def _tokens(words: list[tuple[str, Place]], order: str) -> list[_Token] | None:
    """The numbers, months and markers among a cell's words, or None if a word is no date's."""
    tokens: list[_Token] = []
    for word, place in words:
        if len(tokens) == 3 and word in HOUR_WORDS:  # 2023-05-01 kl. 08-09
            continue
        if word[0] == "9":
            tokens += _digit_tokens(place, order, after_date=len(tokens) >= 3)
        elif word in MONTHS:
            tokens.append(_Token("m", MONTHS[word]))
        elif word in SEASONS and len(words) < 3:
            tokens.append(_Token("m", SEASONS[word]))
        elif word in ROMAN and (word not in MARKERS or len(words) < 3):
            tokens.append(_Token("n", ROMAN[word]))
        elif word in MARKERS and not (word in "th" and len(tokens) >= 3):
            tokens.append(_Token("*", 0, MARKERS[word]))
        elif word not in FILLERS and word not in "th":
            return None
    return tokens


def _digit_tokens(place: Place, order: str, after_date: bool) -> list[_Token]:
    start, stop = place
    widths = _PACKED.get(stop - start, {}).get(order, (stop - start,))
    if after_date and stop - start in (4, 6):
        widths = (2,) * ((stop - start) // 2)
    tokens = []
    for width in widths:
        symbol = {1: "n", 2: "n", 3: "3", 4: "y"}.get(width, "?")
        tokens.append(_Token(symbol, (start, start + width)))
        start += width
    return tokens


def _unmarked(tokens: list[_Token], order: str) -> Layout | None:
    signature = "".join(token.symbol for token in tokens)
    values = [token.value for token in tokens]
    if signature in ("mm", "ymm", "mmy"):  # Jan-Mar 2020 starts in January
        first, last = (value for value in values if isinstance(value, int))
        years: Layout = {"year": values[signature.index("y")]} if "y" in signature else {}
        return {**years, "month": first, "earlier": int(signature == "mmy" and last < first)}
    known = _SIGNATURES.get(signature[:3])
    parts = known.get(order) if isinstance(known, dict) else known
    if parts is None or signature[3:] not in ("", "n", "nn", "nnn"):
        return None
    return dict(zip([*parts.split(), "hour", "minute", "second"], values, strict=False))


def _marked(tokens: list[_Token]) -> Layout | None:
    """The layout of a time with markers, such as 2005Q1, 1Q95, 2014M12D31 or 2020-W05-1.

    Each marker claims a number beside it, and what is left is the year.
    """
    layout: Layout = {}
    tokens = list(tokens)
    while marker := next((token for token in tokens if token.marks), None):
        at = tokens.index(marker)
        near = [i for i in (at + 1, at - 1) if 0 <= i < len(tokens) and tokens[i].symbol == "n"]
        if not near:
            return None
        claimed = min(near, key=lambda i: _width(tokens[i]))
        layout[marker.marks] = tokens[claimed].value
        tokens = [token for i, token in enumerate(tokens) if i not in (at, claimed)]
    layout.pop("whole", None)
    signature = "".join(token.symbol for token in tokens)
    parts = {"": [], "y": ["year"], "n": ["yy"], "yy": ["year", "last_year"]}.get(signature)
    if signature == "yn":
        parts = ["year", "weekday" if "week" in layout else "last_year"]
    if parts is None or ("day" in layout and "month" not in layout and tokens):
        return None
    return layout | dict(zip(parts, (token.value for token in tokens), strict=False))


def _width(token: _Token) -> int:
    return token.value[1] - token.value[0] if isinstance(token.value, tuple) else 1
