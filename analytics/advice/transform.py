"""The choice of a transform, put into words."""

from analytics.core.findings import Action, Finding
from analytics.preparation.spread import SpreadByLevel
from analytics.settings.preparation import TransformName

NOUNS = {"log": "the log", "sqrt": "the square root", "reciprocal": "the reciprocal"}


def advise_transform(spread: SpreadByLevel, current: TransformName | None) -> Finding:
    """The advice in words, with the change that follows it."""
    if spread.test is None:
        return Finding("The series has negative values, so no power transform can be applied.")
    wanted, current = spread.transform, current or "none"
    if wanted == "none":
        text = "The spread does not clearly grow with the level, so no transform seems needed."
        label = "Use no transform"
    else:
        text = (
            f"The spread grows about as the level to the power {spread.slope:.1f}, "
            f"which {NOUNS[wanted]} should steady."
        )
        label = f"Take {NOUNS[wanted]}"
    if wanted == current:
        return Finding(text if wanted == "none" else f"{text} It is applied.", "good")
    changes = {"transform": None if wanted == "none" else wanted, "boxcox_lambda": None}
    return Finding(text, "caution" if current == "none" else "info", Action(label, changes))
