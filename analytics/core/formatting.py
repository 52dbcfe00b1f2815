"""Numbers and lags as they are shown to people."""

import math
from collections.abc import Sequence

MISSING = "–"
# The items that a sentence names before it cuts a list short, to stay readable.
MOST_LISTED = 4


def number(value: float | None, digits: int = 4) -> str:
    """A number to so many significant digits, written out unless it is very large or small."""
    if value is None or not math.isfinite(value):
        return MISSING
    if value == 0:
        return "0"
    mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
    if -4 <= int(power) < 12:
        return decimal(value, max(digits - 1 - int(power), 0))
    return f"{mantissa}e{int(power)}".replace("-", "−")


def exact(value: float) -> str:
    """A value from the data, to six digits and without trailing zeros."""
    text = number(value, 6)
    return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text


def decimal(value: float | None, places: int = 2) -> str:
    """A number to so many decimal places."""
    if value is None or not math.isfinite(value):
        return MISSING
    return f"{value:z,.{places}f}".replace("-", "−")


def counted(count: int, noun: str) -> str:
    """A number with its noun: "1 row", "2,500 rows"."""
    return f"{count:,} {noun if count == 1 else noun + 's'}"


def capitalised(text: str) -> str:
    """Text with a capital first letter. Unlike `str.capitalize`, this keeps the later ones."""
    return text[:1].upper() + text[1:]


def listed(items: list[str] | list[int]) -> str:
    """Items as a phrase: 1, 2 and 6."""
    *first, last = map(str, items)
    return f"{', '.join(first)} and {last}" if first else last


def name_lags(lags: Sequence[int]) -> str:
    """Lags as a phrase, such as "lag 5" or "lags 6, 7 and 11". A long list is cut short."""
    words = [str(lag) for lag in lags]
    if len(words) > MOST_LISTED + 1:
        words[MOST_LISTED:] = ["others"]
    return f"lag{'s' if len(lags) > 1 else ''} {listed(words)}"
