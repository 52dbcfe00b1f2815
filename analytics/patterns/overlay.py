"""The partial pattern as estimated from data, and laid over the sample PACF."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analytics.arima.notation import parse_model
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.correlation.correlograms import Correlograms
from analytics.patterns.cepstrum import Order
from analytics.patterns.shapes import Pattern, PatternKind, partial_pattern
from analytics.patterns.structure import Structure, match_structure, seasons_within
from analytics.settings.correlograms import PatternOptions

# Three seasonal partials are the fewest that tell cutting off from fading.
MIN_SEASONS = 3
# The most seasonal partials estimated, which keeps their regression small at short periods.
MAX_SEASONS = 24


@dataclass(frozen=True, eq=False)
class PatternFit:
    """The sample PACF as the regular component's own, plus scaled copies of its pattern.

    Arrays over lags start at lag 1 and are as long as the correlograms.
    """

    period: int
    structure: Structure
    shape: Pattern
    seasonal_partials: Floats
    seasonal_band: Floats
    """The 95% half-width for each seasonal partial."""
    regular_pacf: Floats
    copies: Floats
    """One row for each seasonal partial: the pattern, scaled by it and centred on its lag."""
    unexplained: Floats
    """The sample PACF less the overlay."""
    second_partials: Floats
    second_band: Floats
    second_copies: Floats
    """The partials, band and copies of the nested pattern about a second period, or empty."""

    @property
    def kind(self) -> PatternKind:
        return self.shape.kind

    @property
    def regular(self) -> str:
        """The regular part in the model notation, as the setting of that name takes it."""
        p, q = self.structure.regular.order
        return f"({p},0,{q})"

    @property
    def values(self) -> Floats:
        """The overlay: the regular PACF plus every scaled copy of the pattern."""
        return self.regular_pacf + self.copies.sum(axis=0) + self.second_copies.sum(axis=0)


def estimate_pattern(correlograms: Correlograms, options: PatternOptions) -> PatternFit | None:
    """Fit the pattern to the sample PACF. None without a period, or too few points to reach one."""
    period, lags = correlograms.period, correlograms.lags
    if period is None or not seasons_within(correlograms.depth, period):
        return None
    structure = match_structure(correlograms, _given_order(options.regular))
    regular, pacf = structure.regular, correlograms.long_pacf
    reach = max(_extent(correlograms, period)[1], lags)
    shape = partial_pattern(regular.ar, regular.ma, options.pattern, reach)
    second = _second_season(correlograms, structure, options.pattern)
    first = _scaled_copies(correlograms, shape, period, pacf - second.copies.sum(axis=0))

    regular_pacf = shape.regular_pacf[:lags]
    copies, second_copies = first.copies[:, :lags], second.copies[:, :lags]
    return PatternFit(
        period=period,
        structure=structure,
        shape=shape,
        seasonal_partials=first.partials,
        seasonal_band=first.band,
        regular_pacf=regular_pacf,
        copies=copies,
        unexplained=correlograms.pacf
        - regular_pacf
        - copies.sum(axis=0)
        - second_copies.sum(axis=0),
        second_partials=second.partials,
        second_band=second.band,
        second_copies=second_copies,
    )


class _Season(NamedTuple):
    """One period's partials, with their band and the copies that they scale."""

    partials: Floats
    band: Floats
    copies: Floats


def _second_season(correlograms: Correlograms, structure: Structure, kind: PatternKind) -> _Season:
    """The nested pattern, whose "regular" component is the regular part times the first season.

    Where one period divides the other it is a sum of copies of the plain pattern, so the two sets
    of partials cannot be estimated together. These come first, from what that component leaves.
    """
    period, pacf = correlograms.second_period, correlograms.long_pacf
    if period is None or not seasons_within(correlograms.depth, period):
        return _Season(np.zeros(0), np.zeros(0), np.zeros((0, len(pacf))))
    seasonal_ar, seasonal_ma = structure.seasonal.at_period(correlograms.periods[0])
    ar = np.convolve(structure.regular.ar, seasonal_ar)
    ma = np.convolve(structure.regular.ma, seasonal_ma)
    return _scaled_copies(correlograms, partial_pattern(ar, ma, kind, len(pacf)), period, pacf)


def _scaled_copies(
    correlograms: Correlograms, shape: Pattern, period: int, pacf: Floats
) -> _Season:
    """Estimate the seasonal partials: regress a PACF, less the regular one, on pattern copies."""
    seasons, studied = _extent(correlograms, period)
    copies = shape.copies(period, seasons, shape.reach)
    design = copies[:, :studied]
    covariance = np.linalg.pinv(design @ design.T, hermitian=True)
    rest = pacf[:studied] - shape.regular_pacf[:studied]
    partials = np.clip(covariance @ design @ rest, -1, 1)
    band = correlograms.band * np.sqrt(np.diag(covariance))
    return _Season(partials, band, partials[:, None] * copies)


def _extent(correlograms: Correlograms, period: int) -> tuple[int, int]:
    """How many seasonal partials are estimated, and from how many lags."""
    available = len(correlograms.long_pacf)
    wanted = max(correlograms.lags // period, MIN_SEASONS)
    seasons = min(wanted, seasons_within(available, period), MAX_SEASONS)
    return seasons, min(seasons * period + max(period // 2, 2), available)


def _given_order(text: str | None) -> Order | None:
    """Parse the regular part's (p, q), ignoring differences: the working series has them."""
    if text is None:
        return None
    try:
        model = parse_model(text)
    except InputError:
        model = None
    if model is not None:
        p, q = model.degree("ar"), model.degree("ma")
        if max(p, q) <= 2 and len(model.names) == p + q:
            return p, q
    raise InputError(
        f"The regular part cannot be '{text[:40]}'. Write it as (p,0,q) with p and q from 0 to 2, "
        "such as (2,0,0), and with no seasonal part.",
        "regular",
        [Action("Choose it for me", {"regular": None})],
    )
