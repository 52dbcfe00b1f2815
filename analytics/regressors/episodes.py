"""Finds what no forecast should learn from: a wild value, a run of them, or a gross level shift.

A run, such as a lockdown, hides from a search for single dates, because each of its points is in
keeping with its neighbours. So every length of run is tried from each suspect date. Episodes also
bend any model that is fitted with them in, so the search never estimates an ARMA coefficient: a
first look uses usual values, and a second those of a model fitted without what the first found.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Protocol, Self

import numpy as np
from scipy import special

from analytics.arima.fitting import Fit, fit
from analytics.arima.model import Model
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.series import Series
from analytics.preparation.prepare import Prepared
from analytics.regressors.events import Event, event_at
from analytics.regressors.matrix import within
from analytics.regressors.outliers import MOST_SEARCHED
from analytics.regressors.traces import Traces
from analytics.settings.inputs import MAX_EVENTS

MOST_EPISODES = 6
LONGEST_RUN = 30
LONGEST_AT_THE_END = 3
"""More odd points than this at the end of a series are its new course, and no episode."""
# The chance of so large a normal error: about six standard deviations, more in a short series.
_CHANCE = 1e-8
# In squared spreads: what an episode must explain to be refitted, and each further point to join.
_WORTH_A_FIT, _WORTH_A_POINT = 16.0, 9.0
# A smooth series makes small errors, so an episode must also be this many standard errors of a
# forecast so many steps ahead, or half a season if that is more.
_PLAIN_TO_SEE, _LEAD = 3.0, 5
_USUAL = {"ma1": -0.4, "sma1": -0.7}
_SUSPECTS = 4
_NEIGHBOURS = 12
_FEWEST_POINTS = 10


@dataclass(frozen=True)
class Episode:
    """A level shift, or a pulse at each point of a run, with their `sizes` once they are fitted."""

    events: tuple[Event, ...]
    sizes: tuple[float, ...] = ()

    @property
    def is_shift(self) -> bool:
        return self.events[0].kind == "shift"

    @property
    def dates(self) -> str:
        first, last = self.events[0].date, self.events[-1].date
        return first if first == last else f"{first} to {last}"

    def moved(self, steps: int) -> Self:
        """As counted in a series that starts so many steps earlier."""
        events = tuple(replace(event, index=event.index + steps) for event in self.events)
        return replace(self, events=events)


class Estimates(Protocol):
    """A model with its ARMA coefficients, from a full fit or a rough one."""

    @property
    def model(self) -> Model: ...
    @property
    def constant(self) -> bool: ...
    @property
    def coefficients(self) -> Mapping[str, float]: ...


def events_of(episodes: Sequence[Episode]) -> list[Event]:
    return [event for episode in episodes for event in episode.events]


def first_look(prepared: Prepared, regressors: Mapping[str, Floats]) -> tuple[Episode, ...]:
    """Those that the airline model shows, at the longest period that the series has three of."""
    period = max((p for p in prepared.periods if 3 * p <= prepared.series.observed), default=None)
    for lag in dict.fromkeys((period, None)):
        model = Model.from_orders((0, 1, 1), (0, 1, 1), lag)
        # A regressor may stand in for the seasonal difference, which then cannot be taken.
        with suppress(InputError):
            return _search(prepared, regressors, model, lag is None, _USUAL)
    return ()


def second_look(
    prepared: Prepared, regressors: Mapping[str, Floats], tamed: Estimates, first: Sequence[Episode]
) -> tuple[Episode, ...]:
    """Check and extend the `first` look's, under a model that was fitted without them."""
    try:
        return _search(prepared, regressors, tamed.model, tamed.constant, tamed.coefficients, first)
    except InputError:
        return ()


def _search(
    prepared: Prepared,
    regressors: Mapping[str, Floats],
    model: Model,
    constant: bool,
    coefficients: Mapping[str, float],
    suspected: Sequence[Episode] = (),
) -> tuple[Episode, ...]:
    """Where episodes keep coming they are the series' nature, and only giants among them count."""
    whole, period = prepared.series, prepared.period
    start = max(len(whole) - MOST_SEARCHED, 0)
    series, columns = whole.between(start, len(whole)), within(regressors, start, len(whole))
    # Where most values are the same, as with rare events, every other one would be an outlier.
    alike = np.count_nonzero(prepared.original.values == np.nanmedian(prepared.original.values))
    if series.observed < _FEWEST_POINTS or alike > whole.observed / 2:
        return ()

    def fitted_with(episodes: Sequence[Episode]) -> Fit:
        added = {event.name: event.values(len(series)) for event in events_of(episodes)}
        held = {name: coefficients[name] for name in model.names}
        return fit(series.values, model, constant=constant, fixed=held, regressors=columns | added)

    found = [episode.moved(-start) for episode in suspected]
    fitted = fitted_with(found)
    room = min(MAX_EVENTS, series.observed // 4) - len(events_of(found))
    # An event that repeats what the regressors already say cannot be fitted, and ends the search.
    with suppress(InputError):
        while len(found) < MOST_EPISODES and (episode := _likeliest(fitted, series, room)):
            trial = fitted_with([*found, episode])
            if (core := _core(trial, episode)) != episode:
                episode, trial = core, fitted_with([*found, core])
            if _grossness(trial, episode, period, trimmed=True) < 1:
                break
            fitted, room = trial, room - len(episode.events)
            found.append(episode)
    sizes = {episode: _grossness(fitted, episode, period, trimmed=False) for episode in found}
    least = max(2 * min(sizes.values()), 1) if len(found) == MOST_EPISODES else 1
    kept = [_core(fitted, one).moved(start) for one in found if sizes[one] >= least]
    return tuple(
        Episode(tuple(run), tuple(fitted.coefficients[event.name] for event in run))
        for run in _joined(events_of(kept), whole)
    )


def _likeliest(fitted: Fit, series: Series, room: int) -> Episode | None:
    traces = Traces.of(fitted)
    if room < 1 or not traces.spread:
        return None
    usable = ~np.isnan(series.values)
    pulses, shifts = (np.abs(traces.ratios(persistence)) * usable for persistence in (0.0, 1.0))
    shifts[-LONGEST_AT_THE_END:] = 0
    options = [(shifts.max() ** 2, Episode((event_at(series, "shift", int(shifts.argmax())),)))]
    ranked = (np.argsort(-sizes)[:_SUSPECTS] for sizes in (pulses, np.abs(traces.residuals)))
    # A run often begins mildly, a step before its worst point.
    for start in sorted({int(at) - back for top in ranked for at in top for back in (0, 1)}):
        if start >= 0 and usable[start]:
            options.append(_run(traces, series, start, min(room, LONGEST_RUN)))
    gain, episode = max(options, key=lambda option: option[0])
    is_new = any(event.name not in fitted.regressors for event in episode.events)
    return episode if is_new and gain > _WORTH_A_FIT else None


def _run(traces: Traces, series: Series, start: int, longest: int) -> tuple[float, Episode]:
    """The best run of pulses from `start`, with what it explains less what its length costs."""
    indices = (start + np.flatnonzero(~np.isnan(series.values[start:][:longest]))).tolist()
    if indices[-1] == len(series) - 1 and len(indices) > LONGEST_AT_THE_END:
        indices.pop()
    net = np.cumsum(traces.gains(indices) - _WORTH_A_POINT) + _WORTH_A_POINT
    run = indices[: net.argmax() + 1]
    return float(net.max()), Episode(tuple(event_at(series, "pulse", at) for at in run))


def _core(fitted: Fit, episode: Episode) -> Episode:
    """Without the points at either end that the exact fit finds ordinary."""
    odd = [fitted.t_ratio(event.name) ** 2 > _WORTH_A_POINT for event in episode.events]
    if not any(odd):
        return episode
    return Episode(episode.events[odd.index(True) : len(odd) - odd[::-1].index(True)])


def _grossness(fitted: Fit, episode: Episode, period: int | None, *, trimmed: bool) -> float:
    """Its size over the least that is gross, by the errors overall, nearby or in its season.

    `trimmed` leaves out the largest errors, which may belong to episodes yet to be found.
    """
    if not fitted.sigma2:
        return np.inf
    squares = fitted.residuals**2 / fitted.sigma2
    first, last = episode.events[0].index, episode.events[-1].index
    squares[first : last + 1] = np.nan
    if trimmed:
        squares[np.argsort(-np.nan_to_num(squares))[: min(2 * MOST_EPISODES, fitted.n // 8)]] = (
            np.nan
        )
    groups = [squares, squares[max(first - _NEIGHBOURS, 0) : last + 1 + _NEIGHBOURS]]
    groups += [squares[first % period :: period]] if period else []
    known = (group[~np.isnan(group)] for group in groups)
    variance = max((group.mean() for group in known if len(group) > 2), default=1.0)
    df = max(fitted.n - len(fitted.coefficients), 1)
    ratio = max(abs(fitted.t_ratio(event.name)) for event in episode.events)
    size = max(abs(fitted.coefficients[event.name]) for event in episode.events)
    response = fitted.response(max(_LEAD, (period or 0) // 2))
    margins = (
        ratio / -special.stdtrit(df, _CHANCE / 2),
        size / (_PLAIN_TO_SEE * np.sqrt(fitted.sigma2) * np.linalg.norm(response)),
    )
    return float(min(margins) / np.sqrt(variance)) if variance else np.inf


def _joined(events: Sequence[Event], series: Series) -> list[list[Event]]:
    """In order of date, with neighbouring pulses as one run."""
    runs: list[list[Event]] = []
    for event in sorted(set(events), key=lambda event: (event.kind, event.index)):
        follows = runs and np.isnan(series.values[runs[-1][-1].index + 1 : event.index]).all()
        if follows and event.kind == "pulse":
            runs[-1].append(event)
        else:
            runs.append([event])
    return sorted(runs, key=lambda run: run[0].index)
