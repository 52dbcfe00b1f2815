"""PostgreSQL, Redis, a Celery worker and nginx, each a real process on loopback."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote

import psycopg
import redis
from dash.testing.errors import TestingTimeoutError
from dash.testing.wait import until

from tests.shared_data import ROOT

PASSWORD = "hunter2 @/'"


def documented(start):
    """The block of docs/deployment.md that starts so."""
    manual = (ROOT / "docs/deployment.md").read_text("utf-8")
    (block,) = re.findall(rf"```\w+\n({start}.*?)```", manual, re.S)
    return block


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
        except (psycopg.OperationalError, redis.ConnectionError, ConnectionError):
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
        (self.folder / "password").write_text(PASSWORD)
        create = [initdb, "-D", "data", "-U", "lagscope", "-E", "UTF8", "--no-sync"]
        create += ["-A", "scram-sha-256", "--pwfile", "password"]
        subprocess.run(create, cwd=self.folder, check=True, capture_output=True, **self.options)
        self.url = (
            f"postgresql://lagscope:{quote(PASSWORD, safe='')}@127.0.0.1:{self.port}/postgres"
        )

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

    def waiting(self):
        """How many calls no worker has taken."""
        with redis.Redis.from_url(self.url) as connection:
            return connection.llen("lagscope")


def sign(folder, name):
    """Make a key, and a certificate for 127.0.0.1 that vouches for itself. Returns the latter."""
    command = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext"
    command += f" subjectAltName=IP:127.0.0.1 -keyout {name}.key -out {name}.pem"
    subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    return folder / f"{name}.pem"


class SecureRedis(Redis):
    """With a second port, for TLS."""

    def __init__(self):
        super().__init__()
        self.secure_port, self.certificate = free_port(), sign(self.folder, "redis")

    def command(self):
        secure = f"--tls-port {self.secure_port} --tls-auth-clients no"
        files = "--tls-cert-file redis.pem --tls-key-file redis.key"
        return [*super().command(), *secure.split(), *files.split()]


class Worker(Service):
    def __init__(self, program=(sys.executable, ROOT / "app.py"), **variables):
        super().__init__()
        self.program = program
        self.options = {"env": {**os.environ, "LAGSCOPE_HOME": str(self.folder), **variables}}

    def command(self):
        return [*self.program, "worker"]

    def answers(self):
        return "Starting" in self.log.read_text()


class Nginx(Service):
    """The manual's configuration, with only its ports and paths changed, under the usual logs."""

    def __init__(self, upstream):
        super().__init__()
        self.folder.chmod(0o755)  # Started by root, nginx works as nobody.
        self.url = f"https://127.0.0.1:{self.port}"
        self.certificate = sign(self.folder, "tools.example.com")
        site = documented("large_client_header_buffers")
        for theirs, ours in {
            "listen 443": f"listen 127.0.0.1:{self.port}",
            "127.0.0.1:8050": f"127.0.0.1:{upstream}",
            "/etc/ssl": str(self.folder),
            "/var/log/nginx": str(self.folder),
        }.items():
            assert theirs in site
            site = site.replace(theirs, ours)
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        temporary = "".join(f"{kind}_temp_path {kind};" for kind in kinds)
        (self.folder / "nginx.conf").write_text(
            "daemon off; pid pid; error_log error.log; events {}"
            f"http {{ access_log access.log; {temporary} {site} }}"
        )

    def command(self):
        program = shutil.which("nginx") or "/usr/sbin/nginx"
        return [program, "-p", self.folder, "-c", "nginx.conf", "-e", "error.log"]

    def answers(self):
        with socket.create_connection(("127.0.0.1", self.port)):
            return True

    def logs(self):
        return "".join(path.read_text() for path in self.folder.glob("*log"))
