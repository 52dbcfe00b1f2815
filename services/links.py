"""Links: the settings of an analysis as a readable, versioned query."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import parse_qs, urlencode, urlsplit

from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.settings import FIELDS, Params, Settings, is_repeatable

LINK_VERSION = "1"


def link_path(params: Params, prefix: str = "/", route: str = "") -> str:
    """The path and query that give these settings to a route, by default the page itself.

    Such as /?v=1&data=airline&diff=1. `prefix` is the server's, with both its slashes.
    """
    return f"{prefix}{route}?" + urlencode({"v": LINK_VERSION, **params}, doseq=True, safe="(),:")


def settings_from_query(query: Mapping[str, Any]) -> Settings:
    """Validate a link's parameters, its version first. Without one it is taken as current."""
    params = dict(query)
    version = params.pop("v", LINK_VERSION)
    if version != LINK_VERSION:
        raise InputError(
            f"This link has version '{str(version)[:20]}', and this Lagscope reads version "
            f"{LINK_VERSION}. It is damaged or comes from a newer Lagscope: "
            "ask for it again, or upgrade.",
            actions=[Action("Try it as it is", {"v": None})],
        )
    return Settings.from_params(params)


def settings_from_link(link: str) -> Settings:
    """The settings in a link or its path."""
    return settings_from_query(
        {
            name: values if name in FIELDS and is_repeatable(name) else values[-1]
            for name, values in parse_qs(urlsplit(link).query).items()
        }
    )
