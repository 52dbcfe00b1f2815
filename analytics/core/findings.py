"""Sentences for the analyst, with the change of settings that they recommend."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

Changes = Mapping[str, str | int | float | bool | Sequence[str] | None]
"""New values for settings, by name. None returns a setting to its default."""

Tone = Literal["info", "good", "caution", "bad"]
Task = Literal[
    "estimation", "outlier detection", "lag selection", "model search", "residual checks"
]


@dataclass(frozen=True)
class Action:
    """A change of settings that is offered to the analyst, under a short label."""

    label: str
    changes: Changes


@dataclass(frozen=True)
class FollowUp(Action):
    """An action that also moves on to another task."""

    task: Task


@dataclass(frozen=True)
class Confirmation(Action):
    """An action that agrees to a guess, and so changes no result."""


def confirming(changes: Changes) -> Confirmation:
    """Offer the settings that state a guess outright."""
    return Confirmation("That is right", changes)


@dataclass(frozen=True)
class Finding:
    """What a plot or test shows, in plain words."""

    text: str
    tone: Tone = "info"
    action: Action | None = None
