"""The short list from a search."""

from dataclasses import replace

from analytics.advice.model_list import ModelList
from analytics.analysis import Analysis
from analytics.comparison import entry_of
from analytics.comparison.entries import with_latest
from analytics.core.blocks import Block, Prose, Sentence, Table
from analytics.core.findings import Action
from components.kit import View, button, card, draw, expert, row
from components.kit.jobs import JobPanel
from components.kit.layout import Children


def _listed(found: ModelList, buttons: list[Children]) -> Children:
    """Draw the list with the first model's reason. The others', and how they rank, are folded."""
    shown: list[Block] = []
    folded: list[Block] = [Sentence(one.reason, lead=f"{one.model}:") for one in found.models[1:]]
    for block in found.blocks("page"):
        if isinstance(block, Table):
            rows = [[x for x in line if not isinstance(x.value, Prose)] for line in block.rows]
            shown.append(replace(block, rows=rows, text_columns=(0,)))
        else:
            (folded if isinstance(block, Sentence) else shown).append(block)
    shown.append(Sentence(found.models[0].reason, lead="The first."))
    return [draw(shown, buttons=buttons), expert("Why the others are listed", draw(folded))]


def _render(analysis: Analysis, found: ModelList) -> Children:
    buttons = [
        button(
            Action("Fit", {**one.changes, "tab": "fit"}), primary=at == 0, label=f"Fit {one.model}"
        )
        for at, one in enumerate(found.models)
    ]
    entries = [entry_of(analysis.changed(one.changes)) for one in found.models]
    tried = with_latest(analysis.settings, entries)
    return [
        _listed(found, buttons),
        row(
            button(Action("Compare these", {"tried": tried, "tab": "compare"})),
            button(Action("Backtest these", {"tried": tried, "tab": "backtest"})),
        ),
    ]


SEARCH = JobPanel("suggest", "suggest", _render, "Search", automatic=True, also_needs=("tried",))
VIEW = View("suggest", "Suggestions", lambda: card(None, SEARCH.layout()), [SEARCH])
