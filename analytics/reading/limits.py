"""The sizes past which a file is refused."""

MAX_BYTES = 100 * 2**20
MAX_POINTS = 1_000_000
