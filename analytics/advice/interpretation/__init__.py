"""The correlograms and the partial pattern, read in words.

A sentence about a plot is built from the numbers that it shows. A sentence about what to do comes
from the adviser's decisions or from a fit, never from a threshold of its own.
"""

from dataclasses import dataclass

from analytics.advice.interpretation.first_model import first_model, propose
from analytics.advice.interpretation.readiness import read_readiness
from analytics.advice.interpretation.seasonal_part import read_season
from analytics.advice.interpretation.shapes import read_first_lags
from analytics.advice.interpretation.sway import Sway, read_sway
from analytics.analysis import Analysis
from analytics.arima.fitting import Fit
from analytics.core.findings import Finding


@dataclass(frozen=True, eq=False)
class Interpretation:
    """What the correlograms say, in parts. A part is None where there is nothing to say.

    `first` is the first model for the differences given. While the series plainly needs more
    preparation, no sentence proposes it.
    """

    readiness: Finding | None
    first_lags: Finding | None
    season: Finding | None
    proposal: Finding | None
    first: Fit | None
    sway: Sway | None = None

    @property
    def findings(self) -> list[Finding]:
        parts = (self.readiness, self.first_lags, self.season, self.proposal)
        return [part for part in (self.sway and self.sway.finding, *parts) if part]


def interpret(analysis: Analysis) -> Interpretation:
    """Put the correlograms into words, without repeating the cautions in their `notes`."""
    sample, pattern = analysis.correlograms, analysis.pattern
    fits = first_model(analysis)
    first = fits[0] if fits else None
    if analysis.settings.input_tools.correlate == "series" and analysis.regressors:
        text = "These correlograms include what the inputs explain, so no order is read from them."
        return Interpretation(Finding(text), read_first_lags(sample, None), None, None, first)
    readiness, sway = read_readiness(analysis), read_sway(analysis)
    # Bars that a few points decide are not worth reading, unless the analyst keeps those points.
    if sway and not readiness.holds_back and not analysis.settings.advice.keep_outliers:
        return Interpretation(None, None, None, None, first, sway)
    model = first.model if first and not readiness.holds_back else None
    return Interpretation(
        readiness.finding,
        None if readiness.holds_back else read_first_lags(sample, model),
        None if readiness.season_pending else read_season(sample, pattern, model),
        propose(fits, sample, surplus=readiness.surplus) if model else None,
        first,
        sway,
    )
