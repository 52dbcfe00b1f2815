"""From bytes in any encoding to UTF-8 with one kind of line ending."""

import codecs
import re
from typing import get_args

from analytics.core.errors import InputError
from analytics.reading.account import Account
from analytics.settings.reading import Encoding

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_WESTERN = ("äöüßé", "àâçéèêëîïôùûœ", "áéíóúñü", "áàâãçéêíóôõú", "àèéìòù", "åäöæøé", "áéíóúýðþæö")
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýžľôä", "áéíóöőúüű", "ăâîşţ", "čćđšž")
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": _CENTRAL,
    "cp1254": ("çğıöşüi̇",),
    "cp850": _WESTERN,
    "mac-roman": _WESTERN,
    "iso8859-2": _CENTRAL,
}
_SIGNS = "€£¥¢°ºªµ²³±×·§©®™‰–—‘’“”„«»…¿¡\xa0"
_NARROW = str.maketrans("０１２３４５６７８９．／：＋", "0123456789./:+")
_CONTROLS = bytes([*range(1, 9), *range(14, 26), *range(27, 32)])


def to_utf8(content: bytes, encoding: str | None, account: Account) -> bytes:
    """The text of a file, refusing one that is not text."""
    chosen = encoding or _from_byte_order_mark(content) or _unmarked_utf16(content)
    if not (chosen or "").startswith(("utf-16", "utf-32")):
        _refuse_binary(content)
    if chosen is None and not _is_utf8(content):
        chosen = _code_page(content)
        account.tell(
            f"The file is not UTF-8, and was read as {chosen}. If letters look wrong, choose "
            "another encoding.",
            setting="encoding",
        )
    account.settle("encoding", chosen or "utf-8")
    if chosen not in (None, "utf-8"):
        content = content.decode(str(chosen), errors="replace").encode()
    content = content.removeprefix(codecs.BOM_UTF8).rstrip(b"\0\x1a")
    if b"\xef\xbc" in content:
        content = content.decode(errors="replace").translate(_NARROW).encode()
    if b"\r" in content:
        content = content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return content


def _from_byte_order_mark(content: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)


def _unmarked_utf16(content: bytes) -> str | None:
    """Detect UTF-16 without a byte-order mark: digits leave every second byte zero."""
    head = content[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _refuse_binary(content: bytes) -> None:
    head = content[:8192].rstrip(b"\0")
    if len(head) - len(head.translate(None, _CONTROLS + b"\0")) > max(1, len(head) / 50):
        raise InputError("This is not a text file or a workbook. Save the series as CSV or xlsx.")


def _is_utf8(content: bytes) -> bool:
    """Whether text is UTF-8, allowing up to three stray bytes if as many letters are valid."""
    if content.isascii():
        return True
    text = content.decode(errors="replace")
    broken = text.count("\ufffd")
    return broken <= 3 and broken <= len(text) - broken - len(content.decode("ascii", "ignore"))


def _code_page(content: bytes) -> str:
    """The code page in which the accented letters belong to one language.

    A data file has too few words for a statistical detector, so that gets only other scripts.
    """
    lines = content[: 2**20].splitlines() + content[-4096:].splitlines()
    sample = b"\n".join(line[:2000] for line in dict.fromkeys(lines) if not line.isascii())[:20_000]
    if not re.search(rb"[\x80-\xff]{4}|([\x80-\x9f][\x40-\x7e][\x80-\xff]{2})", sample):
        return min(_ALPHABETS, key=lambda name: _oddities(sample, name))
    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    pages = [codecs.lookup(name).name for name in get_args(Encoding) if not name.startswith("utf")]
    best = from_bytes(sample, cp_isolation=pages).best()
    return best.encoding.replace("_", "-") if best else "cp1252"


def _oddities(sample: bytes, encoding: str) -> int:
    text = sample.decode(encoding, errors="replace")
    foreign = set(text.lower()) - set(map(chr, range(128))) - set(_SIGNS)
    inside_words = re.findall(r"[a-z][£¥³±§©®™‰„“”…¿¡][a-z]|[a-z][À-Þ]", text)
    return min(len(foreign - set(letters)) for letters in _ALPHABETS[encoding]) + len(inside_words)
