from urllib.parse import unquote
from xml.etree import ElementTree

import numpy as np
import pytest

from components.figures.sketch import HEIGHT, WIDTH, sketch


def paths(*values):
    """The band, the past and the line, each as its runs of points."""
    svg = ElementTree.fromstring(unquote(sketch(*values).partition(",")[2]))
    runs = (path.get("d").split("M")[1:] for path in svg)
    return [[np.array([p.split(",") for p in run.split()], float) for run in one] for one in runs]


def test_the_forecast_opens_from_the_last_value_and_a_gap_breaks_the_line():
    (band,), (lone, later), (line,) = paths([0, None, 2, 4], [6], [2], [8])
    assert lone.tolist() == [[2, 42]] * 2
    assert later[-1].tolist() == line[0].tolist() == [119, 22]
    assert line[-1].tolist() == [158, 12]
    assert sorted(band[band[:, 0] == 158, 1]) == [2, 32]


@pytest.mark.parametrize(
    "values",
    [
        ([0, 0], [0], [0], [0]),
        ([5], [5], [5], [5]),
        ([1, 2], [3, None], [2, 4], [None, None]),
        ([1, 2, None], [3], [2], [4]),
        ([*range(400)], *[[*range(2000)]] * 3),
    ],
)
def test_any_forecast_makes_a_small_drawing(values):
    for runs in paths(*values):
        points = np.vstack(runs)
        assert len(points) < 250
        assert (np.abs(points) <= (WIDTH, 2 * HEIGHT)).all()
