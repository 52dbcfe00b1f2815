"""A plain Dash app with ready-made figures: what any page built on Dash must cost."""

import socket
import threading
from typing import Any

from dash import Dash, Input, Output, dcc, html
from waitress import create_server

from components.figures.base import CONFIG
from services.serving import THREADS

Graphs = list[dict[str, Any]]
"""The `figure` and the `style` of each graph."""


def serve_bare(ready: dict[str, Graphs], first: str) -> str:
    """Serve a choice, `#diff`, among sets of graphs. The first is in the layout. Gives the URL."""
    app = Dash("bare", assets_ignore=".*", enable_mcp=False)
    config: Any = CONFIG
    graphs = [dcc.Graph(id=f"g{at}", config=config, **one) for at, one in enumerate(ready[first])]
    app.layout = html.Div([dcc.RadioItems(list(ready), first, id="diff"), *graphs])
    app.callback(
        [Output(f"g{at}", "figure") for at in range(len(graphs))],
        Input("diff", "value"),
        prevent_initial_call=True,
    )(lambda choice: [one["figure"] for one in ready[choice]])
    app.server.test_client().get("/")  # Dash sets itself up on its first request.
    listener = socket.create_server(("127.0.0.1", 0))
    server = create_server(app.server, sockets=[listener], threads=THREADS)
    threading.Thread(target=server.run, daemon=True).start()
    return f"http://127.0.0.1:{listener.getsockname()[1]}"
