"""The search's short list, laid out for every surface."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

from analytics.advice.models import suggestions_for
from analytics.analysis import Analysis
from analytics.arima.model import Model
from analytics.arima.presentation import constant_phrase, residual_mark
from analytics.core.blocks import (
    Block,
    Field,
    Findings,
    Prose,
    Sentence,
    Surface,
    Table,
    Term,
    recorded,
)
from analytics.core.findings import Changes, Finding
from analytics.core.formatting import counted, decimal
from analytics.search.shortlist import Candidate


@dataclass(frozen=True)
class ListedModel:
    """A candidate's figures, without the data that it was fitted to. `changes` give that fit."""

    model: Model
    constant: bool
    method: str
    aicc: float
    bic: float
    passes: bool
    reason: str
    warnings: tuple[str, ...]
    changes: Changes

    @classmethod
    def of(cls, candidate: Candidate) -> Self:
        fit = candidate.fit
        return cls(
            fit.model,
            bool(fit.constant),
            fit.method,
            fit.aicc,
            fit.bic,
            candidate.passes,
            candidate.reason,
            tuple(warning.text for warning in fit.warnings),
            candidate.changes,
        )

    def fields(self, surface: Surface) -> list[Field]:
        """Its row of the table. A terminal is too narrow for the reasons, and lists them below."""
        on_page, model = surface == "page", self.model
        mark = residual_mark(self.passes) if on_page else "pass" if self.passes else "fail"
        return [
            Field("Model", str(model), "model", detail=constant_phrase(model, self.constant)),
            Field("Why" if on_page else "", Prose(self.reason)),
            Field("", model.order, "order"),
            Field("", model.seasonal_order, "seasonal_order"),
            Field("" if on_page else "Constant", self.constant, "constant"),
            Field("", self.method, "method"),
            Field(Term("AICc"), self.aicc, "aicc", decimal(self.aicc)),
            Field(Term("BIC"), self.bic, "bic", decimal(self.bic)),
            Field(Term("Residuals"), self.passes, "residuals_pass", mark),
            Field("", self.reason, "reason"),
            Field("", list(self.warnings), "warnings"),
        ]


@dataclass(frozen=True)
class ModelList:
    """The best `models` of those `tried` for a `series`, the best first."""

    series: str
    models: tuple[ListedModel, ...]
    tried: int
    notes: tuple[Finding, ...]

    @classmethod
    def of(cls, analysis: Analysis) -> Self:
        found = suggestions_for(analysis)
        models = tuple(map(ListedModel.of, found.candidates))
        return cls(analysis.prepared.name, models, found.tried, found.notes)

    def blocks(self, surface: Surface) -> Iterator[Block]:
        on_page = surface == "page"
        if on_page:
            yield Findings(self.notes)
        else:
            yield Sentence(f"Models for {self.series}, best first, out of {self.tried} tried")
        rows = [one.fields(surface) for one in self.models]
        words = (0, 1) if on_page else (0, 1, 4)
        yield Table("Suggested models", rows, "candidates", text_columns=words, highlight=[0])
        if on_page:
            yield Sentence(
                f"The best of {counted(self.tried, 'model')} for {self.series}. They are ranked by "
                "BIC, with a further charge for many terms and for lags that were picked out. A "
                "picked lag must also hold up outside the sample.",
                quiet=True,
            )
        else:
            yield Findings([Finding(f"{one.model}: {one.reason}") for one in self.models])
            yield Findings(self.notes)

    def record(self) -> dict[str, Any]:
        """The list as values for JSON."""
        return {**recorded(self.blocks("json")), "notes": [note.text for note in self.notes]}
