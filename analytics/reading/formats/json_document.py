"""Telling JSON from delimited text, and parsing it."""

import json
import re
from contextlib import suppress

from analytics.core.errors import InputError
from analytics.reading.limits import MAX_JSON_DEPTH, MAX_JSON_VALUES, check_count

TOO_DEEP = (
    f"The JSON is nested more than {MAX_JSON_DEPTH} levels deep. Save the series as a list of "
    "records, or as CSV."
)

# A log, or what R prints, can also start with a bracket.
_SURELY = re.compile(rb"""[\s\[]*\{\s*["'}]|\s*\[\s*\[[^\[\]]*,|\s*\[(\s*[-+.\deE]+\s*,){2}""")
_WRAPPING = re.compile(rb"(?:(?:```|//).*\n)+")
_PERHAPS = re.compile(rb"\s*\[")
_DOT_NET_DATE = re.compile(rb'"\\?/Date\((-?\d{1,15})(?:[+-]\d{4})?\)\\?/"')
_BETWEEN = re.compile(r"[\s\x1e]*")
_DECODER = json.JSONDecoder(strict=False)


def parse_json(text: bytes) -> list[object] | None:
    """The one value of a document or the several of JSON Lines, or None if the text is neither."""
    if opening := _WRAPPING.match(text):
        text = text[opening.end() :].rstrip(b"` \n")
    if _SURELY.match(text[:4096]):
        return _values(text)
    if _PERHAPS.match(text[:4096]):
        with suppress(InputError):
            return _values(text)
    return None


def _values(content: bytes) -> list[object]:
    check_count(sum(map(content.count, (b",", b"[", b"{"))), MAX_JSON_VALUES, "values")
    content = _DOT_NET_DATE.sub(rb"\1", content) if b"/Date(" in content else content
    text, values = content.decode(errors="replace").rstrip(), []
    at = len(text) - len(text.lstrip())
    try:
        while at < len(text):
            value, at = _DECODER.raw_decode(text, at)
            values.append(value)
            at = gap.end() if (gap := _BETWEEN.match(text, at)) else at
    except RecursionError as error:
        raise InputError(TOO_DEEP) from error
    except ValueError as error:
        raise InputError(
            f"The JSON {_fault(error)}. Download or save it again, or mend it in an editor."
        ) from error
    return values


def _fault(error: ValueError) -> str:
    if not isinstance(error, json.JSONDecodeError):
        return "has a number with thousands of digits"
    if error.pos >= len(error.doc) or error.msg.startswith("Unterminated"):
        return "is cut short"
    return f"is broken at line {error.lineno:,}, character {error.colno:,}"
