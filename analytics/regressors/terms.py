"""One thing that acts on the series, with the regressors that stand for it."""

from dataclasses import dataclass, field
from typing import Literal

from analytics.arima.transfers import Transfer
from analytics.core.arrays import Booleans, Floats
from analytics.core.findings import Action, Changes, Finding
from analytics.settings.inputs import EventKind, Form

Kind = EventKind | Form | Literal["column", "fourier", "calendar", "holidays", "recurring"]


@dataclass(frozen=True, eq=False)
class Input:
    """One thing that acts on the series: a column, an event, a calendar or a set of waves.

    `regressors` are by coefficient name, and have not yet passed through any `transfer`. `setting`
    gave rise to it, and `removal` takes it out. Where each regressor has an effect of its own,
    `labels` names them for people. `column` is the file's, which acts after `lag` steps. `cautions`
    are about the steps ahead, and `warnings` about the fit. On the steps that are `shut`, the
    series is zero.
    """

    name: str
    label: str
    kind: Kind
    regressors: dict[str, Floats]
    setting: str
    removal: Changes
    labels: dict[str, str] = field(default_factory=dict)
    transfer: Transfer | None = None
    column: str | None = None
    lag: int = 0
    cautions: tuple[Finding, ...] = ()
    warnings: tuple[Finding, ...] = ()
    shut: Booleans | None = None

    @property
    def names(self) -> tuple[str, ...]:
        """The names of all the input's coefficients."""
        return self.transfer.names if self.transfer else tuple(self.regressors)

    @property
    def remove(self) -> Action:
        return Action("Remove it", self.removal)
