"""What the adviser is told to leave alone, where no other setting can say so."""

from pydantic import Field

from analytics.settings.section import Section


class AdviceOptions(Section):
    """Advice to decline. A transform, difference or season is declined by setting it to none."""

    keep_outliers: bool = Field(
        False,
        title="Keep outliers",
        description="Leave outliers and level shifts as they are: add no events for them.",
    )
    ignore_columns: bool = Field(
        False,
        title="Ignore other columns",
        description="Propose and take no regressors from the file's other columns.",
    )
