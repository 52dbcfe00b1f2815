"""Serving the dashboard: waitress in one process, or gunicorn in several."""

import errno
import logging
import os
import signal
import socket
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from flask import Flask
from threadpoolctl import threadpool_limits

from analytics.errors import InputError
from services.config import Config
from services.logs import configure_logging
from services.sharing import MAX_UPLOAD_BYTES

USUAL_PORTS = range(8050, 8070)
THREADS = 8
SILENT_PROCESS_SECONDS = 120


def serve(server: Flask, config: Config, on_listening: Callable[[str], None]) -> None:
    """Serve until stopped. `on_listening` gets the address, such as http://127.0.0.1:8050."""
    run = _run_waitress if config.processes == 1 else _gunicorn_runner()
    configure_logging(logging.INFO)
    threadpool_limits(1)
    with _listening_socket(config) as listener:
        on_listening(_address(config.host, listener.getsockname()[1]))
        run(server, config, listener)


def _listening_socket(config: Config) -> socket.socket:
    """Without a port given, the first of the usual ones that is free."""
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


def _address(host: str, port: int) -> str:
    if host in ("0.0.0.0", "::"):
        host = socket.gethostname()
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _run_waitress(server: Flask, config: Config, listener: socket.socket) -> None:
    from waitress import create_server

    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    with suppress(KeyboardInterrupt):
        create_server(
            server,
            sockets=[listener],
            threads=THREADS,
            connection_limit=500,
            max_request_body_size=2 * MAX_UPLOAD_BYTES,
            # X-Forwarded-Proto only marks cookies as secure, so anyone may send it.
            clear_untrusted_proxy_headers=False,
            ident="Lagscope",
        ).run()


def _gunicorn_runner() -> Callable[[Flask, Config, socket.socket], None]:
    try:
        from gunicorn.app.base import BaseApplication
    except ImportError:
        raise InputError(
            "Several processes need gunicorn, which does not run on Windows. "
            "Install it with pip install 'lagscope[team]', or unset LAGSCOPE_PROCESSES."
        ) from None

    class Gunicorn(BaseApplication):
        def __init__(self, server: Flask, options: dict[str, Any]) -> None:
            self.server, self.options = server, options
            super().__init__()

        def load_config(self) -> None:
            for name, value in self.options.items():
                self.cfg.set(name, value)

        def load(self) -> Flask:
            return self.server

    def run(server: Flask, config: Config, listener: socket.socket) -> None:
        options = {
            "bind": f"fd://{os.dup(listener.fileno())}",
            "workers": config.processes,
            "threads": THREADS,
            "timeout": SILENT_PROCESS_SECONDS,
            "limit_request_line": 0,  # A link with many compared models is long.
            "control_socket_disable": True,
        }
        Gunicorn(server, options).run()

    return run
