"""The links among the series and other columns: cross-correlations beside inverse correlations."""

from analytics.core.findings import Action
from analytics.relations.others import other_columns, related
from analytics.relations.wording import read_links
from analytics.settings import Settings, stages
from components.figures.relations import ROW_HEIGHT, map_figure, pairs_figure, shown_links
from components.kit import (
    DataPanel,
    SettingsPanel,
    View,
    button,
    card,
    columns,
    dropdown,
    empty,
    expert,
    findings,
    graph,
    note,
    row,
    term,
    text_box,
)
from components.kit.layout import Children
from components.views.input_columns import MOST_LISTED, STUDY_NEEDS
from services.library import Library
from services.workspace import Workspace

MOST_SAID = 3  # Later remarks are folded away, unless they warn or can be acted on.


def _controls(settings: Settings, workspace: Workspace) -> Children:
    names = {name: name for name in other_columns(workspace.reading(settings))[:MOST_LISTED]}
    if not names:
        return None
    return row(
        dropdown("related", {"": "The likeliest"} | names, at="relations"),
        text_box("iacf_order", "automatic", at="relations", label="Autoregression's order"),
    )


def _render(settings: Settings, library: Library) -> Children:
    if not (study := related(library.analysis(settings))):
        return empty(
            "The file has no other column of numbers to compare.",
            button(
                Action(
                    "See an example", {"data": "seatbelts", "column": "drivers", "tab": "relations"}
                )
            ),
        )
    found, links = study.correlations(settings.correlograms.iacf_order), shown_links(study)
    hidden = len(study.links) - len(links)
    pairs = "pairs are" if hidden > 1 else "pair is"
    plots = card(
        [
            term("Cross-correlations", "cross-correlation"),
            " and ",
            term("inverse correlations", "inverse correlation"),
            f" (order {found.order})",
        ],
        graph(
            pairs_figure(study, found, links),
            "Links",
            height=max(ROW_HEIGHT * len(links) + 75, 280),
        ),
        note(
            "Bars on both sides mean a direct link; on the left alone, an indirect one."
            + (f" {hidden} weaker {pairs} not drawn." if hidden else "")
        ),
    )
    said = [*read_links(study, found), *study.columns.notes]
    folded = [one for one in said[MOST_SAID:] if one.tone == "info" and not one.action]
    interpretation = card(
        "Interpretation",
        graph(map_figure(study), "Map of the links", height=210) if study.links[1:] else None,
        findings(one for one in said if one not in folded),
        expert("More on the links", findings(folded)) if folded else None,
        row(button(Action("Find a delay", {"tab": "inputs"})))
        if any(map(study.acts, study.ranked))
        else None,
    )
    return columns(plots, interpretation, split="aside")


CONTROLS = SettingsPanel("related", stages.READING, _controls)
PANEL = DataPanel("relations", (*STUDY_NEEDS, "iacf_order"), _render)
VIEW = View(
    "relations", "Related columns", lambda: [CONTROLS.layout(), PANEL.layout()], [CONTROLS, PANEL]
)
