"""What the report's first page says: the answer, for a reader who may go no further."""

from collections.abc import Iterator

from analytics.account.reasons import in_force
from analytics.analysis import Analysis
from analytics.core.blocks import Block, Findings, Sentence
from analytics.core.findings import Finding
from analytics.fit_result import FitResult
from analytics.forecasting import Forecast
from analytics.forecasting.track_record import track_record, within_reach
from analytics.forecasting.year_on_year import this_year, year_on_year

_MEANINGS = {
    "good": "The model is good",
    "usable": "The model is usable, with reservations",
    "poor": "The model is poor, so do not rely on this forecast",
}
# The decisions that a forecast takes for granted, and how each is said.
_ASSUMED = {
    "Range": "Only {} is used.",
    "Disruptions": "There is no new disruption. Those of the past are allowed for: {}.",
    "Recurring days": "These go on having the same effect: {}.",
    "Calendar": "These go on having the same effect: {}.",
    "Regressors": "The series goes on following {}.",
}


def outlook(forecast: Forecast) -> Iterator[Block]:
    yield from this_year(forecast)
    if compared := year_on_year(forecast):
        yield from compared.blocks()


def accuracy(analysis: Analysis, forecast: Forecast) -> Iterator[Block]:
    found = track_record(within_reach(analysis))
    yield Sentence(" ".join(filter(None, (found.lead, found.detail, forecast.verdict))))


def verdict(result: FitResult, forecast: Forecast) -> Iterator[Block]:
    """The grade and the failed checks. The others, and any remarks, are among the Diagnostics."""
    if result.unchecked:
        yield Sentence(f"No model could be checked. {result.unchecked}")
        return
    found = result.verdict
    whose = " That is the leading one of those averaged." if forecast.members[1:] else ""
    yield Sentence(f"{_MEANINGS[found.grade]}: {found.summary}.{whose}")
    yield Findings([Finding(check.text) for check in found.failed])


def assumptions(analysis: Analysis, forecast: Forecast) -> Iterator[Block]:
    """What the analyst's decisions take for granted, and then the forecast's own notes."""
    said: dict[str, list[str]] = {"The patterns of the past go on.": []}
    for reason in (one for one in in_force(analysis) if one.topic in _ASSUMED):
        said.setdefault(_ASSUMED[reason.topic], []).append(reason.line(analysis))
    yield Findings([Finding(words.format("; ".join(lines))) for words, lines in said.items()])
    yield from forecast.account("report")
