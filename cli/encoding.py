"""Output that stays readable in a character set that lacks its symbols, as cp1252 lacks λ."""

import codecs
import io
import sys

_SPELLINGS = {
    "λ": "lambda",
    "β": "beta",
    "Σ": "sum",
    "√": "sqrt",
    "−": "-",
    "–": "-",
    "…": "...",
    "±": "+/-",
}


def spell_out_the_unprintable() -> None:
    """Have standard output and error spell Lagscope's symbols, and escape any other character."""
    codecs.register_error("lagscope", _spelled)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="lagscope")


def _spelled(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    character = error.object[error.start]
    escaped = character.encode("ascii", "backslashreplace").decode()
    return _SPELLINGS.get(character, escaped), error.start + 1
