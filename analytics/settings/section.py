"""The base of every group of settings."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, StringConstraints

Text = Annotated[str, StringConstraints(max_length=500)]
Entry = Annotated[str, StringConstraints(max_length=6100)]
"""Another setting as SETTING=VALUE, with room for the longest."""


class Section(BaseModel):
    """The settings of one stage of an analysis, and so that stage's cache key.

    A field's name is its URL parameter and, with dashes, its command-line flag. Its title labels
    its control and its description is its help. Every field has a default and a bound, and is a
    scalar or a tuple of strings (a repeatable parameter).
    """

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)
