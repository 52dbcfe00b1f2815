"""What exported files are called."""

import re

SUFFIXES = {
    "report": "report.html",
    "correlations": "correlations.csv",
    "residuals": "residuals.csv",
    "forecasts": "forecasts.csv",
    "series": "series.csv",
    # A script named for the data alone could hide a module: think of random.csv.
    "python": "analysis.py",
    "r": "analysis.R",
}


def export_name(file: str, kind: str) -> str:
    """Such as sales-report.html for sales.csv, with nothing that a shell or a disk would refuse."""
    stem = re.sub(r"\W+", "-", file.rpartition(".")[0] or file)[:50].strip("-")
    return f"{stem or 'lagscope'}-{SUFFIXES[kind]}"
