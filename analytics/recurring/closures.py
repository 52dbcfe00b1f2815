"""The holidays and rules on whose days a series is shut, with no value or with zero."""

import numpy as np

from analytics.core.arrays import Booleans
from analytics.core.rules import Rule
from analytics.core.series import Series
from analytics.recurring.dates import Candidates
from analytics.recurring.departures import Departures
from analytics.regressors.holiday_lists import country_codes, exchange_codes, holiday_list
from analytics.regressors.holiday_terms import is_shut

# These are judgements, with no tuning on record.

# Such days are looked into if they are at most this share of all.
_RARE = 0.1
# A list is sought for so many days without values, and may be wrong about this share as many.
_FEWEST, _MOST_WRONG = 6, 0.25
# How many false finds of a rule are allowed for.
_CHANCE = 0.03
# The score that stands for a day on which the series is shut.
_PLAIN = 10.0


def are_rare(shut: Booleans) -> bool:
    return bool(1 < shut.sum() <= _RARE * len(shut))


def closing_list(departures: Departures, missing: Booleans, series: Series) -> str | None:
    """The country or exchange on whose holidays the values are missing, if one fits best.

    Exchanges that keep the same days are as good as each other, but countries must not tie.
    """
    if missing.sum() < _FEWEST:
        return None
    wrong = {}
    for code in (*exchange_codes(), *country_codes()):
        rows = departures.rows_of(holiday_list(code, departures.years).days)
        due = np.isin(np.arange(len(missing)), rows)
        wrong[code] = np.count_nonzero(due != missing)
    least = min(wrong.values())
    best = [code for code in wrong if wrong[code] == least]
    countries = [code for code in best if code in country_codes()]
    code = countries[0] if len(countries) == 1 else best[0]
    if least > _MOST_WRONG * missing.sum() or (code in countries and countries[1:]):
        return None
    return code if is_shut(holiday_list(code, departures.years), series) else None


def closing_rules(departures: Departures, shut: Booleans, most: int) -> list[Rule]:
    """The rules on all of whose days the series is shut."""
    candidates, rules = Candidates(departures), list[Rule]()
    scores = np.where(departures.usable, -_PLAIN * shut, np.nan)
    while len(rules) < most and (best := candidates.best(scores, always=True)).chance < _CHANCE:
        rules.append(best.rule)
        scores[departures.steps_under(best.rule)] = np.nan
    return rules
