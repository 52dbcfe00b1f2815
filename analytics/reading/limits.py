"""The sizes past which a file is refused."""

from analytics.core.errors import InputError
from analytics.core.origin import origin

# These bound the memory and time that one file can take. docs/file-formats.md lists them.
MAX_BYTES = 100 * 2**20
MAX_POINTS = 1_000_000
MAX_ROWS = 5_000_000
MAX_COLUMNS = 20_000
MAX_CELLS = 40_000_000
MAX_UNPACKED_BYTES = 250 * 2**20
MAX_SHEET_CELLS = 10_000_000
MAX_JSON_VALUES = 10_000_000
MAX_JSON_DEPTH = 50


def check_count(count: int, limit: int, things: str) -> None:
    """Refuse a file with too many rows, columns or cells."""
    if count > limit:
        raise InputError(
            f"The {origin()} has {count:,} {things}, and the limit is {limit:,}. "
            "Save the part that you need as a smaller file."
        )


def check_size(size: int, limit: int = MAX_BYTES, subject: str = "The file is") -> None:
    """Refuse too many bytes."""
    if size > limit:
        raise InputError(
            f"{subject} more than the limit of {limit // 2**20} MB. "
            "Save the rows and columns that you need as a smaller CSV file."
        )
