"""Whose holidays the odd days fall on.

Each list is scored by a likelihood ratio. No day can add more than a little, so a list wins by
having the odd days and lacking the ordinary ones, and never by one deep Christmas.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import special

from analytics.core.arrays import Booleans, Floats
from analytics.core.days import Days, count_in, days_of, has_weeks, is_weekend
from analytics.recurring.departures import Departures
from analytics.regressors.holiday_lists import HolidayList, holiday_list

# These are judgements, checked on the simulations in docs/benchmarks.md. Scores are log odds.

# An ordinary day's score follows Student's t on so many degrees of freedom.
_TAILS = 6
# A holiday's is about one of these, give or take this share of it.
_EFFECTS, _VARIATION = np.array([2.0, 4.0, 8.0, 16.0]), 0.35
# The most that one day can add.
_MOST_OF_A_DAY = 5.0
# The chances that a holiday that matters shows on a given working day, and at a weekend.
_SHOWS, _SHOWS_AT_A_WEEKEND = 0.9, 0.5
# The chances that a listed holiday acts as the others do, acts the other way, or does nothing.
_WAYS = np.log([0.85, 0.1, 0.05])
# A holiday is borne out at this score, or odds of 7 to 1.
_BORNE_OUT = 2.0
# So many must be, apart from those of Christmas and the new year, which most places share.
_FEWEST_OWN = 3
# The least share of a list's holidays that must be borne out, and the least score.
_LEAST_SHARE, _LEAST_SCORE = 0.4, 15.0
# A place wins clearly by this margin, or odds of 30 to 1.
_CLEAR = 3.4
_LIKELY = (
    "US GB DE FR ES IT NL BE CH AT SE NO DK FI IE PT PL CZ GR RO HU TR RU UA CA MX BR AR CL CO PE "
    "AU NZ JP KR CN TW HK SG IN ID MY TH VN PH PK IL SA AE EG ZA NG KE"
)
LIKELY = tuple(_LIKELY.split())
"""The countries that most series come from. Weeks and months say too little to try any other."""
# Among days they have this start, which is odds of 10 to 1.
_HEAD_START = 2.3
# The regions of so many of the best countries are tried.
_LEADERS = 6
# So many are scored again, once it is known how many odd days the best one leaves.
_SHORTLIST = 30
_PLAINLY_ODD = 4.0
# A region's own holiday must depart by this share of what the country's do.
_AS_DEEP = 0.5
# Lists are made only if more days pass this score than chance allows.
_ODD = 2.5


@dataclass(frozen=True, eq=False)
class Match:
    """A list of holidays, its `score`, and the names of those that are `borne_out`.

    `sign` is -1 if the series dips on them. `tested` counts the holidays that it has values for.
    """

    holidays: HolidayList
    score: float
    sign: int
    borne_out: tuple[str, ...]
    tested: int

    @property
    def is_convincing(self) -> bool:
        enough = len(self.borne_out) >= _LEAST_SHARE * self.tested and self.score >= _LEAST_SCORE
        return enough and len(self.borne_out) >= _FEWEST_OWN


@dataclass(frozen=True, eq=False)
class Places:
    """The `best` match, that of its whole `country`, and the codes of any that `tie` with it."""

    best: Match
    country: Match
    tie: tuple[str, ...]


def stand_out(departures: Departures) -> bool:
    """Whether more steps are odd, on one side, than chance allows."""
    scores = departures.scores
    due = np.count_nonzero(~np.isnan(scores)) * special.ndtr(-_ODD)
    odd = max(np.count_nonzero(scores < -_ODD), np.count_nonzero(scores > _ODD))
    return bool(odd >= max(due + _ODD * np.sqrt(due), _FEWEST_OWN))


def find_places(departures: Departures, codes: Iterable[str]) -> Places | None:
    """Find the place whose holidays fit the scores best, or None if none is convincing."""
    matcher = _Matcher(departures, _MOST_OF_A_DAY)
    nations = matcher.ranked(codes)
    pairs = matcher.leaders(nations)
    # Where the best list leaves many odd days, a list has some by chance, and each says less.
    if (most := matcher.worth_of_a_day(pairs[0][0])) < _MOST_OF_A_DAY:
        matcher = _Matcher(departures, most)
        pairs = matcher.leaders(matcher.ranked(one.holidays.code for one in nations[:_SHORTLIST]))
    totals = [best.score + _prior(nation) for best, nation in pairs]
    if not pairs[0][0].is_convincing:
        return None
    near = (
        x[0].holidays.code
        for x, total in zip(pairs, totals, strict=True)
        if total > totals[0] - _CLEAR
    )
    tie = tuple(near)
    return Places(*pairs[0], tie if tie[1:] else ())


class _Matcher:
    """Sets lists of holidays against the scores of a series' steps."""

    def __init__(self, departures: Departures, most: float) -> None:
        self._departures, self._scores = departures, departures.scores
        # Nearly every list has some of the days at the turn of the year, and the rest are quiet
        # whether they are listed or not. So an odd day there counts for no list.
        most_of = np.where(_at_the_turn(days_of(departures.series)), 0.0, most)
        self._evidence = {
            sign: np.minimum(_evidence(sign * self._scores), most_of) for sign in (-1, 1)
        }

    def ranked(self, codes: Iterable[str]) -> list[Match]:
        """These countries' matches, the best first."""
        return sorted(map(self.match, codes), key=lambda one: -one.score - _prior(one))

    def leaders(self, nations: list[Match]) -> list[tuple[Match, Match]]:
        """The first few countries, each after its best region or itself, the best first."""
        pairs = [(self.best_region(one), one) for one in nations[:_LEADERS]]
        return sorted(pairs, key=lambda pair: -pair[0].score - _prior(pair[1]))

    def worth_of_a_day(self, best: Match) -> float:
        """The log of the odds against a day's being odd, if it is not among these holidays."""
        others = np.delete(
            np.r_[self._scores, np.nan], self._departures.rows_of(best.holidays.days)
        )
        odd = np.count_nonzero(best.sign * others > _PLAINLY_ODD)
        return float(np.log((np.count_nonzero(~np.isnan(others)) + 1) / (odd + 1)))

    def match(self, code: str) -> Match:
        found = holiday_list(code, self._departures.years)
        rows, weekend = self._departures.rows_of(found.days), found.at_a_weekend
        seen = (rows >= 0) & ~np.isnan(self._scores[rows])
        if has_weeks(self._departures.series):
            # A week shows only a working day that it lacks, and counts once.
            seen &= ~weekend
            seen[seen] = np.diff(rows[seen], prepend=-1) > 0
        names, group = np.unique(np.array(found.names, str)[seen], return_inverse=True)
        rows, weekend = rows[seen], weekend[seen]
        shows = np.where(weekend, _SHOWS_AT_A_WEEKEND, _SHOWS)
        sums = {
            sign: np.bincount(group, np.logaddexp(np.log1p(-shows), np.log(shows) + each[rows]))
            for sign, each in self._evidence.items()
        }
        totals = {
            sign: np.logaddexp(
                np.logaddexp(sums[sign] + _WAYS[0], sums[-sign] + _WAYS[1]), _WAYS[2]
            )
            for sign in sums
        }
        sign = max(totals, key=lambda sign: totals[sign].sum())
        borne_out = tuple(names[totals[sign] > _BORNE_OUT].tolist())
        tested = len(np.unique(group[~weekend & ~_at_the_turn(found.days[seen])]))
        return Match(found, float(totals[sign].sum()), sign, borne_out, tested)

    def best_region(self, nation: Match) -> Match:
        """The region that its own days bear out and that wins clearly, or else the country."""
        if not nation.holidays.regions or len(nation.borne_out) < _FEWEST_OWN - 1:
            return nation
        regions = sorted(map(self.match, nation.holidays.regions), key=lambda one: -one.score)
        best, *others = _distinct(regions)
        rival = max(one.score for one in (nation, *others))
        return best if best.score > rival + _CLEAR and self._has_own_days(best, nation) else nation

    def _has_own_days(self, region: Match, nation: Match) -> bool:
        """Whether most of a region's own days are as odd as the country's, and some stand alone.

        A day beside a national holiday is often quiet where it is no holiday at all.
        """
        own = region.holidays.days[~region.holidays.at_a_weekend]
        own = own[~np.isin(own, nation.holidays.days) & (self._departures.rows_of(own) >= 0)]
        depths = nation.sign * self._scores
        national = nation.holidays.days[np.isin(nation.holidays.names, list(nation.borne_out))]
        rows = self._departures.rows_of(national[~is_weekend(national)])
        if not len(own) or not (rows >= 0).any():
            return False
        deep = depths[self._departures.rows_of(own)] >= _AS_DEEP * np.nanmedian(
            depths[rows[rows >= 0]]
        )
        alone = count_in(nation.holidays.days, own - 1, own + 2) == 0
        return bool(deep.mean() > 0.5 and (deep & alone).sum() > alone.sum() / 2)


def _evidence(scores: Floats) -> Floats:
    """The log of the odds that each score is a holiday's, and not an ordinary day's."""
    scores = np.minimum(np.nan_to_num(scores), _EFFECTS[-1])
    variances = 1 + (_VARIATION * _EFFECTS) ** 2
    each = -((scores[:, None] - _EFFECTS) ** 2 / variances + np.log(2 * np.pi * variances)) / 2
    holiday = special.logsumexp(each, axis=1) - np.log(len(_EFFECTS))
    scale = special.betaln(_TAILS / 2, 0.5) + np.log(_TAILS) / 2
    ordinary = -(_TAILS + 1) / 2 * np.log1p(scores**2 / _TAILS) - scale
    return np.asarray(holiday - ordinary)


def _prior(match: Match) -> float:
    return _HEAD_START if match.holidays.code in LIKELY else 0.0


def _distinct(regions: list[Match]) -> list[Match]:
    """The regions, less those that have the very days of one before them."""
    first: dict[bytes, Match] = {}
    for one in regions:
        first.setdefault(one.holidays.days.tobytes(), one)
    return list(first.values())


def _at_the_turn(days: Days) -> Booleans:
    """Which of the days are from 23 December to 3 January."""
    later = days + 9
    return np.asarray((later - later.astype("M8[Y]")).astype(int) < 12)
