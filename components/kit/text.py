"""Words, and the buttons that act on them."""

import re
from collections.abc import Iterable

from dash import html

from analytics.core.errors import InputError
from analytics.core.findings import Action, Changes, Finding, FollowUp, Task
from components.glossary import GLOSSARY, TERM_PATTERN
from components.kit.layout import Children, attributes, flattened, row

TABS: dict[Task, str] = {
    "estimation": "fit",
    "outlier detection": "inputs",
    "lag selection": "build",
    "model search": "suggest",
    "residual checks": "check",
}
"""The view in which each task is done."""
_TONE_WORDS = {"info": "Note", "good": "Good", "caution": "Caution", "bad": "Problem"}
_MATHS = re.compile(r"([_^])(\{[^}]*\}|\d+|\w)|(?<![\w.])([A-Za-zβεφθ])(?![A-Za-z])")


def button(action: Action, *, primary: bool = False, label: str | None = None) -> html.Button:
    """A button that changes settings. `label` is read out where the text alone is unclear.

    For a repeatable setting, "+name" adds an entry, "-name" removes it and "~name" toggles it.
    A change of `data`, or the name "*", first clears the other settings.
    """
    onward = {"tab": TABS[action.task]} if isinstance(action, FollowUp) else {}
    return html.Button(
        action.label,
        className="button primary" if primary else "button",
        type="button",
        **attributes(data_set={**action.changes, **onward}, aria_label=label),
    )


def quietly(changes: Changes) -> html.Span:
    """A hidden element that changes settings when it is drawn, without a step in the history."""
    return html.Span(hidden=True, **attributes(data_quietly=dict(changes)))


def term(text: str, key: str | None = None) -> Children:
    """A statistical term, with its glossary entry a hover or a key press away."""
    key = (key or text).lower()
    if key not in GLOSSARY:
        raise KeyError(f"The glossary has no '{key}'.")
    return html.Span(text, className="term", role="button", tabIndex=0, **attributes(data_term=key))


def explained(text: str, explanation: str) -> html.Span:
    """Words whose explanation, such as how to read a plot, is a hover or a key press away."""
    marks = attributes(data_help=explanation)
    return html.Span(text, className="term", role="button", tabIndex=0, **marks)


def prose(text: str) -> list[Children]:
    """Text in which the first use of each glossary term can be explained."""
    parts: list[Children] = []
    seen: set[str] = set()
    for index, part in enumerate(TERM_PATTERN.split(text)):
        if index % 2 and part.lower() in GLOSSARY and part.lower() not in seen:
            seen.add(part.lower())
            parts.append(term(part))
        elif parts and isinstance(parts[-1], str):
            parts[-1] += part
        else:
            parts.append(part)
    return parts


def note(text: str) -> html.P:
    """A quiet sentence, such as the one that says what a plot shows."""
    return html.P(prose(text), className="note")


def finding(item: Finding, remedy: Children = None) -> html.Div:
    """A sentence marked by its tone, in shape as well as colour, with its button or a `remedy`."""
    if remedy is None and item.action:
        remedy = button(item.action)
    return html.Div(
        flattened([html.P(prose(item.text)), remedy]),
        className=f"finding {item.tone}",
        role="note",
        **attributes(aria_label=_TONE_WORDS[item.tone]),
    )


def findings(items: Iterable[Finding]) -> html.Div:
    return html.Div([finding(item) for item in items], className="findings")


def problem(error: InputError) -> html.Div:
    """An error with its remedies. The browser repeats it beside the control that it names."""
    remedies = row(*map(button, error.actions)) if error.actions else None
    return html.Div(
        flattened([html.P(str(error)), remedies]),
        className="problem",
        role="alert",
        **attributes(data_problem=error.setting or ""),
    )


def maths(text: str) -> html.Span:
    """Set text as mathematics: lone letters in italics, B^12 raised, x_t and x_{t-1} lowered.

    Lines break between factors and about the equals sign. Not for users' text.
    """
    pieces = re.split(r"(?<=\))\s*(?=\()|(?<= = )", text.replace("-", "−"))
    spans = [html.Span(_set(piece)) for piece in pieces]
    return html.Span(spans, className="maths", role="math", **attributes(aria_label=text))


def _set(text: str) -> list[Children]:
    parts: list[Children] = []
    position = 0
    for match in _MATHS.finditer(text):
        mark, script, letter = match.groups()
        parts.append(text[position : match.start()] or None)
        if letter:
            parts.append(html.Var(letter))
        else:
            parts.append((html.Sup if mark == "^" else html.Sub)(_set(script.strip("{}"))))
        position = match.end()
    return flattened([*parts, text[position:] or None])
