"""A real `lagscope serve` process for tests to visit."""

import os
import socket
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

from dash.testing.wait import until

from tests.shared_data import ROOT


class Server:
    """Keeps its port and its data folder when it is stopped and started again."""

    def __init__(self, home, command=(sys.executable, str(ROOT / "app.py")), **variables):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"
        self.home = home
        self.log = home / "server.log"
        self.command = command
        self.environment = {**os.environ, "LAGSCOPE_HOME": str(home), **variables}

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self):
        self.home.mkdir(parents=True, exist_ok=True)
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                [*self.command, "serve", "--port", str(self.port), "--no-browser"],
                env=self.environment,
                cwd=self.home,
                stdout=log,
                stderr=log,
            )
        until(self._answers, timeout=120)

    def stop(self):
        self.process.terminate()
        self.process.wait(30)

    def get(self, path):
        with build_opener(ProxyHandler({})).open(self.url + path, timeout=30) as response:
            return response.read()

    def _answers(self):
        assert self.process.poll() is None, self.log.read_text()
        try:
            return self.get("/healthz")
        except OSError:
            return False
