"""Serving the dashboard: waitress in one process, or gunicorn in several."""

import errno
import logging
import os
import signal
import socket
import sys
from contextlib import suppress
from importlib.util import find_spec

from flask import Flask
from threadpoolctl import threadpool_limits

from analytics.core.errors import InputError
from services.config import INSTALL_TEAM, Config
from services.jobs.waiting import MOST_WAITING
from services.logs import configure_logging
from services.sharing import MAX_UPLOAD_BYTES
from services.workspace import Workspace

USUAL_PORTS = range(8050, 8070)
THREADS = 8 + MOST_WAITING  # Eight stay free for the page, however many downloads wait.
SILENT_PROCESS_SECONDS = 120  # Gunicorn replaces a process that is silent for this long.


def serve(
    server: Flask, workspace: Workspace, listener: socket.socket, log_level: int = logging.INFO
) -> None:
    """Serve until stopped."""
    config = workspace.config
    configure_logging(log_level)
    threadpool_limits(1)
    if config.processes == 1:
        _run_waitress(server, listener)
    else:
        workspace.store.database.close()  # Forked processes cannot share connections.
        _run_gunicorn(server, config, listener)


def listen(config: Config) -> socket.socket:
    """Open the socket to serve on: without a port given, the first usual one that is free."""
    if config.processes > 1 and (sys.platform == "win32" or not find_spec("gunicorn")):
        raise InputError(
            "Several processes need gunicorn, which does not run on Windows. "
            f"{INSTALL_TEAM}, or unset LAGSCOPE_PROCESSES."
        )
    family = socket.AF_INET6 if ":" in config.host else socket.AF_INET
    for port in [*USUAL_PORTS, 0] if config.port is None else [config.port]:
        try:
            return socket.create_server((config.host, port), family=family, backlog=1024)
        except OSError as error:
            if error.errno not in (errno.EADDRINUSE, errno.EACCES):
                raise InputError(
                    f"'{config.host}' is not an address of this computer. "
                    "Give another with --host, such as 127.0.0.1."
                ) from None
    raise InputError(f"Port {config.port} is in use or reserved. Choose another with --port.")


def address(config: Config, listener: socket.socket) -> str:
    """Where a browser finds the server, such as http://127.0.0.1:8050."""
    host, port = config.host, listener.getsockname()[1]
    if host in ("0.0.0.0", "::"):
        host = socket.gethostname()
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _run_waitress(server: Flask, listener: socket.socket) -> None:
    from waitress import create_server

    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    with suppress(KeyboardInterrupt):
        create_server(
            server,
            sockets=[listener],
            threads=THREADS,
            connection_limit=500,
            channel_request_lookahead=1,  # Without it, a caller who leaves is not noticed.
            max_request_body_size=2 * MAX_UPLOAD_BYTES,
            # X-Forwarded-Proto only marks cookies as secure, so anyone may send it.
            clear_untrusted_proxy_headers=False,
            ident="Lagscope",
        ).run()


def _run_gunicorn(server: Flask, config: Config, listener: socket.socket) -> None:
    from gunicorn.app.base import BaseApplication

    options = {
        "bind": f"fd://{os.dup(listener.fileno())}",
        "workers": config.processes,
        "threads": THREADS,
        "timeout": SILENT_PROCESS_SECONDS,
        "limit_request_line": 0,  # A link with many compared models is long.
        "limit_request_field_size": 2**17,  # So it is as a Referer.
        "control_socket_disable": True,
    }

    class Gunicorn(BaseApplication):
        def load_config(self) -> None:
            for name, value in options.items():
                self.cfg.set(name, value)

        def load(self) -> Flask:
            return server

    Gunicorn().run()
