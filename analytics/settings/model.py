"""Which model is fitted, and how."""

from typing import Literal

from pydantic import Field

from analytics.settings.section import Section, Text


class ModelOptions(Section):
    """The model and how it is fitted.

    A model carries its own differences. The page keeps `Differencing` equal to them.
    """

    model: Text | None = Field(
        None, title="Model", description="Such as (0,1,1)(0,1,1)[12] or 'ar[1,3] ar[12] diff[1]'."
    )
    constant: bool | None = Field(
        None,
        title="Constant",
        description="A mean without differences, drift with one, and a curving trend with more. "
        "Unless given, only a model without differences has one.",
    )
    method: Literal["ml", "css"] = Field(
        "ml", title="Method", description="Exact likelihood, or conditional least squares."
    )
    fix: tuple[Text, ...] = Field(
        (), max_length=100, title="Held fixed", description="Hold a coefficient at NAME=VALUE."
    )
