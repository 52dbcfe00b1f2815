"""What a batch says of one series, laid out for every surface."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, Self

from analytics.core.arrays import Floats
from analytics.core.blocks import Field, Surface, Term, keyed
from analytics.core.findings import Action
from analytics.core.formatting import counted, decimal
from analytics.forecasting.concerns import Concern
from analytics.settings import Params

_TRANSFORMS = {
    "log": "logs",
    "sqrt": "square roots",
    "reciprocal": "reciprocals",
    "boxcox": "Box-Cox",
    "logit": "logits",
}


@dataclass(frozen=True)
class Dates:
    """The labels of a series' last value and of its forecast's first and last steps.

    `step` names the spacing of a dated series, and `position` numbers an undated one's first step.
    """

    ended: str
    first: str
    last: str
    step: str | None
    position: int
    clock: str | None


@dataclass(frozen=True, eq=False)
class BatchRow:
    """A series' forecast, with a verdict on its first model.

    `forecast` is that forecast's record, and `opens` has the settings that give it. `recent` holds
    the last values, for a sketch. `cautions` are the reader's, each with its remedies.
    """

    forecast: dict[str, Any]
    title: str
    n: int
    residuals_pass: bool
    mase: float
    fallback: str | None
    cautions: dict[str, tuple[Action, ...]]
    concerns: tuple[Concern, ...]
    opens: Params
    recent: Floats
    dates: Dates
    name: str = ""

    @property
    def bands(self) -> tuple[list[float | None], ...]:
        """The forecast and its lower and upper limits, with None where one is infinite."""
        return tuple(self.forecast[key] for key in ("mean", "lower", "upper"))

    @property
    def times(self) -> list[str] | None:
        """The forecast's times in ISO form, if the series has dates."""
        return self.forecast["times"]

    def cautioned(self, texts: Sequence[str]) -> Self:
        """The row with further cautions on how its file was read."""
        concerns = (*self.concerns, *(Concern("reading", text) for text in texts))
        return replace(self, cautions=self.cautions | dict.fromkeys(texts, ()), concerns=concerns)

    def fields(self, surface: Surface) -> list[Field]:
        """Its row of the table. The page begins that with a link and a sketch of its own."""
        facts = (
            counted(self.n, "value"),
            _TRANSFORMS.get(self.forecast["transform"]),
            None if self.residuals_pass else "residuals fail",
        )
        model = Field("Model", self.title, "title", detail=" · ".join(filter(None, facts)))
        scores = [Field(Term("MASE"), self.mase, "mase", decimal(self.mase))]
        if surface == "page":
            return [model, *scores]
        level, passes = self.forecast["level"], self.residuals_pass
        labels = ("Forecast", f"Lower {level:g}%", f"Upper {level:g}%")
        return [
            Field("Series", self.name),
            Field("Next step", self.dates.first),
            *(Field(label, values[0]) for label, values in zip(labels, self.bands, strict=True)),
            *scores,
            Field("Residuals", passes, "residuals_pass", "pass" if passes else "fail"),
            model,
        ]

    def record(self) -> dict[str, Any]:
        """The row as values for JSON."""
        return {
            "name": self.name,
            **self.forecast,
            **keyed(self.fields("json")),
            "n": self.n,
            "fallback": self.fallback,
            "cautions": list(self.cautions),
            "concerns": [asdict(one) for one in self.concerns],
        }


@dataclass(frozen=True)
class FailedRow:
    """A series that has no forecast, with the reason and the settings that were tried.

    One that is `lost` met a fault that was not its own, and may have a forecast next time.
    """

    name: str
    error: str
    opens: Params
    lost: bool = False

    def record(self) -> dict[str, Any]:
        """The row as values for JSON."""
        return {"name": self.name, "error": self.error} | ({"lost": True} if self.lost else {})


AnyRow = BatchRow | FailedRow
