"""`lagscope backup`."""

from pathlib import Path

import click

from cli.options import json_option
from cli.output import print_blocks, print_json
from cli.stopping import unwinding_on_signals


@click.command()
@click.argument("file")
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
@json_option
def backup(file: str, force: bool, as_json: bool) -> None:
    """Copy the store to FILE, even while Lagscope runs."""
    from services.config import Config
    from services.store.backup import back_up
    from services.store.database import Database

    with unwinding_on_signals():
        back_up(Database(Config()), Path(file), replace=force)
    size = Path(file).stat().st_size
    if as_json:
        print_json({"path": file, "bytes": size})
    else:
        print_blocks(f"Wrote {file}, of {size:,} bytes.")
