"""The short list from a search."""

from analytics.advice.model_list import ModelList
from analytics.analysis import Analysis
from analytics.comparison import entry_for
from analytics.core.findings import Action
from analytics.settings.comparison import MAX_TRIED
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
    entries = [entry_for(analysis.settings.changed(one.changes)) for one in found.models]
    tried = list(dict.fromkeys([*analysis.settings.comparison.tried, *entries]))[-MAX_TRIED:]
    return [
        draw(found.blocks("page"), buttons=buttons),
        row(
            button(Action("Compare these", {"tried": tried, "tab": "compare"})),
            button(Action("Backtest these", {"tried": tried, "tab": "backtest"})),
        ),
    ]


SEARCH = JobPanel("suggest", "suggest", _render, "Search", automatic=True, also_needs=("tried",))
VIEW = View("suggest", "Suggestions", lambda: card("Suggested models", SEARCH.layout()), [SEARCH])
