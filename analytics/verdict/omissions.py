"""The checks of what a model leaves out: days that recur, and the file's other columns."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
from scipy import special

from analytics.analysis import Analysis
from analytics.core.days import follows_the_calendar
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.formatting import decimal
from analytics.correlation.cross_correlation import residual_cross_correlogram
from analytics.recurring import Proposal, among_the_left_out, left_by_the_fit, steps_under
from analytics.regressors.columns import over_the_range
from analytics.verdict.check import Check

# These are judgements, with no tuning on record.

# The errors on days that recur are too large if chance gives such a sum of squares so seldom.
_BY_CHANCE = 1e-3
# The residuals follow a column if they correlate at some lag by so many standard errors.
_PLAIN = 4.0
# In a long series the correlation must also be this large, or 2% of the variance.
_LEAST_CORRELATION = 0.15
# Either is serious if it accounts for this share of the errors' variance.
_SERIOUS_SHARE = 0.2


def check_recurring(analysis: Analysis) -> Iterator[Check]:
    """Whether a dated series' errors are large on days that recur, or it leaves those out."""
    if not follows_the_calendar(analysis.prepared.series):
        return
    proposal = left_by_the_fit(analysis)
    if proposal and proposal.adds_days and (share := _share_of_errors(analysis, proposal)):
        text = f"Dates still recur that the model does not allow for. {proposal.summary}"
        yield Check("recurring", False, text, share > _SERIOUS_SHARE, proposal.action)
    elif proposal := among_the_left_out(analysis):
        text = f"Dates that are left out recur, and a forecast will miss them. {proposal.summary}"
        yield Check("recurring", False, text, remedy=proposal.action)
    else:
        yield Check("recurring", True, "No holiday or recurring day is left in the errors.")


def _share_of_errors(analysis: Analysis, proposal: Proposal) -> float:
    """The errors' excess variance on the proposal's days, as a share. It is 0 within chance."""
    due, squares = steps_under(proposal, analysis), analysis.fit.residuals**2
    own, others = (squares[steps & ~np.isnan(squares)] for steps in (due, ~due))
    if not len(own) or not others.any():
        return 0.0
    if special.fdtrc(len(own), len(others), own.mean() / others.mean()) > _BY_CHANCE:
        return 0.0
    return float((own.mean() - others.mean()) * len(own) / np.nansum(squares))


def check_columns(analysis: Analysis) -> Iterator[Check]:
    """Whether the residuals still follow a column that could drive the series, if any could."""
    in_use = analysis.settings.inputs.columns
    if not analysis.has_other_columns:
        return
    # These take long to import, and `lagscope fit` must start quickly.
    from analytics.relations.drivers import acting, studied
    from analytics.relations.screening import screened

    reading, names = screened(analysis)
    numbers = [x for x in dict.fromkeys((*names, *in_use)) if x not in reading.levels]
    if not numbers:
        return
    fit, plain = analysis.fit, {}
    for name in numbers:
        values = over_the_range(reading, analysis.prepared, name, logged=False)
        with suppress(InputError):
            cross = residual_cross_correlogram(
                fit.residuals, values, fit.model.differences, analysis.prepared.period
            )
            sizes = np.abs(cross.correlations[cross.lags >= 0])
            if sizes.max() > max(_PLAIN / np.sqrt(cross.n), _LEAST_CORRELATION):
                plain[name] = cross.at(int(sizes.argmax())), int(sizes.argmax())
    # One that only follows the series, or another column, is no omission.
    if plain.keys() - set(in_use):
        study = studied(analysis)[2]
        acts = {study.columns.names[link.second] for link in acting(study)} if study else set()
        plain = {name: found for name, found in plain.items() if name in (*acts, *in_use)}
    if not plain:
        yield Check("columns", True, "The residuals follow none of the file's other columns.")
        return
    name = max(plain, key=lambda name: abs(plain[name][0]))
    size, lag = plain[name]
    text = (
        f"The residuals still follow '{name}' at lag {lag}, with a correlation of {decimal(size)}."
    )
    yield Check(
        "columns", False, text, size**2 > _SERIOUS_SHARE, _with_the_lag(analysis, name, lag)
    )


def _with_the_lag(analysis: Analysis, column: str, lag: int) -> Action | None:
    """The action that adds a column at a lag, beside any that it has. None if it has that one."""
    own = [one for one in analysis.inputs if one.column == column]
    if any(one.transfer or one.lag == lag for one in own):
        return None
    lags = [f"{column}:{x}" for x in (*(one.lag for one in own), lag)] if own or lag else []
    label = f"Add {column[:24]}" + (f" at lag {lag}" if lag else "")
    return Action(label, {"+regressor": column, "+regressor_lag": lags})
