"""What a cell's shape says about the number in it."""

import re
from dataclasses import dataclass
from functools import lru_cache

from analytics.reading.cells.words import fold
from analytics.settings.reading import Decimal

_MISSING = re.compile(
    r"[-.:*_?/x–—−…·#]*|: ?[a-z]{1,3}|[(\[](?:[a-z]{1,2}|n/a|\.+)[)\]]"
    r"|n[./ ]?[adcbv]\.?|nan|nat|null|none|nil|missing|m|k\.? ?a\.?|s/?[di]|<na>|\\n|[-+]?inf"
    r"|not available|no data|#n/?[avd]|#[a-z/9]+[!?]|n/e"
)
_CURRENCY = (
    r"(?:[A-Z]{0,3}[$€£¥₹₽₩₺₪₫₴฿¢]|USD|EUR|GBP|CHF|JPY|CNY|INR|SEK|NOK|DKK|PLN|CZK|HUF|BRL|CAD|AUD"
    r"|Rs\.?|Rp|Fr\.|kr\.?|zł|Kč|Ft|R(?= ))"
)
_NIL = re.compile(rf"{_CURRENCY} *-+[? ]*|-+[? ]*{_CURRENCY}")
_NUMBER = re.compile(
    rf"""(?P<censor>[<>≤≥]=?)?\ ?(?P<before>(?:[-+(%]\ ?|{_CURRENCY}\ *){{0,3}})
    (?P<body>[.,]?9(?:[9.,'\ ]*9)?\.?)(?:[eE](?P<exponent>[-+]?9{{1,3}}))?
    (?P<after>(?:\ ?[-)%‰]|\ ?{_CURRENCY}){{0,3}})
    \ ?(?P<mark>[*#†‡¹²³]{{1,3}}|[(\[]\w{{1,3}}[)\]]|°?[^\W\d_]{{1,4}}(?:/[a-z]{{1,2}})?\.?|°)?""",
    re.VERBOSE,
)
_PLAIN = str.maketrans("−–—‐‑－\xa0\u202f\u2009’‘´", "------   '''")
_BODIES: dict[Decimal, re.Pattern[str]] = {
    "point": re.compile(r"(?:9*|9{1,3}([,' ])(?:999\1|99,)*999)(?:\.(?P<fraction>9*))?"),
    "comma": re.compile(r"(?:9*|9{1,3}([.' ])(?:999\1)*999)(?:,(?P<fraction>9*))?"),
}


@dataclass(frozen=True)
class NumberShape:
    """How to read the cells of one shape as numbers.

    `decimals` counts the digits after the mark, for each decimal mark that could be meant.
    `symbols` are currency and percent signs, and `mark` is a trailing flag, unit or multiplier.
    """

    digits: int
    decimals: dict[Decimal, int]
    negative: bool
    exponent_sign: int
    censor: str
    symbols: str
    mark: str

    @property
    def ambiguous(self) -> bool:
        """Whether the value depends on the decimal mark, as that of 105.070 does."""
        return len(set(self.decimals.values())) > 1


@lru_cache(maxsize=4096)
def is_missing(shape: str) -> bool:
    """Whether a cell is empty or holds a usual mark for a missing value."""
    return _MISSING.fullmatch(fold(shape)) is not None


@lru_cache(maxsize=4096)
def is_nil(shape: str) -> bool:
    """Whether a cell is a dash beside a currency sign, as an accounting format shows zero."""
    return _NIL.fullmatch(shape.translate(_PLAIN)) is not None


@lru_cache(maxsize=4096)
def number_shape(shape: str) -> NumberShape | None:
    """How to read the cells of a shape as numbers, if they are numbers."""
    match = _NUMBER.fullmatch(re.sub(r"(?<=9)[.,]-$", "", shape.translate(_PLAIN)))
    if match is None:
        return None
    decimals = {
        mark: len(body["fraction"] or "")
        for mark, pattern in _BODIES.items()
        if (body := pattern.fullmatch(match["body"]))
    }
    around = match["before"] + match["after"]
    if not decimals or around.count("(") != around.count(")") or around.count("-") > 1:
        return None
    exponent = match["exponent"] or ""
    return NumberShape(
        digits=match["body"].count("9"),
        decimals=decimals,
        negative="-" in around or "(" in around,
        exponent_sign=0 if not exponent else -1 if exponent[0] == "-" else 1,
        censor=(match["censor"] or "")[:1].replace("≤", "<").replace("≥", ">"),
        symbols=re.sub(r"[-+() ]", "", around),
        mark=match["mark"] or "",
    )
