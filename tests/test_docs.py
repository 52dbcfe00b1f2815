"""The manual's commands run, its links lead somewhere, and it names every option."""

import re
import shlex

import pytest

from analytics.settings import FIELDS, flag
from cli import COMMANDS
from tests.cli.conftest import lagscope  # noqa: F401
from tests.shared_data import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
LINES = [
    line
    for page in PAGES
    for block in re.findall(r"```sh\n(.*?)```", page.read_text("utf-8"), re.S)
    for line in block.replace("\\\n", "").splitlines()
    if line.startswith("lagscope ") and line.split()[1] not in ("serve", "worker")
]


@pytest.mark.parametrize("line", LINES)
def test_a_documented_command_runs(lagscope, line):  # noqa: F811
    if line.split()[1] in ("uploads", "backup"):  # These refuse to run without a store.
        lagscope("link", "airline.csv")
    outcome = lagscope(*shlex.split(line, comments=True)[1:])
    assert outcome.status == 0, outcome.err
    assert outcome.out


def test_every_command_has_an_example():
    assert {line.split()[1] for line in LINES} >= set(COMMANDS) - {"serve", "worker"}


def test_every_setting_is_documented():
    text = "".join(
        (ROOT / "docs" / name).read_text("utf-8") for name in ("command-line.md", "sharing.md")
    )
    assert [
        name for name in FIELDS if f"`{flag(name)}" not in text and f"`{name}`" not in text
    ] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\(([\w./-]+\.\w+)[#)]", page.read_text("utf-8")):
        assert (page.parent / target).exists(), target


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_source_files_named_exist(page):
    folders = "analytics|assets|benchmarks|cli|components|lagscope|services|tests"
    paths = re.findall(rf"`((?:{folders})/[\w./-]*)`", page.read_text("utf-8"))
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_every_data_attribute_is_documented():
    source = "".join(path.read_text("utf-8") for path in (ROOT / "components").rglob("*.py"))
    written = {name.replace("_", "-") for name in re.findall(r"\b(data_\w+)=", source)}
    text = (ROOT / "docs/architecture.md").read_text("utf-8")
    assert written == set(re.findall(r"`(data-[\w-]+)`", text))
