"""Keeps other web sites from reading, or acting, through a visitor's browser."""

import ipaddress
import socket
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from urllib.parse import urlsplit

from flask import Flask, Response, request

from services.config import Config, is_loopback
from services.web.refusal import refusal

HEADERS = {
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    # A link is the key to its data, so it must not travel in a Referer.
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def install(server: Flask, config: Config, script_hashes: Callable[[], Sequence[str]]) -> None:
    @server.before_request
    def refuse_other_sites() -> Response | None:
        if not is_own_host(_host_name(f"//{request.headers.get('Host', '')}"), config):
            return refusal(
                400,
                "This Lagscope does not answer to the name in your address. If the name is right, "
                "whoever runs the server should add it to LAGSCOPE_ALLOWED_HOSTS.",
            )
        if request.method not in ("GET", "HEAD") and _is_cross_site(config):
            return refusal(403, "This request came from another site, so it was refused.")
        if request.content_encoding:
            # Dash would inflate the body, and so get round the limit on its size.
            return refusal(415, "Lagscope takes no compressed requests. Send this one as it is.")
        return None

    @cache
    def policy() -> str:
        scripts = " ".join(["'self'", *script_hashes()])
        # Plotly and Dash set styles inline, and Plotly draws its image exports through blobs.
        return (
            f"default-src 'self'; script-src {scripts}; "
            "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; font-src 'self' data:; "
            "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'"
        )

    @server.after_request
    def add_headers(response: Response) -> Response:
        for name, value in {**HEADERS, "Content-Security-Policy": policy()}.items():
            response.headers.setdefault(name, value)
        return response


def is_own_host(name: str, config: Config) -> bool:
    """Whether a host name is this server's. Any other may be a hostile site's (DNS rebinding)."""
    if is_loopback(name) or name == config.host.lower() or name in _allowed_names(config):
        return True
    if config.on_loopback:
        return False
    computer = socket.gethostname().lower()
    return name in (computer, f"{computer}.local") or _is_own_address(name)


def _allowed_names(config: Config) -> set[str]:
    given = (host if "//" in host else f"//{host}" for host in config.allowed_hosts)
    return set(map(_host_name, given)) - {""}


def _host_name(url: str) -> str:
    """Give a URL's host name without the port, which tunnels and containers change."""
    try:
        parts = urlsplit(url)
        return "" if "@" in parts.netloc else (parts.hostname or "").removesuffix(".")
    except ValueError:
        return ""


@lru_cache(maxsize=64)
def _is_own_address(name: str) -> bool:
    """Whether an IP address is this computer's, tested by binding it. Nothing is sent."""
    try:
        family = socket.AF_INET6 if ipaddress.ip_address(name).version == 6 else socket.AF_INET
        with socket.socket(family) as probe:
            probe.bind((name, 0))
    except (ValueError, OSError):
        return False
    return True


def _is_cross_site(config: Config) -> bool:
    """Whether a browser says that the request is another site's.

    Scripts say nothing of their origin, and carry no one's cookies.
    """
    if site := request.headers.get("Sec-Fetch-Site"):
        return site not in ("same-origin", "none")
    origin = request.headers.get("Origin")
    if origin is None or origin.partition("://")[2] == request.headers.get("Host"):
        return False
    # A proxy may have rewritten the Host.
    return _host_name(origin) not in _allowed_names(config)
