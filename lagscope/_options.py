"""Options as Python values, turned into settings."""

import datetime
from collections.abc import Callable, Collection, Iterable, Mapping
from difflib import get_close_matches
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from analytics.export.command import REPORTED
from analytics.settings import FIELDS, Settings, is_repeatable, names_in
from analytics.settings.comparison import Comparison
from analytics.settings.reconciliation import outdated_by
from lagscope._errors import InputError

OPTIONS = tuple(name for name in (*REPORTED, *names_in(Comparison)) if name != "data")
"""The options of the commands that analyse one series."""
OF_THE_PAGE = tuple(name for name in FIELDS if name != "data")

Time: TypeAlias = datetime.date | np.datetime64 | pd.Period
Naming = Callable[[Time, str], str]
"""A function that writes a time as an option of this name takes it."""

_PAIRED = {"where": "=", "fix": "=", "regressor_lag": ":", "event": ":"}
_PAIRED |= {"regressor_form": ":", "transfer": ":", "fourier": ":", "calendar": ":"}
_PAIRED |= {"recurring": "=", "label": "="}
_JOINED = {"transfer": ",", "recurring": " "}
# What other libraries call things.
_ELSEWHERE = {"order": "model", "seasonal_order": "model", "exog": "regressor", "steps": "horizon"}
_ELSEWHERE |= {"d": "diff", "D": "seasonal_diff", "m": "period", "h": "horizon", "alpha": "level"}
_ELSEWHERE |= {"nlags": "lags", "freq": "frequency", "tz": "timezone", "log": "transform"}


def check_names(options: Iterable[str], known: Collection[str]) -> None:
    """Refuse an option that does not exist, and say which may be meant."""
    for name in (name for name in options if name not in known):
        if name.startswith("no_") and name[3:] in known:
            near = [f"{name[3:]}=False"]
        else:
            near = [_ELSEWHERE[name]] if name in _ELSEWHERE else get_close_matches(name, known, 2)
        remedy = f"Did you mean {' or '.join(near)}?" if near else f"Use {', '.join(known)}."
        raise InputError(f"There is no option '{name}'. {remedy}")


def as_params(options: Mapping[str, object], naming: Naming) -> dict[str, Any]:
    """Write each option as a link would have it. An empty text restores the default."""
    return {name: _param(name, value, naming) or "" for name, value in options.items()}


def changed(settings: Settings, params: Mapping[str, Any]) -> Settings:
    """Apply options to settings. Another model drops what belonged to the last."""
    stale = outdated_by(params) if settings.model.model else ()
    return settings.changed({**dict.fromkeys(stale), **params})


def as_text(value: object) -> str:
    """Write a value as text. A float keeps every digit, and a whole one becomes an integer."""
    if isinstance(value, float | np.floating):
        return repr(float(value)).removesuffix(".0")
    if isinstance(value, tuple):
        return f"({', '.join(map(as_text, value))})"
    return str(value)


def _param(name: str, value: object, naming: Naming) -> str | list[str] | None:
    def text(one: object, end: str = name) -> str:
        if _is_data(one):
            remedy = "Put it in the DataFrame beside the series, and give its column's name."
            raise InputError(f"The option {name} takes names, not data. {remedy}", name)
        if end == "leave_out" and (ends := _ends_of_a_span(one)):
            return f"{text(ends[0], 'start')}..{text(ends[1], 'end')}"
        if end == "recurring" and isinstance(one, Time):
            return str(one)[:10]
        return naming(one, end) if isinstance(one, Time) and one is not pd.NaT else as_text(one)

    if value is None:
        return None
    if not is_repeatable(name):
        several = name == "time" and isinstance(value, list)
        return "+".join(map(text, each(value))) if several else text(value)
    if name in _PAIRED and isinstance(value, Mapping | pd.Series | pd.DataFrame):
        entries = []
        for key, given in value.items():
            texts = [text(one) for one in each(given)]
            texts = [_JOINED[name].join(texts)] if name in _JOINED else texts
            entries += [f"{as_text(key)}{_PAIRED[name]}{one}" for one in texts]
        return entries
    is_one = _is_data(value) or (name == "leave_out" and _ends_of_a_span(value))
    return [text(one) for one in ([value] if is_one else each(value))]


def _ends_of_a_span(value: object) -> tuple[object, ...] | None:
    """Give the ends of a span that is a pair of times or a Period, or else None."""
    if isinstance(value, pd.Period):
        return value, value
    is_pair = isinstance(value, tuple) and len(value) == 2
    is_span = is_pair and not any(isinstance(x, tuple) or ".." in str(x) for x in each(value))
    return tuple(each(value)) if is_span else None


def each(value: Any) -> list[Any]:
    return list(value) if pd.api.types.is_list_like(value) else [value]


def _is_data(value: object) -> bool:
    return isinstance(value, pd.Series) or getattr(value, "ndim", 0) > 1
