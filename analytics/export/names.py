"""What exported files are called."""

import re

SUFFIXES = {
    "report": "report.html",
    "correlations": "correlations.csv",
    "residuals": "residuals.csv",
    "forecasts": "forecasts.csv",
    "totals": "totals.csv",
    "series": "series.csv",
    # A script named for the data alone could hide a module: think of random.csv.
    "python": "analysis.py",
    "r": "analysis.R",
}


def export_name(file: str, kind: str) -> str:
    """Name an export safely for any shell or disk, such as sales-report.html for sales.csv."""
    stem = re.sub(r"\W+", "-", file.rpartition(".")[0] or file)[:50].strip("-")
    return f"{stem or 'lagscope'}-{SUFFIXES[kind]}"
