"""Installs Lagscope in a new environment, as a user would, from each kind of source."""

import site
import subprocess
import sys

import pytest
from uv import find_uv_bin

from tests.shared_data import ROOT

COMMON_NAMES = ("analytics/__init__", "app", "assets", "cli", "components/__init__", "services")


def run(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


def install(source, folder):
    """Make an environment with a "wheel", an "sdist" or a "git" URL installed in it.

    Another distribution there has taken every top-level name of the checkout.
    """
    uv, venv = find_uv_bin(), folder / "venv"
    if source != "git":
        build = [sys.executable, "-m", "build", "--no-isolation", f"--{source}"]
        run(*build, "--outdir", folder / "dist", ROOT)
        (package,) = (folder / "dist").iterdir()
    elif (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("this is not a clone")
    run(sys.executable, "-m", "venv", "--without-pip", venv)
    packages = next(venv.glob("lib/*/site-packages"))
    for name in COMMON_NAMES:
        (packages / name).parent.mkdir(exist_ok=True)
        (packages / f"{name}.py").write_text(f"raise RuntimeError('Not Lagscope: {name}')")
    run(uv, "pip", "install", "--python", venv, "--no-deps", "--refresh-package=lagscope", package)
    # The dependencies are borrowed. A path given so is not searched for the editable Lagscope.
    (packages / "borrowed.pth").write_text(site.getsitepackages()[0])
    return venv
