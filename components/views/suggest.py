"""The short list from a search."""

from analytics.advice.model_list import ModelList
from analytics.analysis import Analysis
from analytics.comparison import entry_of
from analytics.comparison.entries import with_latest
from analytics.core.findings import Action
from components.kit import View, button, card, draw, row
from components.kit.jobs import JobPanel
from components.kit.layout import Children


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
        draw(found.blocks("page"), buttons=buttons),
        row(
            button(Action("Compare these", {"tried": tried, "tab": "compare"})),
            button(Action("Backtest these", {"tried": tried, "tab": "backtest"})),
        ),
    ]


SEARCH = JobPanel("suggest", "suggest", _render, "Search", automatic=True, also_needs=("tried",))
VIEW = View("suggest", "Suggestions", lambda: card("Suggested models", SEARCH.layout()), [SEARCH])
