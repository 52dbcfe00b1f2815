"""The holidays of a country, a region or an exchange, from the `holidays` package."""

import difflib
import re
import warnings
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Any

import numpy as np

from analytics.core.arrays import Booleans
from analytics.core.days import Days, weekdays_of, years_of
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.formatting import listed

# A remark after a name, such as "(observed)". It is dropped, which leaves the holiday's own name.
_REMARK = re.compile(r"\s*\([^()]*\)$")
_NONE = Action("Use no holidays", {"holidays": None})
_WITH_THE = re.compile(r"United|Netherlands|Philippines|Bahamas|Maldives|.*(Republic|Islands)$")


@dataclass(frozen=True, eq=False)
class HolidayList:
    """The dates and names of the holidays of one country, region or exchange, over some `years`.

    `days` are in order, each with one of the `names`. `weekend` counts from Monday as 0. `regions`
    has their codes, for a whole country. `place` is its name for people.
    """

    code: str
    place: str
    is_exchange: bool
    years: range
    days: Days
    names: tuple[str, ...]
    weekend: tuple[int, ...]
    regions: tuple[str, ...]

    @cached_property
    def in_lieu(self) -> Booleans:
        """Which of the days are off only because a holiday falls on another day."""
        proper = _listed(*_resolved(self.code), self.years, observed=False)
        return ~np.isin(self.days, np.array(list(proper), "M8[D]"))

    @property
    def at_a_weekend(self) -> Booleans:
        """Which of the days fall on the place's own weekend."""
        return np.isin(weekdays_of(self.days), self.weekend)

    def lacking(self, years: range) -> list[int]:
        """Those of these years that the list does not reach."""
        return sorted(set(years) - set(years_of(self.days).tolist()))


@lru_cache(maxsize=1024)
def holiday_list(text: str, years: range) -> HolidayList:
    """Look up the holidays for a code such as US, AU-VIC or NYSE, or a country's English name."""
    code, region, is_exchange = _resolved(text)
    found = _listed(code, region, is_exchange, years)
    days = sorted(found)
    return HolidayList(
        "-".join(filter(None, (code, region))),
        code if is_exchange else _place(found, region),
        is_exchange,
        years,
        np.array(days, "M8[D]"),
        tuple(_REMARK.sub("", found.get_list(day)[0]) for day in days),
        tuple(found.weekend),
        () if region or is_exchange else tuple(f"{code}-{one}" for one in found.subdivisions),
    )


@cache
def country_codes() -> tuple[str, ...]:
    """The code of every country, but for the territories that are also regions of another."""
    from holidays.registry import COUNTRIES

    codes = (entry[1] for entry in COUNTRIES.values())
    return tuple(x for x in codes if not getattr(_listed(x, None, False), "parent_entity", None))


def exchange_codes() -> tuple[str, ...]:
    """A code for every exchange, with New York's first, since several others keep its days."""
    from holidays.registry import FINANCIAL

    codes = (x for entry in FINANCIAL.values() for x in entry[1:] if x[0] == "X" or x == entry[1])
    return ("NYSE", *codes)


def _listed(
    code: str, region: str | None, is_exchange: bool, years: range = range(0), observed: bool = True
) -> Any:
    import holidays

    make: Any = holidays.financial_holidays if is_exchange else holidays.country_holidays
    with warnings.catch_warnings(action="ignore"):  # Of the years that a list does not reach.
        return make(code, subdiv=region, years=years, observed=observed, language="en_US")


def _resolved(text: str) -> tuple[str, str | None, bool]:
    """The package's code for a place, that of any region, and whether it is an exchange."""
    places, exchanges = _spellings()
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
    subdivision = _region(code, region, _listed(code, None, is_exchange)) if region else None
    return code, subdivision, is_exchange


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


def _place(found: Any, region: str | None) -> str:
    """A country's or a region's name in words."""
    if region:
        aliases = [name for name, code in found.subdivisions_aliases.items() if code == region]
        return str(next((name for name in aliases if not name.isupper()), region))
    named = next(
        one
        for one in type(found).__mro__
        if not one.__name__.isupper() and one.__name__ != "ChildEntity"
    )
    name = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", named.__name__).replace(" And ", " and ")
    return f"the {name}" if _WITH_THE.match(name) else name


@cache
def _spellings() -> tuple[dict[str, str], dict[str, str]]:
    """Map every spelling of a country, and of an exchange, to its code.

    Each entry of a registry is a name and then codes. An exchange's codes are kept apart, since
    those of one group have calendars of their own.
    """
    from holidays.registry import COUNTRIES, FINANCIAL

    places = {_folded(one): entry[1] for entry in COUNTRIES.values() for one in entry}
    exchanges = {
        _folded(one): one if one.isupper() else entry[1]
        for entry in FINANCIAL.values()
        for one in entry
    }
    return places, exchanges


def _folded(text: str) -> str:
    return re.sub(r"[\W_]", "", text).lower()
