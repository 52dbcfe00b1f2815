"""Parsing a model, and the coefficients held fixed, from text."""

import math
import re
from collections.abc import Iterable

from analytics.arima.model import Group, Kind, Model
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.settings.preparation import MAX_PERIOD

# Generous limits on a typed model, which bound the time and memory of one fit.
MAX_COEFFICIENTS = 60
MAX_DIFFERENCES = 6
MAX_LAG = 4 * MAX_PERIOD

_EXAMPLES = "Write it like (1,1,0), (0,1,1)(0,1,1)[12] or ar[1,3] ar[12] ma[1] diff[1]."
_GROUP = re.compile(r"[x×*]?\(([^()\[\]]*)\)(?:\[([^()\[\]]*)\]|_?([0-9]+))?")
_FACTOR = re.compile(r"([a-z]+)\[([^()\[\]]*)\][,*]?")


def parse_model(text: str, period: int | None = None) -> Model:
    """The model that `text` describes. `period` serves a seasonal part that names none."""
    compact = re.sub(r"^s?arimax?", "", "".join(text.lower().split()))
    if not compact:
        raise _mistake(f"The model is empty. {_EXAMPLES}")
    for opening, closing in ("()", "[]"):
        if compact.count(opening) != compact.count(closing):
            missing = closing if compact.count(opening) > compact.count(closing) else opening
            raise _mistake(f"The model '{_quoted(text)}' lacks a '{missing}'. {_EXAMPLES}")
    if re.search(r"[\[(,][^\])]*[0-9]\s+[0-9]", text):
        raise _mistake(f"In '{_quoted(text)}', separate the numbers with commas. {_EXAMPLES}")
    if re.fullmatch(r"[0-9]+,[0-9]+,[0-9]+", compact):
        compact = f"({compact})"
    if compact.startswith("("):
        return _from_groups(_pieces(_GROUP, compact), period)
    return _from_factors(_pieces(_FACTOR, compact))


def parse_fixed(entries: Iterable[str]) -> dict[str, float]:
    """Coefficients by name, from entries such as "ar1=0.5"."""
    fixed: dict[str, float] = {}
    for entry in entries:
        name, _, number = (part.strip() for part in entry.rpartition("="))
        try:
            value = float(number.replace("−", "-"))
        except ValueError:
            value = math.nan
        if not name or not math.isfinite(value):
            raise InputError(
                f"'{_quoted(entry)}' does not give a coefficient a value. "
                "Write NAME=VALUE, such as ar1=0.5.",
                "fix",
            )
        if fixed.setdefault(name, value) != value:
            raise InputError(f"{_quoted(name)} is held at two values. Keep one of them.", "fix")
    return fixed


def _pieces(pattern: re.Pattern[str], text: str) -> list[re.Match[str]]:
    pieces: list[re.Match[str]] = []
    position = 0
    while position < len(text):
        if not (piece := pattern.match(text, position)):
            rest = text[position:]
            if pieces and (_GROUP.match(rest) or _FACTOR.match(rest)):
                raise _mistake(
                    f"The model mixes orders with lists of lags. Use one or the other. {_EXAMPLES}"
                )
            raise _mistake(f"The model cannot be read at '{_quoted(rest)}'. {_EXAMPLES}")
        pieces.append(piece)
        position = piece.end()
    return pieces


def _from_groups(pieces: list[re.Match[str]], period: int | None) -> Model:
    groups = [_group(piece, period if position else 1) for position, piece in enumerate(pieces)]
    if groups[0].period > 1:
        groups.insert(0, Group(0, 0, 0))
    periods = [group.period for group in groups[1:] if any(group[:3])]
    if 1 in periods:
        raise _mistake("A seasonal part needs a period of at least 2, such as (0,1,1)[12].")
    if len(set(periods)) < len(periods):
        raise _mistake("Two seasonal parts have the same period. Merge them into one.")
    _check_size(sum(g.p + g.q for g in groups), sum(g.d for g in groups))
    return Model.from_groups(groups)


def _group(piece: re.Match[str], default_period: int | None) -> Group:
    orders = _whole_numbers(piece[1], piece[0])
    named = piece[2] or piece[3]
    if len(orders) == 4 and named is None:  # statsmodels' (P,D,Q,s)
        named = str(orders.pop())
    if len(orders) != 3:
        raise _mistake(
            f"'{_quoted(piece[0])}' needs three orders, (p,d,q): the AR order, "
            "the number of differences and the MA order."
        )
    periods = _whole_numbers(named, piece[0]) if named else [default_period or 0]
    if not any(orders) and len(periods) == 1:
        return Group(0, 0, 0)
    if not named and not default_period:
        raise _mistake(
            f"The seasonal part ({piece[1]}) has no period. "
            f"Add it in square brackets, such as ({piece[1]})[12] for monthly data."
        )
    if len(periods) != 1 or not 1 <= periods[0] <= MAX_PERIOD:
        raise _mistake(
            f"The period in '{_quoted(piece[0])}' must be one number from 2 to {MAX_PERIOD}. "
            "For a longer cycle, use Fourier terms."
        )
    group = Group(*orders, *periods)
    _check_lag(max(orders) * group.period)
    return group


def _from_factors(pieces: list[re.Match[str]]) -> Model:
    factors: list[tuple[Kind, list[int]]] = []
    differences: list[int] = []
    for piece in pieces:
        if piece[1] not in ("ar", "ma", "diff"):
            raise _mistake(
                f"'{_quoted(piece[1])}' is not a kind of factor. Use ar, ma or diff, "
                "with seasonal lags written out, such as ar[1] ma[12] diff[12]."
            )
        lags = _whole_numbers(piece[2], piece[0])
        if min(lags) < 1:
            raise _mistake(f"Lags start at 1, so '{_quoted(piece[0])}' cannot have lag 0.")
        _check_lag(max(lags))
        if piece[1] == "diff":
            differences += lags
        elif len(set(lags)) < len(lags):
            raise _mistake(f"'{_quoted(piece[0])}' repeats a lag. List each lag once in a factor.")
        else:
            factors.append(("ar" if piece[1] == "ar" else "ma", lags))
    _check_size(sum(len(lags) for _, lags in factors), len(differences))
    return Model.from_lags(factors, differences)


def _whole_numbers(text: str, context: str) -> list[int]:
    parts = text.split(",")
    for part in parts:
        if not re.fullmatch(r"[0-9]{1,9}", part):
            problem = f"'{_quoted(part)}' is not a whole number of 0 or more"
            raise _mistake(
                f"In '{_quoted(context)}', {problem if part else 'a number is missing'}. "
                + _EXAMPLES
            )
    return [int(part) for part in parts]


def _check_lag(lag: int) -> None:
    if lag > MAX_LAG:
        raise _mistake(f"The model reaches lag {lag:,}; the limit is {MAX_LAG:,}. Use lower lags.")


def _check_size(coefficients: int, differences: int) -> None:
    if coefficients > MAX_COEFFICIENTS:
        raise _mistake(
            f"The model has {coefficients} AR and MA coefficients; the limit is "
            f"{MAX_COEFFICIENTS}. Lower the orders, or list only the lags that matter, "
            "such as ar[1,2,12]."
        )
    if differences > MAX_DIFFERENCES:
        raise _mistake(
            f"The model has {differences} differences; the limit is {MAX_DIFFERENCES}. "
            "One or two are nearly always enough."
        )


def _quoted(text: str) -> str:
    return text.strip() if len(text) <= 40 else text[:39] + "…"


def _mistake(message: str) -> InputError:
    return InputError(message, "model", [Action("Clear the model", {"model": None})])
