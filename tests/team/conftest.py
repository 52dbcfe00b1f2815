import pytest

from tests.cli.conftest import lagscope  # noqa: F401
from tests.team.services import Postgres, Redis


@pytest.fixture(scope="module")
def postgres():
    with Postgres() as running:
        yield running


@pytest.fixture(scope="module")
def broker():
    with Redis() as running:
        yield running


@pytest.fixture(scope="module")
def variables(postgres, broker):
    return {"LAGSCOPE_DATABASE_URL": postgres.url, "LAGSCOPE_BROKER_URL": broker.url}
