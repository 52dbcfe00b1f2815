"""The main job by `python app.py`, in new environments in which Lagscope is not installed."""

import io
import re
import subprocess
import sys
import zipfile

import pytest
from uv import find_uv_bin

from services.examples import EXAMPLES
from services.version import VERSION
from tests.analytics.reading.files import workbook
from tests.browser.server import Server
from tests.browser.test_main_job import AIRLINE
from tests.client import Client
from tests.shared_data import ROOT

PINNED = ["-r", "requirements.txt"]
LOWEST = ["-r", "pyproject.toml", "--extra", "team", "--resolution", "lowest-direct"]


@pytest.fixture(
    scope="module",
    params=[
        pytest.param(PINNED, id="pinned"),
        pytest.param(LOWEST, id="lowest", marks=pytest.mark.lowest),
    ],
)
def command(request, tmp_path_factory):
    venv, uv = tmp_path_factory.mktemp("venv"), find_uv_bin()
    subprocess.run([uv, "venv", "--python", sys.executable, venv], check=True)
    install = [uv, "pip", "install", "--python", venv, "--only-binary", ":all:", *request.param]
    subprocess.run(install, cwd=ROOT, check=True)
    return [venv / "bin/python", ROOT / "app.py"]


def test_the_version_is_known(command):
    assert subprocess.check_output([*command, "--version"], text=True) == f"Lagscope {VERSION}\n"


def test_from_an_upload_to_a_report_and_a_second_browser(command, new_page, tmp_path):
    file = tmp_path / "airline.csv"
    file.write_bytes(EXAMPLES["airline"].content())
    with Server(tmp_path / "server", command) as server:
        page, other = new_page(server), new_page(server)
        page.open()
        page.upload(file)
        page.choose("transform", "Log")
        page.choose("diff", "1")
        page.choose("seasonal_diff", "1")
        page.tab("Trend and season")
        assert "steps agree with period 12" in page.text()
        page.tab("Suggestions")
        assert page.find("tr.highlight th").text == AIRLINE
        page.tab("Fit")
        page.enter("model", AIRLINE)
        assert "244.70" in page.text()
        link = page.link
        page.tab("Export")
        page.press("Save the report")
        assert f"lagscope {VERSION}" in page.downloaded("*-report.html").read_text("utf-8")
        other.visit(link)
        assert all(figure in other.text() for figure in ("−0.4018", "−0.5569", "244.70"))
        for browser in (page, other):
            browser.driver.get("about:blank")


def test_a_workbook_that_overstates_its_size_does_not_abort_the_server(command, tmp_path):
    true = zipfile.ZipFile(io.BytesIO(workbook(A=[["y"], *([at % 7] for at in range(30))])))
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as false:
        for name in set(true.namelist()) - {"xl/sharedStrings.xml"}:
            false.writestr(name, re.sub(rb'ref="A1:\w+"', b'ref="A1:XFD1048576"', true.read(name)))
        strings = '<sst uniqueCount="99999999999"><si><t>y</t></si></sst>'
        false.writestr("xl/sharedStrings.xml", strings)
    with Server(tmp_path, command) as server:
        client = Client(server.url)
        assert "30 points" in client.panel("summary", client.upload(content.getvalue(), "a.xlsx"))


@pytest.mark.lowest
@pytest.mark.parametrize("command", [LOWEST], ids=["lowest"], indirect=True)
def test_several_processes_run_a_job(command, tmp_path):
    with Server(tmp_path, command, LAGSCOPE_PROCESSES="2") as server:
        client, params = Client(server.url), {"data": "airline"}
        client.job("start", "suggest", params)
        assert client.wait_for("suggest", params)["state"] == "done"
        client.session.close()  # gunicorn would wait half a minute for the open connection.
