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
    findings,
    graph,
    note,
    row,
    text_box,
)
from components.kit.layout import Children
from components.views.input_columns import MOST_LISTED, STUDY_NEEDS
from services.library import Library
from services.workspace import Workspace

_EXPLANATION = (
    "A cross-correlation is large wherever two columns move together, for whatever reason. An "
    "inverse correlation is what is left between them once every other value of every column is "
    "allowed for, with its sign reversed.",
    "So if the weather drives both ice cream sales and sunburn, those two have large "
    "cross-correlations but no inverse correlation. Bars on both sides mean a direct link. Bars on "
    "the left alone mean a link through something else.",
)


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
            "This view compares the series with other columns of numbers, and the file has none.",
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
        "Cross-correlations and inverse correlations",
        graph(
            pairs_figure(study, found, links),
            "Links",
            height=max(ROW_HEIGHT * len(links) + 75, 280),
        ),
        note(
            f"The bands are 95% limits for unrelated columns. The autoregression has order "
            f"{found.order}, past which inverse correlations are zero."
            + (f" {hidden} weaker {pairs} not drawn." if hidden else "")
        ),
    )
    interpretation = card(
        "Interpretation",
        graph(map_figure(study), "Map of the links", height=210) if study.links[1:] else None,
        findings([*read_links(study, found), *study.columns.notes]),
        row(button(Action("Find a delay", {"tab": "inputs"})))
        if any(map(study.acts, study.ranked))
        else None,
    )
    return columns(
        plots, [interpretation, card("How to read them", *map(note, _EXPLANATION))], split="aside"
    )


CONTROLS = SettingsPanel("related", stages.READING, _controls)
PANEL = DataPanel("relations", (*STUDY_NEEDS, "iacf_order"), _render)
VIEW = View(
    "relations", "Related columns", lambda: [CONTROLS.layout(), PANEL.layout()], [CONTROLS, PANEL]
)
