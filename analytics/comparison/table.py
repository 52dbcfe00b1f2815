"""The kept fits, in groups within which their likelihoods can be compared."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass

from analytics.analysis import Analysis
from analytics.arima.diagnostics import residuals_pass
from analytics.arima.equation import difference_operator
from analytics.arima.fitting import Fit
from analytics.arima.presentation import method_name
from analytics.comparison.entries import settings_for
from analytics.core.effort import in_steps
from analytics.core.errors import InputError
from analytics.settings import Settings


@dataclass(frozen=True)
class Compared:
    """One fit's row in the comparison."""

    entry: str
    model: str
    parameters: int
    sigma2: float
    loglik: float
    aicc: float
    bic: float
    passes: bool
    warnings: list[str]


@dataclass(frozen=True)
class Comparable:
    """A group of fits by one method to the same numbers, the lowest BIC first."""

    operator: str
    series: str
    basis: str
    fits: list[Compared]


@dataclass(frozen=True)
class ComparisonTable:
    """The groups of fits. `failures` says of each entry that cannot be fitted why not."""

    groups: list[Comparable]
    failures: dict[str, str]


def compare(settings: Settings, analyse: Callable[[Settings], Analysis]) -> ComparisonTable:
    """Fit every entry. `analyse` opens the data, of which an entry may want more columns."""
    entries = dict.fromkeys((*settings.comparison.compare, *settings.comparison.tried))
    groups: dict[Hashable, Comparable] = {}
    failures = {}
    for entry in in_steps(entries):
        try:
            analysis = analyse(settings_for(entry, settings))
            compared = _compared(entry, analysis.fit, analysis.prepared.periods)
        except InputError as error:
            failures[entry] = str(error)
        else:
            groups.setdefault(_footing(analysis), _group(analysis)).fits.append(compared)
    for group in groups.values():
        group.fits.sort(key=lambda fit: fit.bic)
    return ComparisonTable(list(groups.values()), failures)


def _footing(analysis: Analysis) -> Hashable:
    """Give the key that two fits must share for their likelihoods to be of the same numbers."""
    prepared, fit = analysis.prepared, analysis.fit
    extent = (prepared.offset, len(prepared.series), prepared.series.left_out, fit.n)
    return prepared.name, prepared.transform.power, extent, fit.model.differences, fit.method


def _group(analysis: Analysis) -> Comparable:
    series, fit = analysis.prepared.series, analysis.fit
    extent = f"{series.label(0)} to {series.label(len(series) - 1)}"
    return Comparable(
        operator=difference_operator(fit.model.differences),
        series=analysis.prepared.name,
        basis=f"{fit.n:,} points from {extent}, by {method_name(fit)}",
        fits=[],
    )


def _compared(entry: str, fit: Fit, periods: tuple[int, ...]) -> Compared:
    return Compared(
        entry=entry,
        model=str(fit.model),
        parameters=fit.parameters,
        sigma2=fit.sigma2,
        loglik=fit.loglik,
        aicc=fit.aicc,
        bic=fit.bic,
        passes=residuals_pass(fit, *periods),
        warnings=[warning.text for warning in fit.warnings],
    )
