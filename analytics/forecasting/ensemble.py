"""The models behind a forecast, and how they came to be chosen."""

from dataclasses import dataclass
from typing import Self

from analytics.analysis import Analysis
from analytics.core.findings import Changes, Finding
from analytics.forecasting.members import Member
from analytics.regressors.set_aside import SetAside, set_aside_between


@dataclass(frozen=True, eq=False)
class Ensemble:
    """The `members` of a forecast, and the `analysis` that they were fitted to.

    `changes` lead to that analysis from the one that was given, and `set_aside` is among them.
    """

    analysis: Analysis
    members: tuple[Member, ...]
    notes: tuple[Finding, ...]
    changes: Changes
    set_aside: SetAside

    @classmethod
    def of(
        cls, given: Analysis, chosen: Analysis, members: tuple[Member, ...], *notes: Finding
    ) -> Self:
        before, after = given.settings.to_params(), chosen.settings.to_params()
        changes = {x: after.get(x) for x in before | after if before.get(x) != after.get(x)}
        aside = set_aside_between(chosen.prepared.original, given.settings, chosen.settings)
        return cls(chosen, members, notes, changes, aside)
