"""The models behind a forecast, and how they came to be chosen."""

from dataclasses import dataclass

from analytics.analysis import Analysis
from analytics.core.findings import Finding
from analytics.forecasting.members import Member
from analytics.regressors.episodes import Episode


@dataclass(frozen=True, eq=False)
class Choice:
    """`analysis` has the inputs that the members were fitted with, `episodes` among them."""

    analysis: Analysis
    members: tuple[Member, ...]
    notes: tuple[Finding, ...]
    episodes: tuple[Episode, ...] = ()
