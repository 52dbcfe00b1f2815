"""The one error that users see."""

from collections.abc import Sequence

from analytics.core.findings import Action


class InputError(ValueError):
    """The data or the settings cannot be used. The message gives the cause and the remedy.

    The message reads well both on the page and in a shell, so it names no flag or widget.
    `setting` is the setting that settles the matter, to which each surface points in its own way.
    `actions` are remedies, each a ready change of settings.
    """

    def __init__(
        self, message: str, setting: str | None = None, actions: Sequence[Action] = ()
    ) -> None:
        super().__init__(message)
        self.setting = setting
        self.actions = tuple(actions)
