"""Whether the caller of a long request is still there."""

import socket

from flask import request


def has_left() -> bool:
    """Whether the connection of the current request has been closed, as far as the server knows."""
    if ask := request.environ.get("waitress.client_disconnected"):
        return ask()
    if (connection := request.environ.get("gunicorn.socket")) is None:
        return False
    try:
        return connection.recv(1, socket.MSG_PEEK | socket.MSG_DONTWAIT) == b""
    except BlockingIOError:
        return False
    except OSError:
        return True
