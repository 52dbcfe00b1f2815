"""How far off an analysis's forecasts would have been, in a sentence or two."""

import numpy as np

from analytics.analysis import Analysis
from analytics.core.effort import in_steps
from analytics.core.errors import InputError
from analytics.core.formatting import counted, number
from analytics.forecasting.accuracy import naive
from analytics.forecasting.origins import forecast_from, longest_horizon, outcomes_at, plan

# The origins that are forecast from: fewer for the automatic forecast, which searches at each.
_OF_A_MODEL, _OF_THE_AUTOMATIC = 6, 3
# The latest of so many are taken, once those beside a span that is left out have gone.
_CANDIDATES = 40


def track_record(analysis: Analysis, horizon: int) -> str:
    """Backtest the forecast from its latest undisturbed origins, beside the naive forecast.

    It looks at most a quarter of the series ahead, which leaves room for several origins.
    """
    prepared, settings = analysis.prepared, analysis.settings
    furthest = min(len(prepared.series) // 4, longest_horizon(prepared))
    caveat = " The series is too short to test further ahead." if horizon > furthest else ""
    planned, horizon = plan(prepared, min(horizon, furthest), _CANDIDATES)
    series, lag = prepared.original, prepared.period or 1
    clear = [
        at
        for at in (origin - prepared.offset for origin in planned)
        if all(span.stop < at or span.start >= at + horizon for span in series.left_out)
        and not np.isnan(series.values[at : at + horizon]).all()
    ]
    # Origins that are close together would make much the same errors.
    apart = clear[:: -max(horizon // (2 * planned.step), 1)]
    starts = apart[: _OF_A_MODEL if settings.model.model else _OF_THE_AUTOMATIC][::-1]
    if not starts:
        raise InputError("Too much of the later half of the series is missing or left out.")
    origins = [at + prepared.offset for at in starts]
    own = [forecast_from(analysis, origin, horizon) for origin in in_steps(origins)]
    simple = [naive(series.values[:at], horizon, lag) for at in starts]
    scored, rival = (outcomes_at(analysis, origins, one).accuracy() for one in (own, simple))
    if not np.isfinite(scored.mae):
        raise InputError("Some of its past forecasts do not exist.")

    def error(mape: float, mae: float) -> str:
        return f"{number(100 * mape, 2)}%" if np.isfinite(mape) else number(mae, 3)

    dates = " to ".join(dict.fromkeys(series.label(at - 1) for at in (starts[0], starts[-1])))
    return (
        f"Forecasts of up to {series.length_of(horizon)}, made afresh from "
        f"{counted(len(starts), 'past date')} ({dates}), were off by "
        f"{error(scored.mape, scored.mae)} on average. Repeating the last "
        f"{'season' if lag > 1 else 'value'} was off by {error(rival.mape, rival.mae)}. "
        f"The {settings.forecast.level:g}% intervals held {scored.coverage:.0%} of the values."
        f"{caveat}"
    )
