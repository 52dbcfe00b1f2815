import gc
import os
import sys

import pytest
from threadpoolctl import threadpool_limits

# The tests start hundreds of processes, each of which would otherwise compile its imports afresh.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False

# A worker takes seconds to start. The tests that need several ask for them.
os.environ["LAGSCOPE_WORKERS"] = "1"

SLOWEST_FIRST = ("tests/browser/test_finish", "tests/browser", "tests/team", "tests/test_install")


def pytest_collection_modifyitems(items):
    """Start the slow files first, so that the quick ones even out the workers' loads at the end."""
    items.sort(key=lambda item: [not item.nodeid.startswith(one) for one in SLOWEST_FIRST])


@pytest.fixture(scope="session", autouse=True)
def one_blas_thread():
    gc.freeze()  # What collection imported lives to the end, and need not be searched for garbage.
    with threadpool_limits(1):
        yield


@pytest.fixture(autouse=True)
def private_home(tmp_path, monkeypatch):
    """No test touches the real data folder."""
    monkeypatch.setenv("LAGSCOPE_HOME", str(tmp_path / "home"))
