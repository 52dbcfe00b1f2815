"""The `lagscope` commands that reproduce an analysis, quoted for a POSIX shell."""

import shlex

from analytics.settings import Settings, as_options, names_in, stages
from analytics.settings.reconciliation import DIFFERENCES
from analytics.settings.sharing import Description

REPORTED = tuple(
    dict.fromkeys(stages.PATTERN + stages.FORECAST + stages.TRACK_RECORD + names_in(Description))
)
"""The settings on which a report depends, and so every export."""

_OPTIONS = {
    "identify": stages.INTERPRETATION,
    "advise": stages.DIAGNOSTICS + stages.ADVICE,
    "fit": stages.DIAGNOSTICS,
    "forecast": stages.FORECAST,
    "report": REPORTED,
}


def command(name: str, file: str, settings: Settings) -> str:
    """One command, with its options."""
    path = f"./{file}" if file.startswith("-") else file
    return shlex.join(["lagscope", name, path, *options(name, settings)])


def options(name: str, settings: Settings) -> list[str]:
    """The words after FILE: each of a command's options that is not at its default."""
    left_out = {"data"}
    if settings.model.model is not None and name in ("advise", "fit", "forecast"):
        # The model carries its differences. A zero also tells the adviser to propose none.
        left_out |= {one for one in DIFFERENCES if name != "advise" or settings.value(one)}
    return as_options(settings, set(_OPTIONS[name]) - left_out)


def commands(file: str, settings: Settings) -> list[str]:
    """List the commands that repeat an analysis.

    Without a model there is no fit, and the forecast is automatic.
    """
    has_model = settings.model.model is not None
    steps = ["identify", "fit", "forecast"] if has_model else ["identify", "forecast"]
    return [command(step, file, settings) for step in steps]
