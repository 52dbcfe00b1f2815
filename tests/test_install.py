"""An installed Lagscope, away from its source."""

import re
import site
import subprocess
import sys
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.browser.server import Server
from tests.client import Client
from tests.shared_data import ROOT


def run(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_it_serves_a_styled_page_from_any_folder(source, tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    if source == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, ROOT)
        package = next(tmp_path.glob("*.whl"))
    elif (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("this is not a clone")
    venv = tmp_path / "venv"
    run(sys.executable, "-m", "venv", "--without-pip", venv)
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        venv / "bin/python",
        "install",
        "--no-deps",
        package,
    )
    # The dependencies are borrowed. A path given so is not searched for the editable Lagscope.
    (next(venv.glob("lib/*/site-packages")) / "borrowed.pth").write_text(site.getsitepackages()[0])

    where = run(venv / "bin/python", "-c", "import app; print(app.__file__)", cwd=tmp_path)
    assert where.startswith(str(venv))
    with Server(tmp_path / "home", [venv / "bin/lagscope"]) as server:
        styles = re.findall(r'href="(/assets/[^"]*\.css[^"]*)"', server.get("/").decode())
        assert b"--accent" in b"".join(map(server.get, styles))
        assert "Partial pattern" in Client(server.url).panel("identify", {"data": "airline"})
        assert b"Diagnostics" in server.get("/export/report?data=airline&model=(1,1,0)")


def test_every_declared_dependency_is_pinned_within_its_range():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    pins = dict(re.findall(r"^([\w-]+)==(\S+)", (ROOT / "requirements.txt").read_text(), re.M))
    for requirement in map(Requirement, declared):
        assert pins[canonicalize_name(requirement.name)] in requirement.specifier
