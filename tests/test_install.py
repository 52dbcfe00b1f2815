"""An installed Lagscope, away from its source."""

import ast
import io
import json
import os
import pickle
import re
import subprocess
import sys
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from uv import find_uv_bin

from hatch_build import HOME, MOVED, rewritten
from services.examples import EXAMPLES
from tests.browser.server import Server
from tests.client import Client
from tests.installed import install, run
from tests.lagscope.agreement import assert_correlograms, assert_fit, assert_forecast
from tests.services.uploads import monthly_csv
from tests.shared_data import ROOT


class IntoTheCheckout(pickle.Unpickler):
    """Reads an installed Lagscope's results as the checkout's own classes."""

    def find_class(self, module, name):
        return super().find_class(module.removeprefix(f"{HOME}."), name)


@pytest.fixture(autouse=True)
def away_from_the_source(monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)


@pytest.fixture(scope="module", params=["wheel", "sdist", "git"])
def venv(request, tmp_path_factory):
    return install(request.param, tmp_path_factory.mktemp(request.param))


def test_it_installs_one_name_with_every_file_of_the_source(venv):
    (record,) = venv.glob("lib/*/site-packages/lagscope-*.dist-info/RECORD")
    paths = [line.partition(",")[0] for line in record.read_text().splitlines()]
    assert {path.partition("/")[0] for path in paths} == {"..", "lagscope", record.parent.name}
    templates = [path.relative_to(ROOT) for path in ROOT.glob("[acs]*/**/*.jinja")]
    assert {f"lagscope/_private/{path}" for path in (*templates, "assets/icon.svg")} < set(paths)


def test_it_serves_a_styled_page_and_runs_jobs_from_any_folder(venv, tmp_path):
    with Server(tmp_path / "home", [venv / "bin/lagscope"]) as server:
        styles = re.findall(r'href="(/assets/[^"]*\.css[^"]*)"', server.get("/").decode())
        assert b"--accent" in b"".join(map(server.get, styles))
        client, params = Client(server.url), {"data": "airline", "model": "(1,1,0)"}
        client.job("start", "draw:estimates", params)
        assert "Partial pattern" in client.panel("identify", {"data": "airline"})
        assert b"Diagnostics" in server.get("/export/report?data=airline&model=(1,1,0)")
        assert b"statsmodels" in server.get("/export/python?data=airline&model=(1,1,0)")
        assert client.wait_for("draw:estimates", params)["state"] is None  # Its result is kept.
        assert "ar1" in client.panel("estimates", client.upload(monthly_csv()) | {"model": "1,0,0"})


def test_an_import_that_cannot_be_moved_fails_the_build():
    source = "from cli import main\nif main:\n    from services.store import cli\nimport click"
    moved = source.replace("from ", "from lagscope._private.")
    assert rewritten(source) == moved
    with pytest.raises(ValueError, match="line 2"):
        rewritten("import os\nimport analytics.core")


def test_no_string_in_the_source_names_a_module_that_moves():
    named = re.compile(rf"({'|'.join(MOVED)})(\.\w+)+(:\w+)?")
    files = [file for name in (*MOVED, "lagscope") for file in ROOT.glob(f"{name}/**/*.py")]
    nodes = (node for file in files for node in ast.walk(ast.parse(file.read_text("utf-8"))))
    strings = (node.value for node in nodes if isinstance(node, ast.Constant))
    assert [text for text in strings if isinstance(text, str) and named.fullmatch(text)] == []


@pytest.mark.parametrize("venv", ["wheel"], indirect=True)
def test_the_python_examples_run_and_agree_with_the_command_line(venv, tmp_path):
    for name in ("airline", "gas_furnace"):
        (tmp_path / f"{name}.csv").write_bytes(EXAMPLES[name].content())
    for name in ("analytics", "app", "cli", "components", "services"):  # The caller's own.
        (tmp_path / f"{name}.py").write_text("raise RuntimeError('Not Lagscope')")
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"), re.S)
    kept = "lagscope.__file__, correlograms, fit, forecast, candidates, advice, automatic, effects"
    keep = f"import pickle\nwith open('results', 'wb') as file: pickle.dump(({kept}), file)"
    (tmp_path / "examples.py").write_text("\n".join([*blocks, keep]), "utf-8")
    assert "http://127.0.0.1:" in run(venv / "bin/python", "examples.py", cwd=tmp_path)
    results = IntoTheCheckout(io.BytesIO((tmp_path / "results").read_bytes())).load()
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


def test_polars_frames_and_arrow_tables(tmp_path):
    """They are installed apart, since pandas and statsmodels behave otherwise beside them."""
    packages = ["--python", sys.executable, "--target", tmp_path, "polars", "pyarrow"]
    run(find_uv_bin(), "pip", "install", *packages)
    paths = {"PYTHONPATH": os.pathsep.join(map(str, (tmp_path, ROOT)))}
    tests = ROOT / "tests/lagscope/other_libraries.py"
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", tests],
        env=os.environ | paths,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout
