import io
import json
import zipfile

import numpy as np
import pytest

from analytics.core.errors import InputError
from analytics.settings import Settings
from services import library
from services.sharing import project, receive
from tests.services.uploads import monthly_csv, upload

CONTENT = monthly_csv(columns=("price", "sales"))


@pytest.fixture
def sent(workspace):
    return upload(workspace, CONTENT, column="sales", regressor=["price"], diff=1)


@pytest.fixture
def packed(workspace, sent):
    return project.pack(workspace, sent)


def rewritten(packed, changes, method=zipfile.ZIP_DEFLATED):
    source, result = zipfile.ZipFile(io.BytesIO(packed)), io.BytesIO()
    with zipfile.ZipFile(result, "w", method) as archive:
        for name, content in ({n: source.read(n) for n in source.namelist()} | changes).items():
            archive.writestr(name, content)
    return result.getvalue()


def test_a_project_opens_whole_on_another_lagscope_without_its_reader(
    workspace, sent, packed, open_workspace, tmp_path, monkeypatch
):
    monkeypatch.delattr(library, "read")
    elsewhere = open_workspace(home=tmp_path / "elsewhere")
    opened = Settings.from_params(receive(elsewhere, packed, "any name"))
    assert opened.changed({"data": sent.source.data}) == sent
    before, after = workspace.analysis(sent).reading, elsewhere.analysis(opened).reading
    assert after.to_bytes() == before.to_bytes()
    with elsewhere.opened(opened.source.data) as content:
        assert content == CONTENT


def test_a_project_does_not_give_away_the_link(sent, packed):
    assert sent.source.data.encode() not in zipfile.ZipFile(io.BytesIO(packed)).read(
        project.MANIFEST
    )


def test_unpacking_is_bounded(packed, monkeypatch):
    monkeypatch.setattr(project, "MAX_BYTES", 100_000)
    with pytest.raises(InputError, match="unpacks to more"):
        project.unpack(rewritten(packed, {"data": bytes(100_001)}))
    with pytest.raises(InputError, match="damaged"):
        project.unpack(rewritten(packed, {}, zipfile.ZIP_BZIP2))
    with pytest.raises(InputError, match="damaged"):
        project.unpack(rewritten(packed, {str(n): b"" for n in range(project.MAX_ENTRIES)}))


def test_a_later_version_asks_for_an_upgrade(packed):
    with pytest.raises(InputError, match="newer Lagscope"):
        project.unpack(rewritten(packed, {project.MANIFEST: json.dumps({"version": 2})}))


def test_damage_gives_an_error_or_the_right_data(packed):
    rng = np.random.default_rng(3)
    with pytest.raises(InputError, match="damaged"):
        project.unpack(packed[:-30])
    refused = 0
    for position in range(len(packed)):
        damaged = bytearray(packed)
        damaged[position] ^= int(rng.integers(1, 256))
        try:
            assert project.unpack(bytes(damaged)).content == CONTENT
        except InputError:
            refused += 1
    assert refused > len(packed) / 2
