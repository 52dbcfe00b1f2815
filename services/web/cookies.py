"""Cookies that scripts cannot read and other sites cannot use."""

from flask import request
from werkzeug import Response

from services.config import Config

LIFETIME_SECONDS = 400 * 24 * 3600  # The longest that browsers allow.


def set_cookie(response: Response, config: Config, name: str, value: str) -> None:
    """Set a private cookie. It is Lax, so that a link followed from mail or chat carries it."""
    response.set_cookie(
        name,
        value,
        max_age=LIFETIME_SECONDS,
        path=config.prefix,
        secure=request.is_secure or request.headers.get("X-Forwarded-Proto") == "https",
        httponly=True,
        samesite="Lax",
    )
