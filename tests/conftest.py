import pytest
from threadpoolctl import threadpool_limits


@pytest.fixture(scope="session", autouse=True)
def one_blas_thread():
    with threadpool_limits(1):
        yield


@pytest.fixture(autouse=True)
def private_home(tmp_path, monkeypatch):
    """No test touches the real data folder."""
    monkeypatch.setenv("LAGSCOPE_HOME", str(tmp_path / "home"))
