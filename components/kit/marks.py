"""Small marks that stand for what Residual checks says in full."""

from collections.abc import Sequence

from dash import html

from analytics.core.findings import Finding
from analytics.core.formatting import counted
from analytics.verdict import TONES, Verdict
from components.kit.layout import Children, attributes
from components.kit.text import findings


def grade_mark(verdict: Verdict) -> html.Button:
    """The model's grade, on a button that leads to the reasons."""
    words = f"The model is {verdict.grade}: {verdict.summary}. See why"
    return html.Button(
        f"{verdict.grade.capitalize()} model",
        type="button",
        title=words,
        className=f"button grade {TONES[verdict.grade]}",
        **attributes(data_set={"tab": "check"}),
    )


def cautions_mark(cautions: Sequence[Finding]) -> Children:
    """A count of the cautions on a fit, which unfolds to them."""
    if not cautions:
        return None
    summary = html.Summary(f"{counted(len(cautions), 'caution')} on this fit")
    return html.Details([summary, findings(cautions)], className="expert caution")
