"""The checks of what a fit leaves in its residuals, and of where its coefficients lie."""

import numpy as np
from scipy import special

from analytics.analysis import Analysis
from analytics.arima.diagnostics import fails_slightly, misses_a_constant
from analytics.arima.estimation.cautions import Edge
from analytics.core.arrays import robust_spread
from analytics.core.findings import Action, FollowUp
from analytics.core.series import Span
from analytics.preparation.periods import calendar_cycles
from analytics.preparation.spans import name_span, runs_of
from analytics.recurring import disruptions_beside, left_by_the_fit, steps_under
from analytics.regressors.disruptions import MOST_DISRUPTIONS, Disruption
from analytics.regressors.fourier import Fourier
from analytics.regressors.grossness import gross_limit
from analytics.regressors.set_aside import set_aside
from analytics.verdict.check import Check

SEARCH = FollowUp("See the suggested models", {}, "model search")

# These are judgements. docs/benchmarks.md gives how often true and faulty models fail with them.

# A residual correlation of this size is serious: it leaves about 6% of the variance unexplained.
_SERIOUS_CORRELATION = 0.25
# A p-value of the test for white noise under this is serious too.
_SERIOUS_P = 0.001
# The Fourier pairs of the yearly wave that is looked for in the errors.
_HARMONICS = 3
# The p-value under which that wave is not put down to chance.
_WAVE_BY_CHANCE = 1e-4
# The least share of the errors' variance that it must explain.
_LEAST_WAVE = 0.01


def check_correlation(analysis: Analysis) -> Check:
    """Whether the residuals are free of correlation, at every season, and of a missed constant."""
    fit, diagnostics = analysis.fit, analysis.diagnostics
    headline = diagnostics.verdict[0]
    if missed := _missed_wave(analysis):
        return missed
    if headline.tone == "good":
        return Check("correlation", True, headline.text)
    if misses_a_constant(fit):
        label = "Allow for drift" if fit.model.differences else "Estimate the mean"
        return Check("correlation", False, headline.text, True, Action(label, {"constant": True}))
    sample, test = diagnostics.correlograms, diagnostics.whiteness
    largest = np.abs(sample.long_acf[: sample.depth]).max()
    # A true model fails one time in twenty, but seldom plainly.
    limit = min(max(_SERIOUS_CORRELATION, 2 * sample.band), 3 * sample.band)
    plain = largest > limit or (test and test.p < _SERIOUS_P)
    serious = bool(plain) and not fails_slightly(fit, *analysis.prepared.periods)
    return Check("correlation", False, headline.text, serious, SEARCH if test else None)


def _missed_wave(analysis: Analysis) -> Check | None:
    """Fail a model whose errors follow a yearly wave.

    A year is too long and too smooth to show in the correlations of daily or weekly errors.
    """
    prepared, errors = analysis.prepared, analysis.diagnostics.standardised
    length = calendar_cycles(prepared.series, prepared.period).get("yearly", 0.0)
    seen = np.flatnonzero(~np.isnan(errors))
    if length <= 2 * _HARMONICS or len(errors) < 2 * length:
        return None
    waves = Fourier(length, _HARMONICS)
    design = np.column_stack(list(waves.columns(seen.astype(float)).values()))
    explained = float(np.sum((design @ np.linalg.lstsq(design, errors[seen])[0]) ** 2))
    by_chance = special.chdtrc(2 * _HARMONICS, explained) > _WAVE_BY_CHANCE
    if by_chance or explained < _LEAST_WAVE * len(seen):
        return None
    text = f"The model has missed a yearly season: its errors follow a wave of {length:g} steps."
    others = [x for x in analysis.settings.inputs.fourier if Fourier.parse(x).period != length]
    remedy = Action("Add Fourier terms", {"fourier": [*others, str(waves)]})
    return Check("correlation", False, text, True, remedy)


def check_outliers(analysis: Analysis) -> Check:
    """Whether anything gross is left in: a disruption, or a residual as large as one."""
    series, settings, fit = analysis.prepared.original, analysis.settings, analysis.fit
    recurring = left_by_the_fit(analysis)
    if found := set_aside(series, settings, disruptions_beside(recurring, analysis)):
        if not found.spans and found.shifts[0].index in (span.stop for span in series.left_out):
            text = f"The series resumes at another level at {found.shifts[0].date}."
            return Check("outliers", False, text, remedy=found.action)
        text = f"The model does not allow for {found.name}, far off the series' course."
        return Check("outliers", False, text, True, found.action)
    spread = max(robust_spread(fit.residuals), np.sqrt(fit.sigma2) / 2)
    sizes = np.nan_to_num(np.abs(fit.residuals)) / spread
    if not len(gross := np.flatnonzero(sizes > gross_limit(fit.n))):
        return Check("outliers", True, "No gross outlier or disruption is left in.")
    worst = int(sizes.argmax())
    subject = "One error is" if len(gross) == 1 else f"{len(gross):,} errors are"
    text = (
        f"{subject} gross, at up to {sizes[worst]:.1f} standard deviations "
        f"({name_span(series, Span(worst, worst + 1))}). The intervals do not allow for that."
    )
    remedy: Action | None = None
    if recurring and steps_under(recurring, analysis)[gross].any():
        remedy = recurring.action
    elif len(gross) < MOST_DISRUPTIONS:
        remedy = set_aside(series, settings, [Disruption(run) for run in runs_of(gross)]).action
    return Check("outliers", False, text, remedy=remedy)


def check_coefficients(analysis: Analysis) -> Check:
    """Whether the search converged, away from the edge of the coefficients' range."""
    edges = [one for one in analysis.fit.warnings if isinstance(one, Edge)]
    if not edges:
        return Check("coefficients", True, "No coefficient is at the edge of its range.")
    return Check("coefficients", False, edges[0].text, edges[0].tone == "bad", edges[0].action)
