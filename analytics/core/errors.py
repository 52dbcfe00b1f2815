"""The one error that users see."""

from collections.abc import Sequence

from analytics.core.findings import Action


class InputError(ValueError):
    """The data or the settings cannot be used. The message gives the cause and the remedy.

    The message reads well both on the page and in a shell, so it names no flag or widget.
    `setting` is the setting that settles the matter: the page shows the message beside that
    control, and the command line adds its flag. `actions` are remedies that take one click.
    """

    def __init__(
        self, message: str, setting: str | None = None, actions: Sequence[Action] = ()
    ) -> None:
        super().__init__(message)
        self.setting = setting
        self.actions = tuple(actions)
