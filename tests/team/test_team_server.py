import json
import signal
import socket
import uuid
from urllib.parse import urlsplit

import pytest

from analytics.settings import Settings
from services.batch import run_batch
from services.config import Config
from tests.browser.page import Page
from tests.browser.server import Server
from tests.client import Client
from tests.services.uploads import monthly_csv
from tests.team.services import Worker

pytestmark = pytest.mark.team


@pytest.fixture(scope="module")
def worker(variables):
    with Worker(LAGSCOPE_WORKERS="2", **variables) as running:
        yield running


@pytest.fixture(scope="module")
def plain(variables, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("plain"), **variables) as running:
        yield running


@pytest.fixture(scope="module")
def several(variables, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("several"), LAGSCOPE_PROCESSES="2", **variables) as running:
        yield running


def test_a_link_made_through_one_process_opens_through_another(plain, several):
    params = Client(plain.url).upload(monthly_csv()) | {"model": "(1,0,0)"}
    expected = Client(plain.url).panel("estimates", params)
    assert "ar1" in expected
    assert [Client(several.url).panel("estimates", params) for _ in range(6)] == [expected] * 6
    assert not list(several.home.glob("*.sqlite"))
    assert params["data"] not in several.log.read_text()


def test_a_server_killed_during_an_upload_loses_nothing_acknowledged(plain, postgres):
    client = Client(plain.url)
    params = client.upload(monthly_csv(seed=1))
    before, count = client.panel("identify", params), postgres.execute("SELECT FROM datasets")
    with socket.create_connection(("127.0.0.1", plain.port)) as halfway:
        head = f"POST /upload HTTP/1.1\r\nHost: {urlsplit(plain.url).netloc}\r\n"
        halfway.sendall(f"{head}Content-Length: 9000000\r\n\r\n".encode() + b"1\n2\n" * 500_000)
        plain.process.send_signal(signal.SIGKILL)
        plain.process.wait()
    plain.start()
    assert client.panel("identify", params) == before
    assert postgres.execute("SELECT FROM datasets") == count


def test_the_page_explains_a_killed_worker_and_recovers(several, worker, tmp_path):
    params = Client(several.url).upload(monthly_csv(240, seed=2))
    with Page(several.url, tmp_path) as page:
        page.open(**params, tab="backtest")
        page.press("Run the backtest")  # A search starts unasked, and may end before it is seen.
        page.wait_for_text("done", ".job-words")
        worker.kill()
        page.wait_for_text("The worker stopped before it finished")
        worker.start()
        page.press("Run the backtest", ".job")
        page.wait_for_text("20 origins")
        assert page.console() == []


def test_a_batch_gives_the_same_results_on_celery_as_locally(postgres, broker, worker):
    content = monthly_csv(columns=("a", "b", "c")) + b"2005-01-01,1,1,-1\n"
    settings = Settings.from_params({"transform": "log"})
    team = Config(database_url=postgres.url, broker_url=broker.url)
    local, celery = (
        [row.record() for row in run_batch(config, content, settings)]
        for config in (Config(), team)
    )
    assert json.dumps(local) == json.dumps(celery)
    assert [bool(record["fallback"]) for record in celery] == [False, False, True]
    assert postgres.execute("SELECT FROM datasets WHERE name = 'batch'") == "SELECT 0"


def test_a_full_disk_is_explained(plain, postgres):
    """A trigger raises the error that PostgreSQL gives when its disk is full."""
    client, name = Client(plain.url), f"full_{uuid.uuid4().hex}"
    earlier, count = client.upload(monthly_csv(seed=4)), postgres.execute("SELECT FROM datasets")
    postgres.execute(
        f"CREATE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql "
        "AS 'BEGIN RAISE disk_full; END';"
        f"CREATE TRIGGER {name} BEFORE INSERT ON files EXECUTE FUNCTION {name}()"
    )
    refused = client.post("upload", data=monthly_csv())
    postgres.execute(f"DROP FUNCTION {name} CASCADE")
    assert (refused.status_code, "is full" in refused.json()["error"]) == (503, True)
    assert postgres.execute("SELECT FROM datasets") == count
    assert "ACF" in client.panel("identify", earlier)


def test_a_lost_database_is_explained_and_the_server_recovers(plain, postgres):
    client = Client(plain.url)
    params = client.upload(monthly_csv(seed=5))
    postgres.stop()
    try:
        assert "cannot reach its database" in client.panel("identify", params)
        assert client.session.get(f"{plain.url}/healthz").status_code == 503
    finally:
        postgres.start()
    assert "ACF" in client.panel("identify", params)
