"""The series that come with Lagscope. A link names one in place of an upload's id."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, partial
from importlib import resources

import numpy as np

from analytics.settings import Params


@dataclass(frozen=True)
class Example:
    """A series that comes with Lagscope.

    `content` gives the file's bytes, and `settings` are set when the example is picked.
    """

    name: str
    title: str
    summary: str
    credit: str
    content: Callable[[], bytes]
    settings: Params = field(default_factory=dict)


def _bundled(name: str) -> bytes:
    return resources.files(__package__).joinpath(f"example_data/{name}.csv").read_bytes()


@cache
def _sunspots() -> bytes:
    from statsmodels.datasets import sunspots

    table = sunspots.load_pandas().data.astype({"YEAR": int})
    return table.to_csv(index=False, header=["year", "sunspots"], lineterminator="\n").encode()


@cache
def _co2() -> bytes:
    from statsmodels.datasets import co2

    monthly = co2.load_pandas().data.resample("MS").mean().round(2)
    return monthly.to_csv(index_label="month", date_format="%Y-%m", lineterminator="\n").encode()


@cache
def _cleveland() -> bytes:
    from scipy.signal import lfilter

    # The legacy generator's stream is frozen, so links to this example keep their meaning.
    shocks = np.random.RandomState(1972).standard_normal(1100)
    values = lfilter([1], [1, 0.7, 0, 0, 0, 0, 0.4], shocks)[500:]
    return "\n".join(["simulated", *(f"{value:.4f}" for value in values)]).encode()


EXAMPLES: dict[str, Example] = {
    example.name: example
    for example in (
        Example(
            "airline",
            "Airline passengers",
            "Monthly totals with trend and a growing season.",
            "Box and Jenkins, series G",
            partial(_bundled, "airline"),
        ),
        Example(
            "caffeine",
            "Caffeine in instant coffee",
            "A five-day cycle that shows in the partial pattern.",
            "Hamilton and Watts (1978), Table 1",
            partial(_bundled, "caffeine"),
            {"period": "5"},
        ),
        Example(
            "recruitment",
            "Fish recruitment",
            "A textbook AR(2): each month depends on the two before.",
            "Shumway and Stoffer, Time Series Analysis and Its Applications",
            partial(_bundled, "recruitment"),
        ),
        Example(
            "co2",
            "Carbon dioxide at Mauna Loa",
            "Monthly means, with a few gaps.",
            "Keeling and Whorf, Scripps Institution of Oceanography, from statsmodels",
            _co2,
        ),
        Example(
            "sunspots",
            "Sunspots",
            "Yearly counts whose cycle is not a fixed season.",
            "National Geophysical Data Center, from statsmodels",
            _sunspots,
        ),
        Example(
            "gas_furnace",
            "Gas furnace",
            "An input that acts late, through a transfer function.",
            "Box and Jenkins, series J",
            partial(_bundled, "gas_furnace"),
            {"column": "co2", "period": "1"},
        ),
        Example(
            "seatbelts",
            "Seat belts",
            "What a law did to Britain's road casualties.",
            "Harvey and Durbin (1986), from R's datasets",
            partial(_bundled, "seatbelts"),
            {"column": "drivers"},
        ),
        Example(
            "restaurants",
            "US restaurants",
            "Monthly sales through 2020, whose spring decides the correlograms.",
            "US Census Bureau, Monthly Retail Trade Survey: food services and drinking places",
            partial(_bundled, "restaurants"),
        ),
        Example(
            "cleveland",
            "Cleveland's lags 1 and 6",
            "A subset model that the inverse ACF reveals.",
            "Simulated from the process in Cleveland's Table 1",
            _cleveland,
            {"period": "1"},
        ),
    )
}
