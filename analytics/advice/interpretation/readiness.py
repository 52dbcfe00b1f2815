"""How the working series stands against the adviser's seasons, transform and differences."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from analytics.advice.decisions.differences import (
    DifferenceDecision,
    describe_split,
    difference_phrases,
    name_differences,
)
from analytics.advice.decisions.transform import NOUNS
from analytics.advice.fixed_season import with_fixed_season
from analytics.advice.preparation import (
    difference_settings,
    differences_for,
    missing_seasons,
    with_seasons,
    with_transform,
)
from analytics.analysis import Analysis
from analytics.core.findings import Action, Finding
from analytics.core.formatting import listed
from analytics.correlation.correlograms import Correlograms
from analytics.recurring import recurring_for

# These are judgements, with no tuning on record.

# A correlogram that is above its band at all of so many first lags fades slowly.
_SLOW_LAGS = 5
# An ACF that stays above this over those lags hides whatever else there is to read.
_HIGH_ACF = 0.6


@dataclass(frozen=True)
class Readiness:
    """Whether the working series is ready for its orders to be read.

    With `holds_back`, no order should be read yet. With `season_pending`, nor should the season.
    With `surplus`, the series has had more differences than are advised.
    """

    finding: Finding | None
    holds_back: bool = False
    season_pending: bool = False
    surplus: bool = False


def read_readiness(analysis: Analysis) -> Readiness:
    """Say what the series still needs, or has had too much of, with the signs in the plots."""
    sample, taken = analysis.correlograms, Counter(analysis.differences)
    seasons = missing_seasons(analysis)
    # An analyst who has begun differencing has gone on without the further season.
    seasonal = analysis if taken else with_seasons(analysis)
    ahead = with_fixed_season(seasonal)
    decision, transform = differences_for(ahead), with_transform(ahead).prepared.transform.name
    missing = sorted((Counter(differences_for(ahead, taken).lags) - taken).elements())
    needs = [
        f"{'terms' if one.pairs else 'a period'} for its {one.name or 'second'} season"
        for one in seasons
    ]
    if recurring_for(analysis):
        needs.append("terms for the days that recur")
    if transform != analysis.prepared.transform.name:
        needs.append(NOUNS[transform])
    if ahead is not seasonal:
        needs.append("fixed effects for its season")
    unfixed = set(differences_for(seasonal, taken).lags) - {1, *taken}
    season_pending = bool((seasons and not taken) or unfixed)
    slow = fades_slowly(sample.acf, sample.band)
    plain = decision.is_plainly_more_than(taken[1]) or sample.acf[:_SLOW_LAGS].min() > _HIGH_ACF
    if season_pending or (1 in missing and slow and plain):
        needs += difference_phrases(missing)
        text = (
            f"{_signs(sample, slow)} Before its orders are read, the series needs {listed(needs)}."
        )
        return Readiness(Finding(text.strip(), "caution"), True, season_pending)

    said = [f"The series would be better modelled with {listed(needs)}."] if needs else []
    # While a difference is still the next step, that step names both ways.
    chose_the_rival = decision.rival == analysis.settings.differencing.diff == taken[1]
    if decision.diff > taken[1] and not chose_the_rival:
        verb = "points" if decision.rival is None else "leans"
        said.append(f"The evidence {verb} to {name_differences([1] * decision.diff)}.")
    elif decision.rival is not None and taken[1] in (decision.diff, decision.rival):
        said.append(describe_split(decision))
    surplus = _surplus(analysis, decision)
    if not (text := " ".join([*said, *([surplus.text] if surplus else [])])):
        return Readiness(None)
    action = surplus.action if surplus else None
    finding = Finding(text, "caution" if needs or surplus else "info", action)
    return Readiness(finding, surplus=surplus is not None)


def fades_slowly(correlations: np.ndarray, band: float) -> bool:
    first = correlations[:_SLOW_LAGS]
    return bool(len(first) == _SLOW_LAGS and first.min() > band)


def _signs(sample: Correlograms, slow: bool) -> str:
    acf, period = np.r_[1, sample.acf], sample.period or len(sample.acf)
    peaks = [lag for lag in (period, 2 * period) if lag < sample.lags]
    peaking = bool(peaks) and all(
        acf[lag] > max(sample.band, acf[lag - max(period // 4, 1)], acf[lag + 1]) for lag in peaks
    )
    signs = ["fades slowly"] if slow else []
    if peaking:
        signs.append(f"rises again about lag {period}")
    return f"The ACF {listed(signs)}." if signs else ""


def _surplus(analysis: Analysis, decision: DifferenceDecision) -> Finding | None:
    """Caution against differences beyond the adviser's, with the action that takes its own."""
    sample, extra = analysis.correlograms, Counter(analysis.differences) - Counter(decision.lags)
    if decision.rival == analysis.differences.count(1):
        del extra[1]
    if not extra:
        return None
    text = f"The evidence points to {name_differences(decision.lags)}"
    text += f", and the series has had {name_differences(analysis.differences)}."
    if 1 in extra and fades_slowly(sample.iacf, sample.band):
        text = f"The IACF fades slowly, a sign of over-differencing. {text}"
    names = difference_settings(analysis)
    changes = {name: decision.lags.count(lag) for name, lag in names.items()}
    return Finding(text, "caution", Action("Use the advised differences", changes))
