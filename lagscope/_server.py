"""The process behind a page. It is told what to show on standard input, and ends with that pipe."""

import _thread
import json
import logging
import os
import signal
import sys
import threading
from contextlib import closing, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from analytics.core.errors import InputError
from analytics.settings import Settings
from app import create_app
from cli.stopping import unwinding_on_signals
from services import serving
from services.config import Config
from services.links import link_path
from services.sharing import receive

# Whatever the environment says of a team's server, this one is the caller's alone.
_PRIVATE = {"host": "127.0.0.1", "processes": 1, "database_url": None, "broker_url": None}


def main() -> None:
    """Answer with one line of JSON, which has the `url` or an `error`, and then serve."""
    with unwinding_on_signals(), TemporaryDirectory(prefix="lagscope-") as home:
        try:
            _serve(Path(home))
        except InputError as error:
            _answer(error=str(error), option=error.setting)


def _serve(home: Path) -> None:
    request = json.loads(sys.stdin.buffer.readline() or sys.exit())
    content = sys.stdin.buffer.read(request["size"])
    pipe = _taken_from_standard_input()
    config = Config(home=home, port=request["port"], **_PRIVATE)
    server, settings = create_app(config).server, Settings.from_params(request["params"])
    with closing(server.extensions["workspace"]) as workspace, serving.listen(config) as listener:
        path = link_path(receive(workspace, content, request["name"], settings), config.prefix)
        del content
        threading.Thread(target=_end_when_told, args=(pipe,), daemon=True).start()
        _answer(url=serving.address(config, listener) + path)
        serving.serve(server, workspace, listener, logging.WARNING)


def _answer(**answer: str | None) -> None:
    with suppress(OSError):  # The caller has gone, and the end of its pipe will say so.
        os.write(sys.stdout.fileno(), f"\n{json.dumps(answer)}\n".encode())


def _taken_from_standard_input() -> int:
    """Move the caller's pipe to a descriptor that no worker inherits.

    On Windows, a process hangs as it starts if a read of its standard input is pending.
    """
    pipe = os.dup(sys.stdin.fileno())
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), sys.stdin.fileno())
    return pipe


def _end_when_told(pipe: int) -> None:
    os.read(pipe, 1)
    _thread.interrupt_main(signal.SIGTERM)
