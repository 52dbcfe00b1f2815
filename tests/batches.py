"""A real `lagscope batch` process, caught in the middle of its work."""

import os
import subprocess
import sys
from contextlib import contextmanager, suppress

import psutil

from tests.services.uploads import monthly_csv
from tests.shared_data import ROOT


@contextmanager
def batch_under_way(folder, series, **variables):
    """The process, once the first series' line has been read from its output."""
    file = folder / "many.csv"
    file.write_bytes(monthly_csv(columns=[f"s{number}" for number in range(series)]))
    command = [sys.executable, ROOT / "app.py", "batch", file, "--json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen(command, env=os.environ | variables, **pipes) as process:
        try:
            assert b'"s0"' in process.stdout.readline()
            yield process
        finally:
            process.kill()


def kill_workers(parent):
    """Kill the worker processes that a server or a batch has at this moment."""
    with suppress(psutil.NoSuchProcess):
        for child in parent.children():
            if "spawn_main" in " ".join(child.cmdline()):
                child.kill()
