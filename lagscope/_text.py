"""Text that shows as itself at a prompt and in a notebook."""

import html


def as_html(text: str) -> str:
    return f'<pre style="white-space: pre-wrap">{html.escape(text)}</pre>'


class Text(str):
    """A string whose lines are shown as lines."""

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        return as_html(self)
