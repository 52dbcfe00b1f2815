import os
from contextlib import closing
from pathlib import Path

from pytest import approx

from services.config import Config
from services.links import settings_from_link
from services.workspace import Workspace


def test_the_link_opens_the_same_fit_from_the_store(lagscope):
    options = ("--transform", "log", "--model", "(0,1,1)(0,1,1)[12]")
    path = lagscope("link", "airline.csv", *options, "--json").json["path"]
    assert path.startswith("/?v=1&data=")
    Path("airline.csv").unlink()
    settings = settings_from_link(path)
    assert settings.navigation.tab == "fit"
    with closing(Workspace(Config())) as workspace:
        assert workspace.analysis(settings).fit.loglik == approx(244.696, abs=1e-3)


def test_nothing_is_stored_for_settings_that_cannot_work(lagscope):
    lagscope("link", "airline.csv", "--model", "(0,1").refused("--model")
    assert not Path(os.environ["LAGSCOPE_HOME"]).exists()
