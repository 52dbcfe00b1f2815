"""The parts that views are made of. docs/architecture.md shows them at work."""

from components.kit.blocks import draw
from components.kit.controls import choice, dropdown, slider, stepper, text_box
from components.kit.graph import graph
from components.kit.layout import card, columns, empty, expert, row, shown_when
from components.kit.panel import DataPanel, Panel, SettingsPanel
from components.kit.tables import facts, table
from components.kit.text import (
    button,
    explained,
    finding,
    findings,
    maths,
    note,
    problem,
    prose,
    quietly,
    term,
)
from components.kit.view import View

__all__ = [
    "DataPanel",
    "Panel",
    "SettingsPanel",
    "View",
    "button",
    "card",
    "choice",
    "columns",
    "draw",
    "dropdown",
    "empty",
    "expert",
    "explained",
    "facts",
    "finding",
    "findings",
    "graph",
    "maths",
    "note",
    "problem",
    "prose",
    "quietly",
    "row",
    "shown_when",
    "slider",
    "stepper",
    "table",
    "term",
    "text_box",
]
