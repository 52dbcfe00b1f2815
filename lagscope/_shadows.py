"""Lagscope's other packages have common names, so a caller's own modules can hide them."""

import sys
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LIBRARY = ("analytics", "components", "services")
"""What `import lagscope` needs. The dashboard runs in a process that sees no caller's modules."""


def refuse_shadows(names: Iterable[str] = LIBRARY) -> None:
    """Raise ImportError if one of these names leads elsewhere. No module is run to find out."""
    for name in names:
        place = _place_of(name)
        if place and Path(place).resolve() not in (
            ROOT / f"{name}.py",
            ROOT / name / "__init__.py",
        ):
            raise ImportError(
                f"Another module called '{name}' ({place}) hides Lagscope's own, and Python can "
                f"hold only one. Rename it, as to my_{name}, or move it into a package, or keep "
                "its folder out of the working folder and PYTHONPATH. Then start Python again.",
                name=name,
            )


def _place_of(name: str) -> str | None:
    if module := sys.modules.get(name):
        folders = getattr(module, "__path__", ())
        return getattr(module, "__file__", None) or next(iter(folders), "already imported")
    spec = find_spec(name)
    return spec.origin if spec else None
