"""One frozen, validated value that describes an analysis.

Links, command-line options, cache keys and exported code all derive from it. This package
imports no numerical library, so that `lagscope --help` can be built from it.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, Literal, Self, cast, get_args, get_origin

from pydantic import ValidationError
from pydantic.fields import FieldInfo

from analytics.core.errors import InputError
from analytics.core.findings import Action, Changes
from analytics.settings.advice import AdviceOptions
from analytics.settings.backtest import BacktestOptions, BacktestTools
from analytics.settings.batch import BatchOptions
from analytics.settings.comparison import Comparison
from analytics.settings.correlograms import CorrelogramOptions, LagSelection, PatternOptions
from analytics.settings.earlier import Earlier
from analytics.settings.forecast import ForecastOptions, Pasted
from analytics.settings.inputs import InputOptions, InputTools
from analytics.settings.lab import LabOptions
from analytics.settings.model import ModelOptions
from analytics.settings.navigation import Navigation, Source
from analytics.settings.preparation import Differencing, Preparation
from analytics.settings.reading import ReadingOptions
from analytics.settings.section import Section
from analytics.settings.sharing import Description, Received

Params = dict[str, str | list[str]]
"""Settings as text by name, as in a link. Those at their defaults are left out."""


@dataclass(frozen=True)
class Settings:
    """Every setting, grouped by the stage that it affects. Names are unique across groups."""

    source: Source = field(default_factory=Source)
    reading: ReadingOptions = field(default_factory=ReadingOptions)
    preparation: Preparation = field(default_factory=Preparation)
    differencing: Differencing = field(default_factory=Differencing)
    correlograms: CorrelogramOptions = field(default_factory=CorrelogramOptions)
    pattern: PatternOptions = field(default_factory=PatternOptions)
    selection: LagSelection = field(default_factory=LagSelection)
    model: ModelOptions = field(default_factory=ModelOptions)
    inputs: InputOptions = field(default_factory=InputOptions)
    input_tools: InputTools = field(default_factory=InputTools)
    advice: AdviceOptions = field(default_factory=AdviceOptions)
    comparison: Comparison = field(default_factory=Comparison)
    forecast: ForecastOptions = field(default_factory=ForecastOptions)
    pasted: Pasted = field(default_factory=Pasted)
    backtest: BacktestOptions = field(default_factory=BacktestOptions)
    backtest_tools: BacktestTools = field(default_factory=BacktestTools)
    earlier: Earlier = field(default_factory=Earlier)
    description: Description = field(default_factory=Description)
    received: Received = field(default_factory=Received)
    batch: BatchOptions = field(default_factory=BatchOptions)
    lab: LabOptions = field(default_factory=LabOptions)
    navigation: Navigation = field(default_factory=Navigation)

    @classmethod
    def from_params(cls, params: Mapping[str, Any]) -> Self:
        """Validate settings given by name. None and "" stand for the default."""
        if unknown := [name for name in params if name not in FIELDS]:
            raise InputError(
                f"There is no setting called '{unknown[0][:40]}'. The link may be damaged: "
                "ask for it again, or go on without that setting.",
                actions=[Action("Go on without it", dict.fromkeys(unknown))],
            )
        sections: dict[str, Any] = {
            name: _validated(section, params) for name, section in SECTIONS.items()
        }
        return cls(**sections)

    def to_params(self) -> Params:
        """The settings that differ from their defaults, as text."""
        return {
            name: as_param(value)
            for section in SECTIONS
            for name, value in getattr(self, section).model_dump(exclude_defaults=True).items()
        }

    def value(self, name: str) -> Any:
        """Look up one setting by name."""
        return getattr(getattr(self, _SECTION_OF[name]), name)

    def changed(self, changes: Changes) -> Self:
        """These settings with some replaced, by name. "+name" and "-name" edit a list."""
        params: dict[str, Any] = dict(self.to_params())
        for key, value in changes.items():
            if key[0] in "+-":
                entries = [value] if isinstance(value, str) else list(cast(Sequence[str], value))
                rest = [one for one in params.get(key[1:]) or () if one not in entries]
                key, value = key[1:], (rest + entries if key[0] == "+" else rest)
            params[key] = value
        return self.from_params(params)


SECTIONS: dict[str, type[Section]] = {
    section.name: type(getattr(Settings(), section.name)) for section in fields(Settings)
}
FIELDS: dict[str, FieldInfo] = {
    name: info for section in SECTIONS.values() for name, info in section.model_fields.items()
}
_SECTION_OF = {name: key for key, section in SECTIONS.items() for name in section.model_fields}


def names_in(*groups: type[Section] | str) -> tuple[str, ...]:
    """The names of the settings in whole sections, together with single names."""
    return tuple(
        name
        for group in groups
        for name in ([group] if isinstance(group, str) else group.model_fields)
    )


def is_repeatable(name: str) -> bool:
    """Whether a setting holds a list."""
    return get_origin(FIELDS[name].annotation) is tuple


def choices_of(name: str) -> list[str]:
    """The values that a setting may take, where they are a fixed list."""

    def literals(annotation: Any) -> list[str]:
        if get_origin(annotation) is Literal:
            return list(get_args(annotation))
        return [value for part in get_args(annotation) for value in literals(part)]

    return literals(FIELDS[name].annotation)


def flag(name: str) -> str:
    """A setting's command-line option."""
    return "--" + name.replace("_", "-")


def as_options(settings: Settings, names: Collection[str]) -> list[str]:
    """Spell the named settings as command-line options, leaving out those at their defaults."""
    words = []
    for name, given in settings.to_params().items():
        if name not in names:
            continue
        if isinstance(value := settings.value(name), bool):
            words.append(flag(name if value else f"no_{name}"))
        else:
            texts = [given] if isinstance(given, str) else given
            words += [word for text in texts for word in (flag(name), text)]
    return words


def as_param(value: str | float | bool | Sequence[str]) -> str | list[str]:
    """A setting's value as it stands in a link."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, str | int | float):
        return str(value)
    return list(value)


def as_entries(params: Params) -> list[str]:
    """Settings as a list of SETTING=VALUE, in which form another setting can hold them."""
    return [
        f"{name}={value}"
        for name, given in params.items()
        for value in ([given] if isinstance(given, str) else given)
    ]


def from_entries(entries: Sequence[str], setting: str, allowed: Collection[str]) -> Params:
    """Parse the SETTING=VALUE entries that `as_entries` wrote, without validating the values."""
    params: Params = {}
    for entry in entries:
        name, _, value = entry.partition("=")
        if name not in allowed or not value:
            raise InputError(
                f"'{entry[:40]}' cannot be set under “{FIELDS[setting].title}”. The link may be "
                "damaged: ask for it again, or go on without that setting.",
                actions=[Action("Go on without it", {f"-{setting}": entry})],
            )
        params[name] = [*params.get(name, []), value] if is_repeatable(name) else value
    return params


def _validated(section: type[Section], params: Mapping[str, Any]) -> Section:
    given = {
        name: [value] if is_repeatable(name) and isinstance(value, str) else value
        for name in section.model_fields
        if (value := params.get(name)) is not None and value != ""
    }
    try:
        return section.model_validate(given)
    except ValidationError as error:
        problem = error.errors()[0]
        name = str(problem["loc"][0])
        raise InputError(
            f"{FIELDS[name].title} {_fault(problem)}",
            name,
            [Action("Use the default", {name: None})],
        ) from None


def _fault(problem: Mapping[str, Any]) -> str:
    """Say what is wrong with a setting's value, as the rest of a sentence."""
    given, most = problem["input"], problem.get("ctx", {}).get("max_length")
    if problem["type"] == "too_long":
        return f"can be given {most:,} times at most, and was given {len(given):,}. Give fewer."
    if problem["type"] == "string_too_long":
        return f"can have {most:,} characters at most, and has {len(given):,}. Shorten it."
    reason = problem["msg"].split(", unable to")[0].removeprefix("Value error, ")
    return f"cannot be '{str(given)[:40]}': {reason.replace('Input should', 'it should')}."
