"""A forecast the size of a word, as an image, since a page of Plotly graphs would take seconds."""

from collections.abc import Sequence
from urllib.parse import quote

import numpy as np

from analytics.core.arrays import Floats
from components.figures.base import BLUE, ORANGE
from components.figures.series import drawn_indices

WIDTH, HEIGHT = 160, 44
_MARGIN = 2
# The most points in a line: fewer than the image has pixels across.
_MOST_POINTS = 120
# The most times the data's range that the scale extends for the band. A wider band would flatten
# the data, so it runs off the edge.
_MOST_REACH = 1.5

Values = Sequence[float | None]


def sketch(recent: Values, line: Values, lower: Values, upper: Values) -> str:
    """The address of an SVG of the latest values, and the forecast within its interval.

    A recent value of None is a gap. Ahead, None is a number too large to exist.
    """
    past = np.array(recent, float)
    ahead = np.nan_to_num(np.array([line, lower, upper], float), nan=np.inf, posinf=np.inf)
    low, high = _range(np.r_[past, ahead[0]], ahead)
    across = np.linspace(_MARGIN, WIDTH - _MARGIN, len(past) + len(line))

    def points(values: Floats, start: int) -> list[str]:
        share = np.clip((values - low) / (high - low), -1, 2)
        down = HEIGHT - _MARGIN - share * (HEIGHT - 2 * _MARGIN)
        drawn = drawn_indices(down, _MOST_POINTS)
        return [
            "" if np.isnan(down[at]) else f"{across[start + at]:.1f},{down[at]:.1f}" for at in drawn
        ]

    # The forecast opens from the last value, which gives a single step something to show.
    centre, below, above = (points(np.r_[past[-1], one], len(past) - 1) for one in ahead)
    svg = (
        f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {WIDTH} {HEIGHT}' fill='none' "
        "stroke-width='1.2' stroke-linejoin='round' stroke-linecap='round'>"
        f"<path d='{_path([*filter(None, above + below[::-1])])}' fill='{ORANGE}' opacity='.28'/>"
        f"<path d='{_path(points(past, 0))}' stroke='{BLUE}'/>"
        f"<path d='{_path(centre)}' stroke='{ORANGE}'/></svg>"
    )
    return "data:image/svg+xml," + quote(svg, safe=" ,'=/:")


def _range(central: Floats, limits: Floats) -> tuple[float, float]:
    central = central[np.isfinite(central)]
    low, high = (central.min(), central.max()) if len(central) else (0.0, 0.0)
    reach = _MOST_REACH * ((high - low) or abs(high) or 1.0)
    low, high = (
        max(limits.min(initial=low), low - reach),
        min(limits.max(initial=high), high + reach),
    )
    return (low, high) if high > low else (low - reach, high + reach)


def _path(points: Sequence[str]) -> str:
    """Write points as an SVG path, in which an empty point is a gap.

    A run repeats its first point, so that a lone one is a dot.
    """
    runs = (run.split() for run in " ".join(point or "|" for point in points).split("|"))
    return "".join(f"M{' '.join([run[0], *run])}" for run in runs if run)
