"""Project files: a zip of the original file, its pinned readings and the settings."""

import io
import zipfile
import zlib
from typing import Annotated

from pydantic import BaseModel, Field, StringConstraints

from analytics.core.errors import InputError
from analytics.reading import Reading
from analytics.reading.limits import MAX_BYTES
from analytics.settings import Params, Settings
from services.library import Library, pin_key
from services.project_mark import MANIFEST
from services.sharing.parcel import Parcel, check_reading
from services.sharing.travelling import without

VERSION = 1
SUFFIX = ".lagscope"
# Bounds on what is unpacked, since a project file may come from anyone. Lagscope's own have at most
# four entries.
MAX_MANIFEST_BYTES = 500_000
MAX_READINGS_BYTES = 200_000_000
MAX_ENTRIES = 1000

DAMAGED = "This project file is damaged or incomplete. Ask for it to be saved and sent again."


class _Version(BaseModel):
    version: int


class _Manifest(_Version):
    name: str
    settings: Params
    readings: list[Annotated[str, StringConstraints(pattern="^[0-9a-f]{64}$")]] = Field(
        max_length=2
    )


def pack(library: Library, settings: Settings) -> bytes:
    """The project file of an analysis."""
    dataset = library.dataset(settings.source.data)
    try:
        pins = {
            pin_key(settings.reading, regressors): library.reading(settings, regressors).to_bytes()
            for regressors in dict.fromkeys([(), settings.inputs.columns])
        }
    except InputError as error:
        if error.setting != "where":  # A batch of a panel needs no series to be open.
            raise
        pins = {}
    params = without(settings, ("data", "earlier")).to_params()
    manifest = _Manifest(version=VERSION, name=dataset.name, settings=params, readings=list(pins))
    packed = io.BytesIO()
    with (
        library.opened(dataset.id) as content,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        archive.writestr(MANIFEST, manifest.model_dump_json(indent=2))
        archive.writestr("data", content)
        for key, pin in pins.items():
            archive.writestr(f"readings/{key}", pin)
    return packed.getvalue()


def unpack(content: bytes) -> Parcel:
    """Unpack a project file. Nothing is written to a path, or inflated past its limit."""
    try:
        # ZipFile lists every entry as it opens, at many times the entry's size in memory.
        if content.count(b"PK\x01\x02") > MAX_ENTRIES:
            raise ValueError("too many entries")
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            manifest = _manifest(_entry(archive, MANIFEST, MAX_MANIFEST_BYTES))
            data = _entry(archive, "data", MAX_BYTES)
            pins: dict[str, bytes] = {}
            for key in manifest.readings:
                room = MAX_READINGS_BYTES - sum(map(len, pins.values()))
                pins[key] = _entry(archive, f"readings/{key}", room)
                check_reading(Reading.from_bytes(pins[key]))
    except InputError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        KeyError,
        OverflowError,
        RuntimeError,
        ValueError,
    ):
        raise InputError(DAMAGED) from None
    return Parcel(manifest.name, data, pins, Settings.from_params(manifest.settings))


def _manifest(text: bytes) -> _Manifest:
    if _Version.model_validate_json(text).version != VERSION:
        raise InputError("This project file comes from a newer Lagscope. Upgrade to open it.")
    return _Manifest.model_validate_json(text)


def _entry(archive: zipfile.ZipFile, name: str, limit: int) -> bytes:
    entry = archive.getinfo(name)
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("only deflate can be inflated a bounded amount at a time")
    if entry.file_size > limit:
        raise InputError(
            "This project file unpacks to more than Lagscope would ever save, so it was not "
            "opened. Ask for it to be saved again."
        )
    with archive.open(entry) as stream:
        return stream.read(entry.file_size + 1)
