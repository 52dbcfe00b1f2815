import pytest

from tests.browser.server import Server
from tests.browser.test_reading import upload
from tests.services.uploads import monthly_csv


@pytest.fixture(scope="module")
def elsewhere(tmp_path_factory):
    """Another Lagscope, behind a token and under a prefix."""
    variables = {"LAGSCOPE_TOKEN": "a-long-enough-secret", "LAGSCOPE_PREFIX": "/tools/lag"}
    with Server(tmp_path_factory.mktemp("elsewhere"), **variables) as running:
        yield running


def sign_in(page):
    page.driver.get(f"{page.url}/tools/lag/")
    page.find("#token").send_keys("a-long-enough-secret\n")
    page.find("#drop-zone")
    assert all("401" in message for message in page.console())


def test_a_portable_link_and_a_project_open_on_another_lagscope(
    page, new_page, elsewhere, tmp_path
):
    upload(page, tmp_path, monthly_csv(2000))
    page.tab("Fit")
    page.enter("model", "(1,1,0)")
    equation = page.text(".equation")
    page.press("Share link")
    portable = page.find('[aria-label="Portable link"]').get_property("value")
    page.press("Save a project file")
    project = page.downloaded("*.lagscope")

    other = new_page(elsewhere)
    sign_in(other)
    other.driver.get("about:blank")
    other.driver.get(portable.replace(page.url, f"{elsewhere.url}/tools/lag"))
    other.wait_for_text(equation, ".equation")
    other.press("Lagscope")
    other.upload(project)
    assert other.text(".equation") == equation
    other.tab("Identify", "Suggestions")
    other.wait_for_text("Compare these")


def test_recent_analyses_are_ones_own_and_a_deleted_link_says_so(page, new_page, server, tmp_path):
    upload(page, tmp_path, monthly_csv(), "secret.csv")
    link = page.link
    page.press("Recent")
    page.press("Name", "#recent")
    page.find("dialog.question input").send_keys("Spring study\n")
    page.wait_for_text("Spring study", "#recent")

    other = new_page(server)
    other.open()
    other.press("Recent")
    assert "Nothing yet" in other.text("#recent")
    other.visit(link)
    other.choose("diff", "1")
    assert other.link != link == page.link

    page.press("Delete", "#recent")
    page.press("Delete", "dialog.question")
    page.wait_for_text("Nothing yet", "#recent")
    other.visit(link)
    assert "was deleted on" in other.text()


def test_a_recent_analysis_and_a_project_open_with_the_settings_they_had(page, tmp_path):
    upload(page, tmp_path, monthly_csv(120), "kept.csv")
    page.tab("Fit")
    page.enter("model", "(0,1,1)(0,1,1)[12]")
    settings = page.params
    page.press("Share link")
    page.press("Save a project file")
    project = page.downloaded("*.lagscope")
    page.press("Close", "#share")

    page.press("Lagscope")
    page.press("Recent")
    page.press("kept.csv", "#recent")
    assert page.params == settings

    page.press("Lagscope")
    page.upload(project)
    assert page.params | {"data": settings["data"]} == settings
