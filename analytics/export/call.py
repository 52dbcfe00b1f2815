"""The calls of the `lagscope` package that reproduce an analysis."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any

from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.export.command import REPORTED
from analytics.settings import Settings, names_in
from analytics.settings.preparation import Differencing


def keywords(settings: Settings, names: Collection[str]) -> dict[str, Any]:
    """The named settings that are not at their defaults, as Python values."""
    values = {name: settings.value(name) for name in settings.to_params() if name in names}
    return {name: list(one) if isinstance(one, tuple) else one for name, one in values.items()}


def as_keywords(options: Mapping[str, Any]) -> str:
    """Options as they are written in a call."""
    return ", ".join(f"{name}={literal(value)}" for name, value in options.items())


def literal(value: object) -> str:
    """Write a value as a Python literal, in which a user's text stays text."""
    if isinstance(value, list):
        return f"[{', '.join(map(literal, value))}]"
    written = repr(value)
    if not isinstance(value, str) or '"' in value or "'" in value:
        return written
    return f'"{written[1:-1]}"'


def calls(file: str, analysis: Analysis) -> str:
    """Write the Python calls that repeat an analysis.

    Without a model there is no fit, and the forecast is automatic.
    """
    options = keywords(analysis.settings, set(REPORTED) - {"data"})
    has_model = analysis.settings.model.model is not None
    if has_model:
        with suppress(InputError):
            options = _without_the_implied(options, analysis)
    arguments = f"    {literal(file)},\n" + "".join(
        f"    {as_keywords({name: value})},\n" for name, value in options.items()
    )
    call = f"lagscope.analyse(\n{arguments})" if options else f"lagscope.analyse({literal(file)})"
    steps = ["correlograms", "fit", "forecast"] if has_model else ["correlograms", "forecast"]
    lines = [f"print(analysis.{step}())" for step in steps]
    return "\n".join(["import lagscope", "", f"analysis = {call}", *lines])


def _without_the_implied(options: dict[str, Any], analysis: Analysis) -> dict[str, Any]:
    """Keep the periods and differences only where they differ from those that the model implies."""
    differences = names_in(Differencing)
    # A zero also tells the adviser to propose no difference.
    options = {name: one for name, one in options.items() if name not in differences or not one}
    shown = analysis.prepared
    for name, value in (
        ("period", shown.period or 1),
        ("second_period", shown.second_period or 1),
        *((name, analysis.settings.value(name) or 0) for name in differences),
    ):
        implied = Analysis(analysis.reading, Settings.from_params(options)).reconciled()
        if name in differences:
            differs = (implied.settings.value(name) or 0) != value
        else:
            differs = (getattr(implied.prepared, name) or 1) != value
        if differs:
            options[name] = value
    return options
