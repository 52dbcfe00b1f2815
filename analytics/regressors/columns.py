"""Other columns of the file as inputs: at lags, through transfer functions, and in other forms."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self, cast, get_args

import numpy as np

from analytics.arima.transfers import Transfer
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.findings import Action, Changes, Finding
from analytics.core.formatting import exact
from analytics.preparation.prepare import Prepared
from analytics.reading import Reading
from analytics.regressors.categories import indicators
from analytics.regressors.terms import Input
from analytics.settings.correlograms import MAX_LAGS
from analytics.settings.inputs import Form, InputOptions, column_of

# The highest order of a transfer function's numerator: two years of monthly lags.
MAX_NUMERATOR = 24
# The highest order of its denominator. In practice one above 2 is seldom needed.
MAX_DENOMINATOR = 3
_NOT_FILTERED = ("square", "category")
_ORDERS = re.compile(r"\s*(\d{1,4})\s*,\s*(\d{1,4})\s*,\s*(\d{1,4})\s*", re.ASCII)


@dataclass(frozen=True)
class TransferOrders:
    """A transfer function's delay b, and the orders s and r of its numerator and denominator."""

    delay: int
    numerator: int
    denominator: int

    def __str__(self) -> str:
        return f"{self.delay},{self.numerator},{self.denominator}"

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read COLUMN:B,S,R."""
        column, _, orders = text.rpartition(":")
        if match := _ORDERS.fullmatch(orders):
            delay, numerator, denominator = map(int, match.groups())
            within = delay <= MAX_LAGS and numerator <= MAX_NUMERATOR
            if column and within and denominator <= MAX_DENOMINATOR:
                return cls(delay, numerator, denominator)
        raise InputError(
            f"The transfer function '{text[:60]}' cannot be read. Write a column, then its delay, "
            f"the numerator's order (up to {MAX_NUMERATOR}) and the denominator's (up to "
            f"{MAX_DENOMINATOR}), as in price:3,2,1.",
            "transfer",
            [Action("Remove it", {"-transfer": text})],
        )

    def of(self, column: str) -> Transfer:
        weights = tuple(f"{column}_w{lag}" for lag in range(self.numerator + 1))
        return Transfer(column, weights, self.denominator, self.delay)


def lagged(source: Floats, lag: int, start: int, stop: int, horizon: int = 0) -> Floats:
    """A column `lag` steps earlier, from index `start` of the file to the end of the horizon.

    Before `stop` it is NaN where it is not known. From there on it is held at its last value.
    """
    end = stop + horizon
    values = np.concatenate([np.full(lag, np.nan), source[:end], np.full(end, np.nan)])[:end]
    if horizon:
        latest = np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(end)))
        values[stop:] = values[latest[stop:]]
    return values[start:]


def over_the_range(reading: Reading, prepared: Prepared, column: str, *, logged: bool) -> Floats:
    """A column beside the series, to be correlated with it. A value that has no log is a gap."""
    start = prepared.offset
    values = lagged(reading.regressors[column], 0, start, start + len(prepared.series))
    return np.log(np.where(values > 0, values, np.nan)) if logged else values


def column_inputs(
    reading: Reading, prepared: Prepared, options: InputOptions, horizon: int
) -> Iterator[Input]:
    """Build an input for each lag or transfer function of each column, or else one at lag 0."""
    lags = {text: _parse_lag(text, options) for text in options.regressor_lag}
    transfers, forms = _transfers(options), forms_of(options)
    for column in dict.fromkeys(options.columns):
        own = {text: lag for text, lag in lags.items() if column_of(text) == column}
        form = "category" if column in reading.levels else forms.get(column)
        if form != forms.get(column, form) or (column in transfers and form in _NOT_FILTERED):
            raise _wrong_form(column, form, options)
        source = _Source(reading, prepared, horizon, column, form)
        uses = len(set(own.values())) + (column in transfers)
        last = _without(column, options) if uses < 2 else {}
        default_lags = [] if column in transfers else [0]
        for lag in dict.fromkeys(own.values()) or default_lags:
            texts = [text for text in own if own[text] == lag]
            yield source.at(lag, {"-regressor_lag": texts, **last})
        if text := transfers.get(column):
            yield source.through(TransferOrders.parse(text), {"-transfer": text, **last})


def forms_of(options: InputOptions) -> dict[str, Form]:
    """The form that is set for each column."""
    forms: dict[str, Form] = {}
    for text in options.regressor_form:
        column, _, word = text.rpartition(":")
        form, fault = cast(Form, word.strip().lower()), None
        if not column or form not in get_args(Form):
            fault = "Write a column and log, square or category, as in price:log."
        elif column not in options.columns:
            fault = f"'{column[:60]}' is not a regressor. Make it one, or remove the form."
        elif forms.setdefault(column, form) != form:
            fault = "A column takes one form. Remove one of the two."
        if fault:
            raise InputError(
                f"The form '{text[:60]}' cannot be used. {fault}",
                "regressor_form",
                [Action("Remove this form", {"-regressor_form": text})],
            )
    return forms


@dataclass(frozen=True)
class _Source:
    """A column, over the series and the steps ahead."""

    reading: Reading
    prepared: Prepared
    horizon: int
    column: str
    form: Form | None

    def at(self, lag: int, removal: Changes) -> Input:
        values, column = self._values(lag), self.column
        suffix, label = (f"_lag{lag}", f"{column} at lag {lag}") if lag else ("", column)
        name = f"{column}_log{suffix}" if self.form == "log" else column + suffix
        regressors, labels = {name: values}, {}
        cautions: tuple[Finding, ...] = ()
        if self.form == "square":
            regressors[f"{column}_squared{suffix}"] = values**2
        elif self.form == "category":
            levels = self.reading.levels.get(column)
            split = indicators(column, values, levels, self.prepared.series.values, removal)
            regressors = {f"{column}_{level}{suffix}": x for level, x in split.columns.items()}
            labels = {
                name: f"'{level}' in {label}, against '{split.base}'"
                for name, level in zip(regressors, split.columns, strict=True)
            }
            cautions = split.cautions
        kind = self.form or "column"
        return Input(
            name, label, kind, regressors, "regressor", removal, labels, None, column, lag, cautions
        )

    def through(self, orders: TransferOrders, removal: Changes) -> Input:
        transfer, column = orders.of(self.column), self.column
        weights = enumerate(transfer.weights, orders.delay)
        regressors = {name: self._values(lag) for lag, name in weights}
        return Input(
            column,
            column,
            self.form or "column",
            regressors,
            "transfer",
            removal,
            transfer=transfer,
            column=column,
            lag=orders.delay,
        )

    def _values(self, lag: int) -> Floats:
        start, source = self.prepared.offset, self.reading.regressors[self.column]
        values = lagged(source, lag, start, start + len(self.prepared.series), self.horizon)
        if self.form != "log":
            return values
        if (values <= 0).any():
            in_range = (values[: len(self.prepared.series)] <= 0).any()
            where = "" if in_range else " in the steps ahead"
            raise InputError(
                f"'{self.column}' goes down to {exact(np.nanmin(values))}"
                f"{where}, and only values above zero have a log. "
                "Correct that, or use the column as it is.",
                "regressor_form",
                [Action("Use it as it is", {"-regressor_form": f"{self.column}:log"})],
            )
        return np.log(values)


def _without(column: str, options: InputOptions) -> Changes:
    forms = [text for text in options.regressor_form if column_of(text) == column]
    return {"-regressor": column, "-regressor_form": forms}


def _transfers(options: InputOptions) -> dict[str, str]:
    """Each column's entry in the `transfer` setting. Two that differ are refused."""
    found: dict[str, str] = {}
    for text in options.transfer:
        if TransferOrders.parse(text) != TransferOrders.parse(
            found.setdefault(column_of(text), text)
        ):
            raise InputError(
                f"'{column_of(text)[:60]}' has two transfer functions. Keep one of them.",
                "transfer",
                [Action("Keep the later", {"-transfer": found[column_of(text)]})],
            )
    return found


def _wrong_form(column: str, form: Form | None, options: InputOptions) -> InputError:
    what, others, settings = "used with its square", "transfer function", ["transfer"]
    if form == "category":
        what, others = "a category", "transfer function, log or square"
        settings.append("regressor_form")
    changes = {
        f"-{name}": [text for text in getattr(options, name) if column_of(text) == column]
        for name in settings
    }
    return InputError(
        f"'{column[:60]}' is {what}, so it can have no {others}. Use it as a regressor, at a lag "
        "if it acts late.",
        "transfer" if changes["-transfer"] else "regressor_form",
        [Action("Use it as a regressor", {**changes, "+regressor": column})],
    )


def _parse_lag(text: str, options: InputOptions) -> int:
    column, _, lag = text.rpartition(":")
    others = [other for other in options.regressor_lag if other != text]
    remove = [Action("Remove this lag", {"regressor_lag": others})]
    if not lag.strip().isdecimal() or int(lag) > MAX_LAGS:
        raise InputError(
            f"The lag '{text[:60]}' cannot be read. Write a column and a number of steps from 0 "
            f"to {MAX_LAGS}, as in price:2.",
            "regressor_lag",
            remove,
        )
    if column not in options.columns:
        raise InputError(
            f"'{column[:60]}' has a lag but is not a regressor. Make it one, or remove the lag.",
            "regressor",
            remove,
        )
    return int(lag)
