"""A window over the page. assets/dialogs.js opens and closes it."""

from dash import html

from components.kit.layout import Children, attributes, flattened


def dialog(name: str, title: str, *children: Children) -> html.Dialog:
    """A dialog, opened by a button that names it in data-opens. Closed, its panels do no work."""
    close = html.Button("Close", type="button", className="button", **attributes(data_close=""))
    return html.Dialog(
        flattened([html.Header([html.H2(title), close]), *children]),
        id=name,
        **attributes(aria_label=title),
    )
