"""Models worth exploring: those of the two papers, and a few from the textbooks."""

from dataclasses import dataclass

from analytics.core.findings import Action
from analytics.lab.process import Process


@dataclass(frozen=True)
class Preset:
    """A model with coefficients to explore, and a `remark` that says what to look for."""

    title: str
    model: str
    coefficients: dict[str, float]
    remark: str
    lags: int | None = None

    @property
    def action(self) -> Action:
        entries = [f"{name}={value}" for name, value in self.coefficients.items()]
        changes = {"lab_model": self.model, "lab_fix": entries, "lab_lags": self.lags}
        return Action(self.title, changes)

    def gives(self, process: Process) -> bool:
        return (self.model, self.coefficients) == (str(process.model), process.coefficients)


CLEVELAND = Preset(
    "Cleveland, Table 1",
    "ar[1,6]",
    {"ar1": -0.7, "ar6": -0.4},
    "The PACF is large at every lag up to 6. The IACF shows only lags 1 and 6, and their "
    "interaction at lag 5.",
    lags=18,
)
PRESETS = (
    Preset(
        "Hamilton & Watts, Figure 1",
        "(1,0,0)(1,0,0)[6]",
        {"ar1": 0.7, "sar1": 0.6},
        "One seasonal partial, so one copy of the pattern: a rise up to lag 6 and a drop at lag 7.",
    ),
    Preset(
        "Hamilton & Watts, Figure 2",
        "(1,0,0)(0,0,1)[6]",
        {"ar1": 0.7, "sma1": -0.8},
        "The seasonal partials tail off, so the pattern repeats, fading, at lags 6, 12 and 18. "
        "The paper writes this MA coefficient as +0.8.",
    ),
    CLEVELAND,
    Preset(
        "Damped cycle",
        "(2,0,0)",
        {"ar1": 1.35, "ar2": -0.7},
        "Complex roots make the ACF a fading wave, and put a peak in the spectrum.",
    ),
    Preset(
        "Airline model",
        "(0,1,1)(0,1,1)[12]",
        {"ma1": -0.4, "sma1": -0.56},
        "The ACF has lags 1 and 12, and their interactions at 11 and 13.",
    ),
)
