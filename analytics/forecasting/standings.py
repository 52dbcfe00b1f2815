"""How each contender fared in a backtest, which can be told apart, and which to forecast with."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from analytics.core.blocks import Field, Term
from analytics.core.findings import Action, Changes, Finding
from analytics.core.formatting import MISSING, capitalised, decimal, listed
from analytics.core.significance import LEVEL
from analytics.forecasting.accuracy import Accuracy
from analytics.forecasting.contenders import AUTOMATIC, NAIVE, SEASONAL_NAIVE, THE_PAST, Regressors
from analytics.forecasting.rivals import RIVALS

BUILT_IN = (AUTOMATIC, NAIVE, SEASONAL_NAIVE, *RIVALS)
# Few origins may fail to show any difference, so a simpler forecast is offered only if its MAE is
# within this factor of the lowest. Set by judgement.
_NEARLY_AS_GOOD = 1.1
# With fewer stretches than this, simulated errors that are so much larger are seldom told apart.
_FEW_STRETCHES, _MUCH_WORSE = 24, 1.25
_MOST_NAMED = 3


@dataclass(frozen=True)
class Contender:
    """An `Entrant` with its accuracy, overall and at each of the backtest's `steps`.

    `label` stands for a model's long `name` in sentences and legends. `p` is for the difference of
    its `losses` from those of the best, which has none.
    """

    name: str
    changes: Changes | None
    overall: Accuracy
    by_step: tuple[Accuracy, ...]
    label: str = ""
    losses: tuple[float, ...] = ()
    p: float | None = None
    complexity: float = math.inf
    regressors: Regressors = "none"
    knew: str = THE_PAST
    is_own: bool = False

    @property
    def is_naive(self) -> bool:
        return self.name in (NAIVE, SEASONAL_NAIVE)

    @property
    def is_worse(self) -> bool:
        """Whether it is told apart from the best."""
        return self.p is not None and (self.p < LEVEL or not math.isfinite(self.overall.mae))

    @property
    def called(self) -> str:
        """Its name within a sentence."""
        is_ours = self.is_naive or self.name == AUTOMATIC
        return f"the {self.name.lower()} forecast" if is_ours else self.label

    def fields(self, has_mape: bool, show_knew: bool) -> list[Field]:
        """Give the contender's row of the table of accuracy."""
        name, overall, p = self.name, self.overall, self.p
        p_text = MISSING if p is None else "< 0.001" if p < 0.001 else decimal(p, 3)
        return [
            Field(
                "Forecast", name, "name", name if self.label == name else f"{self.label}: {name}"
            ),
            Field(Term("MAE"), overall.mae, "mae"),
            Field(Term("RMSE"), overall.rmse, "rmse"),
            Field(Term("MASE"), overall.mase, "mase", decimal(overall.mase, 3)),
            Field(Term("MAPE") if has_mape else "", overall.mape, "mape", percent(overall.mape, 1)),
            Field(Term("Coverage"), overall.coverage, "coverage", percent(overall.coverage)),
            Field(Term("p against first"), p, "p", p_text),
            Field("Knew" if show_knew else "", self.knew, "knew"),
            Field("", self.regressors, "regressors"),
            Field("", [step.mae for step in self.by_step], "mae_by_step"),
            Field("", [step.coverage for step in self.by_step], "coverage_by_step"),
            Field("", list(self.losses), "losses"),
        ]


def offered(ranked: Sequence[Contender]) -> Contender:
    """The simplest that can be adopted and is as good as the best, or else the best that can be.

    Among those that are equally simple, the analysis keeps its own.
    """
    ours = [one for one in ranked if one.changes is not None]
    most = _NEARLY_AS_GOOD * ours[0].overall.mae
    as_good = [one for one in ours if not one.is_worse and one.overall.mae <= most]
    return min(as_good, key=lambda one: (one.complexity, not one.is_own), default=ours[0])


def adoption(ranked: Sequence[Contender]) -> Action:
    """The action that forecasts with what is offered. Only one that beats all others has won."""
    choice = offered(ranked)
    has_won = choice is ranked[0] and all(one.is_worse for one in ranked[1:])
    label = f"the winner: {choice.label}" if has_won else choice.called
    return Action(f"Forecast with {label}", choice.changes or {})


def verdict(
    ranked: Sequence[Contender], level: float, further_back: Action | None
) -> Iterator[Finding]:
    """Say which is best and how surely, why another is offered, and if its intervals are narrow.

    The best is picked after the fact, so it is called better only if it beats each of the others.
    """
    best, choice = ranked[0], offered(ranked)
    ours = next(one for one in ranked if one.changes is not None)
    text = f"{capitalised(best.called)} has the lowest MAE"
    if best is not ours:
        text = f"The rival {text}"
        if ours.overall.mae > 1.01 * best.overall.mae:
            text += f", {1 - best.overall.mae / ours.overall.mae:.0%} below that of {ours.called}"
    tied = [one for one in ranked[1:] if not one.is_worse]
    is_weak, most = len(best.losses) < _FEW_STRETCHES, _MUCH_WORSE * best.overall.mae
    behind = [one for one in tied if is_weak and one.overall.mae > most]
    if close := [one for one in tied if one not in behind]:
        text += f", but cannot be told apart from {_named(close)}"
    if tied:
        yield Finding(f"{text}.")
    else:
        is_a_model = best is ours and not best.is_naive
        yield Finding(f"{text}, and clearly beats all others.", "good" if is_a_model else "caution")
    if choice is not ours:
        yield Finding(f"{capitalised(choice.called)} is the simplest of those that do as well.")
    if behind:
        yield Finding(
            f"{capitalised(_named(behind))} did much worse, but over so few dates that could be "
            "chance.",
            action=further_back,
        )
    # Forecasts from nearby origins miss together, so only a wide shortfall is evidence.
    if choice.overall.coverage < level / 100 - 0.1:
        yield Finding(
            f"{capitalised(choice.called)} caught only {choice.overall.coverage:.0%} of the actual "
            f"values in its {level:g}% intervals, so they may be too narrow.",
            "caution",
        )


def _named(contenders: Sequence[Contender]) -> str:
    names = [one.called for one in contenders]
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1} others"]
    return listed(names)


def percent(share: float, places: int = 0) -> str:
    return f"{share:.{places}%}" if math.isfinite(share) else MISSING
