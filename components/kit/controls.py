"""Controls, each bound to a setting by name.

They are built without a value: assets/controls.js shows each the current setting and records
what the user enters, so they need no callbacks. Values are validated on the server.

Every control takes these options:
- `at` names the place, so that a setting can have a control in several views.
- `label` replaces the setting's title.
- `key` binds it to one NAME=VALUE or COLUMN:VALUE entry of a repeatable setting.
- `unset` is shown while the setting has no value.
"""

from collections.abc import Mapping
from typing import Any, TypedDict, Unpack

from dash import dcc, html

from analytics.settings import FIELDS, as_param, choices_of, is_repeatable
from components.kit.layout import Children, attributes

Options = Mapping[Any, str]
"""Labels by value. The value "" stands for "not set"."""


class Binding(TypedDict, total=False):
    at: str
    label: str
    key: str
    unset: str | float


def choice(name: str, options: Options | None = None, **binding: Unpack[Binding]) -> html.Div:
    """A control with a few short options side by side."""
    buttons = [
        html.Button(option["label"], type="button", value=option["value"])
        for option in _options(name, options)
    ]
    # Dash's radio items nest one interactive role in another, which screen readers cannot follow.
    group = html.Div(buttons, className="segments")
    return _labelled(_id(name, "segments", binding), "choice", group, binding)


def dropdown(name: str, options: Options | None = None, **binding: Unpack[Binding]) -> html.Div:
    """A list of options, of which a repeatable setting takes several."""
    several = is_repeatable(name) and "key" not in binding
    listed = [one for one in _options(name, options) if one["value"] or not several]
    id = _id(name, "list" if several else "choice", binding)
    items = dcc.Dropdown(
        id=id,
        options=listed,
        multi=several,
        clearable=several,
        searchable=len(listed) > 10,
        placeholder=(options or {}).get("", "None" if several else "Choose"),
    )
    return _labelled(id, "dropdown", items, binding)


def text_box(name: str, placeholder: str = "", **binding: Unpack[Binding]) -> html.Div:
    """A box for text or a number, taken after a pause. The placeholder says what empty means."""
    id = _id(name, "text", binding)
    box = dcc.Input(
        id=id,
        type="text",
        placeholder=placeholder,
        debounce=True,
        autoComplete="off",
        spellCheck=False,
    )
    return _labelled(id, "text", box, binding)


def text_area(name: str, placeholder: str = "", **binding: Unpack[Binding]) -> html.Div:
    """A box for several lines of text, which is taken key by key."""
    id = _id(name, "area", binding)
    box = dcc.Textarea(id=id, placeholder=placeholder, rows=3)
    return _labelled(id, "area", box, binding)


def stepper(name: str, least: int = 0, **binding: Unpack[Binding]) -> html.Div:
    """A box for a whole number, with buttons for one more and one less."""
    id = _id(name, "number", binding)
    # Dash's own minus stays disabled for a value that it was given, so the styles hide its buttons.
    less, more = (
        html.Button(sign, type="button", **attributes(data_step=step, aria_label=label))
        for sign, step, label in (("−", -1, "One less"), ("+", 1, "One more"))
    )
    box = dcc.Input(id=id, type="number", min=least, step=1)
    return _labelled(id, "stepper", html.Div([less, box, more], className="steps"), binding)


def slider(name: str, low: float, high: float, step: float, **binding: Unpack[Binding]) -> html.Div:
    """A slider whose setting follows the pointer while it is dragged."""
    id = _id(name, "number", binding)
    bar = dcc.Slider(
        id=id, min=low, max=high, step=step, marks=None, updatemode="drag", allow_direct_input=False
    )
    return _labelled(id, "slider", bar, binding)


def _id(name: str, kind: str, binding: Binding) -> dict[str, Any]:
    if name not in FIELDS:
        raise KeyError(f"There is no setting '{name}'.")
    return {
        "setting": name,
        "kind": kind,
        "key": binding.get("key", ""),
        "at": binding.get("at", ""),
        "unset": str(binding.get("unset", "")),
    }


def _options(name: str, options: Options | None) -> Any:
    if options is None:
        options = {value: value.capitalize() for value in choices_of(name)}
    return [{"value": as_param(value), "label": label} for value, label in options.items()]


def _labelled(id: dict[str, Any], kind: str, control: Children, binding: Binding) -> html.Div:
    name = id["setting"]
    label = binding.get("label") or binding.get("key") or FIELDS[name].title
    help_text = None if "key" in binding else FIELDS[name].description
    return html.Div(
        [
            html.Span(label, className="label", **attributes(data_help=help_text)),
            control,
            html.Div(className="control-problem"),
        ],
        className=f"control {kind}",
        role="group",
        **attributes(data_control=name, data_key=binding.get("key", ""), aria_label=label),
        **attributes(data_binding=id),
    )
