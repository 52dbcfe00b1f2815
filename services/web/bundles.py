"""The page's own scripts as one file, and its styles as another, since each request takes time."""

import hashlib
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from flask import Flask


@dataclass(frozen=True)
class Bundle:
    path: str
    content: bytes

    @classmethod
    def of(cls, folder: Path, suffix: str, prefix: str) -> Self:
        """Join a folder's files of one kind, in order of name. Hidden ones are editors' litter."""
        files = sorted(folder.glob(f"[!.]*.{suffix}"), key=lambda file: file.name)
        return cls(f"{prefix}assets/lagscope.{suffix}", b"\n".join(map(Path.read_bytes, files)))

    @property
    def address(self) -> str:
        """The path with a hash of the content, so that a browser may keep the file for good."""
        return f"{self.path}?m={hashlib.sha256(self.content).hexdigest()[:16]}"

    def install(self, server: Flask) -> None:
        server.add_url_rule(self.path, self.path, lambda: self.content)
