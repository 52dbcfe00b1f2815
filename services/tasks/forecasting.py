"""Backtests and the search for events."""

from __future__ import annotations

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from analytics.core.progress import Progress
from analytics.forecasting.backtest import backtest
from analytics.settings import Settings

if TYPE_CHECKING:
    from services.workspace import Workspace


def run_backtest(workspace: Workspace, settings: Settings, progress: Progress) -> dict[str, Any]:
    analysis = workspace.analysis(settings)
    return asdict(backtest(analysis, progress, lambda own: workspace.analysis(own).reading))


def find_events(
    workspace: Workspace, settings: Settings, progress: Progress
) -> list[dict[str, Any]]:
    return [found.record() for found in workspace.analysis(settings).outliers(progress)]
