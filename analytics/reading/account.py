"""The account that the reader keeps as it works, which outlives a failure."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from analytics.core.arrays import Integers
from analytics.core.findings import Action
from analytics.reading.notes import Note, note
from analytics.reading.result import Survey


@dataclass
class Account:
    """The notes so far, what has been understood so far, and any `zone` that the file names."""

    notes: list[Note] = field(default_factory=list)
    survey: Survey = field(default_factory=Survey)
    zone: str | None = None

    def tell(
        self,
        text: str,
        lines: Integers | Sequence[int] = (),
        setting: str | None = None,
        actions: Sequence[Action] = (),
        *,
        prominent: bool = False,
    ) -> None:
        """Note something that was skipped, changed or guessed."""
        self.notes.append(note(text, lines, setting=setting, actions=actions, prominent=prominent))

    def skipped(self, what: str, lines: Integers) -> None:
        """Note lines that were left out, if there are any."""
        if np.size(lines):
            self.tell(f"{what.capitalize()} were skipped.", lines)

    def settle(self, setting: str, outcome: str) -> None:
        """Record what a setting came to."""
        self.learn(guesses={**self.survey.guesses, setting: outcome})

    def learn(self, **facts: Any) -> None:
        """Record fields of the survey."""
        self.survey = replace(self.survey, **facts)

    def adopt(self, other: Self) -> None:
        """Take over the notes and guesses of a trial that was accepted."""
        self.notes += other.notes
        self.learn(guesses={**self.survey.guesses, **other.survey.guesses})

    def copy(self) -> Self:
        """An account that can go its own way."""
        return replace(self, notes=list(self.notes))
