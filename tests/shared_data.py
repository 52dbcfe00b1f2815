"""Reference data that may not be redistributed, read from a folder beside the project."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"


def shared_file(name):
    """The path of a file under ../shared, skipping the test where that folder is absent."""
    path = SHARED / name
    if not path.exists():
        pytest.skip(f"../shared/{name} may not be redistributed, and is absent")
    return path
