import pytest
from flask import Flask, request

from services import web


@pytest.fixture
def server_with(open_workspace):
    """A server with a stand-in page and callback. Its test clients open no socket."""

    def build(**values):
        server, workspace = Flask(__name__), open_workspace(**values)
        prefix = workspace.config.prefix
        server.add_url_rule(prefix, "page", web.current_owner)
        server.add_url_rule(f"{prefix}callback", "callback", lambda: request.data, methods=["POST"])
        web.install(server, workspace, lambda: ["'sha256-abc'"])
        return server

    return build


@pytest.fixture
def client(server_with):
    return server_with().test_client()
