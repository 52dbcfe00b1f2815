"""Disks that are really small, full or read-only."""

import errno
import os
import shutil
import subprocess
from contextlib import contextmanager

import pytest


@contextmanager
def _mounted(path, *arguments):
    command = ["mount", *arguments, path]
    if not shutil.which("mount") or subprocess.run(command, capture_output=True).returncode:
        pytest.skip("This needs Linux, and the right to mount a file system")
    try:
        yield path
    finally:
        subprocess.run(["umount", "--lazy", path], check=True)


def small_disk(folder, megabytes):
    folder.mkdir(exist_ok=True)
    return _mounted(folder, "-t", "tmpfs", "-o", f"size={megabytes}m", "tmpfs")


def free(disk):
    return shutil.disk_usage(disk).free


def fill(disk):
    """Take every byte that is left, as another program might."""
    with (disk / "filler").open("ab", buffering=0) as filler, pytest.raises(OSError) as ended:
        while True:
            filler.write(bytes(65536))
    assert (ended.value.errno, free(disk)) == (errno.ENOSPC, 0)


@contextmanager
def read_only(file):
    file.chmod(0o400)
    try:
        if os.access(file, os.W_OK):  # Permissions do not bind root.
            with _mounted(file, "--bind", "-o", "ro", file):
                yield
        else:
            yield
    finally:
        file.chmod(0o600)


def damage(file, start, length):
    with file.open("r+b") as store:
        store.seek(start)
        store.write(b"\xff" * length)
