"""Command-line options, derived from the settings so that they cannot drift from the page."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any, get_args

import click

from analytics.settings import FIELDS, Settings, choices_of, flag, is_repeatable, names_in
from analytics.settings.preparation import Preparation
from analytics.settings.reading import ReadingOptions
from analytics.settings.section import Section
from cli.loading import load_analytics

Command = Callable[..., None]

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, not a summary.")
_saved_option = click.option(
    "--settings",
    "saved",
    metavar="LINK|FILE",
    help="Start from the settings of a link, in quotes, or of a project file. "
    "Other options override them, and an empty one restores its default.",
)


def with_flag(message: str, setting: str | None) -> str:
    """A message, followed by the option that settles it."""
    # On the command line, the columns that are related are the regressors.
    setting = "regressor" if setting == "related" else setting
    if setting not in FIELDS or flag(setting) in message:
        return message
    return f"{message} (Option: {flag(setting)})"


def settings_options(
    *groups: type[Section] | str, whole: bool = False
) -> Callable[[Command], Command]:
    """Give a command an option for each of these settings. It gets them validated, as `settings`.

    With `whole`, it takes every setting from `--settings`, and not just these.
    """
    names = tuple(dict.fromkeys(names_in(*groups)))

    def decorate(command: Command) -> Command:
        @wraps(command)
        def with_settings(saved: str | None, **others: Any) -> None:
            given = {name: others.pop(name) for name in names}
            if saved is None:
                settings = Settings.from_params(given)
            else:
                settings = _over_saved(saved, given, None if whole else names)
            command(settings=settings, **others)

        decorated: Command = with_settings
        for name in reversed(names):
            decorated = _option(name)(decorated)
        return _saved_option(decorated)

    return decorate


def file_options(*groups: type[Section] | str, whole: bool = False) -> Callable[[Command], Command]:
    """Give a command a FILE, its reading and preparation options, and these settings' options.

    The command gets them as `file` and `settings`.
    """

    def decorate(command: Command) -> Command:
        options = settings_options(*groups, Preparation, ReadingOptions, whole=whole)
        return click.argument("file")(options(command))

    return decorate


def _over_saved(saved: str, given: dict[str, Any], names: tuple[str, ...] | None) -> Settings:
    load_analytics()
    from services.sharing.saved import applied

    settings, cautions = applied(saved, given, names)
    for name, text in cautions.items():
        click.echo(f"Note: {with_flag(text, name)}", err=True)
    return settings


def _option(name: str) -> Callable[[Command], Command]:
    field = FIELDS[name]
    types = (field.annotation, *get_args(field.annotation))
    text = field.description or ""
    if bool in types:
        switch = flag(name) if field.default is False else f"{flag(name)}/--no-{flag(name)[2:]}"
        return click.option(switch, name, is_flag=True, default=None, help=text)
    choices = choices_of(name)
    if len(choices) > 6:
        text += f" One of {', '.join(choices)}."
    if field.default not in (None, ()):
        text += f" [default: {field.default}]"
    kind = "N" if int in types else "NUMBER" if float in types else "TEXT"
    forms = [kind, *choices] if float in types else choices
    return click.option(
        flag(name),
        name,
        multiple=is_repeatable(name),
        metavar="|".join(forms) if 0 < len(choices) <= 6 else kind,
        help=f"{text} Repeatable." if is_repeatable(name) else text,
    )
