"""Portable links, which carry a small series and its settings in their fragment.

The fragment is `lagscope=1.` and then zlib-compressed JSON in URL-safe base64. It holds the
resolved series, the columns that its models use and the reader's cautions, and nothing else of
the file.
"""

import base64
import re
import zlib
from collections.abc import Collection
from dataclasses import replace
from typing import Annotated

import numpy as np
import pandas as pd
from pydantic import BaseModel, Field

from analytics.analysis import Analysis
from analytics.core.arrays import Floats
from analytics.core.calendars import Frequency
from analytics.core.errors import InputError
from analytics.core.series import Series
from analytics.forecasting.automatic import columns_taken
from analytics.forecasting.typed_values import series_key
from analytics.heading import series_name
from analytics.reading import Reading, Survey
from analytics.reading.categories import MAX_LEVELS
from analytics.settings import Params, Settings, names_in
from analytics.settings.batch import BatchOptions
from analytics.settings.reading import ReadingOptions
from analytics.settings.section import Text
from services.library import Library, pin_key
from services.sharing.parcel import Parcel, check_reading
from services.sharing.remedies import MAX_REMEDIES, NEEDS_THE_FILE, Remedy, as_note, working
from services.sharing.travelling import alone, column_sets, states, without
from services.store import StoreError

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

_OF_THE_FILE = names_in("data", "earlier", "cross_column", "pasted", ReadingOptions, BatchOptions)
_FILE_TYPE = re.compile(r"(\.[A-Za-z]\w{1,7})?(\.(gz|bz2|xz|zip))?$")

_Values = Annotated[list[float | None], Field(max_length=MAX_VALUES)]


class _Payload(BaseModel):
    """The JSON that a portable link carries.

    `times` holds microseconds: the first time since 1970, then each step to the next. `heading`
    is the series' name with its panel keys. `remedies` has a list for each caution. A `sparse` file
    had no rows for its gaps.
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
    heading: Text | None = None
    remedies: Annotated[
        list[Annotated[list[Remedy], Field(max_length=MAX_REMEDIES)]],
        Field(max_length=MAX_CAUTIONS),
    ] = []
    sparse: bool = False

    @property
    def series_name(self) -> str:
        return self.heading or self.column


def is_fragment(content: bytes) -> bool:
    return content.startswith(MARK.encode())


def pack(library: Library, settings: Settings) -> str:
    """Pack an analysis into a link's fragment, without its #."""
    travelling = without(settings, _OF_THE_FILE)
    reading = library.reading(settings, _columns(library, settings, travelling))
    series = reading.series
    travelling = alone(travelling, series_key(Analysis(reading, settings)))
    _check_size(reading, settings)
    cautions = [note for note in reading.cautions if note.is_a_doubt][:MAX_CAUTIONS]
    heading = series_name(settings, series)[:500]
    times = None if series.times is None else series.times.as_unit("us").asi8
    payload = _Payload(
        name=library.dataset(settings.source.data).name,
        settings=travelling.to_params(),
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
        cautions=[note.text.removesuffix(NEEDS_THE_FILE)[:500] for note in cautions],
        levels=dict(reading.levels),
        year_end=series.year_end,
        heading=None if heading == series.name else heading,
        sparse=any(one.changes == {"gaps": "zero"} for note in cautions for one in note.actions),
    )
    if cautions:
        parcel = _parcel(payload)
        payload.remedies = [list(working(note, library, settings, parcel)) for note in cautions]
    packed = zlib.compress(payload.model_dump_json().encode(), 9)
    return f"{MARK}{VERSION}.{base64.urlsafe_b64encode(packed).decode().rstrip('=')}"


def _columns(library: Library, settings: Settings, travelling: Settings) -> tuple[str, ...]:
    """The columns that the link uses or shows. Only the open fit's must be readable."""
    columns = dict.fromkeys(settings.inputs.columns)
    others = [name for names in column_sets(travelling) for name in names]
    for state in states(travelling):
        others += state.input_tools.related
        if not state.inputs.columns:
            of_the_file = replace(state, source=settings.source, reading=settings.reading)
            others += columns_taken(library.analysis(of_the_file))
    wanted = tuple(dict.fromkeys([*columns, *others]))
    if _can_be_read(library, settings, wanted):
        return wanted
    return tuple(x for x in wanted if x in columns or _can_be_read(library, settings, (x,)))


def _can_be_read(library: Library, settings: Settings, columns: tuple[str, ...]) -> bool:
    try:
        library.reading(settings, columns)
    except StoreError:
        raise
    except InputError:
        return False
    return True


def _check_size(reading: Reading, settings: Settings) -> None:
    count = len(reading.series) + sum(map(len, reading.regressors.values()))
    if count > MAX_VALUES:
        limit, size = f"{MAX_VALUES:,} values", count
    elif len(reading.regressors) > MAX_COLUMNS:
        limit, size = f"{MAX_COLUMNS} other columns", len(reading.regressors)
    else:
        return
    compared = any(set(names) - set(settings.inputs.columns) for names in column_sets(settings))
    raise InputError(
        f"A portable link carries up to {limit}, and this analysis has {size:,}"
        f"{', with those of its earlier models' if compared else ''}. Send a project file instead."
    )


def unpack(fragment: bytes) -> Parcel:
    """Unpack a fragment as a plain file of its own, pinned to the reading that the sender saw."""
    version, _, body = fragment.removeprefix(MARK.encode()).strip().partition(b".")
    if version.isdigit() and body and version != VERSION.encode():
        raise InputError("This portable link comes from a newer Lagscope. Upgrade to open it.")
    try:
        payload = _Payload.model_validate_json(_inflated(body))
        check_reading(_reading(payload, payload.regressors))
    except (ValueError, OverflowError, zlib.error):
        raise InputError(DAMAGED) from None
    return _parcel(payload)


def _parcel(payload: _Payload) -> Parcel:
    # Said outright, in case a later choice of regressors has the file read afresh.
    layout = {"time": "none"} if payload.times is None else {}
    layout |= {"column": payload.series_name} if payload.regressors else {}
    layout |= {} if payload.year_end == 12 else {"fiscal_year_end": str(payload.year_end)}
    settings = Settings.from_params({**payload.settings, **layout})
    pins = {
        pin_key(settings.reading, columns): _reading(payload, columns).to_bytes()
        for columns in ((), *column_sets(settings))
        if payload.regressors.keys() >= set(columns)
    }
    name = _FILE_TYPE.sub(".csv", payload.name, count=1)
    content = _as_csv(_reading(payload, payload.regressors), sparse=payload.sparse)
    return Parcel(name, content, pins, settings, payload.column)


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
        payload.series_name,
        values,
        times,
        payload.frequency,
        payload.step,
        payload.first_position,
        payload.timezone,
        year_end=payload.year_end,
    )
    labelled = tuple(name for name in payload.regressors if name in payload.levels)
    numeric = (series.name, *(name for name in payload.regressors if name not in labelled))
    dated = () if times is None else ("time",)
    remedies = iter(payload.remedies)
    return Reading(
        series,
        payload.period,
        payload.period_reason,
        tuple(as_note(text, next(remedies, [])) for text in payload.cautions),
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


def _as_csv(reading: Reading, *, sparse: bool) -> bytes:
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
        if sparse:
            table = table.dropna(thresh=2)  # The time alone makes no row.
    return table.to_csv(index=False, header=header, na_rep="NA", lineterminator="\n").encode()
