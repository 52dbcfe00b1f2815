import json
from dataclasses import dataclass

import pytest

from cli import main
from services.examples import EXAMPLES


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    def refused(self, *words):
        """Assert that the input was refused cleanly, with a message that has these words."""
        assert (self.status, self.out) == (2, "")
        assert "Traceback" not in self.err
        for word in words:
            assert word in self.err


@pytest.fixture
def lagscope(capfd, tmp_path, monkeypatch):
    """Runs the command in a folder that holds each example as NAME.csv."""
    monkeypatch.chdir(tmp_path)
    for name in ("airline", "caffeine", "recruitment", "gas_furnace", "restaurants"):
        (tmp_path / f"{name}.csv").write_bytes(EXAMPLES[name].content())

    def run(*args):
        with pytest.raises(SystemExit) as leaving:
            main([str(arg) for arg in args])
        return Outcome(leaving.value.code, *capfd.readouterr())

    return run
