"""The one error and the one warning that a caller sees."""


class InputError(ValueError):
    """The data or the options cannot be used. The message gives the cause and the remedy.

    `option` is the name of the option that settles the matter, if there is one.
    """

    __module__ = "lagscope"

    def __init__(self, message: str, option: str | None = None) -> None:
        super().__init__(message)
        self.option = option


class Caution(UserWarning):
    """A guess that the data cannot settle, or a reason to doubt a result."""

    __module__ = "lagscope"
