"""How much of a long series a search can afford to look at."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from analytics.arima.estimation.validation import checked_regressors
from analytics.arima.likelihood.budget import choose_route
from analytics.arima.likelihood.sample import Sample, make_sample
from analytics.arima.model import Model
from analytics.core.arrays import Floats
from analytics.core.errors import InputError

# These are judgements, which bound the search's time.

# The longest window.
MOST_POINTS = 20_000
# A window is halved while one step of a typical fit takes more nominal seconds than this.
_STEP_SECONDS = 0.01
# Halving stops at so many points.
_FEWEST_POINTS = 1_000
# It also stops at so many seasons.
_FEWEST_SEASONS = 6


@dataclass(frozen=True, eq=False)
class Window:
    """The latest part of a series, with the regressors that vary in it."""

    values: Floats
    regressors: dict[str, Floats]
    shortened: bool

    def sample(self, model: Model, constant: bool) -> Sample:
        return make_sample(self.values, model.differences, constant, self.regressors, {})


def affordable_window(
    values: Floats, regressors: Mapping[str, Floats], typical: Model, period: int | None
) -> Window:
    """The whole series, unless its length, gaps or regressors make the `typical` model slow."""
    values = np.asarray(values, dtype=float)
    window = Window(values, checked_regressors(regressors, typical, len(values)), False)
    seen = np.flatnonzero(~np.isnan(values))
    points = min(len(seen), MOST_POINTS)
    fewest = max(_FEWEST_POINTS, _FEWEST_SEASONS * (period or 0))
    while True:
        if points < len(seen):
            shorter = _between(window, seen[-points] - len(values), seen[-1] + 1, typical)
            if shorter is None:
                return window
            window = shorter
        if points <= fewest:
            return window
        if choose_route(window.sample(typical, False), typical, "ml").seconds <= _STEP_SECONDS:
            return window
        points = max(points // 2, fewest)
        values, seen = window.values, np.flatnonzero(~np.isnan(window.values))


def _between(window: Window, start: int, stop: int, model: Model) -> Window | None:
    """A part of the window, or None if that part is too dull to fit a model to."""
    columns = {name: column[start:stop] for name, column in window.regressors.items()}
    varying = {name: column for name, column in columns.items() if len(np.unique(column)) > 1}
    part = Window(window.values[start:stop], varying, True)
    try:
        part.sample(model, constant=len(model.differences) < 2)
    except InputError:
        return None
    return part
