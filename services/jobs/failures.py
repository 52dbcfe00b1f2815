"""Why a job failed, as JSON and back."""

from dataclasses import asdict
from typing import Any

from analytics.core.errors import InputError
from analytics.core.findings import Action

WORKER_LOST = InputError(
    "The worker stopped before it finished, perhaps for a restart or for lack of memory. "
    "Your data and settings are safe: run it again."
)
FAULT = InputError(
    "This computation met a fault in Lagscope, which the server's log records. "
    "Your data and settings are safe: try other settings."
)


def out_of_time(seconds: int) -> InputError:
    """The error of a job that ran past the limit."""
    return InputError(
        f"This computation was stopped at the limit of {seconds} seconds. "
        "Use a shorter range or a smaller model, or have LAGSCOPE_JOB_SECONDS raised."
    )


def describe(error: InputError) -> dict[str, Any]:
    """An error as JSON."""
    actions = [asdict(action) for action in error.actions]
    return {"message": str(error), "setting": error.setting, "actions": actions}


def error_from(description: dict[str, Any]) -> InputError:
    """The error that was described."""
    actions = [Action(**action) for action in description["actions"]]
    return InputError(description["message"], description["setting"], actions)
