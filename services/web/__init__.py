"""Everything HTTP that is not the page: guards, identity, uploads, downloads and health."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from flask import Flask, redirect

from services.web import (
    access,
    assets,
    guards,
    identity,
    job_route,
    offer_route,
    recent_route,
    request_log,
    routes,
)
from services.web.identity import current_owner
from services.workspace import Workspace

__all__ = ["current_owner", "install"]

MAX_CALLBACK_BYTES = 1_000_000


def install(
    server: Flask, workspace: Workspace, script_hashes: Callable[[], Sequence[str]] = tuple
) -> None:
    """Guard every route of a server, Dash's included, and add Lagscope's own.

    `script_hashes` gives the only inline scripts that a page may run: pass `Dash.csp_hashes`.
    """
    config = workspace.config
    server.config["MAX_CONTENT_LENGTH"] = MAX_CALLBACK_BYTES
    earlier = server.before_request_funcs.pop(None, [])
    request_log.install(server, config)
    guards.install(server, config, script_hashes)
    access.install(server, config)
    identity.install(server, config)
    server.before_request_funcs[None] += earlier
    routes.install(server, workspace)
    job_route.install(server, workspace)
    offer_route.install(server, workspace)
    recent_route.install(server, workspace)
    assets.install(server, config)
    if config.prefix != "/":
        server.wsgi_app = _under(config.prefix, server.wsgi_app)  # type: ignore[method-assign]


def _under(prefix: str, application: Callable[..., Iterable[bytes]]) -> Any:
    """Wrap an application to serve under a prefix, whether a proxy passes that on or strips it."""

    def restore_prefix(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if f"{path}/" == prefix:
            # A relative address, since the proxy's scheme and port are not ours.
            query = environ.get("QUERY_STRING", "")
            return redirect(prefix + (query and f"?{query}"))(environ, start_response)
        if not path.startswith(prefix):
            environ["PATH_INFO"] = prefix + path.lstrip("/")
        return application(environ, start_response)

    return restore_prefix
