import pytest


@pytest.mark.parametrize(
    ("content", "words"),
    [(b"", "empty"), (b"a,b\nx,y\nz,w\n", "only text"), (b"%PDF-1.4", "a PDF")],
)
def test_a_bad_file_is_refused_and_the_analysis_stays(page, tmp_path, content, words):
    file = tmp_path / "bad.csv"
    file.write_bytes(content)
    page.open(data="airline", diff=1)
    page.upload(file)
    assert words in page.text("#status")
    assert page.params == {"v": "1", "data": "airline", "diff": "1"}
    assert page.all(".js-plotly-plot")
    assert all("400" in message for message in page.console())


@pytest.mark.parametrize(
    ("params", "words", "control"),
    [
        ({"data": "sunspots", "transform": "log"}, "needs values above zero", "transform"),
        ({"data": "airline", "lags": 200}, "Too few points for 200 lags", "lags"),
        ({"data": "airline", "tab": "fit", "model": "(1,1"}, "(1,1", "model"),
        ({"data": "airline", "start": "soon"}, "not a point in this series", "start"),
    ],
)
def test_a_bad_setting_is_explained_beside_its_control(page, params, words, control):
    page.open(**params)
    assert words in page.control(control).find_element("css selector", ".control-problem").text


def test_a_remedy_takes_one_click(page):
    page.open(data="sunspots", transform="log", diff=1)
    page.press("Use the square root")
    assert "√(sunspots)" in page.text()
    assert page.params["diff"] == "1"


def test_a_constant_series_is_shown_and_explained(page, tmp_path):
    file = tmp_path / "flat.csv"
    file.write_text("x\n" + "5\n" * 40)
    page.open()
    page.upload(file)
    assert "constant" in page.text()
    assert page.traces("Working series")[0]["y"] == [5] * 40


@pytest.mark.parametrize(
    ("params", "words"),
    [
        ({"data": "0" * 32}, "not on this Lagscope"),
        ({"data": "airline", "v": 9}, "version '9'"),
        ({"data": "airline", "dif": 1}, "no setting called 'dif'"),
        ({"data": "airline", "diff": "x"}, "cannot be 'x'"),
        ({"data": "airline", "tab": "nowhere"}, "tab that does not exist"),
    ],
)
def test_a_damaged_link_is_explained(page, params, words):
    page.open(**params)
    assert words in page.text()


def test_a_link_cut_short_in_its_model_says_so_on_identify(page):
    page.visit(f"{page.url}/?v=1&data=airline&transform=log&model=(0,1,1)(0,1")
    assert "lacks a ')'" in page.text(".notice")
    assert "cut short: ask for it again" in page.text(".notice")
    assert page.traces("Correlograms")
    page.press("Clear the model", ".notice")
    assert (page.text(".notice"), page.params.get("model")) == ("", None)
    page.open(data="airline", model="(0,1,1)(0,1,1)")
    assert page.text(".notice") == ""
