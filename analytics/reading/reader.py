"""Reading one series from a file, or every series."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

import numpy as np
import pandas as pd

from analytics.core.errors import InputError
from analytics.core.origin import origin
from analytics.reading.account import Account
from analytics.reading.notes import listed
from analytics.reading.result import Reading, Survey
from analytics.reading.source import NAMED_COLUMNS, Source
from analytics.reading.values import likeliest
from analytics.settings.reading import ReadingOptions

# The most series in a batch, which bounds the time that one takes.
MAX_SERIES = 2000
# The most columns that a caution names. It counts the rest.
_MOST_NAMED = 40


def read(content: bytes, options: ReadingOptions, regressors: Sequence[str] = ()) -> Reading:
    """The series that a file holds."""
    account = Account()
    return Source(content, options, account).reading(options, regressors, account)


def survey(content: bytes, options: ReadingOptions) -> Survey:
    """Describe a file as far as it can be understood, even if no series can be read from it."""
    account = Account()
    with suppress(InputError):
        Source(content, options, account).reading(options, (), account)
    return account.survey


def read_each(
    content: bytes,
    options: ReadingOptions,
    by: str | None = None,
    regressors: Sequence[str] = (),
    warn: Callable[[str], None] | None = None,
) -> Iterator[tuple[str, ReadingOptions, Reading | InputError]]:
    """Every series of a file: its name, the options that read it alone, and its reading.

    The series are the values of the column `by`, or else of a panel's keys, or else the columns.
    `warn` is told of any columns of numbers that are none of them.
    """
    account = Account()
    source = Source(content, options, account)
    choices = _by_rows(source, options, by, regressors) or _by_columns(source, options, regressors)
    if len(choices) > MAX_SERIES:
        raise InputError(
            f"The {origin()} holds {len(choices):,} series, and the limit is {MAX_SERIES:,}. "
            f"Keep only some rows, or split the {origin()}.",
            "where",
        )
    if warn and (names := _left_out(source, [own for _, own in choices], regressors)):
        warn(f"These columns of numbers are not in the batch: {listed(names, _MOST_NAMED)}.")
    for name, own in choices:
        try:
            yield name, own, source.reading(own, regressors, account.copy())
        except InputError as error:
            yield name, own, error


def _left_out(
    source: Source, choices: Sequence[ReadingOptions], regressors: Sequence[str]
) -> list[str]:
    """Name the columns of numbers that no series of a batch uses or speaks of."""
    table, offered = source.table, source.series_columns(regressors)
    named = {*regressors, *(own.column for own in choices if own.column)}
    named |= {text.partition("=")[0] for own in choices[:1] for text in own.where}
    by_name = {column.name: column for column in table.columns}
    used = {by_name.get(name) or table.find(name) for name in named}
    # The others were passed over by whoever chose a column, or a reading's caution names them.
    if len(offered) <= 1 + NAMED_COLUMNS or all(own.column for own in choices):
        return source.left_out({*used, *offered})
    return source.left_out({*used, likeliest(offered)})


def _by_columns(
    source: Source, options: ReadingOptions, regressors: Sequence[str]
) -> list[tuple[str, ReadingOptions]]:
    names = [column.name for column in source.series_columns(regressors)]
    return [(name, options.model_copy(update={"column": name})) for name in names]


def _by_rows(
    source: Source, options: ReadingOptions, by: str | None, regressors: Sequence[str]
) -> list[tuple[str, ReadingOptions]]:
    """The name and options of each series in the rows: one for each key and stacked block."""
    selection, where = source.select(options, regressors, Account())
    rows = selection.rows(where, options, Account())
    keys = selection.keys(rows) if by is None else [source.table.get(by, "by", ())]
    codes = pd.DataFrame({key.name: source.labels.of(key)[0][rows] for key in keys})
    groups = (
        codes.groupby([*codes], sort=False).indices.values() if keys else [np.arange(len(rows))]
    )
    choices = []
    for own in islice(sorted(groups, key=min), MAX_SERIES + 1):
        pairs = [(key.name, source.labels.present(key, rows[own[:1]])[0]) for key in keys]
        blocks = None if options.aggregate else selection.blocks(rows[own])
        names = blocks.names if blocks and blocks.stacked else []
        for named in [[*pairs, (selection.block_key, name)] for name in names] or [pairs]:
            conditions = (*options.where, *(f"{key}={text}"[:500] for key, text in named))
            label = ", ".join(text for _, text in named)
            choices.append((label, options.model_copy(update={"where": conditions})))
    return choices if keys or len(choices) > 1 else []
