"""The tasks that fit many models to one series."""

from analytics.comparison.table import ComparisonTable, compare
from analytics.progress import Progress
from analytics.settings import Settings
from services.workspace import Workspace


def comparison(workspace: Workspace, settings: Settings, progress: Progress) -> ComparisonTable:
    return compare(settings, workspace.analysis, progress)
