from urllib.parse import urlsplit

import pytest
import requests

from analytics.settings.comparison import MAX_PINNED, MAX_TRIED
from services.links import link_path
from tests.browser.server import Server
from tests.services.uploads import monthly_csv
from tests.team.services import Nginx

pytestmark = pytest.mark.team

TOKEN = "a-long-random-secret"
VARIABLES = {
    "LAGSCOPE_PREFIX": "/lagscope",
    "LAGSCOPE_ALLOWED_HOSTS": "tools.example.com",
    "LAGSCOPE_TOKEN": TOKEN,
}


@pytest.mark.parametrize("processes", ["1", "2"], ids=["waitress", "gunicorn"])
def test_the_longest_links_pass_and_no_log_holds_their_data(tmp_path, processes):
    server = Server(tmp_path, LAGSCOPE_PROCESSES=processes, **VARIABLES)
    with Nginx(server.port) as nginx, requests.Session() as browser:
        browser.trust_env, browser.verify = False, str(nginx.certificate)
        with server:
            params = browser.post(
                f"{nginx.url}/lagscope/upload",
                data=monthly_csv(),
                headers={"Authorization": f"Bearer {TOKEN}"},
            ).json()["params"]
            entry = "(0,1,1);column=".ljust(500, "é")
            params |= {"compare": [entry] * MAX_PINNED, "tried": [entry] * MAX_TRIED}
            link = nginx.url + link_path(params, "/lagscope/")
            query, browser.headers["Referer"] = urlsplit(link).query, link
            assert len(link) > 50_000

            signed_in = browser.post(link, data={"token": TOKEN})
            assert (signed_in.status_code, signed_in.url) == (200, link)
            assert browser.get(f"{nginx.url}/lagscope/project?{query}").content[:2] == b"PK"
            for path, status in [(f"/lagscope?{query}", 301), ("/favicon.ico", 404)]:
                assert browser.get(nginx.url + path, allow_redirects=False).status_code == status
            assert browser.get(link + "x" * 10_000, headers={"Referer": None}).status_code == 414
        assert browser.get(link).status_code == 502
        nginx.stop()
        assert "GET /lagscope/project 200" in nginx.logs()
        assert params["data"] not in nginx.logs()
