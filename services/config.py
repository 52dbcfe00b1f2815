"""How this installation runs, from LAGSCOPE_* environment variables."""

import ipaddress
import re
from pathlib import Path
from typing import Annotated, Any, Self

from platformdirs import user_data_path
from pydantic import Field, IPvAnyNetwork, SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from analytics.core.errors import InputError

MIN_TOKEN_LENGTH = 16
INSTALL_TEAM = "Run pip install '.[team]' in Lagscope's folder"
LOOPBACK = (ipaddress.ip_network("127.0.0.0/8"), ipaddress.ip_network("::1/128"))


class Config(BaseSettings):
    """The installation's configuration.

    The defaults suit one analyst on a laptop. docs/deployment.md describes each field.
    """

    model_config = SettingsConfigDict(env_prefix="LAGSCOPE_", env_ignore_empty=True, frozen=True)

    home: Path = Field(default_factory=lambda: user_data_path("lagscope", appauthor=False))
    database_url: SecretStr | None = None
    broker_url: SecretStr | None = None
    host: str = "127.0.0.1"
    port: int | None = Field(None, ge=0, le=65535)
    prefix: str = "/"
    allowed_hosts: Annotated[tuple[str, ...], NoDecode] = ()
    token: SecretStr | None = None
    user_header: str | None = Field(None, pattern=r"^[A-Za-z0-9-]+$")
    trusted_proxies: Annotated[tuple[IPvAnyNetwork, ...], NoDecode] = LOOPBACK
    open: bool = False
    processes: int = Field(1, ge=1, le=64)
    workers: int = Field(2, ge=1, le=64)
    storage_mb: int = Field(10_000, ge=1)
    job_seconds: int = Field(600, ge=1)

    def __init__(self, **values: Any) -> None:
        try:
            super().__init__(**values)
        except ValidationError as error:
            problem = error.errors()[0]
            reason = problem["msg"].removeprefix("Value error, ").replace("Input s", "it s")
            variable = f"LAGSCOPE_{str(problem['loc'][0]).upper()}"
            raise InputError(f"{variable} cannot be used: {reason}.") from None
        if self.broker_url and not self.database_url:
            raise InputError(
                "Celery's workers reach the data through a shared database. "
                "Set LAGSCOPE_DATABASE_URL too, or unset LAGSCOPE_BROKER_URL."
            )

    @field_validator("home")
    @classmethod
    def _absolute(cls, home: Path) -> Path:
        return home.expanduser().absolute()

    @field_validator("allowed_hosts", "trusted_proxies", mode="before")
    @classmethod
    def _listed(cls, value: Any) -> Any:
        return value.lower().replace(",", " ").split() if isinstance(value, str) else value

    @field_validator("prefix")
    @classmethod
    def _between_slashes(cls, prefix: str) -> str:
        parts = [part for part in prefix.split("/") if part]
        if not all(re.fullmatch(r"\w[\w.~-]*", part, re.ASCII) for part in parts):
            raise ValueError("it should be a path of letters and digits, such as /lagscope/")
        return "/".join(["", *parts, ""])

    @field_validator("token")
    @classmethod
    def _unguessable(cls, token: SecretStr | None) -> SecretStr | None:
        if token is not None and len(token) < MIN_TOKEN_LENGTH:
            raise ValueError(f"it should have at least {MIN_TOKEN_LENGTH} characters")
        return token

    def changed(self, **values: Any) -> Self:
        """This configuration with some fields replaced. None leaves a field as it is."""
        given = {name: value for name, value in values.items() if value is not None}
        return type(self)(**{**dict(self), **given})

    @property
    def guarded(self) -> bool:
        """Whether visitors must show a token, or be named by a proxy."""
        return bool(self.token or self.user_header)

    @property
    def on_loopback(self) -> bool:
        """Whether the server listens to this computer alone."""
        return is_loopback(self.host)

    @property
    def personal(self) -> bool:
        """Whether nothing suggests that anyone else reaches this server."""
        return self.on_loopback and not self.guarded and not self.allowed_hosts


def is_loopback(host: str) -> bool:
    """Whether a name or address stands for this computer, seen from itself."""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"
