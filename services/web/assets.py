"""Scripts and styles: rightly typed, compressed once, and kept by the browser until they change."""

import gzip
import threading

from cachetools import LRUCache, cached
from flask import Flask, Response, request

from services.config import Config

FOR_GOOD = "private, max-age=31536000, immutable"
FOR_A_DAY = "private, max-age=86400"
CACHE_BYTES = 20_000_000
# Python's own table comes from the system, and some Windows registries call scripts plain text.
TYPES = {"js": "text/javascript", "css": "text/css", "svg": "image/svg+xml"}


def install(server: Flask, config: Config) -> None:
    own, libraries = (
        f"{config.prefix}{folder}/" for folder in ("assets", "_dash-component-suites")
    )

    @server.after_request
    def compress_and_cache(response: Response) -> Response:
        if response.status_code != 200 or not request.path.startswith((own, libraries)):
            return response
        # Dash puts a file's version in its address: in the query of ours, in the name of its own.
        if "m" in request.args or (response.cache_control.max_age or 0) > 0:
            response.headers["Cache-Control"] = FOR_GOOD
        else:
            response.headers["Cache-Control"] = (
                FOR_A_DAY if request.path.startswith(own) else "no-cache"
            )
        if not (kind := TYPES.get(request.path.rpartition(".")[2])):
            return response
        response.mimetype = kind
        if "gzip" in request.accept_encodings:
            response.direct_passthrough = False
            response.set_data(_compressed(response.get_data()))
            response.content_encoding = "gzip"
            response.vary.add("Accept-Encoding")
        return response


@cached(
    LRUCache(CACHE_BYTES, getsizeof=len),
    key=lambda content: (len(content), hash(content)),
    condition=threading.Condition(),
)
def _compressed(content: bytes) -> bytes:
    """Gzip a file once, or each visitor would wait a fifth of a second for Plotly's script."""
    return gzip.compress(content, 6)
