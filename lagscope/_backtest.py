"""A backtest, as a caller gets it."""

import pandas as pd

from analytics.forecasting.backtest import Backtest


def backtest_frame(result: Backtest) -> pd.DataFrame:
    """A row for each model, with the rest of the record in `attrs`."""
    record = result.record()
    frame = pd.DataFrame(record.pop("models")).astype({"p": float})
    frame.attrs = record
    return frame
