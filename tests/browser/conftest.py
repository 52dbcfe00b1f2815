from contextlib import ExitStack
from itertools import count

import pytest

from tests.browser.page import Page
from tests.browser.server import Server


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server"), LAGSCOPE_WORKERS="2") as running:
        yield running


@pytest.fixture
def new_page(tmp_path):
    """Opens another browser on a server. Each must end with a clean console and no fault."""
    pages, numbers = [], count()
    with ExitStack() as browsers:

        def open_one(server):
            downloads = tmp_path / f"downloads-{next(numbers)}"
            pages.append(browsers.enter_context(Page(server.url, downloads)))
            return pages[-1]

        yield open_one
        for page in pages:
            assert_clean(page)


@pytest.fixture(scope="session")
def browser(server, tmp_path_factory):
    with Page(server.url, tmp_path_factory.mktemp("downloads")) as opened:
        yield opened


@pytest.fixture
def page(browser, tmp_path):
    browser.start_afresh(tmp_path / "downloads")
    yield browser
    assert_clean(browser)


def assert_clean(page):
    assert page.console() == []
    assert page.all(".fault") == []
