"""The one error and the one warning that a caller sees."""


class InputError(ValueError):
    """The data or the options cannot be used. The message gives the cause and the remedy.

    Attributes
    ----------
    option : str or None
        The name of the option that settles the matter, if there is one.

    Examples
    --------
    >>> try:
    ...     lagscope.analyse([3, 0, 4, 1, 5], transform="log")
    ... except lagscope.InputError as error:
    ...     print(error.option)
    transform
    """

    __module__ = "lagscope"

    def __init__(self, message: str, option: str | None = None) -> None:
        super().__init__(message)
        self.option = option


class Caution(UserWarning):
    """A warning of a guess that the data cannot settle, or of a reason to doubt a result.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore", category=lagscope.Caution):
    ...     forecast = lagscope.analyse([3, 1, 4]).forecast(2)
    """

    __module__ = "lagscope"
