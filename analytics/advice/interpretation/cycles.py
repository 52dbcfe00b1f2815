"""The periodogram's cycles, set against the seasons in force and those that the adviser found."""

from collections.abc import Iterator

from analytics.advice.decisions.seasons import changes_for, describe_seasons
from analytics.advice.preparation import missing_seasons
from analytics.analysis import Analysis
from analytics.core.findings import Action, Finding
from analytics.core.formatting import listed, number
from analytics.preparation.periodogram import Cycle, Periodogram
from analytics.preparation.periods import propose_period
from analytics.regressors.fourier import Fourier

# These are judgements, with no tuning on record.

# The most findings about one periodogram.
MOST_SAID = 3
# A peak's length is known to about this share.
_TOLERANCE = 0.03
# The highest harmonic of a season that a peak is put down to.
_MOST_HARMONICS = 12
# The longest cycle that is offered as a period. A longer one's length is too uncertain, and waves
# describe it more cheaply.
_LONGEST_OFFERED = 60


def read_cycles(analysis: Analysis, estimate: Periodogram) -> list[Finding]:
    """Describe the seasons that the adviser proposes, those allowed for, and any other cycle."""
    prepared, seasons = analysis.prepared, missing_seasons(analysis)
    found = []
    if seasons:
        action = Action("Allow for it", changes_for(seasons))
        found.append(Finding(describe_seasons(seasons, prepared.period), "caution", action))
    in_force = {
        **{float(period): f"period {period}" for period in prepared.periods},
        **{
            waves.period: f"the Fourier terms of length {waves.period:g}"
            for waves in map(Fourier.parse, analysis.settings.inputs.fourier)
        },
    }
    rest = list(estimate.cycles)
    for length, name in sorted(in_force.items()):
        if own := [cycle for cycle in rest if _is_harmonic(cycle, length)]:
            lengths = [number(cycle.length, 3) for cycle in sorted(own, key=lambda c: -c.length)]
            subject = (
                f"peaks at {listed(lengths)} steps agree"
                if own[1:]
                else f"peak at {lengths[0]} steps agrees"
            )
            found.append(Finding(f"The {subject} with {name}.", "good"))
            rest = [cycle for cycle in rest if cycle not in own]
    rest = [c for c in rest if not any(_is_harmonic(c, season.length) for season in seasons)]
    found += _others(analysis, [cycle for cycle in rest if not cycle.harmonic_of])
    none = Finding("No cycle stands out. A seasonal AR or MA term can still show in the ACF.")
    return found[:MOST_SAID] or [none]


def _is_harmonic(cycle: Cycle, length: float) -> bool:
    """Whether a cycle is a season's `length`, or a half, a third, ... of it.

    A season that is no plain wave has peaks at all of those.
    """
    times = round(length / cycle.length)
    close = abs(times * cycle.length / length - 1) < _TOLERANCE * min(1, 3 / max(times, 1))
    return 1 <= times <= _MOST_HARMONICS and (close or cycle.period == length)


def _others(analysis: Analysis, cycles: list[Cycle]) -> Iterator[Finding]:
    """Describe the cycles that no season explains.

    One is offered as the period only if the test that proposes periods agrees.
    """
    prepared = analysis.prepared
    supported = (
        propose_period(prepared.original.values)[0] if cycles and not prepared.period else None
    )
    for cycle in cycles:
        length = number(cycle.length, 3).replace(",", "")
        text = f"A cycle of about {length} steps stands out."
        if supported and cycle.period == supported <= _LONGEST_OFFERED:
            yield Finding(text, action=Action(f"Use period {supported}", {"period": supported}))
        else:
            text += " If its length varies, AR terms describe it; if it is fixed, Fourier terms do."
            waves = {"+fourier": str(Fourier(max(float(length), 2), 1))}
            yield Finding(text, action=Action(f"Add Fourier terms for {length}", waves))
