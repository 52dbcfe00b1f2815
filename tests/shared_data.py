"""Reference data that may not be redistributed, read from a folder beside the project."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
DATA = ROOT / "tests/data"
_WITHHELD_INPUTS = ("airmiles", "ozone", "pinkham", "sales_lead", "variety_stores")


def shared_file(name):
    """The path of a file under ../shared, skipping the test where that folder is absent."""
    path = SHARED / name
    if not path.exists():
        pytest.skip(f"../shared/{name} may not be redistributed, and is absent")
    return path


def input_table(name):
    """The bytes of a table with inputs: a published one, or one that is simulated to be like it."""
    if name in _WITHHELD_INPUTS:
        return shared_file(f"data/inputs/{name}.csv").read_bytes()
    return (DATA / f"simulated/{name}.csv").read_bytes()
