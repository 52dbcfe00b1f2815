"""How far the correlograms of long seasons reach, and which of their lags are shown."""

import pytest

from analytics.correlation.correlograms import correlograms
from analytics.correlation.windows import windowed_lags
from analytics.settings.correlograms import CorrelogramOptions
from tests.samples import arma


def sample(n, *periods, **options):
    return correlograms(arma([1, -0.5], [1], n), CorrelogramOptions(**options), *periods)


@pytest.mark.parametrize(
    ("lags", "periods", "centres"),
    [
        (339, (24, 168), (24, 48, 72, 144, 168, 192, 336)),
        (159, (52,), (52, 104, 156)),
        (130, (24, 168), (24, 48, 72, 96, 120)),
    ],
)
def test_windows_lie_about_the_seasonal_lags(lags, periods, centres):
    about = [centre + offset for centre in centres for offset in range(-3, 4)]
    assert windowed_lags(lags, periods) == [*range(1, 11), *about]


@pytest.mark.parametrize(("lags", "periods"), [(120, (24,)), (400, ()), (400, (7,)), (200, (365,))])
def test_every_lag_is_shown_where_windows_would_not_help(lags, periods):
    assert windowed_lags(lags, periods) == list(range(1, lags + 1))


def test_all_lags_can_be_asked_for():
    assert len(sample(2000, 24, 168).shown) == 59
    assert len(sample(2000, 24, 168, lag_view="all").shown) == 339


@pytest.mark.parametrize(("n", "lags", "order"), [(2000, 339, 338), (400, 170, 170), (300, 75, 50)])
def test_the_defaults_reach_a_second_season_as_far_as_the_series_allows(n, lags, order):
    found = sample(n, 24, 168)
    assert (found.lags, found.iacf_order) == (lags, order)
    assert found.depth >= lags


def test_the_iacf_is_said_to_end_only_where_it_is_shown_past_its_order():
    ended = sample(300, 12, iacf_order=20)
    assert ended.iacf_end == 20
    assert ended.iacf[19] != 0
    assert not ended.iacf[20:].any()
    assert sample(300, 12, iacf_order=39).iacf_end is None
    assert sample(300, 12, iacf_order=20, iacf_method="periodogram").iacf_end is None
