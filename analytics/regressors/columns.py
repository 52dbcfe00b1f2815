"""Other columns of the file as regressors: their lags, and their values in the future."""

from dataclasses import dataclass

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.settings.correlograms import MAX_LAGS
from analytics.settings.forecast import FutureValues
from analytics.settings.inputs import InputOptions


@dataclass(frozen=True)
class LaggedColumn:
    """A column that acts on the series `lag` steps later."""

    column: str
    lag: int = 0

    @property
    def name(self) -> str:
        """The name of its coefficient."""
        return f"{self.column}_lag{self.lag}" if self.lag else self.column

    def values(self, source: Floats, start: int, stop: int) -> Floats:
        """The regressor at indices start to stop - 1 of the file, NaN where it is not known."""
        padded = np.concatenate([np.full(self.lag, np.nan), source[:stop], np.full(stop, np.nan)])
        return padded[start:stop]

    def future(self, source: Floats, stop: int, horizon: int, rule: FutureValues | None) -> Floats:
        """The regressor over the `horizon` steps from index `stop`."""
        known = source[:stop] if rule == "last" else source
        values = self.values(known, 0, stop + horizon)
        missing = int(np.isnan(values[stop:]).sum())
        if missing and rule == "file":
            raise InputError(
                f"The file gives '{self.column}' for {horizon - missing} of the {horizon} steps "
                "ahead. Add its future values in rows after the series ends, shorten the horizon, "
                "or hold it at its last value.",
                "future",
                [Action("Hold it at its last value", {"future": None})],
            )
        latest_known = np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(len(values))))
        return values[latest_known[stop:]]

    def steps_known(self, source: Floats, stop: int, horizon: int) -> int:
        """For how many of the steps ahead the file gives a value."""
        return int(np.count_nonzero(~np.isnan(self.values(source, stop, stop + horizon))))


def lagged_columns(options: InputOptions) -> tuple[LaggedColumn, ...]:
    """Each regressor at each of its lags; at lag 0 if it was given none."""
    lags = [_parse_lag(text, options) for text in options.regressor_lag]
    terms = (
        term
        for column in options.regressor
        for term in [lag for lag in lags if lag.column == column] or [LaggedColumn(column)]
    )
    return tuple(dict.fromkeys(terms))


def _parse_lag(text: str, options: InputOptions) -> LaggedColumn:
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
    if column not in options.regressor:
        raise InputError(
            f"'{column[:60]}' has a lag but is not a regressor. Make it one, or remove the lag.",
            "regressor",
            remove,
        )
    return LaggedColumn(column, int(lag))
