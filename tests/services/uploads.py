"""Small files to upload."""

import io

import numpy as np
import pandas as pd

from analytics.settings import Settings


def monthly_csv(length=48, seed=0, columns=("sales",), level=100):
    rng = np.random.default_rng(seed)
    table = pd.DataFrame(
        {name: (level + rng.normal(size=length)).round(3) for name in columns},
        index=pd.date_range("2001-01-01", periods=length, freq="MS", name="month"),
    )
    return table.to_csv().encode()


def panel_csv(length):
    """The sales of two regions, one below the other."""
    regions = [
        pd.read_csv(io.BytesIO(monthly_csv(length, seed))).assign(region=name)
        for seed, name in enumerate(("North", "South"))
    ]
    return pd.concat(regions).to_csv(index=False).encode()


def upload(workspace, content=None, owner="ann", **params):
    """Store a file, and return the settings that open it."""
    settings = Settings.from_params(params)
    stored = workspace.add(content or monthly_csv(), "sales.csv", settings, owner)
    return Settings.from_params(stored)


def keep_result(store, data, content):
    """As a worker does, under the key "result"."""
    store.jobs.add("result", "ann", "task", {"data": data})
    store.results.take_from(store.jobs.claim().id, content)
    assert store.results.get("result") == content


def assert_same_series(one, other):
    assert (one.name, one.frequency, one.step) == (other.name, other.frequency, other.step)
    np.testing.assert_array_equal(one.values, other.values)
    assert one.times is other.times is None or list(one.times) == list(other.times)
