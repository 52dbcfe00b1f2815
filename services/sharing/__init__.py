"""Carrying an analysis to another Lagscope: portable links and project files."""

from analytics.reading.limits import MAX_BYTES
from analytics.settings import Params, Settings
from services.library import Library
from services.project_mark import is_project
from services.sharing import portable, project
from services.store.datasets import mark_of

__all__ = ["MAX_UPLOAD_BYTES", "portable", "project", "receive"]

# A project file holds its readings beside a data file that may be at the limit.
MAX_UPLOAD_BYTES = MAX_BYTES + project.MAX_READINGS_BYTES


def receive(
    library: Library,
    content: bytes,
    name: str,
    settings: Settings | None = None,
    owner: str | None = None,
) -> Params:
    """Store a data file, a project file or a portable link's fragment, told apart by content.

    An owner who opens the same project or link again gets the same upload.
    """
    if is_project(content):
        parcel = project.unpack(content)
    elif portable.is_fragment(content):
        parcel = portable.unpack(content)
    else:
        return library.add(content, name, settings, owner)
    chosen = parcel.settings.changed(settings.to_params() if settings else {})
    mark = mark_of(parcel.fingerprint)
    if id := library.store.datasets.reopen(owner, mark):
        return chosen.changed({"data": id}).to_params()
    return library.keep(parcel.content, parcel.name, chosen, owner, {**parcel.pins, mark: b""})
