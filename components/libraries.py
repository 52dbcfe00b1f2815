"""The addresses of the scripts that Dash would fetch only once a component had to wait for them."""

from importlib import import_module
from pathlib import Path

from dash.fingerprint import build_fingerprint

# Graphs and dropdowns share some code with the date picker, and Dash keeps it there.
_CHUNKS = ("datepicker", "dropdown", "graph")


def plotly_address(prefix: str) -> str:
    return _address(prefix, "plotly", "package_data/plotly.min.js")


def chunk_addresses(prefix: str) -> list[str]:
    """List Dash's scripts for graphs and dropdowns, skipping any that this version lacks."""
    paths = [f"dcc/async-{name}.js" for name in _CHUNKS]
    return [_address(prefix, "dash", path) for path in paths if _file("dash", path).exists()]


def _address(prefix: str, package: str, path: str) -> str:
    """Give a script's address, with its version, so that a browser need not ask if it changed."""
    version, modified = import_module(package).__version__, _file(package, path).stat().st_mtime
    name = build_fingerprint(path, version, int(modified))
    return f"{prefix}_dash-component-suites/{package}/{name}"


def _file(package: str, path: str) -> Path:
    return Path(import_module(package).__path__[0], path)
