"""Backtests and the search for events."""

from analytics.forecasting.backtest import Backtest, backtest
from analytics.regressors.outliers import Outlier
from analytics.settings import Settings
from services.library import Library


def run_backtest(library: Library, settings: Settings) -> Backtest:
    return backtest(library.analysis(settings))


def find_events(library: Library, settings: Settings) -> tuple[Outlier, ...]:
    return library.analysis(settings).outliers()
