"""The holidays of a country, a region or an exchange, from the `holidays` package."""

import difflib
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.formatting import listed

# A remark after a name, such as "(observed)". It is dropped, since the day off is the same holiday.
_REMARK = re.compile(r"\s*\([^()]*\)$")
_NONE = Action("Use no holidays", {"holidays": None})


@dataclass(frozen=True, eq=False)
class HolidayList:
    """The dates and names of the holidays of one country, region or exchange.

    `days` are in order, each with one of the `names`. `weekend` counts from Monday as 0. `region`
    is the code of one, for a whole country that has regions.
    """

    code: str
    is_exchange: bool
    days: np.ndarray
    names: tuple[str, ...]
    weekend: tuple[int, ...]
    region: str | None


@lru_cache(maxsize=32)
def holiday_list(text: str, first_year: int, last_year: int) -> HolidayList:
    """Look up the holidays for a code such as US, AU-VIC or NYSE, or a country's English name."""
    import holidays
    from holidays.registry import COUNTRIES, FINANCIAL

    exchanges, places = _by_spelling(FINANCIAL), _by_spelling(COUNTRIES)
    known = exchanges | places
    head, _, region = text.strip().partition("-")
    if _folded(text) in known:
        head, region = text, ""
    if not (code := known.get(_folded(head))):
        spellings = difflib.get_close_matches(_folded(head), known, 5, 0.8)
        near = list(dict.fromkeys(known[one] for one in spellings))[:2]
        hint = f" Did you mean {' or '.join(near)}?" if near else ""
        raise InputError(
            f"There is no holiday calendar '{text[:40]}'. Give a country's two-letter code, with a "
            f"region if you like, or an exchange: US, AU-VIC or NYSE.{hint}",
            "holidays",
            [*(Action(f"Use {x}", {"holidays": x}) for x in near), _NONE],
        )
    is_exchange = _folded(head) not in places
    make: Any = holidays.financial_holidays if is_exchange else holidays.country_holidays
    subdivision = _region(code, region, make(code)) if region else None
    years = range(max(first_year, 1), min(last_year, 9998) + 1)
    found = make(code, subdiv=subdivision, years=years, language="en_US")
    days = sorted(found)
    return HolidayList(
        "-".join(filter(None, (head.strip().upper() if is_exchange else code, subdivision))),
        is_exchange,
        np.array(days, "M8[D]"),
        tuple(_REMARK.sub("", found.get_list(day)[0]) for day in days),
        tuple(found.weekend),
        None
        if region or is_exchange or not found.subdivisions
        else f"{code}-{found.subdivisions[0]}",
    )


def _region(code: str, region: str, country: Any) -> str:
    regions = {_folded(one): one for one in (*country.subdivisions_aliases, *country.subdivisions)}
    if found := regions.get(_folded(region)):
        return str(found)
    codes = list(country.subdivisions)
    has = f"Its regions are {listed(codes)}" if codes else "It has no regional holidays"
    raise InputError(
        f"{code} has no region '{region[:40]}'. {has}.",
        "holidays",
        [Action(f"Use all of {code}", {"holidays": code})],
    )


def _by_spelling(registry: dict[str, tuple[str, ...]]) -> dict[str, str]:
    """Map every spelling in a registry to its code. Each entry there is a name and then codes."""
    return {_folded(one): entry[1] for entry in registry.values() for one in entry}


def _folded(text: str) -> str:
    return re.sub(r"[\W_]", "", text).lower()
