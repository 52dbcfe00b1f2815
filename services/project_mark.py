"""How a project file is told from a workbook, without loading the store that opening one needs."""

MANIFEST = "lagscope.json"
_FIRST_NAME_OFFSET = 30  # The length of a zip entry's fixed header.


def is_project(content: bytes) -> bool:
    """A workbook is a zip too, but only a project file starts with the manifest."""
    return content.startswith(b"PK") and content.startswith(MANIFEST.encode(), _FIRST_NAME_OFFSET)
