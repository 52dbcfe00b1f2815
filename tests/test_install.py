"""An installed Lagscope, away from its source."""

import json
import pickle
import re
import site
import subprocess
import sys
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from services.examples import EXAMPLES
from tests.browser.server import Server
from tests.client import Client
from tests.lagscope.agreement import assert_correlograms, assert_fit, assert_forecast
from tests.shared_data import ROOT


def run(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


@pytest.fixture(autouse=True)
def away_from_the_source(monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)


@pytest.fixture(scope="module", params=["wheel", "git"])
def venv(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    if request.param == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--outdir", folder, ROOT)
        package = next(folder.glob("*.whl"))
    elif (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("this is not a clone")
    venv = folder / "venv"
    run(sys.executable, "-m", "venv", "--without-pip", venv)
    pip = [sys.executable, "-m", "pip", "--python", venv / "bin/python"]
    run(*pip, "install", "--no-deps", "--ignore-installed", package)
    # The dependencies are borrowed. A path given so is not searched for the editable Lagscope.
    (next(venv.glob("lib/*/site-packages")) / "borrowed.pth").write_text(site.getsitepackages()[0])
    return venv


def test_it_serves_a_styled_page_from_any_folder(venv, tmp_path):
    where = run(venv / "bin/python", "-c", "import app; print(app.__file__)", cwd=tmp_path)
    assert where.startswith(str(venv))
    with Server(tmp_path / "home", [venv / "bin/lagscope"]) as server:
        styles = re.findall(r'href="(/assets/[^"]*\.css[^"]*)"', server.get("/").decode())
        assert b"--accent" in b"".join(map(server.get, styles))
        assert "Partial pattern" in Client(server.url).panel("identify", {"data": "airline"})
        assert b"Diagnostics" in server.get("/export/report?data=airline&model=(1,1,0)")


@pytest.mark.parametrize("venv", ["wheel"], indirect=True)
def test_the_python_examples_run_and_agree_with_the_command_line(venv, tmp_path):
    for name in ("airline", "gas_furnace"):
        (tmp_path / f"{name}.csv").write_bytes(EXAMPLES[name].content())
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"), re.S)
    kept = "lagscope.__file__, correlograms, fit, forecast, candidates, advice, automatic, effects"
    keep = f"import pickle\nwith open('results', 'wb') as file: pickle.dump(({kept}), file)"
    (tmp_path / "examples.py").write_text("\n".join([*blocks, keep]), "utf-8")
    assert "http://127.0.0.1:" in run(venv / "bin/python", "examples.py", cwd=tmp_path)
    results = pickle.loads((tmp_path / "results").read_bytes())
    where, correlograms, fit, forecast, candidates, advice, automatic, effects = results
    assert where.startswith(str(venv))

    def printed(line):
        return json.loads(run(venv / "bin/lagscope", *line.split(), "--json", cwd=tmp_path))

    logs, model = "airline.csv --transform log", "--model (0,1,1)(0,1,1)[12]"
    assert_correlograms(correlograms, printed(f"identify {logs} --diff 1 --seasonal-diff 1"))
    assert_fit(fit, printed(f"fit {logs} {model}"))
    assert_forecast(forecast, printed(f"forecast {logs} {model} --horizon 12"))
    assert_forecast(automatic, printed("forecast airline.csv --horizon 12"))
    found = json.loads(json.dumps(candidates.to_dict("records")))
    assert found == printed(f"suggest {logs}")["candidates"]
    advised = printed("advise airline.csv")
    assert list(advice.steps.text) == [step["text"] for step in advised.pop("steps")]
    assert advice.checks.reset_index().to_dict("records") == advised.pop("checks")
    assert {name: getattr(advice, name) for name in advised} == advised
    furnace = printed("fit gas_furnace.csv --column co2 --transfer gas_rate:3,2,1 --model (2,0,0)")
    assert effects.reset_index().to_dict("records") == furnace["effects"]


@pytest.mark.parametrize("venv", ["wheel"], indirect=True)
def test_a_callers_mypy_sees_the_types(venv, tmp_path):
    code = "import lagscope; reveal_type(lagscope.analyse([1.0, 2.0], diff=1).fit().bic)"
    # The borrowed libraries are left unread, since NumPy's stubs alone take longer than the rest.
    (tmp_path / "mypy.ini").write_text(
        "[mypy]\nfollow_imports = skip\n[mypy-lagscope.*]\nfollow_imports = silent\n"
    )
    mypy = [sys.executable, "-m", "mypy", "--python-executable", venv / "bin/python"]
    assert re.search(r'Revealed type is "(builtins.)?float"', run(*mypy, "-c", code, cwd=tmp_path))


def test_every_declared_dependency_is_pinned_within_its_range():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    pins = dict(re.findall(r"^([\w-]+)==(\S+)", (ROOT / "requirements.txt").read_text(), re.M))
    for requirement in map(Requirement, declared):
        assert pins[canonicalize_name(requirement.name)] in requirement.specifier
