"""The tables as they are today. A change here needs a migration in migrations/versions/."""

from sqlalchemy import (
    JSON,
    BigInteger,
    Column,
    Double,
    ForeignKey,
    Integer,
    LargeBinary,
    MetaData,
    String,
    Table,
    Text,
)

REVISION = "2"

metadata = MetaData()

# Times are seconds since 1970. An owner is a digest that stands for one browser or proxy user.
# The `data` of a job or a result is its dataset's id, and after a space that of any that it quotes.

datasets = Table(
    "datasets",
    metadata,
    Column("id", String(32), primary_key=True),
    Column("name", Text, nullable=False),
    Column("owner", String(64), index=True),
    Column("stored_bytes", BigInteger, nullable=False),
    Column("created", Double, nullable=False),
    # The row outlives its data, so that a link can say what became of it.
    Column("deleted", Double),
)

files = Table(
    "files",
    metadata,
    Column("data", ForeignKey("datasets.id"), primary_key=True),
    Column("content", LargeBinary, nullable=False),
)

readings = Table(
    "readings",
    metadata,
    Column("data", ForeignKey("datasets.id"), primary_key=True),
    Column("key", String(64), primary_key=True),
    Column("content", LargeBinary, nullable=False),
)

recents = Table(
    "recents",
    metadata,
    Column("owner", String(64), primary_key=True),
    Column("key", String(64), primary_key=True),
    Column("data", Text, nullable=False, index=True),
    Column("title", Text),
    Column("params", JSON, nullable=False),
    Column("updated", Double, nullable=False),
)

jobs = Table(
    "jobs",
    metadata,
    Column("id", String(32), primary_key=True),
    Column("key", String(64), index=True),
    Column("parent", String(32), index=True),
    Column("position", Integer, nullable=False),
    Column("owner", String(64)),
    Column("data", Text, index=True),
    Column("task", String(32), nullable=False),
    Column("params", JSON, nullable=False),
    Column("label", Text),
    Column("state", String(16), nullable=False, index=True),
    Column("done", Integer, nullable=False),
    Column("total", Integer, nullable=False),
    Column("created", Double, nullable=False),
    Column("heartbeat", Double, nullable=False),
    Column("outcome", Text),
    # A job that nobody asked for by name is dropped at this time, unless someone watches it.
    Column("wanted_until", Double),
)

results = Table(
    "results",
    metadata,
    Column("key", String(64), primary_key=True),
    Column("data", Text, index=True),
    Column("created", Double, nullable=False),
    Column("size", BigInteger, nullable=False),
    Column("content", LargeBinary, nullable=False),
)
