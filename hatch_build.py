"""Builds a wheel that holds the package `lagscope` alone.

The checkout's other top-level names are common ones, which would clash with a user's own modules.
So the wheel has them under `lagscope._private`, with every import of them rewritten. For that to
work, the source imports them only as `from NAME… import …`, and derives any string that names one.
"""

import ast
import shutil
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

MOVED = ("analytics", "app", "assets", "cli", "components", "services")
HOME = "lagscope._private"


def rewritten(source: str, file: str = "<source>") -> str:
    """Point the imports of the moved names to their home. Every line keeps its number."""
    lines = source.split("\n")
    for node in ast.walk(ast.parse(source, file)):
        if isinstance(node, ast.Import) and any(_is_moved(one.name) for one in node.names):
            raise ValueError(f"{file}, line {node.lineno}: write this as `from … import …`.")
        if isinstance(node, ast.ImportFrom) and not node.level and _is_moved(node.module or ""):
            at = node.lineno - 1
            lines[at] = lines[at].replace(f"from {node.module} ", f"from {HOME}.{node.module} ", 1)
    return "\n".join(lines)


def _is_moved(module: str) -> bool:
    return module.partition(".")[0] in MOVED


class OneName(BuildHookInterface):
    """Lays the package out in a temporary folder. An editable install uses the checkout."""

    _folder: Path | None = None

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        self._folder = Path(mkdtemp(prefix="lagscope-wheel-"))
        root, private = Path(self.root), self._folder.joinpath(*HOME.split("."))
        places = {"lagscope": private.parent} | {name: private / name for name in MOVED}
        for name, place in places.items():
            if (root / name).is_dir():
                shutil.copytree(root / name, place, ignore=shutil.ignore_patterns("__pycache__"))
            else:
                shutil.copy(root / f"{name}.py", place.with_suffix(".py"))
        (private / "__init__.py").write_text('"""Not for import: see docs/python.md."""\n')
        for file in self._folder.rglob("*.py"):
            text = rewritten(file.read_text("utf-8"), str(file.relative_to(self._folder)))
            file.write_text(text, "utf-8", newline="\n")
        build_data["force_include"][str(private.parent)] = "lagscope"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self._folder:
            shutil.rmtree(self._folder)
