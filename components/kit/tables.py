"""Tables of results."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

from dash import html

from components.kit.layout import Children, attributes


def table(
    title: str,
    head: Sequence[Children],
    rows: Iterable[Sequence[Children]],
    *,
    text_columns: Collection[int] = (0,),
    highlight: Collection[int] = (),
    stacks: bool = False,
) -> html.Div:
    """A table whose columns align as numbers, except `text_columns`. `highlight` has row indexes.

    The first cell names its row. The title is for screen readers. With `stacks`, a narrow screen
    shows each row as a block.
    """

    def kind(column: int) -> str:
        return "text" if column in text_columns else "figure"

    def label(column: int) -> dict[str, Any]:
        return attributes(
            data_label=getattr(head[column], "children", head[column]) if stacks else None
        )

    def line(index: int, cells: Sequence[Children]) -> html.Tr:
        first = html.Th(cells[0], scope="row", className=kind(0))
        rest = [
            html.Td(cell, className=kind(at), **label(at)) for at, cell in enumerate(cells[1:], 1)
        ]
        return html.Tr([first, *rest], className="highlight" if index in highlight else "")

    header = html.Tr(
        [html.Th(cell, scope="col", className=kind(at)) for at, cell in enumerate(head)]
    )
    body = [line(index, cells) for index, cells in enumerate(rows)]
    return html.Div(
        html.Table([html.Thead(header), html.Tbody(body)]),
        className="table stacks" if stacks else "table",
        role="region",
        tabIndex=0,
        **attributes(aria_label=title),
    )


def facts(*pairs: tuple[Children, Children]) -> html.Dl:
    """A line of labelled figures."""
    items = [html.Div([html.Dt(name), html.Dd(value)]) for name, value in pairs]
    return html.Dl(items, className="facts")
