"""How often the adviser finds the holidays and the drivers of simulated series, and invents none.

Usage: python -m benchmarks.recurring [FIRST_SEED [COUNT]]

Seeds under 1000 guided the rules, so the default starts there.
"""

import sys
from collections import Counter
from collections.abc import Iterable

from threadpoolctl import threadpool_limits

from analytics.advice.regressors import drivers_for
from analytics.recurring import recurring_for
from tests.analytics.analyses import analyse
from tests.recurring_samples import COUNTRIES, four_columns, with_holidays, with_nothing


def naming(seed: int, years: int, depth: float) -> str:
    """Whether the place that is named for a country's simulated holidays is that country."""
    code = COUNTRIES.split()[seed % len(COUNTRIES.split())]
    proposal = recurring_for(analyse(with_holidays(seed, code, years, depth)))
    named = proposal and proposal.action.changes.get("holidays")
    return "none" if not named else "right" if named == code else "wrong"


def invention(seed: int, step: str) -> str:
    return "some" if recurring_for(analyse(with_nothing(seed, step))) else "none"


def drivers(seed: int, *, driven: bool) -> list[str]:
    """Whether the true driver is taken, and whether any false one is."""
    table, driver = four_columns(seed, driven=driven)
    found = {x.column for x in drivers_for(analyse(table, column="y"), known_ahead=False).found}
    return [*(["true"] if driver in found else []), *(["false"] if found - {driver} else [])]


def _row(name: str, outcomes: Iterable[str], count: int) -> None:
    shares = ", ".join(f"{x} {n / count:.1%}" for x, n in Counter(outcomes).most_common())
    print(f"| {name} | {shares or 'none'} |", flush=True)


def main(first: int = 1000, count: int = 200) -> None:
    seeds = range(first, first + count)
    print("| simulation | outcome |\n| --- | --- |")
    for years, depth in ((3, 0.2), (2, 0.2), (3, 0.1)):
        name = f"a country's holidays, {years} years, dips of {depth:.0%}"
        _row(name, (naming(seed, years, depth) for seed in seeds), count)
    for step, name in (("D", "days"), ("7D", "weeks"), ("MS", "months")):
        _row(f"nothing recurs, in {name}", (invention(seed, step) for seed in seeds), count)
    for driven, name in ((True, "one driver"), (False, "no driver")):
        outcomes = (one for seed in seeds for one in drivers(seed, driven=driven))
        _row(f"four columns, {name}", outcomes, count)


if __name__ == "__main__":
    with threadpool_limits(1):
        main(*map(int, sys.argv[1:]))
