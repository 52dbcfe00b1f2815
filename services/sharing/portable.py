"""Portable links, which carry a small series and its settings in their fragment.

The fragment is `lagscope=1.` and then zlib-compressed JSON in URL-safe base64. It holds the
resolved series, its regressors and the reader's cautions, and nothing else of the file.
"""

import base64
import zlib
from collections.abc import Collection
from typing import Annotated

import numpy as np
import pandas as pd
from pydantic import BaseModel, Field

from analytics.core.arrays import Floats
from analytics.core.calendars import Frequency
from analytics.core.errors import InputError
from analytics.core.series import Series
from analytics.forecasting.automatic import columns_taken
from analytics.reading import Note, Reading, Survey
from analytics.reading.categories import MAX_LEVELS
from analytics.settings import Params, Settings, names_in
from analytics.settings.batch import BatchOptions
from analytics.settings.reading import ReadingOptions
from analytics.settings.section import Text
from services.library import Library, pin_key
from services.sharing.parcel import Parcel, check_reading

MARK = "lagscope="
VERSION = "1"
# The most values in a link, which keeps it short enough to send. More need a project file.
MAX_VALUES = 10_000
# Bounds on the rest of a link, which may come from anyone and so must not exhaust the memory.
MAX_CAUTIONS = 10
MAX_COLUMNS = 40
MAX_UNPACKED_BYTES = 1_000_000

DAMAGED = (
    "This portable link is damaged. Mail and chat programs can cut a long link short: "
    "ask for it again, or for a project file."
)

_Values = Annotated[list[float | None], Field(max_length=MAX_VALUES)]


class _Payload(BaseModel):
    """The JSON that a portable link carries.

    `times` holds microseconds: the first time since 1970, then each step to the next.
    """

    name: Text
    settings: Params
    column: str
    values: _Values
    times: Annotated[list[int], Field(max_length=MAX_VALUES)] | None
    frequency: Frequency
    step: Text | None
    first_position: int
    period: int | None
    period_reason: Text
    regressors: Annotated[dict[str, _Values], Field(max_length=MAX_COLUMNS)]
    timezone: Text | None = None
    cautions: Annotated[list[Text], Field(max_length=MAX_CAUTIONS)] = []
    levels: dict[str, Annotated[tuple[Text, ...], Field(max_length=MAX_LEVELS)]] = {}
    year_end: Annotated[int, Field(ge=1, le=12)] = 12


def is_fragment(content: bytes) -> bool:
    return content.startswith(MARK.encode())


def pack(library: Library, settings: Settings) -> str:
    """Pack an analysis into a link's fragment, without its #."""
    columns, related = settings.inputs.columns, settings.input_tools.related
    columns = columns or columns_taken(library.analysis(settings))
    reading = library.reading(settings, (*columns, *(x for x in related if x not in columns)))
    series = reading.series
    count = len(series) + sum(map(len, reading.regressors.values()))
    if count > MAX_VALUES:
        raise InputError(
            f"A portable link carries up to {MAX_VALUES:,} values, and this analysis has "
            f"{count:,}. Send a project file instead."
        )
    of_the_file = dict.fromkeys(
        names_in("data", "earlier", "cross_column", ReadingOptions, BatchOptions)
    )
    times = None if series.times is None else series.times.as_unit("us").asi8
    payload = _Payload(
        name=library.dataset(settings.source.data).name,
        settings=settings.changed(of_the_file).to_params(),
        column=series.name,
        values=series.values.tolist(),
        times=None if times is None else np.diff(times, prepend=0).tolist(),
        frequency=series.frequency,
        step=series.step,
        first_position=series.first_position,
        period=reading.period,
        period_reason=reading.period_reason,
        regressors={name: values.tolist() for name, values in reading.regressors.items()},
        timezone=series.timezone,
        cautions=[note.text[:500] for note in reading.cautions[:MAX_CAUTIONS]],
        levels=dict(reading.levels),
        year_end=series.year_end,
    )
    packed = zlib.compress(payload.model_dump_json().encode(), 9)
    return f"{MARK}{VERSION}.{base64.urlsafe_b64encode(packed).decode().rstrip('=')}"


def unpack(fragment: bytes) -> Parcel:
    """Unpack a fragment as a plain file of its own, pinned to the reading that the sender saw."""
    version, _, body = fragment.removeprefix(MARK.encode()).strip().partition(b".")
    if version.isdigit() and body and version != VERSION.encode():
        raise InputError("This portable link comes from a newer Lagscope. Upgrade to open it.")
    try:
        payload = _Payload.model_validate_json(_inflated(body))
        reading = _reading(payload, payload.regressors)
        check_reading(reading)
    except (ValueError, OverflowError, zlib.error):
        raise InputError(DAMAGED) from None
    # Said outright, in case a later choice of regressors has the file read afresh.
    layout = {"time": "none"} if payload.times is None else {}
    layout |= {"column": payload.column} if payload.regressors else {}
    layout |= {} if payload.year_end == 12 else {"fiscal_year_end": str(payload.year_end)}
    settings = Settings.from_params({**payload.settings, **layout})
    pins = {
        pin_key(settings.reading, columns): _reading(payload, columns).to_bytes()
        for columns in ((), settings.inputs.columns)
        if payload.regressors.keys() >= set(columns)
    }
    return Parcel(payload.name, _as_csv(reading), pins, settings)


def _inflated(body: bytes) -> bytes:
    if len(body) > MAX_UNPACKED_BYTES:
        raise ValueError("too long")
    inflater = zlib.decompressobj()
    text = inflater.decompress(base64.urlsafe_b64decode(body + b"=="), MAX_UNPACKED_BYTES)
    if not inflater.eof:
        raise ValueError("cut short, or too large")
    return text


def _reading(payload: _Payload, columns: Collection[str]) -> Reading:
    times = None
    if payload.times is not None:
        times = pd.DatetimeIndex(np.array(payload.times, np.int64).cumsum().view("M8[us]"))
    values = np.array(payload.values, float)
    series = Series(
        payload.column,
        values,
        times,
        payload.frequency,
        payload.step,
        payload.first_position,
        payload.timezone,
        year_end=payload.year_end,
    )
    labelled = tuple(name for name in payload.regressors if name in payload.levels)
    numeric = (payload.column, *(name for name in payload.regressors if name not in labelled))
    dated = () if times is None else ("time",)
    return Reading(
        series,
        payload.period,
        payload.period_reason,
        tuple(Note(text, prominent=True) for text in payload.cautions),
        regressors={name: np.array(payload.regressors[name], float) for name in columns},
        survey=Survey(
            columns=dated + numeric + labelled,
            value_columns=numeric,
            time_columns=dated,
            category_columns=labelled,
            rows_ahead=max([0, *(len(x) - len(values) for x in payload.regressors.values())]),
        ),
        levels={name: payload.levels[name] for name in labelled if name in columns},
    )


def _as_csv(reading: Reading) -> bytes:
    series = reading.series
    columns: list[Floats] = [series.values, *reading.regressors.values()]
    table = pd.DataFrame(dict(enumerate(map(pd.Series, columns))))
    header = [series.name, *reading.regressors]
    for at, name in enumerate(reading.regressors, 1):
        if name in reading.levels:
            table[at] = table[at].map(dict(enumerate(reading.levels[name])))
    if series.times is not None:
        later = len(table) - len(series)
        future = series.following(np.empty(later)).times if later else series.times[:0]
        table.insert(0, "time", series.times.append(future))
        header.insert(0, "time")
    return table.to_csv(index=False, header=header, na_rep="NA", lineterminator="\n").encode()
