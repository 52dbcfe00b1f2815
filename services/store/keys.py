"""Short, stable names for values, under which they are stored."""

import hashlib
import json
from typing import Any


def digest(value: Any) -> str:
    """A key for any JSON value. Pinned readings are found by it, so it must never change."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()
