"""A batch's settings, which a link carries beside those of the one series that is open.

The two share how the file's cells and dates are read. The batch has all else in `for_all`. A link
without `apart` gives it the open series' settings too, which is what the earliest links mean.
"""

from collections.abc import Collection

from analytics.core.errors import InputError
from analytics.core.findings import Action, Changes
from analytics.settings import (
    Params,
    Settings,
    as_entries,
    as_param,
    from_entries,
    stages,
)
from analytics.settings.reconciliation import unless_implied

_SHAPING = ("column", "where", "frequency", "aggregate", "keep_partial", "gaps")
_OF_THE_FILE = (*(name for name in stages.READING if name not in _SHAPING), "by")
_OF_A_SERIES = tuple(name for name in stages.FORECAST if name not in _OF_THE_FILE)


def batch_settings(settings: Settings) -> Settings:
    """Give the settings that each series of the batch is forecast with, as if given directly."""
    shared = _picked(settings, _of_the_file(settings))
    own = set_for_all(settings)
    try:
        return Settings.from_params(shared | own)
    except InputError as error:
        raise aimed_at_all(error, settings) from None


def set_for_all(settings: Settings) -> Params:
    """The batch's own settings, not yet validated."""
    own = from_entries(settings.batch.for_all, "for_all", _OF_A_SERIES)
    return unless_implied(own if settings.batch.apart else set_for_one(settings) | own)


def set_for_one(settings: Settings) -> Params:
    """The open series' settings, of the kinds that a batch could take."""
    return unless_implied(_picked(settings, set(_OF_A_SERIES) - set(_of_the_file(settings))))


def setting_for_all(own: Params) -> Changes:
    """The change that gives the batch these settings and no others."""
    return {"for_all": as_entries(own), "apart": True}


def for_all(action: Action, settings: Settings) -> Action:
    """Turn an action that was meant for one series into one for the whole batch."""
    own, others = set_for_all(settings), {}
    for key, value in action.changes.items():
        name = key.removeprefix("+")
        if name not in _OF_A_SERIES:
            others[key] = value
        elif value is None:
            own.pop(name, None)
        elif name == key:
            own[name] = as_param(value)
        else:
            own[name] = [*own.get(name, ()), *_listed(as_param(value))]
    return Action(action.label, {**others, **setting_for_all(own)})


def aimed_at_all(error: InputError, settings: Settings) -> InputError:
    """Rewrite an error so that its remedies change the batch, and not the open series."""
    setting = error.setting if error.setting in _OF_THE_FILE else None
    return InputError(str(error), setting, [for_all(one, settings) for one in error.actions])


def _of_the_file(settings: Settings) -> tuple[str, ...]:
    """Name the settings that the batch shares with the open series.

    With a first date, the frequency is among them: it then dates the file and combines nothing.
    """
    return (*_OF_THE_FILE, "frequency") if settings.reading.first_date else _OF_THE_FILE


def _picked(settings: Settings, names: Collection[str]) -> Params:
    return {name: value for name, value in settings.to_params().items() if name in names}


def _listed(values: str | list[str]) -> list[str]:
    return [values] if isinstance(values, str) else values
