"""The file that `--output` names: checked before the work, and replaced only by a whole result."""

import errno
import os
import secrets
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile
from typing import Self

from analytics.core.errors import InputError


@dataclass(frozen=True)
class Destination:
    name: str

    @classmethod
    def checked(cls, name: str, source: str) -> Self:
        """Make a destination, refusing a path that cannot be written or is the command's FILE."""
        destination, path = cls(name), Path(name)
        if name in ("", "-"):
            raise InputError("--output takes the name of a file. Give one.")
        with destination._explained():
            if _is_the_source(path, source):
                raise InputError("That would overwrite the data. Give another --output.")
            if path.is_dir() or name.endswith(("/", os.sep)):
                raise OSError(errno.EISDIR, "It is a folder")
            if path.exists() and not os.access(path, os.W_OK):
                raise OSError(errno.EACCES, os.strerror(errno.EACCES))
            if not destination._is_a_stream:
                TemporaryFile(dir=path.resolve().parent).close()
        return destination

    def write(self, pieces: Iterable[str]) -> None:
        with self._explained():
            if self._is_a_stream:
                return _fill(Path(self.name), pieces)
            path = Path(self.name).resolve()
            draft = path.with_name(f".lagscope-{secrets.token_hex(8)}")
            try:
                _fill(draft, pieces)
                if path.exists():
                    shutil.copymode(path, draft)
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)

    @property
    def _is_a_stream(self) -> bool:
        """Whether it is a pipe or a device, which must be written to and not replaced."""
        return Path(self.name).exists() and not Path(self.name).is_file()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(
                f"Cannot write '{self.name}': {error.strerror}. Give another --output."
            ) from None


def _is_the_source(path: Path, source: str) -> bool:
    with suppress(OSError):
        read = os.fstat(sys.stdin.fileno()) if source == "-" else Path(source).stat()
        return os.path.samestat(read, path.stat())
    return False


def _fill(path: Path, pieces: Iterable[str]) -> None:
    with path.open("w", encoding="utf-8", errors="replace", newline="") as stream:
        stream.writelines(pieces)
