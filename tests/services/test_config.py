from pathlib import Path

import pytest

from analytics.core.errors import InputError
from services.config import Config


def test_the_default_is_a_personal_server_on_loopback(tmp_path):
    config = Config()
    assert (config.host, config.prefix, config.home) == ("127.0.0.1", "/", tmp_path / "home")
    assert config.personal


@pytest.mark.parametrize("given", ["tools/lagscope", "/tools/lagscope", "//tools/lagscope/"])
def test_a_prefix_stands_between_slashes(given):
    assert Config(prefix=given).prefix == "/tools/lagscope/"


def test_lists_are_read_from_the_environment(monkeypatch):
    monkeypatch.setenv("LAGSCOPE_ALLOWED_HOSTS", "Stats.example, lag.example")
    monkeypatch.setenv("LAGSCOPE_TRUSTED_PROXIES", "127.0.0.2,127.1.0.0/16")
    config = Config()
    assert config.allowed_hosts == ("stats.example", "lag.example")
    assert list(map(str, config.trusted_proxies)) == ["127.0.0.2/32", "127.1.0.0/16"]
    assert not config.personal


@pytest.mark.parametrize(
    ("name", "value"),
    [("TOKEN", "hunter2"), ("PORT", "eighty"), ("PREFIX", "/a/../b"), ("WORKERS", "-3")],
)
def test_a_bad_variable_is_named_but_not_quoted(monkeypatch, name, value):
    monkeypatch.setenv(f"LAGSCOPE_{name}", value)
    with pytest.raises(InputError, match=f"LAGSCOPE_{name}") as caught:
        Config()
    assert value not in str(caught.value)


def test_celery_needs_a_shared_database():
    with pytest.raises(InputError, match="LAGSCOPE_DATABASE_URL"):
        Config(broker_url="redis://127.0.0.1/0")


def test_changes_keep_the_other_fields():
    config = Config(token="t" * 16, port=1234).changed(host="::1", port=None)
    assert (config.host, config.port, config.token.get_secret_value()) == ("::1", 1234, "t" * 16)
    assert "t" * 16 not in repr(config)


def test_every_variable_is_documented():
    manual = (Path(__file__).parents[2] / "docs/deployment.md").read_text()
    assert [
        name for name in Config.model_fields if f"`LAGSCOPE_{name.upper()}`" not in manual
    ] == []
