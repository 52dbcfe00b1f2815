"""PostgreSQL, Redis and a Celery worker, each a real process on loopback."""

import os
import shutil
import signal
import socket
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import psycopg
import redis
from dash.testing.errors import TestingTimeoutError
from dash.testing.wait import until

from tests.shared_data import ROOT


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Service:
    """A process group that can be stopped and started again."""

    stop_signal = signal.SIGTERM

    def __init__(self):
        self._folder = TemporaryDirectory()
        self.folder, self.port, self.options = Path(self._folder.name), free_port(), {}
        self.log = self.folder / "log"

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()
        self._folder.cleanup()

    def start(self):
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                self.command(),
                cwd=self.folder,
                stdout=log,
                stderr=log,
                start_new_session=True,
                **self.options,
            )
        try:
            until(self._is_up, timeout=120)
        except TestingTimeoutError:
            self.kill()
            raise

    def stop(self):
        self.process.send_signal(self.stop_signal)
        self.process.wait(60)

    def kill(self):
        os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait(60)

    def _is_up(self):
        assert self.process.poll() is None, self.log.read_text()
        try:
            return self.answers()
        except (psycopg.OperationalError, redis.ConnectionError):
            return False


class Postgres(Service):
    stop_signal = signal.SIGINT

    def __init__(self):
        super().__init__()
        initdb = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
        self.programs = Path(initdb).parent
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root.
            shutil.chown(self.folder, "postgres")
            self.options = {"user": "postgres"}
        create = [initdb, "-D", "data", "-U", "lagscope", "-A", "trust", "-E", "UTF8", "--no-sync"]
        subprocess.run(create, cwd=self.folder, check=True, capture_output=True, **self.options)
        self.url = f"postgresql://lagscope@127.0.0.1:{self.port}/postgres"

    def command(self):
        where = ["-h", "127.0.0.1", "-p", str(self.port), "-k", ""]
        return [self.programs / "postgres", "-D", "data", *where]

    def answers(self):
        return self.execute("SELECT 1")

    def execute(self, statement):
        with psycopg.connect(self.url, autocommit=True) as connection:
            return connection.execute(statement).statusmessage


class Redis(Service):
    @property
    def url(self):
        return f"redis://127.0.0.1:{self.port}/0"

    def command(self):
        return ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]

    def answers(self):
        with redis.Redis.from_url(self.url) as connection:
            return connection.ping()


class Worker(Service):
    def __init__(self, **variables):
        super().__init__()
        self.options = {"env": {**os.environ, "LAGSCOPE_HOME": str(self.folder), **variables}}

    def command(self):
        return [sys.executable, str(ROOT / "app.py"), "worker"]

    def answers(self):
        return "Starting" in self.log.read_text()
