"""`lagscope uploads`."""

from __future__ import annotations

from contextlib import closing
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Any

import click

from analytics.core.errors import InputError
from cli.options import json_option
from cli.output import print_blocks, print_json, table

if TYPE_CHECKING:
    from services.store import Dataset
    from services.store.datasets import Datasets

DAY_SECONDS = 24 * 3600


@click.command()
@click.option(
    "--delete", "ids", multiple=True, metavar="ID", help="Delete this upload. Repeatable."
)
@click.option(
    "--expire",
    "days",
    type=float,
    metavar="DAYS",
    help="List those uploaded more than this many days ago, and with --yes delete them.",
)
@click.option("--yes", is_flag=True, help="Delete what --expire lists.")
@json_option
def uploads(ids: tuple[str, ...], days: float | None, yes: bool, as_json: bool) -> None:
    """List everyone's uploads, delete some, or expire the old."""
    from services.config import Config
    from services.store import Store

    if ids and days is not None:
        raise InputError("Give either --delete or --expire, not both.")
    if days is not None and not 0 <= days < float("inf"):
        raise InputError("--expire takes a number of days, 0 or more, as in --expire 90.")
    if yes and not ids and days is None:
        raise InputError("--yes confirms --expire. Give that too, as in --expire 90 --yes.")
    store, deleting = Store(Config()), bool(ids) or yes
    with closing(store.database):
        store.database.require()
        chosen = _chosen(store.datasets, ids, days)
        for dataset in chosen if deleting else ():
            store.datasets.remove(dataset.id, "operator" if ids else "expiry")
    records = [_record(dataset) for dataset in chosen]
    if as_json:
        print_json({"uploads": records, "deleted": deleting})
    else:
        print_blocks(*_summary(records, deleting, trial=days is not None))


def _chosen(datasets: Datasets, ids: tuple[str, ...], days: float | None) -> list[Dataset]:
    found = datasets.everyones(None if days is None else days * DAY_SECONDS)
    if unknown := set(ids) - {dataset.id for dataset in found}:
        raise InputError(
            f"No upload has the id {min(unknown)!r}, so nothing was deleted. "
            "`lagscope uploads` lists the ids."
        )
    return [dataset for dataset in found if not ids or dataset.id in ids]


def _record(dataset: Dataset) -> dict[str, Any]:
    uploaded = datetime.fromtimestamp(dataset.created or 0, UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
    name = "".join(filter(str.isprintable, dataset.name))
    return {"id": dataset.id, "uploaded": uploaded, "bytes": dataset.stored_bytes, "name": name}


def _summary(records: list[dict[str, Any]], deleted: bool, trial: bool) -> list[str]:
    if not records:
        return ["No upload is that old." if trial else "There are no uploads."]
    rows = [[one["id"], one["uploaded"], f"{one['bytes']:,}", one["name"]] for one in records]
    size = sum(one["bytes"] for one in records)
    noun = "uploads" if len(records) > 1 else "upload"
    total = f"{len(records):,} {noun}, of {size:,} bytes"
    if deleted:
        total = f"Deleted {total}"
    elif trial:
        total = f"Nothing was deleted. Add --yes to delete {total}"
    return [table(["Id", "Uploaded", "Bytes", "Name"], rows, text_columns=(0, 1, 3)), f"{total}."]
