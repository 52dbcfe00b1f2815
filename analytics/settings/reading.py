"""Overrides for the guesses made in reading a file."""

from typing import Literal

from pydantic import Field

from analytics.settings.section import Section, Text

Encoding = Literal[
    "utf-8",
    "utf-16-le",
    "utf-16-be",
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp1255",
    "cp1256",
    "cp1257",
    "cp850",
    "cp866",
    "iso8859-2",
    "koi8-r",
    "mac-roman",
    "cp932",
    "cp949",
    "gb18030",
    "big5",
]
Delimiter = Literal["comma", "semicolon", "tab", "pipe", "space", "none"]
Decimal = Literal["point", "comma"]
DateOrder = Literal["dmy", "mdy", "ymd"]
Aggregate = Literal["mean", "sum", "first", "last"]
Censored = Literal["half", "zero", "limit", "missing"]
ChosenFrequency = Literal[
    "yearly",
    "quarterly",
    "monthly",
    "weekly",
    "daily",
    "business-daily",
    "hourly",
    "30min",
    "15min",
    "10min",
    "5min",
    "1min",
]

SERIES_CHOICE = ("data", "sheet", "column", "where")
"""The settings that only say which series is open."""


class ReadingOptions(Section):
    """How a file is read as a series. None leaves the choice to the reader."""

    column: Text | None = Field(
        None, title="Value column", description="The column of values: a name, or a number from 1."
    )
    time: Text | None = Field(
        None,
        title="Time column",
        description="The column of times: a name, a number, several joined by +, or 'none'.",
    )
    where: tuple[Text, ...] = Field(
        (), max_length=20, title="Rows", description="Keep only the rows with KEY=VALUE."
    )
    sheet: Text | None = Field(
        None,
        title="Sheet",
        description="A workbook's sheet or a zip archive's file: a name, or a number from 1.",
    )
    encoding: Encoding | None = Field(
        None, title="Encoding", description="The character set of a text file."
    )
    delimiter: Delimiter | None = Field(
        None, title="Delimiter", description="What separates the cells of a line."
    )
    header: int | None = Field(
        None,
        ge=0,
        le=5_000_000,
        title="Header line",
        description="The line that names the columns, or 0 if none does.",
    )
    time_runs: Literal["down", "across"] | None = Field(
        None, title="Time runs", description="Down the rows, or across the columns as in a grid."
    )
    decimal: Decimal | None = Field(
        None, title="Decimal mark", description="Whether one and a half is 1.5 or 1,5."
    )
    missing: tuple[Text, ...] = Field(
        (), max_length=20, title="Also missing", description="A further value that marks a gap."
    )
    keep_sentinels: bool = Field(
        False,
        title="Keep codes such as -99.99",
        description="Treat codes such as -99.99 as true values, not as gaps.",
    )
    dash: Literal["zero", "missing"] | None = Field(
        None,
        title="A dash means",
        description="Read a cell with a dash as zero or as missing; unless given, as zero only "
        "beside a currency sign.",
    )
    censored: Censored | None = Field(
        None,
        title="Cells such as <1",
        description="Read a cell such as <1 as half its limit, zero, the limit, or missing.",
    )
    date_order: DateOrder | None = Field(
        None, title="Date order", description="The order of day, month and year in 01/02/03."
    )
    century: int | None = Field(
        None,
        ge=10,
        le=21,
        title="Century",
        description="The digits to put before the earliest two-digit year, such as 19.",
    )
    dated_by: Literal["start", "end", "calendar"] | None = Field(
        None,
        title="Years are dated by their",
        description="Whether a financial year, or a day that runs past midnight, is dated by its "
        "start or its end; or each row by the calendar, as it is written.",
    )
    fiscal_year_end: int | None = Field(
        None,
        ge=1,
        le=12,
        title="Fiscal year's last month",
        description="Quarters and years are those of a fiscal year that ends in this month, from 1 "
        "to 12, and is named by its end.",
    )
    sort_rows: bool = Field(
        False,
        title="Sort without a caution",
        description="Sort rows that are out of order with no caution.",
    )
    timezone: Text | None = Field(
        None,
        title="Time zone",
        description="Undo the daylight saving of this zone, such as Europe/Zurich.",
    )
    frequency: ChosenFrequency | None = Field(
        None,
        title="Frequency",
        description="Combine the values to this frequency, pick it from a file that has several, "
        "or step by it from the first date.",
    )
    aggregate: Aggregate | None = Field(
        None,
        title="Combine by",
        description="How values that share a time are combined; unless given, the mean, "
        "or the sum where gaps are zero.",
    )
    keep_partial: bool = Field(
        False,
        title="Keep incomplete sums",
        description="Keep a first or last sum whose step the rows cover only in part.",
    )
    gaps: Literal["keep", "close", "zero", "missing"] | None = Field(
        None,
        title="Gaps",
        description="Close up every gap; read a time without a row as zero, or as missing; "
        "or keep them all, even closed hours and an undated file's empty lines.",
    )
    first_date: Text | None = Field(
        None,
        title="First date",
        description="Date a file without dates from here, such as 1990-01 or 1990Q1, "
        "at steps of the frequency if one is given.",
    )
