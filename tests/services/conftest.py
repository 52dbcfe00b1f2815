import pytest

from services.config import Config
from services.workspace import Workspace


@pytest.fixture
def open_workspace():
    """Each call is like one more server process on the same store."""
    opened = []

    def open_one(**values):
        opened.append(Workspace(Config(**values)))
        return opened[-1]

    yield open_one
    for workspace in opened:
        workspace.close()


@pytest.fixture
def workspace(open_workspace):
    return open_workspace()
