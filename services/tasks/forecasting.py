"""Backtests and the search for events."""

from dataclasses import asdict
from typing import Any

from analytics.forecasting.backtest import backtest
from analytics.settings import Settings
from services.library import Library


def run_backtest(library: Library, settings: Settings) -> dict[str, Any]:
    analysis = library.analysis(settings)
    return asdict(backtest(analysis, lambda own: library.analysis(own).reading))


def find_events(library: Library, settings: Settings) -> list[dict[str, Any]]:
    return [found.record() for found in library.analysis(settings).outliers()]
