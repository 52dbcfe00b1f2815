"""Reading one series from a file, or every series."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np
import pandas as pd

from analytics.core.errors import InputError
from analytics.reading.account import Account
from analytics.reading.result import Reading, Survey
from analytics.reading.source import Source
from analytics.reading.values import likeliest
from analytics.settings.reading import ReadingOptions

MAX_SERIES = 2000


def read(content: bytes, options: ReadingOptions, regressors: Sequence[str] = ()) -> Reading:
    """The series that a file holds."""
    account = Account()
    return Source(content, options, account).reading(options, regressors, account)


def survey(content: bytes, options: ReadingOptions) -> Survey:
    """What can be said of a file even when no series can be read from it."""
    account = Account()
    with suppress(InputError):
        Source(content, options, account).reading(options, (), account)
    return account.survey


def read_each(
    content: bytes, options: ReadingOptions, by: str | None = None, regressors: Sequence[str] = ()
) -> Iterator[tuple[str, ReadingOptions, Reading | InputError]]:
    """Every series of a file: its name, the options that read it alone, and its reading.

    The series are the values of the column `by`, or else of a panel's keys, or else the columns.
    """
    account = Account()
    source = Source(content, options, account)
    choices = _by_keys(source, options, by) or _by_columns(source, options, regressors)
    if len(choices) > MAX_SERIES:
        raise InputError(
            f"The file holds {len(choices):,} series, and the limit is {MAX_SERIES:,}. "
            "Keep only some rows, or split the file.",
            "where",
        )
    for name, own in choices:
        try:
            yield name, own, source.reading(own, regressors, account.copy())
        except InputError as error:
            yield name, own, error


def _by_columns(
    source: Source, options: ReadingOptions, regressors: Sequence[str]
) -> list[tuple[str, ReadingOptions]]:
    beside = [source.table.find(name) for name in regressors]
    names = [column.name for column in source.values if column not in beside]
    return [(name, options.model_copy(update={"column": name})) for name in names]


def _by_keys(
    source: Source, options: ReadingOptions, by: str | None
) -> list[tuple[str, ReadingOptions]]:
    if not source.values:
        source.reading(options, (), Account())  # Raises the error that says why.
    rows = source.rows(options.where, options, Account())
    if by is not None:
        keys = [source.table.get(by, "by", ())]
    else:
        value = options.column and source.table.find(options.column)
        keys = source.keys(rows, value or likeliest(source.values))
    if not keys:
        return []
    rows = np.flatnonzero(source.labels.matching(options.where)) if by else rows
    codes = pd.DataFrame({key.name: source.labels.of(key)[0][rows] for key in keys})
    choices = []
    for found in codes.drop_duplicates().head(MAX_SERIES + 1).to_numpy():
        texts = [source.labels.of(key)[1][code] for key, code in zip(keys, found, strict=True)]
        where = [f"{key.name}={text}"[:500] for key, text in zip(keys, texts, strict=True)]
        own = options.model_copy(update={"where": (*options.where, *where)})
        choices.append((", ".join(texts), own))
    return choices
