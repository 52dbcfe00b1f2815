"""How we got here: every decision in force, beside what the adviser would have decided.

No history is kept. The decisions are cleared, the adviser takes them afresh, and the two are
compared. Where they differ, the adviser is asked again with the analyst's earlier decisions in
place, so that one departure does not count against all that follow from it.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise

from analytics.account.topics import (
    DIFFERENCES,
    MODEL,
    SCALE,
    SEASON,
    TOPICS,
    Choices,
    Topic,
    fixed_effects,
)
from analytics.advice.preparation import transform_for
from analytics.advice.steps import MODELLING, Decision, preparing, take_steps
from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.core.formatting import listed
from analytics.heading import named
from analytics.preparation.prepare import proposed_period

# The choices that a line lists before it counts the rest, which its evidence then lists.
_MOST_IN_A_LINE = 3


@dataclass(frozen=True)
class Reason:
    """What is in force on a `topic`, and the `evidence` on it.

    `advised` is what the adviser would have, or None if it has not been asked or cannot say.
    """

    topic: str
    taken: Choices
    advised: Choices | None = None
    evidence: str = ""

    @property
    def differs(self) -> bool:
        return self.advised is not None and self.advised != self.taken

    def line(self, analysis: Analysis) -> str:
        """What is in force, in a few words. Those that the analyst has named come first."""
        phrases = _with_names(self.taken, analysis)
        if (rest := len(phrases) - _MOST_IN_A_LINE) > 0:
            phrases[_MOST_IN_A_LINE - 1 :] = [f"{rest + 1} more"]
        return listed(phrases) if phrases else "none"

    def explanation(self, analysis: Analysis) -> str:
        """What the line left unsaid, how the adviser differs, and the evidence."""
        said, advised = [], self.advised or {}
        if len(self.taken) > _MOST_IN_A_LINE:
            said.append(f"In full: {listed(_with_names(self.taken, analysis))}.")
        if self.differs:
            more = _with_names(_without(advised, self.taken), analysis)
            fewer = _with_names(_without(self.taken, advised), analysis)
            if more and fewer:
                said.append(f"The adviser would have {listed(more)} in place of {listed(fewer)}.")
            else:
                said.append(
                    f"The adviser would {'have' if more else 'do without'} {listed(more or fewer)}."
                )
        return " ".join([*said, self.evidence]).strip()


def in_force(analysis: Analysis) -> tuple[Reason, ...]:
    """List the decisions in force, without asking the adviser. This fits nothing."""
    decided = (Reason(topic.title, topic.choices(analysis)) for topic in TOPICS)
    return (*_range(analysis), *(reason for reason in decided if reason.taken))


def reasons_for(analysis: Analysis, *, automatic: bool = False) -> tuple[Reason, ...]:
    """List the decisions in force, and any advice that was passed over, with the evidence.

    The decisions of an `automatic` forecast are held against the steps that it takes.
    """
    decisions, reasons = preparing(known_ahead=automatic), list(_range(analysis))
    for topic in TOPICS:
        reason = Reason(topic.title, topic.choices(analysis))
        if reason.taken or _is_decided(topic, analysis):
            with suppress(InputError):  # What is in force can be said even so.
                reason = _judged(reason, topic, analysis, decisions)
        if reason.taken or reason.differs:
            reasons.append(reason)
    return tuple(reasons)


def _range(analysis: Analysis) -> Iterator[Reason]:
    used, read = analysis.prepared.original, analysis.reading.series
    if len(used) < len(read):
        yield Reason("Range", {used.span: used.span}, evidence=f"The data have {read.extent}.")


def _is_decided(topic: Topic, analysis: Analysis) -> bool:
    """Whether a topic has been declined or passed over. Until a model is named, it may be open."""
    given = analysis.settings.to_params()
    return "model" in given or (topic is not MODEL and any(x in given for x in topic.settings))


def _judged(
    reason: Reason, topic: Topic, analysis: Analysis, decisions: Sequence[Decision]
) -> Reason:
    if topic is MODEL:
        return _advised(reason, topic, _reopened(analysis, topic), MODELLING)
    afresh = _advised(reason, topic, _reopened(analysis, TOPICS[0]), decisions)
    return (
        _advised(reason, topic, _reopened(analysis, topic), decisions) if afresh.differs else afresh
    )


def _reopened(analysis: Analysis, first: Topic) -> Analysis:
    """The analysis before a topic was decided, and so before the later ones."""
    later = TOPICS[TOPICS.index(first) :]
    fixed = fixed_effects(analysis) if DIFFERENCES in later else []
    cleared = dict.fromkeys(name for topic in later for name in topic.settings)
    return analysis.reconciled(overriding=True).changed({"-fourier": fixed, **cleared})


def _advised(
    reason: Reason, topic: Topic, start: Analysis, decisions: Sequence[Decision]
) -> Reason:
    """Add what the adviser comes to from the start, and the words of the steps that lead there."""
    taken = list(take_steps(start, decisions))
    path = [start, *(after for _, after in taken)]
    choices = pairwise(map(topic.choices, path))
    said = [
        step.text
        for (step, _), (before, after) in zip(taken, choices, strict=True)
        if before != after or topic is MODEL
    ]
    if topic is SEASON:
        said.insert(0, proposed_period(start.reading)[1])
    elif topic is SCALE and not said:
        said.append(transform_for(path[-1]).reason)
    evidence = " ".join(said) or "It finds no evidence for any."
    return replace(reason, advised=topic.choices(path[-1]), evidence=evidence)


def _without(choices: Choices, others: Choices) -> Choices:
    return {key: phrase for key, phrase in choices.items() if key not in others}


def _with_names(choices: Choices, analysis: Analysis) -> list[str]:
    names = named(analysis.settings, analysis.prepared.original)
    return [
        *(f"{names[key]} ({phrase})" for key, phrase in choices.items() if key in names),
        *(phrase for key, phrase in choices.items() if key not in names),
    ]
