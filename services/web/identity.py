"""Whose uploads, recent analyses and jobs a request may touch."""

import re
import secrets

from flask import Flask, Response, g, request

from services.config import Config
from services.store.keys import digest
from services.web.access import proxy_user
from services.web.cookies import set_cookie

COOKIE = "lagscope_browser"


def install(server: Flask, config: Config) -> None:
    @server.before_request
    def identify() -> None:
        if user := proxy_user(config):
            g.owner = digest(["user", user])
            return
        secret = request.cookies.get(COOKIE, "")
        known = re.fullmatch("[0-9a-f]{32}", secret)
        secret = secret if known else secrets.token_hex(16)
        # Only a digest is stored, so a copy of the database impersonates nobody.
        g.owner = digest(["browser", secret])
        # Loading the page renews the cookie.
        if request.path == config.prefix or (not known and request.method == "POST"):
            g.browser_secret = secret

    @server.after_request
    def remember_browser(response: Response) -> Response:
        if "browser_secret" in g:
            set_cookie(response, config, COOKIE, g.browser_secret)
        return response


def current_owner() -> str:
    """The proxy's user or, without one, the browser that sent this request."""
    return g.owner
