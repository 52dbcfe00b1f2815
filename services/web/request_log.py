"""One line for each request. It names the route but not the query, which is the key to the data."""

import logging
import time

from flask import Flask, Response, g, request

from services.config import Config

log = logging.getLogger("lagscope.web")


def install(server: Flask, config: Config) -> None:
    @server.before_request
    def start_clock() -> None:
        g.started = time.perf_counter()

    @server.after_request
    def write_line(response: Response) -> Response:
        level = logging.INFO
        if response.status_code >= 500:
            level = logging.ERROR
        elif response.status_code < 400 and (config.personal or request.endpoint == "health"):
            level = logging.DEBUG
        log.log(
            level,
            "%s %s %s %d %.0f ms owner=%s",
            request.remote_addr,
            request.method,
            request.url_rule or "(no route)",
            response.status_code,
            1000 * (time.perf_counter() - g.started),
            g.get("owner", "-")[:8],
        )
        return response
