"""The periodogram's cycles, put into words."""

from analytics.core.findings import Action, Finding
from analytics.core.formatting import listed, number
from analytics.preparation.periodogram import Periodogram


def advise_period(estimate: Periodogram, period: int | None) -> list[Finding]:
    """The strongest cycles in words, each with the period that it offers."""
    if not estimate.cycles:
        return [Finding("No cycle stands out. A seasonal AR or MA term can still show in the ACF.")]
    findings = []
    for cycle in [cycle for cycle in estimate.cycles if not cycle.harmonic_of][:3]:
        text = f"A cycle of about {number(cycle.length, 3)} steps stands out."
        harmonics = [c.length for c in estimate.cycles if cycle.period == (c.harmonic_of or 0)]
        if harmonics:
            lengths = listed([number(length, 2) for length in sorted(harmonics, reverse=True)])
            text += f" Its shape, which is no plain wave, adds the peaks at {lengths}."
        if cycle.period is None:
            text += " No period matches it; an AR(2) factor or Fourier terms can describe it."
            findings.append(Finding(text))
        elif cycle.period == period:
            findings.append(Finding(f"{text} That agrees with period {period}.", "good"))
        else:
            action = Action(f"Use period {cycle.period}", {"period": cycle.period})
            findings.append(Finding(text, action=action))
    return findings
