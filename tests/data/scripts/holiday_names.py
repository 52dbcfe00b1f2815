"""Print analytics/regressors/holiday_names.csv: the holidays whose names have changed.

Usage: python tests/data/scripts/holiday_names.py FOLDER...

Each folder holds an earlier version of the `holidays` package, from `pip install --target`. They
are compared with the installed one, day by day.
"""

import json
import os
import re
import subprocess
import sys
from collections import Counter, defaultdict


def every_list():
    import holidays
    from holidays.registry import COUNTRIES, FINANCIAL

    makers = ((COUNTRIES, holidays.country_holidays), (FINANCIAL, holidays.financial_holidays))
    for registry, make in makers:
        for _, code, *_ in registry.values():
            for region in (None, *make(code).subdivisions):
                years = (2012, 2019, 2024, 2025) if region else range(2000, 2027)
                found = make(code, subdiv=region, years=years, language="en_US")
                yield f"{code}-{region}", {str(day): found.get_list(day) for day in found}


def lists_in(folder):
    run = [sys.executable, "-W", "ignore", __file__]
    return json.loads(subprocess.check_output(run, env={**os.environ, "PYTHONPATH": folder}))


def word(names):
    plain = re.sub(r"\s*\([^()]*\)$", "", names[0]).lower().replace("'", "")
    return "_".join(re.findall(r"\w+", plain))


def changes(old, new):
    for place in old.keys() & new.keys():
        present, became = set(map(word, new[place].values())), defaultdict(Counter)
        for day, names in old[place].items():
            if word(names) not in present:
                became[word(names)][word(new[place][day]) if day in new[place] else ""] += 1
        yield from ((former, later.most_common(1)[0][0]) for former, later in became.items())


if __name__ == "__main__" and not sys.argv[1:]:
    print(json.dumps(dict(every_list())))
elif __name__ == "__main__":
    installed = lists_in("")
    pairs = {pair for folder in sys.argv[1:] for pair in changes(lists_in(folder), installed)}
    print("former,later", *map(",".join, sorted(pairs)), sep="\n")
