"""Why a job failed, as JSON and back."""

from dataclasses import dataclass
from typing import Any

from analytics.core.errors import InputError
from analytics.core.findings import Action
from services.tasks.encoding import decode, encode

WORKER_LOST = InputError(
    "The worker stopped before it finished, perhaps for a restart or for lack of memory. "
    "Your data and settings are safe: run it again."
)
OUT_OF_MEMORY = InputError(
    "The worker ran out of memory. Your data and settings are safe: run it again when the server "
    "is less busy, or use a shorter range."
)
SYSTEM_FAULT = InputError(
    "The worker's computer could not read or write a file, as the server's log records. Your data "
    "and settings are safe: run it again."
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


@dataclass(frozen=True)
class _Failure:
    message: str
    setting: str | None
    actions: tuple[Action, ...]


def describe(error: InputError) -> Any:
    """Encode an error, as a result is."""
    return encode(_Failure, _Failure(str(error), error.setting, error.actions))


def error_from(description: Any) -> InputError:
    """Rebuild the error that was described."""
    failure = decode(_Failure, description)
    return InputError(failure.message, failure.setting, failure.actions)
