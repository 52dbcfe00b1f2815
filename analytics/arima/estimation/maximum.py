"""The highest maximum of a likelihood that may have several."""

from analytics.arima.estimation.descent import Descent, descend
from analytics.arima.estimation.summit import MAX_FIT_SECONDS
from analytics.arima.estimation.surface import Surface
from analytics.arrays import Floats


def climb(surface: Surface, start: Floats) -> Descent | None:
    if not (trial := surface.at(start)):
        return None
    return descend(
        surface.at,
        trial,
        surface.curvature(start),
        1e-3,
        lambda *_: surface.spent > MAX_FIT_SECONDS,
    )


def explore(surface: Surface) -> Descent | None:
    return climb(surface, surface.space.point_of({}))
