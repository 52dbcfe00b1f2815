"""The `lagscope` command.

A command's module imports the numerical libraries inside its functions, so that `--help` is quick.
"""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from pkgutil import resolve_name
from typing import NoReturn

import click

from analytics.core.errors import InputError
from cli.encoding import spell_out_the_unprintable
from cli.options import with_flag
from services.version import VERSION

COMMANDS = {
    "serve": "serve:serve",
    "read": "read:read",
    "advise": "advise:advise",
    "identify": "identify:identify",
    "relate": "relate:relate",
    "theory": "theory:theory",
    "fit": "fit:fit",
    "suggest": "suggest:suggest",
    "forecast": "forecast:forecast",
    "backtest": "backtest:backtest",
    "report": "report:report",
    "batch": "batch:batch",
    "link": "link:link",
    "worker": "serve:worker",
    "uploads": "uploads:uploads",
    "backup": "backup:backup",
}
_HELP = ["-h", "--help"]


class _Commands(click.Group):
    """A group that loads a command when it is asked for, and runs `serve` when none is."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, name: str) -> click.Command | None:
        return resolve_name(f"{__name__}.{COMMANDS[name]}") if name in COMMANDS else None

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if not args or args[0] not in (*COMMANDS, *_HELP, "--version"):
            if args and args[0].isalpha() and not Path(args[0]).exists():
                ctx.fail(f"'{args[0]}' is neither a file nor one of: {', '.join(COMMANDS)}.")
            args = ["serve", *args]
        return super().parse_args(ctx, args)


@click.group(cls=_Commands, context_settings={"help_option_names": _HELP, "max_content_width": 100})
@click.version_option(VERSION, message="Lagscope %(version)s")
def lagscope() -> None:
    """Identify, fit and check seasonal ARIMA models.

    Alone, or with only a FILE, it opens the dashboard.
    """


def main(args: Sequence[str] | None = None) -> None:
    """Run a command and exit: with 2 for bad input, and 1 for a fault in Lagscope."""
    # The matrices are small, so BLAS threads only get in each other's way.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    spell_out_the_unprintable()
    try:
        # On Windows, click would take a model such as ar[1,6] for a pattern of file names.
        lagscope.main(args, prog_name="lagscope", windows_expand_args=False)
    except InputError as error:
        _leave(2, with_flag(str(error), error.setting))
    except MemoryError:
        _leave(2, "There is not enough memory for this. Use a shorter range or a smaller model.")
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        _leave(
            1,
            f"Lagscope failed through a fault of its own ({type(error).__name__}: {error}). "
            "Set PYTHONDEVMODE=1 to see where.",
        )


def _leave(status: int, message: str) -> NoReturn:
    click.echo(f"Error: {message}", err=True)
    sys.exit(status)
