"""Whether a model's coefficients moved, and its residuals still pass, on the later data."""

from typing import NamedTuple

import numpy as np

from analytics.analysis import Analysis
from analytics.arima.diagnostics import residuals_pass, whiteness_of
from analytics.arima.diagnostics.verdict import outlying
from analytics.arima.presentation import coefficient_label
from analytics.core.findings import Finding, FollowUp
from analytics.core.formatting import decimal, number
from analytics.forecasting.forecaster import ensemble_of
from analytics.forecasting.members import Member
from analytics.update.revisions import time_in_words, values_at

# A coefficient has moved if it changed by this many of its old standard errors. The two fits share
# most of their data, so chance moves an estimate by much less.
_MOVED = 1.0


class Move(NamedTuple):
    """A coefficient's change between two fits. `size` is in the old estimate's standard errors."""

    name: str
    before: float
    after: float
    size: float


def leader(analysis: Analysis) -> Member:
    """The model that is named or, without one, the first of the automatic forecast."""
    if analysis.settings.model.model is None:
        return ensemble_of(analysis).members[0]
    return Member(analysis.prepared, analysis.fit)


def moves(old: Member, new: Member) -> list[Move]:
    """The coefficients' changes, the largest first. There are none between different models."""
    if not _is_the_same_model(old, new):
        return []
    # Another estimate of lambda changes the units of all but the ARMA coefficients.
    same_units = old.prepared.transform == new.prepared.transform
    before, after, errors = old.fit.coefficients, new.fit.coefficients, old.fit.std_errors
    found = [
        Move(coefficient_label(old.fit.model, name), was, after[name], (after[name] - was) / error)
        for name, was in before.items()
        if name in after and (error := errors[name]) > 0
        if same_units or name in old.fit.model.names
    ]
    return sorted(found, key=lambda move: -abs(move.size))


def of_the_coefficients(old: Member, new: Member, *, automatic: bool) -> Finding | None:
    """Say whether the coefficients held or moved. None where nothing is estimated."""
    if not _is_the_same_model(old, new):
        what = "The automatic forecast’s first model is now" if automatic else "The model is now"
        return Finding(
            f"{what} {_in_words(new)}, where it was {_in_words(old)}, so the coefficients are "
            "not compared."
        )
    if not (found := moves(old, new)):
        return None
    most, count = found[0], sum(abs(move.size) >= _MOVED for move in found)
    whose = "The coefficients"
    if automatic:
        whose += f" of the first model, {new.description},"
    change = (
        f"{most.name}, from {number(most.before)} to {number(most.after)}, by "
        f"{decimal(abs(most.size), 1 if count else 2)} standard errors"
    )
    if not count:
        shows = number(most.before) != number(most.after)
        detail = f" The one that moved most is {change}." if shows else ""
        return Finding(f"{whose} held.{detail}", "good")
    which = f"{count} of them by over a standard error, and most of all " if count > 1 else ""
    return Finding(f"{whose} moved: {which}{change}.", "caution")


def of_the_residuals(old: Member, new: Member, *, automatic: bool) -> Finding | None:
    """Say whether the residuals pass their checks now, and whether they did before."""
    if not new.is_estimated:
        return None
    passed, passes = (residuals_pass(one.fit, *one.prepared.periods) for one in (old, new))
    tests = [whiteness_of(one.fit, one.prepared.period) for one in (old, new)]
    state = (("still fail", "now pass"), ("no longer pass", "still pass"))[passed][passes]
    text = f"{'The first model’s' if automatic else 'The'} residuals {state}"
    if (before := tests[0]) and (after := tests[1]):
        text += f" (Ljung-Box {after.p_phrase}; before, {before.p_phrase})"
        if not passes and not after.rejects:
            text += ", since their mean is not zero"
    if passes and (wild := _new_outlier(old, new)):
        look = None if automatic else FollowUp("Look for events", {}, "outlier detection")
        text += f", but {wild} is an outlier, which can hide what a model misses. Check its value."
        return Finding(text, "caution", look)
    if passes:
        return Finding(f"{text}.", "good")
    see = None if automatic else FollowUp("See why", {}, "residual checks")
    return Finding(f"{text}.", "bad" if passed else "caution", see)


def _new_outlier(old: Member, new: Member) -> str | None:
    """The time, in words, of the first outlier at a point that the old fit did not have."""
    residuals, series = new.fit.residuals, new.prepared.original
    if not new.fit.sigma2 > 0:
        return None
    fitted = series.between(len(series) - len(residuals), len(series))
    is_new = np.isnan(values_at(old.prepared.original, fitted))
    wild = np.flatnonzero(outlying(residuals / np.sqrt(new.fit.sigma2)) & is_new)
    return time_in_words(fitted, int(wild[0])) if len(wild) else None


def _is_the_same_model(old: Member, new: Member) -> bool:
    return _in_words(old) == _in_words(new)


def _in_words(member: Member) -> str:
    name = member.prepared.transform.name
    return member.description + ("" if name == "none" else f" after the {name} transform")
