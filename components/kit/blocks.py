"""A result's blocks, drawn on the page."""

from collections.abc import Callable, Iterable, Sequence

from dash import html

from analytics.core.blocks import (
    Block,
    Equation,
    Facts,
    Field,
    Findings,
    Maths,
    Prose,
    Sentence,
    Steps,
    Table,
    Term,
)
from analytics.core.findings import Finding
from components.kit.layout import Children, expert, flattened
from components.kit.tables import facts, table
from components.kit.text import finding, findings, maths, note, prose, term


def draw(
    blocks: Iterable[Block],
    *,
    buttons: Sequence[Children] = (),
    remedy: Callable[[Finding], Children] = lambda _: None,
) -> list[Children]:
    """Draw blocks in their order.

    `buttons` end the rows of the first table. `remedy` may replace a finding's own button.
    """
    drawn: list[Children] = []
    for block in blocks:
        match block:
            case Sentence(text, quiet=True):
                drawn.append(note(text))
            case Sentence(text, lead=lead):
                drawn.append(html.P(flattened([lead and html.Strong(f"{lead} "), prose(text)])))
            case Equation(text, legend):
                drawn.append(html.P(maths(text), className="equation"))
                drawn.append(html.P(list(map(_marked, legend)), className="note"))
            case Facts():
                drawn.append(facts(*((_marked(x.label), x.shown) for x in block.fields if x.label)))
            case Table() if block.rows:
                drawn.append(_table(block, buttons))
                buttons = ()
            case Findings(items, lesser, title) if items:
                said = [finding(one, remedy(one)) for one in items]
                drawn.append(html.Div(said, className="findings"))
                drawn.append(expert(title, findings(lesser)) if lesser else None)
            case Steps(items):
                drawn.append(html.Ol([html.Li(one) for one in draw(items)]))
    return flattened(drawn)


def cell(field: Field) -> Children:
    """Draw a field's value for a table."""
    if field.detail is not None:
        return [field.shown, html.Small(field.detail)]
    return html.Span(field.shown, title=field.hint) if field.hint else _marked(field.shown)


def heading(field: Field) -> Children:
    return _marked(field.label)


def _table(block: Table, buttons: Sequence[Children]) -> Children:
    """Draw a table block. Its title, as in "suggested-models", is also its class in the styles."""
    head, rows = list(map(_marked, block.head)), [list(map(cell, row)) for row in block.cells]
    if buttons:
        head.append("Action")
        rows = [[*row, button] for row, button in zip(rows, buttons, strict=True)]
    drawn = table(
        block.title,
        head,
        rows,
        text_columns=block.text_columns,
        highlight=block.highlight,
        stacks=block.stacks,
    )
    style = block.title.lower().replace(" ", "-")
    framed = html.Div(drawn, className=f"{style} tall" if block.tall else style)
    return expert(block.folded, framed) if block.folded else framed


def _marked(text: str) -> Children:
    if isinstance(text, Term):
        return term(str(text))
    if isinstance(text, Prose):
        return html.Div(prose(str(text)), className="reason")
    return maths(str(text)) if isinstance(text, Maths) else text
