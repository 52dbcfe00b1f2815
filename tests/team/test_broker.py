"""Which Redis is called, and whether it is trusted."""

from contextlib import closing

import pytest
from dash.testing.wait import until
from kombu import pools

from analytics.core.errors import InputError
from services.config import Config
from services.jobs.broker import CeleryWorkers
from tests.team.services import Redis, SecureRedis, Worker

pytestmark = pytest.mark.team


@pytest.fixture(scope="module")
def secure():
    with SecureRedis() as running:
        yield running


def call(postgres, url):
    pools.reset()  # They are shared by all addresses that differ only in their queries.
    with closing(CeleryWorkers(Config(database_url=postgres.url, broker_url=url))) as workers:
        workers.wake()


@pytest.mark.parametrize(
    "address", ["127.0.0.1:{port}/0", "localhost:{port}/0?ssl_ca_certs={issuer}"]
)
def test_an_unknown_issuer_or_another_name_is_refused(postgres, secure, address):
    url = "rediss://" + address.format(port=secure.secure_port, issuer=secure.certificate)
    before = secure.waiting()
    with pytest.raises(InputError, match="cannot verify the certificate"):
        call(postgres, url)
    assert secure.waiting() == before


@pytest.mark.parametrize("query", ["ssl_ca_certs={issuer}", "ssl_cert_reqs=CERT_NONE"])
def test_a_named_issuer_or_a_waiver_is_followed(postgres, secure, query):
    query, before = query.format(issuer=secure.certificate), secure.waiting()
    call(postgres, f"rediss://127.0.0.1:{secure.secure_port}/0?{query}")
    assert secure.waiting() == before + 1


def test_a_mistyped_demand_is_no_waiver(postgres, secure):
    with pytest.raises(InputError, match="should be required or none"):
        call(postgres, f"rediss://127.0.0.1:{secure.secure_port}/0?ssl_cert_reqs=requierd")


def test_another_programs_celery_variables_are_ignored(postgres, broker, variables, monkeypatch):
    with Redis() as other:
        for name in ("BROKER_URL", "BROKER_READ_URL", "BROKER_WRITE_URL", "RESULT_BACKEND"):
            monkeypatch.setenv(f"CELERY_{name}", other.url)
        call(postgres, broker.url)
        assert (broker.waiting(), other.waiting()) == (1, 0)
        with Worker(**variables):
            assert until(lambda: broker.waiting() == 0, timeout=60)
