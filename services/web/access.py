"""Who may use the server: those who know the token, or whom a trusted proxy names."""

import hmac
import ipaddress

from flask import Flask, Response, redirect, render_template_string, request
from werkzeug import Response as BaseResponse

from analytics.core.errors import InputError
from services.config import Config
from services.web.cookies import set_cookie
from services.web.refusal import refusal

COOKIE = "lagscope_access"

# The form has no action, so it returns to the link that was opened, fragment and all.
SIGN_IN = """<!doctype html>
<html lang="en"><meta charset="utf-8"><title>Sign in to Lagscope</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<style>
  :root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
  main { max-width: 22rem; margin: 18vh auto; padding: 0 1rem }
  input, button { box-sizing: border-box; width: 100%; margin: .3rem 0; padding: .55rem;
    font: inherit; border: 1px solid #7b8794; border-radius: 6px }
  button { background: #1f5fa8; border-color: #1f5fa8; color: white; cursor: pointer }
</style>
<main><h1>Lagscope</h1>
<p>This server needs its access token, once for each browser. Ask whoever runs it.</p>
<form method="post"><label for="token">Access token</label>
<input id="token" name="token" type="password" autocomplete="current-password" required autofocus>
{% if wrong %}<p role="alert"><b>That is not the token.</b> Check it, and try again.</p>{% endif %}
<button>Sign in</button></form></main></html>
"""


def install(server: Flask, config: Config) -> None:
    if not (config.on_loopback or config.guarded or config.open):
        raise InputError(
            f"On {config.host} other computers could reach your data. Set LAGSCOPE_TOKEN to a long "
            "secret, or LAGSCOPE_USER_HEADER behind a proxy that signs users in. "
            "To let anyone in, set LAGSCOPE_OPEN=true."
        )

    @server.before_request
    def admit() -> BaseResponse | None:
        if not config.guarded or request.endpoint == "health":
            return None
        if proxy_user(config) or _shows_token(config):
            return None
        if config.token is None:
            return refusal(
                401,
                "This Lagscope must be opened through its sign-in proxy. "
                "Ask whoever runs it for the address.",
            )
        if request.path == config.prefix:
            return _sign_in(config, config.token.get_secret_value())
        return refusal(401, "This server needs its access token. Reload the page to sign in.")


def proxy_user(config: Config) -> str | None:
    """The user whom the request names, if it comes from a proxy that may say so."""
    if config.user_header is None:
        return None
    try:
        peer = ipaddress.ip_address(request.remote_addr or "")
    except ValueError:
        return None
    peer = getattr(peer, "ipv4_mapped", None) or peer
    if not any(peer in network for network in config.trusted_proxies):
        return None
    return request.headers.get(config.user_header, "").strip() or None


def _shows_token(config: Config) -> bool:
    if config.token is None:
        return False
    token = config.token.get_secret_value()
    return _equal(request.headers.get("Authorization", ""), f"Bearer {token}") or _equal(
        request.cookies.get(COOKIE, ""), _proof(token)
    )


def _sign_in(config: Config, token: str) -> BaseResponse:
    tried = request.method == "POST"
    if not (tried and _equal(request.form.get("token", "").strip(), token)):
        return Response(render_template_string(SIGN_IN, wrong=tried), 401)
    query = request.query_string.decode("latin-1")
    response = redirect(config.prefix + (query and f"?{query}"), 303)
    set_cookie(response, config, COOKIE, _proof(token))
    return response


def _proof(token: str) -> str:
    """Derive a cookie that proves the token without giving it away. A new token signs all out."""
    return hmac.new(token.encode(), COOKIE.encode(), "sha256").hexdigest()


def _equal(given: str, secret: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), secret.encode())
