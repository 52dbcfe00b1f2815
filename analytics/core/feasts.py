"""The feasts that move through the civil calendar."""

import csv
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np
from dateutil import easter

from analytics.core.days import Days, years_of


class Feast(NamedTuple):
    """A feast's name, and the days from it over which it usually acts: the `first` and `last`."""

    name: str
    first: int
    last: int


FEASTS = {
    "easter": Feast("Easter", -7, -1),
    "orthodox-easter": Feast("Orthodox Easter", -7, -1),
    "lunar-new-year": Feast("the lunar new year", 0, 6),
    "ramadan": Feast("the start of Ramadan", 0, 29),
    "eid-al-fitr": Feast("Eid al-Fitr", 0, 2),
    "eid-al-adha": Feast("Eid al-Adha", 0, 3),
    "diwali": Feast("Diwali", -14, 0),
}
TABULATED = range(1950, 2077)
"""The years for which the feasts other than Easter are known."""
_EASTERS = {"easter": easter.EASTER_WESTERN, "orthodox-easter": easter.EASTER_ORTHODOX}
# Ramadan has 29 or 30 days, and is taken to start so many before Eid al-Fitr.
_RAMADAN = 30


@lru_cache(maxsize=256)
def feast_days(feast: str, years: range) -> Days:
    """The days of a feast in these years, in order."""
    if feast in _EASTERS:
        return np.array([easter.easter(year, _EASTERS[feast]) for year in years], "M8[D]")
    days = _table()["eid-al-fitr"] - _RAMADAN if feast == "ramadan" else _table()[feast]
    return days[(years_of(days) >= years.start) & (years_of(days) < years.stop)]


def is_known(feast: str, year: int) -> bool:
    return feast in _EASTERS or year in TABULATED


@cache
def _table() -> dict[str, Days]:
    """Read the dates that tests/data/scripts/feasts.py took from the `holidays` package."""
    rows = list(csv.reader((files(__package__) / "feasts.csv").read_text("utf-8").splitlines()))
    return {
        feast: np.array([f"{row[0]}-{day}" for row in rows[1:] for day in row[at].split()], "M8[D]")
        for at, feast in enumerate(rows[0][1:], 1)
    }
